"""The trees of classic.lark as statements."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..._kit.statements import Rules, Section, Setting
from ..._kit.trace import Extent


@dataclass(slots=True)
class Line(Setting):
    """An option, or text alone, in which case there is no delimiter."""

    delimiter: Any = None
    indent: int = 0
    continuations: Sequence[Extent] = ()  # The reading adds these.

    def text(self) -> str:
        return f"{self.name}{self.delimiter or ''}{self.value or ''}".rstrip()

    def tokens(self) -> Sequence[Any]:
        if self.value:
            return [self.value, *self.continuations]
        after_delimiter = self.delimiter.start_pos + len(self.delimiter.rstrip())
        return [Extent(after_delimiter, after_delimiter), *self.continuations]


@dataclass(slots=True)
class Header(Section):
    rest: str | None = None
    indent: int = 0

    def text(self) -> str:
        return f"[{self.name}]{self.rest or ''}"


class Reference(NamedTuple):
    section: str | None
    option: str

    def spell(self, style: str) -> str:
        inner = self.option if self.section is None else f"{self.section}:{self.option}"
        return f"%({inner})s" if style == "basic" else f"${{{inner}}}"


class ClassicRules(Rules):
    idle = ("COMMENT", "BLANK_LINE", "_NL")
    bare = ("SECTION_NAME", "NAME", "DELIMITER", "VALUE", "INDENT", "COMMENT")

    def section(self, children: list[Any]) -> Header:
        return Header(*children)

    def option(self, children: list[Any]) -> Line:
        name, delimiter, value = children
        return Line(name, value, delimiter)

    def text(self, children: list[Any]) -> Line:
        return Line(children[0], None)

    def indented(self, children: list[Any]) -> Any:
        indent, line = children
        if isinstance(line, Line | Header):
            line.indent = len(indent)
        return line

    def comment(self, _: list[Any]) -> None:
        return None

    blank = comment

    def basic_reference(self, children: list[str]) -> Reference:
        return Reference(None, str(children[0]))

    def extended_reference(self, children: list[Any]) -> Reference:
        if len(children) == 1:
            return Reference(None, str(children[0]))
        return Reference(str(children[0] or ""), str(children[1]))
