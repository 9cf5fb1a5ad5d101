"""The trees of php.lark as statements."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from ..._kit.statements import Section, Setting, TextRules

if TYPE_CHECKING:
    from lark import Token


class Expression(NamedTuple):
    rule: str  # "text", "operation", "negation" or "group"
    children: list[Any]


@dataclass(slots=True)
class Assignment(Setting):
    """Its value is an `Expression`, a word or None."""

    def tokens(self) -> list[Token]:
        return tokens_of(self.value)


@dataclass(slots=True)
class Element:
    """`name[offset] = value`"""

    name: Token
    offset: Token
    value: Any


def tokens_of(value: Any) -> list[Token]:
    if not isinstance(value, Expression):
        return [value] if value else []
    return [token for child in value.children for token in tokens_of(child)]


class PHPRules(TextRules):
    bare = ("COMMENT", "HASH_LINE", "SECTION_NAME", "NAME", "WORD", "GAP", "KEYWORD")

    def section(self, children: list[Any]) -> Section:
        return Section(children[0] or "")

    def setting(self, children: list[Any]) -> Assignment:
        return Assignment(*children)

    def element(self, children: list[Any]) -> Element:
        return Element(*children)

    def value(self, children: list[Any]) -> Any:
        return children[0]

    def text(self, children: list[Any]) -> Any:
        if len(children) == 1 and children[0][0] not in "'$":  # A word alone
            return children[0]
        return Expression("text", children)

    def operation(self, children: list[Any]) -> Expression:
        return Expression("operation", children)

    def negation(self, children: list[Any]) -> Expression:
        return Expression("negation", children)

    def group(self, children: list[Any]) -> Expression:
        return Expression("group", children)
