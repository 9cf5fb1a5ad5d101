"""Evaluating statements, blocks and control flow."""

from collections.abc import Sequence
from typing import Any

from lark import Token

from .braces import refuse_bare_blocks
from .scalars import is_true
from .syntax import Node
from .walker import Walker


class Return(Exception):
    """Raised by `return`, to carry its value out of the evaluation."""


def on_start(perl: Walker, many: bool, *statements: Node) -> Any:
    refuse_bare_blocks(perl, statements)
    return _run(perl, many, statements)


def on_block(perl: Walker, many: bool, *statements: Node) -> Any:
    return _run(perl, many, statements)


def on_conditional(perl: Walker, many: bool, statement: Node, word: Token, test: Node) -> Any:
    condition = perl.scalar(test)
    return perl.value(statement, many) if _holds(word, condition) else condition


def on_if_statement(perl: Walker, many: bool, word: Token, *parts: Node) -> Any:
    perl.variables.enter_block()  # A test may declare variables for the blocks.
    block, value = _choose_block(perl, word, parts)
    if block is not None:
        refuse_bare_blocks(perl, block.children)
        value = _run(perl, many, block.children)
    perl.variables.leave_block()
    return value


def _choose_block(perl: Walker, word: str, parts: Sequence[Node]) -> tuple[Node | None, Any]:
    """Return the block to run, if any, and the last test's value, which is the result if none."""
    for test, block in zip(parts[::2], parts[1::2], strict=False):
        condition = perl.scalar(test)
        perl.variables.end_statement()
        if _holds(word, condition):
            return block, condition
        word = "elsif"
    has_else = len(parts) % 2 == 1
    return (parts[-1] if has_else else None), condition


def _holds(word: str, condition: Any) -> bool:
    if word == "unless":
        return not is_true(condition)
    return is_true(condition)


def on_return(perl: Walker, many: bool, _: Token, value: Node | None = None) -> Any:
    if value is None:
        raise Return(None)
    raise Return(perl.scalar(value))


def _run(perl: Walker, many: bool, statements: Sequence[Node]) -> Any:
    if not statements:
        return () if many else None
    perl.variables.enter_block()
    for statement in statements[:-1]:
        perl.scalar(statement)
        perl.variables.end_statement()
    value = perl.value(statements[-1], many)
    perl.variables.leave_block()
    return value
