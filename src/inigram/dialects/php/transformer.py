"""The trees of php.lark as statements."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from lark import Token

from ..._kit.statements import LineStatements, Section, Setting


class Expression(NamedTuple):
    rule: str  # "text", "operation", "negation" or "group"
    children: list[Any]


@dataclass(slots=True)
class Assignment(Setting):
    """Its value is an `Expression`, a keyword or None."""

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


class PHPStatements(LineStatements):
    bare = ("COMMENT", "HASH_LINE")

    def section(self, children: list[Any]) -> Section:
        return Section(children[0] or "")

    def setting(self, children: list[Any]) -> Assignment:
        return Assignment(*children)

    def element(self, children: list[Any]) -> Element:
        return Element(*children)

    def value(self, children: list[Any]) -> Any:
        return children[0]

    def text(self, children: list[Any]) -> Expression:
        return Expression("text", children)

    def operation(self, children: list[Any]) -> Expression:
        return Expression("operation", children)

    def negation(self, children: list[Any]) -> Expression:
        return Expression("negation", children)

    def group(self, children: list[Any]) -> Expression:
        return Expression("group", children)
