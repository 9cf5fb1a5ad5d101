"""The trees of iod.lark as statements."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from ..._kit.statements import Rules, Setting

if TYPE_CHECKING:
    from lark import Token


class Encoded(NamedTuple):
    encoding: str
    prefix: Token | None
    text: list[Token]  # Several tokens, if it is long JSON.

    @property
    def tokens(self) -> list[Token]:
        return [self.prefix, *self.text] if self.prefix else self.text


@dataclass(slots=True)
class Key(Setting):
    """Its value is a token, an `Encoded` or None."""

    comment: Token | None

    def tokens(self) -> Sequence[Any]:
        if isinstance(self.value, Encoded):
            return self.value.tokens
        return [self.value] if self.value else []


class Directive(NamedTuple):
    bang: Token
    name: Token
    arguments: list[Token]


class StrayDirective(NamedTuple):
    line: Token


class IODRules(Rules):
    idle = ("COMMENT", "_NL")
    bare = ("SECTION_NAME", "NAME", "TEXT")

    def key(self, children: list[Any]) -> Key:
        return Key(*children)

    def json(self, children: list[Token]) -> Encoded:
        prefix = children.pop(0) if children[0].type == "JSON_PREFIX" else None
        return Encoded("json", prefix, children)

    def path(self, children: list[Token]) -> Encoded:
        return Encoded("path", None, children)

    def expr(self, children: list[Token]) -> Encoded:
        return Encoded("expr", children[0], children[1:])

    def encoded(self, children: list[Token]) -> Encoded:
        prefix, text = children
        return Encoded("hex" if prefix == "!h" else prefix[1:], prefix, [text] if text else [])

    def directive(self, children: list[Token]) -> Directive:
        return Directive(children[0], children[1], children[2:])

    def argument(self, children: list[Token]) -> Token:
        return children[0]

    def stray_directive(self, children: list[Token]) -> StrayDirective:
        return StrayDirective(children[0])
