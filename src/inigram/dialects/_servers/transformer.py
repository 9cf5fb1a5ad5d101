"""The trees of named.lark, dhcpd.lark and isc.lark as statements."""

from itertools import groupby
from typing import Any, NamedTuple, TypeAlias

from lark import Token, Transformer

from ..._base.source import unify_line_ends


class Series(NamedTuple):
    words: list[str]


class Block(NamedTuple):
    opening: str
    statements: list[Any]  # Spare semicolons are among them.
    closing: str


class Verbatim(NamedTuple):
    """A dhcpd expression, or a BIND plug-in's text, which is a value as it is written."""

    text: str
    tokens: list[Token]  # Comments may stand between them.

    @property
    def start_pos(self) -> int | None:
        return self.tokens[0].start_pos

    @property
    def end_pos(self) -> int | None:
        return self.tokens[-1].end_pos


Part: TypeAlias = str | Verbatim | Series | Block


class Statement(NamedTuple):
    parts: list[Part]
    has_semicolon: bool


class Include(NamedTuple):
    keyword: str
    path: str


def ends(part: Part) -> tuple[str, str]:
    """The first token and the last."""
    if isinstance(part, Series):
        return part.words[0], part.words[-1]
    if isinstance(part, Verbatim):
        return part.tokens[0], part.tokens[-1]
    return (part.opening, part.closing) if isinstance(part, Block) else (part, part)


class ServerStatements(Transformer[Any, Any]):
    bare = ("WORD", "STRING", "SEMICOLON")

    def statement(self, children: list[Any]) -> Statement:
        *parts, _semicolon = children
        if type(parts[-1]) is list:  # A formula
            parts[-1:] = parts[-1]
        elif getattr(parts[0], "type", "") == "OPERATION":
            parts = self.formula(parts)
        return Statement(parts, has_semicolon=True)

    def declaration(self, children: list[Part]) -> Statement:
        return Statement(children, has_semicolon=False)

    def conditional(self, children: list[Part]) -> Statement:
        return Statement(self.formula(children), has_semicolon=False)

    def foreign(self, children: list[Any]) -> Statement:
        *parts, _semicolon = children
        if getattr(parts[-1], "type", "") == "FOREIGN_TEXT":
            parts[-1] = Verbatim(unify_line_ends(parts[-1]), [parts[-1]])
        return Statement(parts, has_semicolon=True)

    def include(self, children: list[str]) -> Include:
        return Include(children[0], children[1])

    def block(self, children: list[Any]) -> Block:
        return Block(children[0], children[1:-1], children[-1])

    def series(self, children: list[str]) -> Series:
        return Series(children)

    def formula(self, children: list[Any]) -> list[Part]:
        """In isc.lark, the tokens of an expression stand among the other children."""
        parts: list[Part] = []
        for is_expression, run in groupby(children, _is_expression):
            if is_expression:
                parts.append(self.expression(list(run)))
            else:
                parts.extend(run)
        return parts

    def expression(self, children: list[Token]) -> Verbatim:
        return Verbatim(unify_line_ends(" ".join(children)), children)

    condition = expression


def _is_expression(child: object) -> bool:
    return getattr(child, "type", "") in ("CONDITION", "EXPRESSION", "RECORD_START", "RECORD_END")
