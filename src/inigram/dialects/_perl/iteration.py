"""map, grep and sort, which run code for the items of a list."""

from functools import cmp_to_key
from itertools import pairwise
from typing import Any

from lark import Token

from .arguments import Call, list_or_count
from .braces import refuse_bare_blocks_in_call
from .context import unsupported
from .scalars import is_true, to_number, to_text
from .statements import Return
from .syntax import Node
from .walker import Walker


def on_block_call(perl: Walker, many: bool, name: Token, block: Node, source: Node) -> Any:
    refuse_bare_blocks_in_call(perl, name, block)
    items = perl.items(source)
    if name == "sort":
        _need_list_context(many)
        return _sorted_by(perl, block, items)
    return list_or_count(_each(perl, name, block, items), many)


def map_or_grep(perl: Walker, call: Call) -> Any:
    """Call map or grep with an expression in place of the block."""
    body = call.arguments[0]
    items = perl.flatten(call.arguments[1:])
    return list_or_count(_each(perl, call.name, body, items), call.many)


def sort(perl: Walker, call: Call) -> tuple[Any, ...]:
    """Call sort without a block, which compares the items as strings."""
    _need_list_context(call.many)
    if _names_a_function(call.arguments[0]):
        raise unsupported("sort with the name of a function")
    items = perl.flatten(call.arguments)
    perl.budget.spend("steps", len(items))
    return tuple(sorted(items, key=lambda item: to_text(perl.charge_scan(item))))


def _names_a_function(node: Node) -> bool:
    """Return whether Perl would take this first argument of `sort` for a function's name."""
    return node.data == "bareword" and node.children[0] != "time"


def _each(perl: Walker, name: str, body: Node, items: tuple[Any, ...]) -> tuple[Any, ...]:
    results: list[Any] = []
    outer = perl.variables.aliases
    for item in items:
        perl.variables.aliases = {**outer, "$_": item}
        if name == "map":
            results += perl.items(body)
        elif is_true(perl.scalar(body)):
            results.append(item)
    perl.variables.aliases = outer
    return tuple(results)


def _need_list_context(many: bool) -> None:
    if not many:  # Perl leaves the result undefined.
        raise unsupported("sort in scalar context (for a list, write [sort ...])")


def _sorted_by(perl: Walker, block: Node, items: tuple[Any, ...]) -> tuple[Any, ...]:
    outer = perl.variables.aliases

    def compare(first: Any, second: Any) -> int:
        perl.variables.aliases = {**outer, "$a": first, "$b": second}
        return _order(perl, block)

    result = sorted(items, key=cmp_to_key(compare))
    # The order is verified, because with a block such as { $a > $b } it would depend on the sorting
    # algorithm.
    for first, second in pairwise(result):
        if (compare(first, second), compare(second, first)) not in ((-1, 1), (0, 0)):
            raise unsupported("sort with a block that gives no order (compare with <=> or cmp)")
    perl.variables.aliases = outer
    return tuple(result)


def _order(perl: Walker, block: Node) -> int:
    try:
        value = perl.scalar(block)
    except Return:
        raise unsupported("return within sort") from None
    number = to_number(perl.charge_scan(value))
    if number == 0:
        return 0
    if abs(number) < 1:  # Perl would truncate it to 0, and leave unequal items unsorted.
        raise unsupported("sort with a block that gives a fraction (compare with <=>)")
    return -1 if number < 0 else 1
