"""What classic statements mean: continuation lines, DEFAULT and interpolation."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from ..._base.errors import Error, quote, suggest
from ..._base.source import next_line
from ..._base.values import Values, as_text
from ..._kit.forward_references import Address, Links
from ..._kit.options import advise
from ..._kit.reader import Reader
from ..._kit.section_state import SectionState
from ..._kit.sections import Reading
from ..._kit.statements import Flag, Section
from ..._kit.trace import Extent
from .options import MARKS, ClassicOptions
from .transformer import Header, Line, Reference

_blank_lines = re.compile(r"(?:\r\n?+|\n)[^\S\r\n]*(?=[\r\n])").findall
_LENIENT = advise("strict", False)
_GENERAL = 'if the file is not for configparser, use the dialect "ini" (-d ini)'


class ClassicReading(Reading):
    dialect: ClassicOptions

    def __init__(self, reader: Reader) -> None:
        super().__init__(reader)
        self.below: list[str] = []  # The continuation lines of the option being read.
        self.slips = None
        if reader.checking:
            from .slips import Slips

            self.slips = Slips(reader)
            self.plain_statements = None
        self.written: dict[str, dict[str, Any]] = {}  # The values before interpolation.

    def statements(self) -> Iterator[Any]:
        """An option is whole only once a line comes that is not indented deeper."""
        reader = self.reader
        option: Line | None = None
        start = previous = 0
        for line in reader.statements():
            here = reader.start
            indent = getattr(line, "indent", 0)
            if option is not None and indent > option.indent and self.is_unbroken(previous):
                self.go_on(option, line, previous)
            else:
                if option is not None:
                    reader.start = start
                    yield option if option.delimiter else Flag(option.name)
                reader.start = start = here + indent
                option = None
                if type(line) is not Line:
                    if self.slips and isinstance(line, Header):
                        self.slips.check_header(line)
                    yield line
                elif line.delimiter or self.may_go_on(line.name):
                    option = line
                else:
                    yield from self.reject(line.name)
            previous = here
        if option:
            reader.start = start
            yield option if option.delimiter else Flag(option.name)

    def is_unbroken(self, previous: int) -> bool:
        """Tell whether a value may go on from the statement at an offset to the present one."""
        if self.dialect.empty_lines_in_values:
            return True
        return next_line(self.reader.source.text, previous) == self.reader.start

    def go_on(self, option: Line, line: Line | Header, previous: int) -> None:
        """Keep the line's text, after a line break for each blank line above it."""
        reader, text = self.reader, line.text()
        if not option.delimiter:
            if self.dialect.allow_no_value:
                message = "an indented line continues a value, but the option above has none"
                reader.fault(message, code="syntax")
            return
        if self.slips:
            self.slips.check_continuation(option, line)
        blank_lines = _blank_lines(reader.source.text, previous, reader.start)
        self.below.append("\n" * (len(blank_lines) + 1) + text)
        if not reader.tracing:
            return
        start = reader.start + line.indent
        if not isinstance(option.continuations, list):
            option.continuations = []
        option.continuations.append(Extent(start, start + len(text)))

    def may_go_on(self, text: str) -> bool:
        """Whether a line without a delimiter is a name, rather than a broken option or header."""
        if text.startswith(tuple(self.dialect.delimiters)):
            return False
        return self.dialect.allow_no_value or not text.startswith("[") or "]" in text

    def reject(self, text: str) -> Iterator[Section]:
        reader = self.reader
        if text.startswith("["):
            message = 'the "]" that closes the section\'s name is missing'
            reader.fault(message, reader.start + len(text), code="syntax")
            yield Section(text[1:])
        else:
            reader.fault(f'the option has no name before its "{text[0]}"', code="syntax")

    def key_name(self, token: str) -> str:
        return token.lower() if self.dialect.lowercase else str(token)

    def value(self, name: str, setting: Any) -> Any:
        if self.slips:
            self.slips.check_option(self.section, name, setting.value)
        value = str(setting.value or "")
        if self.below:
            value += "".join(self.below)
            self.below = []
        return self.dialect.decode_value(value)

    def items(self, setting: Any) -> Sequence[Sequence[Any]]:
        lines = getattr(setting, "continuations", ())
        if lines and setting.value:
            lines = [setting.value, *lines]
        return [[line] for line in lines]

    def flag(self, flag: Flag) -> None:
        if self.dialect.allow_no_value:
            if self.slips:
                self.slips.check_option(self.section, self.key_name(flag.name), None)
            super().flag(flag)
        else:
            advice = f"indent it to continue a value, or set {advise('allow_no_value', True)}"
            self.reader.fault(f'this line has no "="; {advice}; {_GENERAL}', code="syntax")

    def repeated_key(self, name: str, first_line: int) -> None:
        self.below = []
        message = f"the option {quote(name)} is here again; remove one, or set {_LENIENT}"
        self.reader.fault(f"{message}; {_GENERAL}", code="duplicate-key")

    def repeated_section(self, name: str, first_line: int) -> None:
        if name != self.dialect.default_section:
            message = f"the section {quote(name)} is here again; join the two, or set {_LENIENT}"
            self.reader.fault(f"{message}; {_GENERAL}", code="duplicate-section")

    def finish(self) -> None:
        defaults = self.find(self.dialect.default_section)
        self.drop_if_empty(self.top)
        self.drop_if_empty(defaults)
        if self.reader._is_layer or not (defaults or self.dialect.interpolation):
            return
        sections = [section for section in self.sections() if section.name in self.values]
        if defaults and defaults.keys:
            for section in sections:
                self.inherit(section, defaults)
        if self.dialect.interpolation:
            self.interpolate(sections, self.dialect.interpolation)

    def interpolate(self, sections: list[SectionState], style: str) -> None:
        self.prepare_links({section.name: section.keys for section in sections}, style)
        for section in sections:
            for name, text in self.written[section.name].items():
                if isinstance(text, str) and MARKS[style] in text:
                    self.revise(section, name, partial(self.final, section.name, name))

    def prepare_links(self, values: Values, style: str) -> None:
        self.written = {name: dict(keys) for name, keys in values.items()}
        self.links = Links(self.reader, partial(self.expand, style), _cycle)

    def final(self, section: str, name: str) -> Any:
        try:
            return self.links.resolve(section, name)
        except Error as error:
            # A default may refer to what only the sections that inherit it have.
            defaults = self.dialect.default_section
            has_heirs = not self.written.keys() <= {"", defaults}
            if section == defaults and error.code == "reference" and has_heirs:
                return self.written[section][name]
            raise

    def expand(self, style: str, section: str, name: str) -> str:
        text = as_text(self.written[section][name])  # A subclass may have decoded it to a number.
        if MARKS[style] not in text:
            return text
        parts = []
        pieces = self.reader.parse(text, style)
        if self.reader.tracing:
            self.note_links(style, pieces, (section, name))
        for piece in pieces:
            if isinstance(piece, Reference):
                parts.append(self.follow(piece, section))
            elif piece.startswith(MARKS[style]):
                parts.append(MARKS[style])  # It was doubled.
            else:
                parts.append(piece)
        return "".join(parts)

    def note_links(self, style: str, pieces: list[Any], by: tuple[str, str]) -> None:
        """The value was joined from its lines, so each character is traced back to the file."""
        mark = self.reader.nearest(by)
        lines = (mark.pieces or [mark.value]) if mark else []
        offsets = [offset for line in lines for offset in range(*line)]
        end = 0
        for piece in pieces:
            text = piece.spell(style) if isinstance(piece, Reference) else piece
            start, end = end, end + len(text) - text.count("\n")
            if not isinstance(piece, Reference) or end > len(offsets):
                continue
            section = by[0] if piece.section is None else piece.section
            name = self.key_name(piece.option)
            if name in self.written.get(section, {}):
                at = Extent(offsets[start], offsets[end - 1] + 1)
                self.reader.link("link", text, (section, name), at)

    def follow(self, link: Reference, section: str) -> str:
        if link.section is not None:
            section = link.section
        name, options = self.key_name(link.option), self.written.get(section, {})
        if options.get(name) is None:
            hint = ", which is a name alone" if name in options else suggest(name, [*options])
            what = f"{quote(name)} in {quote(section)}{hint}"
            raise Error(f"the reference finds no value for {what}", code="reference")
        text: str = self.links.resolve(section, name)
        self.reader.budget.spend("text", len(text))
        return text


def _cycle(chain: list[Address]) -> Error:
    names = " -> ".join(name for _, name in chain)
    return Error(f"these references form a cycle: {names}", code="cycle")
