"""The trees of scoped.lark as statements. A token stays as it is written until it is needed."""

from typing import Any, NamedTuple, TypeAlias

from lark import Token, Transformer


class Eval(NamedTuple):
    keyword: Token
    opening: Token
    closing: Token


class List(NamedTuple):
    opening: Token
    items: list["Value"]
    closing: Token


class Hash(NamedTuple):
    opening: Token
    statements: list[Any]
    closing: Token


Word: TypeAlias = Token | Eval
Value: TypeAlias = Word | List | Hash


class Parameter(NamedTuple):
    name: Word
    value: Value


class Declaration(NamedTuple):
    names: list[Word]
    body: Hash


class Block(NamedTuple):
    body: Hash


class Macro(NamedTuple):
    keyword: Token
    name: Word
    value: Word


class Include(NamedTuple):
    keyword: Token
    path: Word


class Warnings(NamedTuple):
    keyword: Token
    name: Word | None
    switch: Token


def ends(value: Value) -> tuple[Token, Token]:
    """The first token and the last."""
    return (value, value) if isinstance(value, Token) else (value[0], value[-1])


class ScopedStatements(Transformer[Any, Any]):
    def parameter(self, children: list[Any]) -> Parameter:
        return Parameter(*children)

    def declaration(self, children: list[Any]) -> Declaration:
        count = next(i for i, c in enumerate(children) if getattr(c, "type", "") == "LBRACE")
        return Declaration(children[:count], self.hash(children[count:]))

    def block(self, children: list[Any]) -> Block:
        return Block(self.hash(children))

    def hash(self, children: list[Any]) -> Hash:
        return Hash(children[0], children[1:-1], children[-1])

    def macro(self, children: list[Any]) -> Macro:
        return Macro(*children)

    def include(self, children: list[Any]) -> Include:
        return Include(*children)

    def warnings(self, children: list[Any]) -> Warnings:
        return Warnings(children[0], children[1] if len(children) > 2 else None, children[-1])

    def eval(self, children: list[Token]) -> Eval:
        return Eval(children[0], children[1], children[-1])

    def braces(self, _: list[Any]) -> None:
        return None

    def single_quoted(self, children: list[Token]) -> Token:
        return children[0]

    double_quoted = here_doc = single_quoted

    def list(self, children: list[Any]) -> List:
        return List(children[0], children[1:-1], children[-1])
