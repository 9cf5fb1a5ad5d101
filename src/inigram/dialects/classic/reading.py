"""What classic statements mean: continuation lines, DEFAULT and interpolation."""

from typing import TYPE_CHECKING, Any

from ..._base.errors import Error, quote, suggest
from ..._base.source import unify_line_ends
from ..._base.values import MISSING, Values
from ..._kit.reader import Extent, Reader
from .transformer import COMMENT, Header, Line, Reference

if TYPE_CHECKING:
    from .dialect import Classic

DEFAULT = "DEFAULT"
_BROKEN = "\0"  # The name of a line that was an error, whose continuation lines are passed over.
MARKS = {"basic": "%", "extended": "$"}


class Reading:
    """The state of one read."""

    def __init__(self, options: "Classic", reader: Reader) -> None:
        self.options = options
        self.reader = reader
        self.values: Values = {"": {}, DEFAULT: {}}
        self.order: dict[str, None] = {"": None}
        self.section = ""
        self.repeated: set[str] = set()  # Their options repeat too, which is the same fault.
        self.starts: dict[tuple[str, str], int] = {}  # Kept only for interpolation's errors.
        self.expanded: dict[tuple[str, str], tuple[str, int]] = {}

    def run(self) -> Values:
        self.collect()
        defaults = self.values[DEFAULT]
        kept = [name for name in self.order if self.values[name] or name not in ("", DEFAULT)]
        values = {name: self.values[name] for name in kept}
        if defaults:
            self.inherit(defaults, values)
        return self.interpolate(values) if self.options.interpolation else values

    def collect(self) -> None:
        reader, options = self.reader, self.options
        simple, tracing = not (options.lowercase or options.interpolation), reader.tracing
        settings = self.values[""]
        name: str | None = None  # The option that an indented line would continue.
        more: list[str] = []
        indent = previous = comments = 0
        for line in reader.statements():
            if line is COMMENT:
                comments += 1
                continue
            if line.indent > indent and name is not None:
                if name is not _BROKEN:
                    more.append(self.continuation(line, previous, comments, settings[name] is None))
            else:
                if more:
                    self.finish(settings, name or "", more)
                indent = line.indent
                if type(line) is Header:
                    name, settings = None, self.open(line.name)
                elif simple and line.value and (name := str(line.name)) not in settings:
                    settings[name] = str(line.value)
                    if tracing:
                        path = (self.section, name)
                        reader.note(path, (line.name,), (line.value,), start=line.name)
                else:
                    name = self.assign(settings, line)
                    settings = self.values[self.section]
            previous, comments = reader.start, 0
        if more:
            self.finish(settings, name or "", more)

    def open(self, token: str) -> Values:
        name = self.section = str(token)
        if name in self.order and name != DEFAULT and self.options.strict:
            message = f"the section {quote(name)} is here again; join the two, or turn strict off"
            self.reader.fault(message, code="duplicate-section")
            self.repeated.add(name)
        self.order[name] = None
        if self.reader.tracing:
            self.reader.note((name,), [token], kind="section")
        settings: Values = self.values.setdefault(name, {})
        return settings

    def assign(self, settings: Values, line: Line) -> str | None:
        reader, name = self.reader, self.fold(line.name)
        if name[0] in "=:":
            reader.fault(f'the option has no name before its "{name[0]}"', code="syntax")
            return None
        if not line.delimiter and not self.options.allow_no_value:
            if name.startswith("[") and "]" not in name:
                message = 'the "]" that closes the section\'s name is missing'
                reader.fault(message, reader.offset() + len(name), code="syntax")
                self.values.setdefault(name[1:], {})
                self.section = name[1:]
                return None
            message = 'this line has no "="; indent it to continue a value, or set allow_no_value'
            reader.fault(message, code="syntax")
            return _BROKEN
        if name in settings and self.options.strict and self.section not in self.repeated:
            message = f"the option {quote(name)} is here again; remove one, or turn strict off"
            reader.fault(message, code="duplicate-key")
        settings[name] = str(line.value or "") if line.delimiter else None
        if self.options.interpolation:
            self.starts[self.section, name] = reader.offset()
        if reader.tracing:
            value: Any = line.value
            if line.delimiter and not value:
                after = reader.offset(line.delimiter) + len(line.delimiter.rstrip())
                value = Extent(after, after)
            reader.note(
                (self.section, name), [line.name], [value] if value else [], start=line.name
            )
        return name

    def fold(self, name: str) -> str:
        return name.lower() if self.options.lowercase else str(name)

    def continuation(self, line: Line | Header, previous: int, comments: int, bare: bool) -> str:
        """The line's text, after a line break for each blank line above it."""
        reader, text = self.reader, line.text()
        if bare:
            message = "an indented line continues a value, but the option above has none"
            reader.fault(message, code="syntax")
        source = reader.source.text
        breaks = unify_line_ends(source[previous : reader.start]).count("\n") - comments
        if reader.tracing:
            mark = reader.marks.pop()
            extent = Extent(mark.value[0], reader.start + line.indent + len(text))
            reader.note(mark.path, [Extent(*mark.names[0])], [extent], start=mark.start)
        return "\n" * breaks + text

    def finish(self, settings: Values, name: str, more: list[str]) -> None:
        settings[name] = (settings[name] or "") + "".join(more)
        more.clear()

    def inherit(self, defaults: Values, values: Values) -> None:
        reader = self.reader
        reader.shared.add((DEFAULT,))
        reader.inherited.update(defaults)
        for section, settings in values.items():
            lacking = {name: value for name, value in defaults.items() if name not in settings}
            settings.update(reader.inherit((section,), lacking, (DEFAULT,)))

    def interpolate(self, values: Values) -> Values:
        return {
            section: {name: self.final(section, name) for name in settings}
            for section, settings in values.items()
        }

    def final(self, section: str, name: str) -> Any:
        if self.values[section][name] is None:
            return None
        try:
            return self.expand(section, name, [])[0]
        except Error as error:
            if section == DEFAULT and error.code == "reference" and len(self.order) > 2:
                # A default may refer to what only the sections that inherit it have.
                return self.values[section][name]
            start = self.starts.get((section, name), self.starts.get((DEFAULT, name)))
            self.reader.fault(error, start)
            return MISSING

    def expand(self, section: str, name: str, chain: list[tuple[str, str]]) -> tuple[str, int]:
        """The value with its references replaced, and the length of their longest chain."""
        style, raw = self.options.interpolation or "", self.values[section][name]
        if MARKS[style] not in raw:
            return raw, 0
        if (section, name) not in self.expanded:
            chain = [*chain, (section, name)]
            self.reader.budget.nest(len(chain) - 1)
            parts, depth = [], 0
            for piece in self.reader.parse(raw, style):
                if isinstance(piece, Reference):
                    text, below = self.follow(piece, section, chain)
                    self.reader.budget.spend("text", len(text))
                    self.reader.budget.nest(depth := max(depth, below + 1))
                    parts.append(text)
                else:
                    parts.append(piece[0] if piece[0] == MARKS[style] else piece)
            self.expanded[section, name] = "".join(parts), depth
        return self.expanded[section, name]

    def follow(
        self, link: Reference, section: str, chain: list[tuple[str, str]]
    ) -> tuple[str, int]:
        target = (section if link.section is None else link.section, self.fold(link.option))
        self.reader.shared.add(target)
        settings = self.values.get(target[0], {})
        if settings.get(target[1]) is None:
            what = f"{quote(target[1])} in {quote(target[0])}{suggest(target[1], [*settings])}"
            raise Error(f"the reference finds no value for {what}", code="reference")
        if target in chain:
            names = " -> ".join(name for _, name in (*chain[chain.index(target) :], target))
            raise Error(f"these references form a cycle: {names}", code="cycle")
        return self.expand(*target, chain)
