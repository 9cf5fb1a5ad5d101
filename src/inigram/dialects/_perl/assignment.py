"""Assignment to the variables that `my` declared, and to their elements."""

from typing import TYPE_CHECKING, Any

from ..._base.errors import ExpressionError
from . import calls
from .context import unsupported
from .lists import pair_up
from .scalars import to_integer, to_text
from .syntax import Node
from .variables import split_sigil

if TYPE_CHECKING:
    from .evaluator import Evaluator


def assign(perl: "Evaluator", target: Node, operator: str, source: Node, many: bool) -> Any:
    if (variables := _list_targets(target)) is None:
        value = perl.scalar(source) if operator == "=" else None
        holder, key = _scalar_slot(perl, target)
        if operator != "=":
            old = holder[key] if isinstance(holder, list) else holder.get(key)
            value = perl.combine(old, operator[:-1], source, False)
        holder[key] = value
        return value
    if operator != "=":
        raise unsupported(f"{operator} on a list")
    if source.data == "call" and source.children[0] == "split" and _all_scalars(variables):
        # Perl then asks for one field more than there are variables, so empty ones are kept.
        arguments = calls.arguments_of(next(iter(source.children[1:]), None))
        items = calls.split(perl, arguments, source.children[0].start_pos, len(variables) + 1)
    else:
        items = perl.items(source)
    rest = items
    if target.data in ("my", "my_list"):
        perl.scalar(target)
    for variable in variables:
        scope = perl.variables.own(variable)
        if variable[0] == "$":
            scope[variable], rest = rest[0] if rest else None, rest[1:]
        elif variable[0] == "@":
            # In place, since a reference to it may have been taken.
            scope[variable][:], rest = rest, ()
        else:
            scope[variable].clear()
            scope[variable].update(pair_up(rest))
            rest = ()
    return perl.flatten(_variable_nodes(target)) if many else len(items)


def _all_scalars(variables: list[str]) -> bool:
    return {variable[0] for variable in variables} == {"$"}


def _variable_nodes(target: Node) -> list[Node]:
    if target.data == "variable":
        return [target]
    if target.data in ("my", "my_list", "list", "comma"):
        return [node for child in target.children for node in _variable_nodes(child)]
    raise unsupported("assigning to this kind of expression")


def _list_targets(target: Node) -> list[str] | None:
    """The variables of a list assignment, or None if the target is one scalar."""
    if target.data == "element":
        return None
    names = ["".join(split_sigil(node.children[0])) for node in _variable_nodes(target)]
    return None if target.data in ("variable", "my") and names[0][0] == "$" else names


def _scalar_slot(perl: "Evaluator", target: Node) -> tuple[Any, Any]:
    if target.data != "element":
        if target.data == "my":
            perl.scalar(target)
        variable = "".join(split_sigil(_variable_nodes(target)[0].children[0]))
        return perl.variables.own(variable), variable
    token, subscript = target.children
    variable = "%@"[subscript.data == "index"] + split_sigil(token)[1]
    holder, key = perl.variables.own(variable)[variable], perl.subscript(subscript)
    if isinstance(holder, dict):
        return holder, to_text(key)
    if (index := to_integer(key)) < -len(holder):
        raise ExpressionError("this index is before the start of the list")
    perl.budget.spend("steps", missing := max(0, index + 1 - len(holder)))
    holder += [None] * missing
    return holder, index
