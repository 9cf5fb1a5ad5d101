"""Resolving the targets of assignments.

An expression may change only the variables that it declared, and the lists and hashes it made.
"""

from typing import Any, NamedTuple

from ..._base.errors import ExpressionError
from . import lists
from .access import key_of, keys_of, sigil_for
from .context import unsupported
from .scalars import to_integer, to_text
from .syntax import Node, without_parentheses
from .variables import OwnHash, OwnList, empty, split_sigil
from .walker import Walker


class Lvalue(NamedTuple):
    """An assignable location of one scalar, in a scope, a hash or a list."""

    holder: Any
    key: Any

    def get(self) -> Any:
        if isinstance(self.holder, list):
            return lists.at_index(self.holder, self.key)
        return self.holder.get(self.key)

    def set(self, perl: Walker, value: Any) -> None:
        if isinstance(self.holder, list):
            missing = max(0, self.key + 1 - len(self.holder))
            perl.budget.spend("steps", missing)
            self.holder.extend([None] * missing)
        self.holder[self.key] = value


def declare(perl: Walker, variable: Node) -> Lvalue:
    name = name_of(variable)
    return Lvalue(perl.variables.declare(name), name)


def lvalue_of(perl: Walker, node: Node) -> Lvalue:
    """Return the lvalue of a variable or an element."""
    if node.data == "my":
        return declare(perl, node.children[0])
    if node.data == "variable":
        name = name_of(node)
        return Lvalue(perl.variables.own(name), name)
    with perl.deeper():
        return place_in(_holder_of(perl, node), key_of(perl, node.children[1]))


def place_in(holder: Any, key: Any) -> Lvalue:
    if isinstance(holder, dict):
        return Lvalue(holder, to_text(key))
    index = to_integer(key)
    if index < -len(holder):
        raise ExpressionError("this index is before the start of the list")
    return Lvalue(holder, index + len(holder) if index < 0 else index)


def lvalues_of(perl: Walker, node: Node) -> list[Lvalue]:
    """Return the lvalues of a slice."""
    if node.children[0] == "%":
        raise unsupported("a slice of keys and values")
    with perl.deeper():
        keys = keys_of(perl, node.children[-1])
        holder = _holder_of(perl, node)
    return [place_in(holder, key) for key in keys]


def _holder_of(perl: Walker, node: Node) -> Any:
    """Return the list or hash that an element or a slice belongs to."""
    base, subscript = node.children[-2:]
    sigil = sigil_for(subscript)
    if node.data in ("arrow", "reference_slice"):
        return _referent(perl, base, sigil)
    name = sigil + split_sigil(base)[1]
    return perl.variables.own(name)[name]


def own_container(perl: Walker, node: Node) -> Any:
    """Return the list or hash that `@x`, `%x`, `@$x` or `%$x` names. Raise if it is read-only."""
    if node.data == "dereference":
        sigil, reference = node.children
        return _referent(perl, reference, sigil)
    return lvalue_of(perl, node).get()


def name_of(variable: Node) -> str:
    """Return a variable's name with its sigil, and without braces."""
    sigil, name = split_sigil(variable.children[0])
    return sigil + name


def _referent(perl: Walker, reference: Node, sigil: str) -> Any:
    """Return the list or hash that a reference points to, autovivifying it as Perl does."""
    reference = without_parentheses(reference)
    if reference.data in ("element", "arrow"):
        value = _filled(perl, lvalue_of(perl, reference), sigil)
    else:
        value = perl.scalar(reference)
        if value is None and reference.data == "variable":
            value = _filled(perl, lvalue_of(perl, reference), sigil)
    lists.expect(value, list if sigil == "@" else dict)
    if not isinstance(value, OwnList | OwnHash):
        raise unsupported("changing a list or hash that the expression did not make")
    return value


def _filled(perl: Walker, lvalue: Lvalue, sigil: str) -> Any:
    if lvalue.get() is None:
        lvalue.set(perl, empty(sigil))
    return lvalue.get()
