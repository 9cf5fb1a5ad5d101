"""The trees of typed.lark as statements. Each separator and escape in a value is a piece."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Any, NamedTuple

from ..._kit.statements import Rules, Setting

if TYPE_CHECKING:
    from lark import Token


class Link(NamedTuple):
    section: str
    option: str
    start_pos: int | None
    end_pos: int | None


class TypedRules(Rules):
    idle = ("COMMENT", "_NL")
    bare = ("SECTION_IDENTIFIER", "OPTION_IDENTIFIER", "TEXT", "GAP", "ESCAPE", "COMMA", "COLON")

    def option(self, children: list[Any]) -> Setting:
        return Setting(children[0], children[1])

    def link(self, children: list[Token]) -> Link:
        start, section, option, end = children
        return Link(unescape(section), unescape(option), start.start_pos, end.end_pos)

    def foreign_section(self, children: list[Token]) -> Token:
        return children[0]

    foreign_option = foreign_section
    value = list


def unescape(name: str) -> str:
    return re.sub(r"\\(.)", r"\1", name) if "\\" in name else str(name)
