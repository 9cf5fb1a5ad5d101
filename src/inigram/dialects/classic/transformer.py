"""The trees of classic.lark as statements."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from ..._kit.statements import Statements


@dataclass(slots=True)
class Line:
    """An option, or text alone, in which case there is no delimiter."""

    name: str
    delimiter: str | None = None
    value: str | None = None
    indent: int = 0

    def text(self) -> str:
        return f"{self.name}{self.delimiter or ''}{self.value or ''}".rstrip()


@dataclass(slots=True)
class Header:
    name: str
    rest: str | None
    indent: int = 0

    def text(self) -> str:
        return f"[{self.name}]{self.rest or ''}"


class Reference(NamedTuple):
    section: str | None
    option: str


COMMENT = object()


class ClassicStatements(Statements):
    bare = ("SECTION_NAME", "NAME", "DELIMITER", "VALUE", "INDENT", "COMMENT")

    def section(self, children: list[Any]) -> Any:
        return Header(*children)

    def option(self, children: list[Any]) -> Line:
        return Line(*children)

    text = option

    def indented(self, children: list[Any]) -> Line | Header:
        line: Line | Header = children[1]
        line.indent = len(children[0])
        return line

    def comment(self, _: list[Any]) -> object:
        return COMMENT

    def blank(self, _: list[Any]) -> None:
        return None

    def basic_reference(self, children: list[str]) -> Reference:
        return Reference(None, str(children[0]))

    def extended_reference(self, children: list[Any]) -> Reference:
        return Reference(str(children[0] or "") if len(children) > 1 else None, str(children[-1]))
