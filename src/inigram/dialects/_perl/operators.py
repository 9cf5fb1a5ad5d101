"""Evaluating operators: which operands each one evaluates, and in what context."""

from typing import Any

from lark import Token

from ..._base.errors import Error
from . import arithmetic, bits, lists
from .context import unsupported
from .scalars import boolean, is_true, to_integer, to_text
from .syntax import Node
from .walker import Walker

_ON_VALUES = {**arithmetic.OPERATORS, **bits.OPERATORS}


def on_comma(perl: Walker, many: bool, *nodes: Node) -> Any:
    if many:
        return perl.flatten(nodes)
    for node in nodes[:-1]:
        perl.scalar(node)
    return perl.scalar(nodes[-1])


def on_ternary(perl: Walker, many: bool, test: Node, then: Node, otherwise: Node) -> Any:
    if is_true(perl.scalar(test)):
        return perl.value(then, many)
    return perl.value(otherwise, many)


def on_range(perl: Walker, many: bool, first: Node, _: Token, last: Node) -> Any:
    if not many:
        raise unsupported('".." in scalar context (for a list, write [1 .. 3])')
    return lists.span(perl.scalar(first), perl.scalar(last), perl.budget)


def on_binary(perl: Walker, many: bool, left: Node, operator: Token, right: Node) -> Any:
    # A chain such as a long sum is evaluated in a loop, so that it does not count as nesting.
    pending = [(operator, right)]
    while left.data in ("binary", "logical"):
        left, operator, right = left.children
        pending.append((operator, right))
    value = perl.scalar(left)
    while pending:
        operator, right = pending.pop()
        is_last = not pending
        try:
            value = combine(perl, value, operator, right, many and is_last)
        except Error as error:
            raise perl.locate(error, operator) from None
    return value


def combine(perl: Walker, left: Any, operator: str, right: Node, many: bool) -> Any:
    """Apply a binary operator. The right side is still a tree, since it may not be needed."""
    match operator:
        case "||" | "or":
            return left if is_true(left) else perl.value(right, many)
        case "&&" | "and":
            return perl.value(right, many) if is_true(left) else left
        case "//":
            return perl.value(right, many) if left is None else left
        case ".":
            return perl.join("", (left, perl.scalar(right)))
        case "x":
            text = to_text(left)
            count = _count(perl, right)
            perl.budget.spend("text", len(text) * count)
            if not text:  # Python rejects a huge count even if there is nothing to repeat.
                return ""
            return text * count
    operation = _ON_VALUES[operator]
    return operation(perl.charge_scan(left), perl.charge_scan(perl.scalar(right)))


def on_repeat(perl: Walker, many: bool, left: Node, _: Token, right: Node) -> Any:
    while left.data == "unary" and left.children[0] == "+":
        left = left.children[1]
    if not many or left.data not in ("list", "words"):
        return combine(perl, perl.scalar(left), "x", right, False)
    items = perl.items(left)
    count = _count(perl, right)
    perl.budget.spend("steps", len(items) * count)
    if not items:  # Python rejects a huge count even if there is nothing to repeat.
        return ()
    return items * count


def on_unary(perl: Walker, many: bool, operator: Token, operand: Node) -> Any:
    if operator == "+":
        return perl.value(operand, many)
    if operator == "-" and operand.data == "bareword" and len(operand.children[0]) == 1:
        raise unsupported(f'the file test "-{operand.children[0]}"')
    value = perl.charge_scan(perl.scalar(operand))
    if operator == "-":
        return arithmetic.negate(value)
    if operator == "~":
        return bits.complement(value)
    return boolean(not is_true(value))


def _count(perl: Walker, node: Node) -> int:
    return max(0, to_integer(perl.scalar(node)))
