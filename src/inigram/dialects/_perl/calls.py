"""Calling the built-in functions, each with the context that Perl gives its arguments."""

import math
from typing import Any

from lark import Token

from ..._base.errors import ExpressionError
from . import functions
from .access import container_of
from .context import unsupported
from .scalars import fit, from_python, is_true, to_integer, to_number, to_text
from .sprintf import sprintf
from .syntax import Node, first_token
from .variables import split_sigil
from .walker import Walker, start_of

_ARGUMENT_COUNTS = {
    **dict.fromkeys((*functions.UNARY, "localtime", "gmtime"), range(2)),
    **dict.fromkeys(("join", "sprintf", "map", "grep"), range(1, 2**31)),
    "undef": range(1),
    "keys": range(1, 2),
    "not": range(1, 2),
    "substr": range(2, 4),
    "split": range(4),
}


def on_call(perl: Walker, many: bool, name: Token, inner: Node | None = None) -> Any:
    return call(perl, name, arguments_of(inner), many, start_of(name))


def on_block_call(perl: Walker, many: bool, name: Token, block: Node, source: Node) -> Any:
    items = each(perl, name, block, perl.items(source))
    return items if many else len(items)


def call(perl: Walker, name: str, arguments: list[Node], many: bool, at: int) -> Any:
    own = perl.context.functions.get(name)
    counts = range(1, 2) if own else _ARGUMENT_COUNTS.get(name)
    if counts and len(arguments) not in counts:
        raise unsupported(f"{name} with {len(arguments)} arguments")
    if own:
        return from_python(own(to_text(perl.scalar(arguments[0]))))
    if name in functions.UNARY:
        if arguments and name not in ("scalar", "not") and _is_several(arguments[0]):
            raise ExpressionError(f"{name} takes one value, not a list")
        value = perl.scalar(arguments[0]) if arguments else perl.variables.get("$", "_", at)
        result = functions.UNARY[name](perl.weigh(value))
        return perl.made(result) if isinstance(result, str) and name != "scalar" else result
    match name:
        case "undef":
            return None
        case "localtime" | "gmtime":
            return functions.moment(name, _seconds(perl, arguments), many)
        case "substr":
            text = functions.substr(*map(perl.scalar, arguments))
            return text and perl.made(text)
        case "sprintf":
            return sprintf(perl.budget, perl.scalar(arguments[0]), *perl.flatten(arguments[1:]))
        case "join":
            return perl.join(to_text(perl.scalar(arguments[0])), perl.flatten(arguments[1:]))
        case "reverse":
            items = perl.flatten(arguments)
            if many:
                return items[::-1]
            return perl.join("", items if arguments else (perl.variables.get("$", "_", at),))[::-1]
        case "warn" | "die":
            return _complain(perl, name, perl.join("", perl.flatten(arguments)).strip(), at)
        case "keys":
            items = _keys(perl, arguments[0])
        case "split":
            items = split(perl, arguments, at)
        case "map" | "grep":
            items = each(perl, name, arguments[0], perl.flatten(arguments[1:]))
        case _:
            raise unsupported(f'the function "{name[:40]}"')
    return items if many else len(items)


def arguments_of(inner: Node | None = None) -> list[Node]:
    return [] if inner is None else inner.children if inner.data == "comma" else [inner]


def each(perl: Walker, name: str, body: Node, items: tuple[Any, ...]) -> tuple[Any, ...]:
    """map and grep."""
    results: list[Any] = []
    for item in items:
        perl.variables.topics.append(item)
        if name == "map":
            results += perl.items(body)
        elif is_true(perl.scalar(body)):
            results.append(item)
        perl.variables.topics.pop()
    return tuple(results)


def _is_several(node: Node) -> bool:
    while node.data == "list" and node.children:
        node = node.children[0]
    return node.data == "comma" and len(node.children) > 1


def _seconds(perl: Walker, arguments: list[Node]) -> int | None:
    if not arguments:
        return None
    seconds = to_number(perl.scalar(arguments[0]))
    return to_integer(fit(math.floor(seconds))) if math.isfinite(seconds) else 2**63


def _complain(perl: Walker, name: str, message: str, at: int) -> int:
    if name == "die":
        raise ExpressionError(message[:1000] or "died", code="die")
    message = message[:1000] or "something's wrong"
    perl.context.reader.warn(message, perl.context.offset(at), code="warn")
    return 1


def _keys(perl: Walker, argument: Node) -> tuple[Any, ...]:
    token = first_token(argument)
    if (
        argument.data not in ("variable", "dereference")
        or not token
        or split_sigil(token)[0] == "$"
    ):
        raise ExpressionError("keys takes a hash, such as %name or %$reference")
    container = container_of(perl, argument)
    perl.budget.spend("steps", len(container))
    return tuple(map(str, container) if isinstance(container, dict) else range(len(container)))


def split(perl: Walker, arguments: list[Node], at: int, limit: int = 0) -> tuple[str, ...]:
    pattern: str | None = None
    if arguments and arguments[0].data == "pattern":
        pattern, _, flags = arguments[0].children[0][1:].rpartition("/")
        if flags:
            raise unsupported("a pattern with flags")
    elif arguments and (pattern := to_text(perl.scalar(arguments[0]))) == " ":
        pattern = None
    text = perl.scalar(arguments[1]) if len(arguments) > 1 else perl.variables.get("$", "_", at)
    limit = to_integer(perl.scalar(arguments[2])) if len(arguments) > 2 else limit
    return tuple(functions.split(perl.weigh(pattern), perl.made(to_text(text)), limit, perl.budget))
