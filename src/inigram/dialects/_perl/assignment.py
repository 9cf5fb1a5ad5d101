"""Declaring variables with `my`, and assigning to them and to their elements."""

from typing import Any, NamedTuple

from lark import Token, Tree

from .access import is_container, spread
from .arguments import Call
from .context import unsupported
from .lists import pair_up
from .lvalues import Lvalue, declare, lvalue_of, lvalues_of, name_of, own_container
from .operators import combine
from .splitting import split
from .syntax import Node, without_parentheses
from .walker import Walker


class _Rest(NamedTuple):
    """A list or a hash among an assignment's targets. It takes all the remaining items."""

    container: Any


def on_my(perl: Walker, many: bool, *variables: Node) -> Any:
    targets = [_declared(perl, variable) for variable in variables]
    if many:
        return _contents(perl, targets)
    return 0 if isinstance(targets[-1], _Rest) else None


def on_assignment(perl: Walker, many: bool, target: Node, operator: Token, source: Node) -> Any:
    if _is_one_scalar(target):
        return _assign_scalar(perl, target, operator, source)
    if operator != "=":
        raise unsupported(f"{operator} on a list")
    parts = _parts(perl, target)
    items = _items_for(perl, parts, source)
    targets = [each for part in parts for each in _targets(perl, part)]
    _distribute(perl, targets, items)
    return _contents(perl, targets) if many else len(items)


def _is_one_scalar(target: Node) -> bool:
    if target.data == "my":
        target = target.children[0]
    if target.data == "variable":
        return name_of(target).startswith("$")
    return target.data in ("element", "arrow")


def _assign_scalar(perl: Walker, target: Node, operator: str, source: Node) -> Any:
    if operator == "=":
        value = perl.scalar(source)
        lvalue = lvalue_of(perl, target)
    else:
        lvalue = lvalue_of(perl, target)
        value = combine(perl, lvalue.get(), operator.removesuffix("="), source, False)
    lvalue.set(perl, value)
    return value


def _parts(perl: Walker, target: Node) -> list[Node]:
    """Flatten the left side of a list assignment into its targets."""
    if target.data == "my_list":
        return [Tree("my", [variable]) for variable in target.children]
    if target.data not in ("list", "comma"):
        return [target]
    with perl.deeper():
        return [part for child in target.children for part in _parts(perl, child)]


def _items_for(perl: Walker, parts: list[Node], source: Node) -> tuple[Any, ...]:
    inner = without_parentheses(source)
    is_split = inner.data == "call" and inner.children[0] == "split"
    if is_split and all(map(_is_one_scalar, parts)):
        # Perl then asks for one field more than there are variables, so empty ones are kept.
        with perl.deeper():
            call = Call(True, *inner.children)
            return tuple(split(perl, call, limit=len(parts) + 1))
    return perl.items(source)


def _targets(perl: Walker, part: Node) -> list[Lvalue | _Rest]:
    perl.budget.spend("steps")
    if part.data == "my":
        return [_declared(perl, part.children[0])]
    if _is_one_scalar(part):
        return [lvalue_of(perl, part)]
    if part.data in ("slice", "reference_slice"):
        return [*lvalues_of(perl, part)]
    if is_container(part):
        return [_Rest(own_container(perl, part))]
    raise unsupported("assigning to this kind of expression")


def _declared(perl: Walker, variable: Node) -> Lvalue | _Rest:
    lvalue = declare(perl, variable)
    return _Rest(lvalue.get()) if is_container(variable) else lvalue


def _distribute(perl: Walker, targets: list[Lvalue | _Rest], items: tuple[Any, ...]) -> None:
    rest = iter(items)
    for target in targets:
        if isinstance(target, Lvalue):
            target.set(perl, next(rest, None))
            continue
        # The container is changed in place, since there may be a reference to it.
        container = target.container
        container.clear()
        if isinstance(container, list):
            container.extend(rest)
        else:
            container.update(pair_up(tuple(rest)))


def _contents(perl: Walker, targets: list[Lvalue | _Rest]) -> tuple[Any, ...]:
    perl.budget.spend("steps", len(targets))
    items: list[Any] = []
    for target in targets:
        if isinstance(target, Lvalue):
            items.append(target.get())
        else:
            items += spread(perl, target.container, True)
    return tuple(items)
