"""The trees of isc.lark as statements."""

import re
from typing import Any, NamedTuple, TypeAlias

from lark import Token, Transformer

from ..._source import unify_line_ends


class Series(NamedTuple):
    words: list[Token]


class Block(NamedTuple):
    opening: Token
    statements: list[Any]  # Stray semicolons are among them.
    closing: Token


Part: TypeAlias = Token | Series | Block


class Statement(NamedTuple):
    parts: list[Part]


def ends(part: Part) -> tuple[Token, Token]:
    """The first token and the last."""
    if isinstance(part, Series):
        return part.words[0], part.words[-1]
    return (part.opening, part.closing) if isinstance(part, Block) else (part, part)


def text_of(word: Token) -> str:
    if word.type == "STRING":
        # Other escapes mean something to one server and not the other, so they stay.
        return re.sub(r'\\(["\\])', r"\1", unify_line_ends(word[1:-1]))
    if word.type in ("CONDITION", "EXPRESSION"):
        return unify_line_ends(word)
    return "".join(word.split()) if word[0] == "!" else " ".join(word.split())


class ISCStatements(Transformer[Any, Any]):
    def statement(self, children: list[Any]) -> Statement:
        *parts, _semicolon = children
        return Statement(parts[:-1] + parts[-1] if type(parts[-1]) is list else parts)

    def declaration(self, children: list[Part]) -> Statement:
        return Statement(children)

    conditional = declaration

    def block(self, children: list[Any]) -> Block:
        return Block(children[0], children[1:-1], children[-1])

    def series(self, children: list[Token]) -> Series:
        return Series(children)

    def formula(self, children: list[Token]) -> list[Token]:
        return children
