"""The built-in functions that take a list or a hash itself, such as `keys` and `push`."""

from typing import Any

from ..._base.errors import ExpressionError
from . import lists
from .access import container_and_key, container_of, is_container
from .arguments import Call, list_or_count
from .context import unsupported
from .lvalues import lvalue_of, lvalues_of, own_container
from .scalars import boolean, from_python, to_integer, to_text
from .syntax import Node, without_parentheses
from .variables import OwnList
from .walker import Walker, list_or_last

# A change at the front of a list moves all its items. This many moves count as one step.
_MOVES_PER_STEP = 1000


def keys(perl: Walker, call: Call) -> Any:
    container = _whole(perl, call)
    if isinstance(container, dict):
        return list_or_count(tuple(map(str, container)), call.many)
    return list_or_count(tuple(range(len(container))), call.many)


def values(perl: Walker, call: Call) -> Any:
    container = _whole(perl, call)
    items = container.values() if isinstance(container, dict) else container
    return list_or_count(tuple(map(from_python, items)), call.many)


def _whole(perl: Walker, call: Call) -> Any:
    argument = _first_argument(call)
    if not is_container(argument):
        raise ExpressionError(f"{call.name} takes a hash, such as %name or %$reference")
    container = container_of(perl, argument)
    perl.budget.spend("steps", len(container))
    return container


def exists(perl: Walker, call: Call) -> Any:
    element = _first_argument(call)
    if element.data not in ("element", "arrow"):
        raise ExpressionError("exists takes an element, such as $name{key}")
    container, key = container_and_key(perl, *element.children)
    if container is None:
        return boolean(False)
    if element.children[1].data == "key":
        return boolean(to_text(key) in lists.expect(container, dict))
    items = lists.expect(container, list)
    index = to_integer(key)
    if not -len(items) <= index < len(items):
        return boolean(False)
    if isinstance(items, OwnList) and items[index] is None:
        # Perl distinguishes an unassigned item from undef, but these lists cannot.
        raise unsupported("exists on an undefined item of a list")
    return boolean(True)


def delete(perl: Walker, call: Call) -> Any:
    target = _first_argument(call)
    if target.data in ("element", "arrow"):
        lvalues = [lvalue_of(perl, target)]
    elif target.data in ("slice", "reference_slice"):
        lvalues = lvalues_of(perl, target)
    else:
        raise ExpressionError("delete takes an element, such as $name{key}")
    if target.children[-1].data == "index":
        raise unsupported("delete on a list")
    return list_or_last([lvalue.holder.pop(lvalue.key, None) for lvalue in lvalues], call.many)


def push(perl: Walker, call: Call) -> int:
    items = _own_list(perl, call)
    items.extend(perl.flatten(call.arguments[1:]))
    return len(items)


def unshift(perl: Walker, call: Call) -> int:
    items = _own_list(perl, call)
    perl.budget.spend("steps", len(items) // _MOVES_PER_STEP)
    items[:0] = perl.flatten(call.arguments[1:])
    return len(items)


def pop(perl: Walker, call: Call) -> Any:
    items = _own_list(perl, call)
    return items.pop() if items else None


def shift(perl: Walker, call: Call) -> Any:
    items = _own_list(perl, call)
    perl.budget.spend("steps", len(items) // _MOVES_PER_STEP)
    return items.pop(0) if items else None


def _own_list(perl: Walker, call: Call) -> list[Any]:
    argument = _first_argument(call)
    if not is_container(argument) or not argument.children[0].startswith("@"):
        raise ExpressionError(f"{call.name} takes a list, such as @name or @$reference")
    items: list[Any] = own_container(perl, argument)
    return items


def _first_argument(call: Call) -> Node:
    return without_parentheses(call.arguments[0])
