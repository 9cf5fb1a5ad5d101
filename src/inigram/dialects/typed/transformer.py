"""The trees of typed.lark as statements."""

import re
from dataclasses import dataclass
from typing import Any, NamedTuple

from lark import Token

from ..._kit.statements import Statements


class Link(NamedTuple):
    section: str
    option: str
    start_pos: int | None
    end_pos: int | None


class Foreign(NamedTuple):
    """A name that is not an identifier."""

    name: Token


@dataclass(slots=True)
class Option:
    name: str | Foreign
    value: list[str | Link] | None  # Each separator and escape is a piece of its own.
    comment: Token | None


class TypedStatements(Statements):
    bare = ("SECTION_IDENTIFIER", "OPTION_IDENTIFIER", "TEXT", "GAP", "ESCAPE", "COMMA", "COLON")

    def option(self, children: list[Any]) -> Option:
        return Option(*children)

    def link(self, children: list[Token]) -> Link:
        start, section, option, end = children
        return Link(unescape(section), unescape(option), start.start_pos, end.end_pos)

    def foreign_section(self, children: list[Token]) -> Foreign:
        return Foreign(children[0])

    foreign_option = foreign_section
    value = list


def unescape(name: str) -> str:
    return re.sub(r"\\(.)", r"\1", name) if "\\" in name else str(name)
