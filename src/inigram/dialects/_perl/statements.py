"""Statements and blocks, and the flow between them."""

from collections.abc import Sequence
from typing import Any

from lark import Token

from .context import unsupported
from .scalars import is_true
from .syntax import Node
from .walker import Walker


class Return(Exception):
    """Carries the value of `return` out of the walk."""


def on_start(perl: Walker, many: bool, *statements: Node) -> Any:
    for statement in statements:
        if statement.data == "hash" and not _reads_as_hash(statement):
            raise perl.locate(unsupported("a bare block (for a hash, write +{...})"), statement)
    return _run(perl, many, statements)


def on_block(perl: Walker, many: bool, *statements: Node) -> Any:
    perl.variables.scopes.append({})
    value = _run(perl, many, statements)
    perl.variables.scopes.pop()
    return value


def on_conditional(perl: Walker, many: bool, statement: Node, word: Token, test: Node) -> Any:
    condition = perl.scalar(test)
    runs = is_true(condition)
    if word == "unless":
        runs = not runs
    return perl.value(statement, many) if runs else condition


def on_return(perl: Walker, many: bool, _: Token, value: Node | None = None) -> Any:
    if value is None:
        raise Return(None)
    raise Return(perl.scalar(value))


def _run(perl: Walker, many: bool, statements: Sequence[Node]) -> Any:
    if not statements:
        return () if many else None
    for statement in statements[:-1]:
        perl.scalar(statement)
    return perl.value(statements[-1], many)


def _reads_as_hash(node: Node) -> bool:
    """Where a statement starts, Perl takes { for a hash only if a word and a comma follow."""
    if not node.children:
        return True
    inner = node.children[0]
    if inner.data != "comma":
        return False
    return inner.children[0].data in ("bareword", "single_quoted", "double_quoted", "number")
