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
from . import containers, functions, iteration, splitting
from .arguments import Call, topic
from .context import unsupported
from .scalars import boolean, fit, from_python, is_true, to_integer, to_number, to_text
from .sprintf import sprintf
from .syntax import Node
from .walker import Walker

_LONGEST_MESSAGE = 1000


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


# Scalars


def _unary(function: Callable[[Any], Any]) -> _Builtin:
    """Make the table entry for a function of one scalar, which defaults to `$_`."""

    def apply(perl: Walker, call: Call) -> Any:
        if not call.arguments:
            value = topic(perl, call)
        elif _is_several(call.arguments[0]):
            raise ExpressionError(f"{call.name} takes one value, not a list")
        else:
            value = perl.scalar(call.arguments[0])
        result = function(perl.charge_scan(value))
        return perl.charge_text(result) if isinstance(result, str) else result

    return _Builtin(apply, most=1)


def _is_several(node: Node) -> bool:
    while node.data == "list" and node.children:
        node = node.children[0]
    return node.data == "comma" and len(node.children) > 1


def _scalar(perl: Walker, call: Call) -> Any:
    value = perl.scalar(call.arguments[0]) if call.arguments else topic(perl, call)
    return perl.charge_scan(value)


def _not(perl: Walker, call: Call) -> Any:
    value = perl.charge_scan(perl.scalar(call.arguments[0]))
    return boolean(not is_true(value))


def _undef(perl: Walker, call: Call) -> None:
    return None


def _time(perl: Walker, call: Call) -> int:
    return functions.now()


def _moment(perl: Walker, call: Call) -> Any:
    """Call localtime or gmtime."""
    if not call.arguments:
        return functions.moment(call.name, None, call.many)
    number = to_number(perl.scalar(call.arguments[0]))
    seconds = 2**63  # Infinity and NaN must be out of range.
    if math.isfinite(number):
        seconds = to_integer(fit(math.floor(number)))
    return functions.moment(call.name, seconds, call.many)


def _dialect_function(perl: Walker, call: Call) -> Any:
    function = perl.context.functions[call.name]
    argument = to_text(perl.scalar(call.arguments[0]))
    return from_python(function(argument, perl.context.offset(call.at)))


# Strings


def _substr(perl: Walker, call: Call) -> str | None:
    text = functions.substr(*map(perl.scalar, call.arguments))
    return None if text is None else perl.charge_text(text)


def _search(function: Callable[..., int]) -> _Builtin:
    """Make the table entry for index or rindex."""

    def apply(perl: Walker, call: Call) -> int:
        return function(*[perl.charge_scan(perl.scalar(node)) for node in call.arguments])

    return _Builtin(apply, fewest=2, most=3)


def _sprintf(perl: Walker, call: Call) -> str:
    template = perl.scalar(call.arguments[0])
    return sprintf(perl.budget, template, *perl.flatten(call.arguments[1:]))


def _join(perl: Walker, call: Call) -> str:
    separator = to_text(perl.scalar(call.arguments[0]))
    return perl.join(separator, perl.flatten(call.arguments[1:]))


# Lists


def _reverse(perl: Walker, call: Call) -> Any:
    items = perl.flatten(call.arguments)
    if call.many:
        return items[::-1]
    if not call.arguments:
        items = (topic(perl, call),)
    return perl.join("", items)[::-1]


# Warnings and errors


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
    "chr": _unary(functions.character_of),
    "defined": _unary(functions.defined),
    "delete": _Builtin(containers.delete, fewest=1, most=1),
    "die": _Builtin(_die),
    "exists": _Builtin(containers.exists, fewest=1, most=1),
    "gmtime": _Builtin(_moment, most=1),
    "grep": _Builtin(iteration.map_or_grep, fewest=1),
    "hex": _unary(functions.hexadecimal),
    "index": _search(functions.index),
    "int": _unary(functions.truncate),
    "join": _Builtin(_join, fewest=1),
    "keys": _Builtin(containers.keys, fewest=1, most=1),
    "lc": _unary(functions.lc),
    "lcfirst": _unary(functions.lcfirst),
    "length": _unary(functions.length),
    "localtime": _Builtin(_moment, most=1),
    "map": _Builtin(iteration.map_or_grep, fewest=1),
    "not": _Builtin(_not, fewest=1, most=1),
    "oct": _unary(functions.octal),
    "ord": _unary(functions.code_of),
    "pop": _Builtin(containers.pop, fewest=1, most=1),
    "push": _Builtin(containers.push, fewest=1),
    "reverse": _Builtin(_reverse),
    "rindex": _search(functions.rindex),
    "scalar": _Builtin(_scalar, most=1),
    "shift": _Builtin(containers.shift, fewest=1, most=1),
    "sort": _Builtin(iteration.sort, fewest=1),
    "split": _Builtin(splitting.split, most=3),
    "sprintf": _Builtin(_sprintf, fewest=1),
    "sqrt": _unary(functions.square_root),
    "substr": _Builtin(_substr, fewest=2, most=3),
    "time": _Builtin(_time, most=0),
    "uc": _unary(functions.uc),
    "ucfirst": _unary(functions.ucfirst),
    "undef": _Builtin(_undef, most=0),
    "unshift": _Builtin(containers.unshift, fewest=1),
    "values": _Builtin(containers.values, fewest=1, most=1),
    "warn": _Builtin(_warn),
}
