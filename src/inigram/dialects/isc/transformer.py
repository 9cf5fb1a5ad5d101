"""The trees of isc.lark as statements."""

import re
from typing import Any, NamedTuple, TypeAlias

from lark import Transformer

from ..._base.source import unify_line_ends


class Series(NamedTuple):
    words: list[str]


class Block(NamedTuple):
    opening: str
    statements: list[Any]  # Stray semicolons are among them.
    closing: str


Part: TypeAlias = str | Series | Block


class Statement(NamedTuple):
    parts: list[Part]


class Include(NamedTuple):
    keyword: str
    path: str


def ends(part: Part) -> tuple[str, str]:
    """The first token and the last."""
    if isinstance(part, Series):
        return part.words[0], part.words[-1]
    return (part.opening, part.closing) if isinstance(part, Block) else (part, part)


def text_of(word: str) -> str:
    if getattr(word, "type", "") in ("CONDITION", "EXPRESSION"):
        return unify_line_ends(word)
    if word[0] == '"':
        # Other escapes mean something to one server and not the other, so they stay.
        return re.sub(r'\\(["\\])', r"\1", unify_line_ends(word[1:-1]))
    return "".join(word.split()) if word[0] == "!" else " ".join(word.split())


class ISCStatements(Transformer[Any, Any]):
    bare = ("WORD", "STRING", "SEMICOLON", "RBRACE")

    def statement(self, children: list[Any]) -> Statement:
        *parts, _semicolon = children
        return Statement(parts[:-1] + parts[-1] if type(parts[-1]) is list else parts)

    def declaration(self, children: list[Part]) -> Statement:
        return Statement(children)

    conditional = declaration

    def include(self, children: list[str]) -> Include:
        return Include(children[0], text_of(children[1]))

    def block(self, children: list[Any]) -> Block:
        return Block(children[0], children[1:-1], children[-1])

    def series(self, children: list[str]) -> Series:
        return Series(children)

    def formula(self, children: list[str]) -> list[str]:
        return children
