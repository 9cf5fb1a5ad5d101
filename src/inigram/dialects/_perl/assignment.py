"""Declaring variables with `my`, and assigning to them and to their elements."""

from typing import Any

from lark import Token

from ..._base.errors import ExpressionError
from . import calls
from .access import key_of, sigil_for
from .context import unsupported
from .lists import pair_up
from .operators import combine, on_comma
from .scalars import to_integer, to_text
from .syntax import Node
from .variables import split_sigil
from .walker import Walker


def on_my(perl: Walker, many: bool, *variables: Node) -> Any:
    for variable in variables:
        perl.variables.declare(_name(variable))
    return on_comma(perl, many, *variables)


def on_assignment(perl: Walker, many: bool, target: Node, operator: Token, source: Node) -> Any:
    if _is_one_scalar(target):
        return _assign_scalar(perl, target, operator, source)
    variables = _variable_nodes(target)
    if operator != "=":
        raise unsupported(f"{operator} on a list")
    names = [_name(variable) for variable in variables]
    items = _items_for(perl, names, source)
    if target.data in ("my", "my_list"):
        perl.scalar(target)  # Only now, so that the source still sees any older namesake.
    _distribute(perl, names, items)
    return perl.flatten(variables) if many else len(items)


def _is_one_scalar(target: Node) -> bool:
    if target.data in ("variable", "my"):
        (variable,) = _variable_nodes(target)
        return _name(variable).startswith("$")
    return target.data == "element"


def _assign_scalar(perl: Walker, target: Node, operator: str, source: Node) -> Any:
    if operator == "=":
        value = perl.scalar(source)
        holder, key = _slot(perl, target)
    else:
        holder, key = _slot(perl, target)
        old = holder[key] if isinstance(holder, list) else holder.get(key)
        value = combine(perl, old, operator.removesuffix("="), source, False)
    holder[key] = value
    return value


def _slot(perl: Walker, target: Node) -> tuple[Any, Any]:
    """The scope, list or hash that holds a scalar, and the scalar's key in it."""
    if target.data == "my":
        perl.scalar(target)
    if target.data != "element":
        (variable,) = _variable_nodes(target)
        name = _name(variable)
        return perl.variables.own(name), name
    token, subscript = target.children
    _, bare_name = split_sigil(token)
    name = sigil_for(subscript) + bare_name
    holder = perl.variables.own(name)[name]
    key = key_of(perl, subscript)
    if isinstance(holder, dict):
        return holder, to_text(key)
    index = to_integer(key)
    if index < -len(holder):
        raise ExpressionError("this index is before the start of the list")
    missing = max(0, index + 1 - len(holder))
    perl.budget.spend("steps", missing)
    holder.extend([None] * missing)
    return holder, index


def _items_for(perl: Walker, names: list[str], source: Node) -> tuple[Any, ...]:
    is_split = source.data == "call" and source.children[0] == "split"
    sigils = {name[0] for name in names}
    if is_split and sigils == {"$"}:
        # Perl then asks for one field more than there are variables, so empty ones are kept.
        call = calls.Call(True, *source.children)
        return tuple(calls.split(perl, call, limit=len(names) + 1))
    return perl.items(source)


def _distribute(perl: Walker, names: list[str], items: tuple[Any, ...]) -> None:
    """A scalar takes one item, and a list or a hash takes all that are left."""
    rest = items
    for name in names:
        scope = perl.variables.own(name)
        if name[0] == "$":
            scope[name] = rest[0] if rest else None
            rest = rest[1:]
            continue
        # In place, since a reference to it may have been taken.
        container = scope[name]
        container.clear()
        if name[0] == "@":
            container.extend(rest)
        else:
            container.update(pair_up(rest))
        rest = ()


def _variable_nodes(target: Node) -> list[Node]:
    if target.data == "variable":
        return [target]
    if target.data not in ("my", "my_list", "list", "comma"):
        raise unsupported("assigning to this kind of expression")
    nodes = []
    for child in target.children:
        nodes += _variable_nodes(child)
    return nodes


def _name(variable: Node) -> str:
    """The name with its sigil, and without braces."""
    sigil, name = split_sigil(variable.children[0])
    return sigil + name
