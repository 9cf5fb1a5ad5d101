"""Calling functions, each with the context that Perl gives its arguments.

A built-in function is one entry in `_BUILTINS` and one function. That function takes the walker
and the `Call`, and evaluates the arguments itself; with `_unary`, it takes just one value.
To be called without parentheses, it must also be named in expression.lark.
"""

import math
import sys
from collections.abc import Callable
from typing import Any, NamedTuple

from lark import Token

from ..._base.errors import ExpressionError
from . import functions
from .access import container_of
from .context import unsupported
from .scalars import boolean, fit, from_python, is_true, to_integer, to_number, to_text
from .sprintf import sprintf
from .syntax import Node, without_parentheses
from .walker import Walker, start_of

_LONGEST_MESSAGE = 1000


class Call:
    """A call, from the children of its node. The arguments are not yet evaluated."""

    def __init__(self, many: bool, name: Token, inner: Node | None = None) -> None:
        self.many = many
        self.name = str(name)
        self.at = start_of(name)
        self.arguments: list[Node]
        if inner is None:
            self.arguments = []
        elif inner.data == "comma":
            self.arguments = inner.children
        else:
            self.arguments = [inner]


class _Builtin(NamedTuple):
    """A function, and how many arguments it takes."""

    function: Callable[[Walker, Call], Any]
    fewest: int = 0
    most: int = sys.maxsize


def on_call(perl: Walker, many: bool, name: Token, inner: Node | None = None) -> Any:
    call = Call(many, name, inner)
    if call.name in perl.context.functions:
        builtin = _DIALECT_FUNCTION
    elif call.name in _BUILTINS:
        builtin = _BUILTINS[call.name]
    else:
        raise unsupported(f'the function "{name[:40]}"')
    count = len(call.arguments)
    if not builtin.fewest <= count <= builtin.most:
        raise unsupported(f"{name} with {count} arguments")
    return builtin.function(perl, call)


def on_block_call(perl: Walker, many: bool, name: Token, block: Node, source: Node) -> Any:
    return _list_or_count(_each(perl, name, block, perl.items(source)), many)


def _topic(perl: Walker, call: Call) -> Any:
    """$_, which stands in for an argument that is left out."""
    return perl.variables.get("$", "_", call.at)


def _list_or_count(items: tuple[Any, ...], many: bool) -> Any:
    return items if many else len(items)


# Scalars


def _unary(function: Callable[[Any], Any]) -> _Builtin:
    """The entry for a function of one scalar, which is $_ when it is left out."""

    def apply(perl: Walker, call: Call) -> Any:
        if not call.arguments:
            value = _topic(perl, call)
        elif _is_several(call.arguments[0]):
            raise ExpressionError(f"{call.name} takes one value, not a list")
        else:
            value = perl.scalar(call.arguments[0])
        result = function(perl.weigh(value))
        return perl.made(result) if isinstance(result, str) else result

    return _Builtin(apply, most=1)


def _is_several(node: Node) -> bool:
    while node.data == "list" and node.children:
        node = node.children[0]
    return node.data == "comma" and len(node.children) > 1


def _scalar(perl: Walker, call: Call) -> Any:
    value = perl.scalar(call.arguments[0]) if call.arguments else _topic(perl, call)
    return perl.weigh(value)


def _not(perl: Walker, call: Call) -> Any:
    value = perl.weigh(perl.scalar(call.arguments[0]))
    return boolean(not is_true(value))


def _undef(perl: Walker, call: Call) -> None:
    return None


def _moment(perl: Walker, call: Call) -> Any:
    """localtime and gmtime."""
    if not call.arguments:
        return functions.moment(call.name, None, call.many)
    number = to_number(perl.scalar(call.arguments[0]))
    seconds = 2**63  # Out of range, as infinity and NaN must be.
    if math.isfinite(number):
        seconds = to_integer(fit(math.floor(number)))
    return functions.moment(call.name, seconds, call.many)


def _dialect_function(perl: Walker, call: Call) -> Any:
    function = perl.context.functions[call.name]
    argument = to_text(perl.scalar(call.arguments[0]))
    return from_python(function(argument))


# Strings


def _substr(perl: Walker, call: Call) -> str | None:
    text = functions.substr(*map(perl.scalar, call.arguments))
    return None if text is None else perl.made(text)


def _sprintf(perl: Walker, call: Call) -> str:
    template = perl.scalar(call.arguments[0])
    return sprintf(perl.budget, template, *perl.flatten(call.arguments[1:]))


def _join(perl: Walker, call: Call) -> str:
    separator = to_text(perl.scalar(call.arguments[0]))
    return perl.join(separator, perl.flatten(call.arguments[1:]))


def split(perl: Walker, call: Call, limit: int = 0) -> Any:
    """`limit` holds unless the call has one of its own."""
    arguments = call.arguments
    if not arguments:
        pattern = None
    elif arguments[0].data == "pattern":
        pattern = _between_slashes(arguments[0].children[0])
    else:
        pattern = to_text(perl.scalar(arguments[0]))
        if pattern == " ":  # Unlike / /, this means any run of blanks.
            pattern = None
    value = perl.scalar(arguments[1]) if len(arguments) > 1 else _topic(perl, call)
    if len(arguments) > 2 and not _is_zero(arguments[2]):
        limit = to_integer(perl.scalar(arguments[2]))
    perl.weigh(pattern)
    text = perl.made(to_text(value))
    fields = functions.split(pattern, text, limit, perl.budget)
    return _list_or_count(tuple(fields), call.many)


def _is_zero(node: Node) -> bool:
    """Perl cannot tell a limit that is written as 0 from one that is left out."""
    node = without_parentheses(node)
    return node.data == "number" and node.children[0] == "0"


def _between_slashes(token: str) -> str:
    pattern, _, flags = token[1:].rpartition("/")
    if flags:
        raise unsupported("a pattern with flags")
    return pattern


# Lists and hashes


def _reverse(perl: Walker, call: Call) -> Any:
    items = perl.flatten(call.arguments)
    if call.many:
        return items[::-1]
    if not call.arguments:
        items = (_topic(perl, call),)
    return perl.join("", items)[::-1]


def _keys(perl: Walker, call: Call) -> Any:
    (argument,) = call.arguments
    if argument.data not in ("variable", "dereference") or argument.children[0].startswith("$"):
        raise ExpressionError("keys takes a hash, such as %name or %$reference")
    container = container_of(perl, argument)
    perl.budget.spend("steps", len(container))
    if isinstance(container, dict):
        return _list_or_count(tuple(map(str, container)), call.many)
    return _list_or_count(tuple(range(len(container))), call.many)


def _map_or_grep(perl: Walker, call: Call) -> Any:
    """The form with an expression in place of the block."""
    body = call.arguments[0]
    items = perl.flatten(call.arguments[1:])
    return _list_or_count(_each(perl, call.name, body, items), call.many)


def _each(perl: Walker, name: str, body: Node, items: tuple[Any, ...]) -> tuple[Any, ...]:
    results: list[Any] = []
    for item in items:
        perl.variables.topics.append(item)
        if name == "map":
            results += perl.items(body)
        elif is_true(perl.scalar(body)):
            results.append(item)
        perl.variables.topics.pop()
    return tuple(results)


# Complaints


def _warn(perl: Walker, call: Call) -> int:
    message = _message(perl, perl.flatten(call.arguments)) or "something's wrong"
    perl.context.reader.warn(message, perl.context.offset(call.at), code="warn")
    return 1


def _die(perl: Walker, call: Call) -> Any:
    message = _message(perl, perl.flatten(call.arguments)) or "died"
    raise ExpressionError(message, code="die")


def _message(perl: Walker, items: tuple[Any, ...]) -> str:
    return perl.join("", items).strip()[:_LONGEST_MESSAGE]


_DIALECT_FUNCTION = _Builtin(_dialect_function, fewest=1, most=1)
_BUILTINS = {
    "abs": _unary(functions.absolute),
    "defined": _unary(functions.defined),
    "die": _Builtin(_die),
    "gmtime": _Builtin(_moment, most=1),
    "grep": _Builtin(_map_or_grep, fewest=1),
    "int": _unary(functions.truncate),
    "join": _Builtin(_join, fewest=1),
    "keys": _Builtin(_keys, fewest=1, most=1),
    "lc": _unary(functions.lc),
    "lcfirst": _unary(functions.lcfirst),
    "length": _unary(functions.length),
    "localtime": _Builtin(_moment, most=1),
    "map": _Builtin(_map_or_grep, fewest=1),
    "not": _Builtin(_not, fewest=1, most=1),
    "reverse": _Builtin(_reverse),
    "scalar": _Builtin(_scalar, most=1),
    "split": _Builtin(split, most=3),
    "sprintf": _Builtin(_sprintf, fewest=1),
    "substr": _Builtin(_substr, fewest=2, most=3),
    "uc": _unary(functions.uc),
    "ucfirst": _unary(functions.ucfirst),
    "undef": _Builtin(_undef, most=0),
    "warn": _Builtin(_warn),
}
