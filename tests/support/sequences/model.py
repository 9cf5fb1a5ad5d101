"""What a file should mean, and whose each of its lines is. None of it uses inigram."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

AWKWARD = [*"\"'#;$%\\ =,:\n", " #", " ; ", "é", "${x}", "[s]", "\n#"]


class Wrong(Exception):
    """An edit has done harm."""


class NotApplicable(Exception):
    """The file has nothing that this kind of edit could aim at."""


@dataclass(eq=False)
class Section:
    name: str
    enabled: bool = True


@dataclass(eq=False)
class Setting:
    """One assignment. Its value is a text, the items of a list, or None for a key alone."""

    section: Section
    key: str
    value: str | list | None
    enabled: bool = True


@dataclass(eq=False)
class Include:
    values: dict  # What its file sets.
    enabled: bool = True


@dataclass(eq=False)
class Line:
    """The owner of a header or a footer is its section. Prose and blank lines have a name."""

    text: str
    owner: Section | Setting | Include | str


PROSE, BLANK, FIXED = "prose", "blank", "fixed"


@dataclass
class Separated:
    """It equals each text that has these items, however that is spaced."""

    items: list
    separator: str

    def __eq__(self, text):
        parts = str(text).split(self.separator.strip() or None)
        return [part.strip() for part in parts if part.strip()] == self.items


@dataclass
class Aim:
    """What a step may do to the text."""

    lines: list = field(default_factory=list)  # These may change or go.
    writes: list = field(default_factory=list)  # New lines must be of these owners, in order.
    moves: list = field(default_factory=list)  # These must stay as they are, but elsewhere.
    order: tuple = ()  # The first of these two owners must then be above the second.
    in_place: bool = False  # No line may come or go.
    drops_notes: bool = False  # The comments within `lines` may go with them.


class Model:
    def __init__(self, format, random):
        self.format, self.random = format, random
        self.lines, self.sections, self.settings = [], [], []
        self.newline = "\n"
        self.includes = []
        self.retired = set()  # The names that a leftover comment may still have.
        self.when_enabled = {}  # For each disabled owner, the text that each line had.
        self.serial = 0

    # What the file means

    def path(self, section):
        repeats = [each for each in self.sections if each.name == section.name and each.enabled]
        position = [repeats.index(section)] if len(repeats) > 1 and section.enabled else []
        return (*self.format.parent, section.name, *position)

    def is_alone(self, section):
        """Tell whether no other section has this name, not even a disabled one."""
        return sum(each.name == section.name for each in self.sections) == 1

    def values(self):
        """Return the list of values of each key, by its path."""
        values = {}
        for include in self.includes:
            values |= include.values if include.enabled else {}
        for setting in self.live():
            path = (*self.path(setting.section), setting.key)
            earlier = values.get(path, []) if self.format.repeats == "list" else []
            values[path] = earlier + self.read_as(setting.value)
        return values

    def read_as(self, value):
        if not isinstance(value, list):
            return [value]
        if self.format.has_lists:
            return list(value)
        return [Separated(list(value), self.format.separator)]

    def live(self):
        return [each for each in self.settings if each.enabled and each.section.enabled]

    def namesakes(self, setting, enabled=True):
        """Return the settings of this key in this section."""
        key = (setting.section, setting.key, enabled)
        return [each for each in self.settings if (each.section, each.key, each.enabled) == key]

    def may_repeat(self, key):
        return key in (self.format.repeatable or self.format.keys)

    # Choices

    def choose(self, choices):
        choices = list(choices)
        if not choices:
            raise NotApplicable
        return self.random.choice(choices)

    def any_section(self):
        return self.choose(section for section in self.sections if section.enabled)

    def any_setting(self, kind=object):
        return self.choose(each for each in self.live() if isinstance(each.value, kind))

    def new_section(self):
        if not self.format.header:
            raise NotApplicable
        taken = self.retired | {section.name for section in self.sections}
        return Section(self.choose([n for n in self.format.sections if n not in taken][:1]))

    def new_key(self, section, keys=()):
        taken = self.retired | {each.key for each in self.settings if each.section is section}
        return self.choose(key for key in keys or self.format.keys if key not in taken)

    def number(self):
        """Return a number that the file does not have yet, which makes a line unlike all others."""
        self.serial += 1
        return self.serial

    def plain_value(self, key):
        prefix = "" if self.format.kinds.get(key) == "number" else "w"
        return f"{prefix}{self.number()}"

    def new_value(self, key):
        """Return a word, or one with characters that some format gives a meaning."""
        value = self.plain_value(key)
        if key in self.format.kinds or self.random.random() < 0.5:
            return value
        never = set(self.format.never + ("\n" if self.newline == "\r\n" else ""))
        piece = self.choose(piece for piece in AWKWARD if not never & set(piece))
        if "\n" in piece or self.random.random() < 0.7:
            return value + piece + self.plain_value(key)
        return value + piece

    def new_item(self):
        return self.format.item.format(self.number())

    def new_setting(self, section):
        key = self.new_key(section)
        return Setting(section, key, self.new_value(key))

    # The lines

    def lines_of(self, *owners):
        return [line for line in self.lines if line.owner in owners]

    def body(self, section):
        """Return a section's lines, with the comments and blank lines between them."""
        owners = [section, *(each for each in self.settings if each.section is section)]
        body, between, is_inside = [], [], False
        for line in self.lines:
            if line.owner in owners:
                body += [*between, line]
                between, is_inside = [], True
            elif line.owner in (PROSE, BLANK):
                between += [line] if is_inside else []
            elif isinstance(line.owner, Section | Setting):
                between, is_inside = [], False
        return body

    def comment_above(self, *owners):
        """Return the prose right above the lines of these owners."""
        disabled = {line for lines in self.when_enabled.values() for line in lines}
        found, block = [], []
        for line in self.lines:
            if line.owner in owners:
                found += block
            block = [*block, line] if line.owner == PROSE and line not in disabled else []
        return found

    def blanks_beside(self, lines):
        """Return the blank lines right above and below these."""
        found = []
        for order in (self.lines, self.lines[::-1]):
            for previous, line in pairwise(order):
                if not line.text and (previous in lines or previous in found):
                    found.append(line)
        return found

    def follow(self, text, aim):
        """Take the text that a step has left. Raise Wrong if it changed more than it aimed at."""
        texts = text.removesuffix(self.newline).split(self.newline)
        if any("\n" in each for each in texts):
            raise Wrong("the line ends are mixed now")
        notes = [note for line in aim.lines for note in re.findall(r"note \d+\b", line.text)]
        for note in [] if aim.drops_notes else notes:
            if not re.search(rf"{note}\b", text):
                raise Wrong(f"the comment {note!r} is gone")
        if aim.in_place:
            self._follow_in_place(texts, aim)
        elif aim.moves:
            self._follow_moves(texts, aim)
        else:
            self._follow_new_lines(texts, aim)
        order = [line.owner for line in self.lines]
        for owner in [*self.settings, *(each for each in self.sections if each.name)]:
            if owner not in order:
                raise Wrong(f"{owner} has no line")
        self.settings.sort(key=order.index)
        self.sections.sort(key=lambda section: order.index(section) if section.name else 0)
        self._check_sections()
        if aim.order and order.index(aim.order[0]) > order.index(aim.order[1]):
            raise Wrong(f"{aim.order[0]} is below {aim.order[1]}")

    def _check_sections(self):
        """Each setting must be below its own header. No reader shows that for a disabled one."""
        section = None
        for line in self.lines:
            if isinstance(line.owner, Section):
                section = line.owner
            elif section and isinstance(line.owner, Setting) and line.owner.section is not section:
                raise Wrong(f"the line {line.text!r} is in another section now")

    def _follow_in_place(self, texts, aim):
        if len(texts) != len(self.lines):
            raise Wrong("the number of lines has changed")
        for line, text in zip(self.lines, texts, strict=True):
            if line.text != text and line not in aim.lines:
                raise Wrong(f"the line {line.text!r} has changed")
            line.text = text

    def _follow_moves(self, texts, aim):
        """Blank lines may come and go, since they set the moved lines apart."""
        kept = [line for line in self.lines if line.text and line not in aim.moves]
        moved = [line for line in self.lines if line.text and line in aim.moves]
        self.lines = []
        for text in texts:
            source = next((lines for lines in (kept, moved) if lines and lines[0].text == text), [])
            if text and not source:
                raise Wrong(f"the line {text!r} is new, or out of order")
            self.lines.append(source.pop(0) if text else Line("", BLANK))
        if kept or moved:
            raise Wrong(f"the line {(kept + moved)[0].text!r} is gone")

    def _follow_new_lines(self, texts, aim):
        kept = [line for line in self.lines if line not in aim.lines]
        lines, new = [], []
        for text in texts:
            if kept and kept[0].text == text:
                lines.append(kept.pop(0))
            else:
                lines.append(Line(text, PROSE if text.strip() else BLANK))
                new.append(lines[-1])
        if kept:
            raise Wrong(f"the line {kept[0].text!r} has changed, moved or gone")
        self.lines = lines
        self._find_owners([line for line in new if line.owner != BLANK], aim)

    def _find_owners(self, new, aim):
        """Give each new line to the owner that it names, or else to that of the line above."""
        waiting = [owner for owner in aim.writes if owner != PROSE]
        owner = waiting[0] if waiting and self.lines_of(waiting[0]) else None
        for line in new:
            named = next((each for each in waiting if _names(line.text, each)), None)
            if named:
                waiting.remove(named)
                line.owner = owner = named
            elif line.text.strip() == self.format.footer.strip() and _has_section(aim):
                line.owner = aim.writes[0]
            elif owner and not self._is_moved_note(line):
                line.owner = owner
            elif not line.text.lstrip().startswith(self.format.marks):
                raise Wrong(f"the line {line.text!r} is new, and nothing called for it")
            elif PROSE not in aim.writes and not any(
                line.text.strip() in old.text for old in aim.lines
            ):
                raise Wrong(f"the comment {line.text!r} is new, and nothing called for it")

    def _is_moved_note(self, line):
        """Tell whether this is a comment that stands above an entry, and no longer within one."""
        below = self.lines[self.lines.index(line) + 1 :][:1]
        starts_entry = below and any(_names(below[0].text, each) for each in self.settings)
        return bool(starts_entry and re.fullmatch(r"\s*\S+ note \d+", line.text))


def _names(text, owner):
    name = owner.name if isinstance(owner, Section) else owner.key
    return re.search(rf"(?<![\w-]){re.escape(name)}(?![\w-])", text)


def _has_section(aim):
    return any(isinstance(owner, Section) for owner in aim.writes)
