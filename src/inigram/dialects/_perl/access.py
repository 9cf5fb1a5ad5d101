"""Reading variables, references, elements and slices."""

from typing import Any

from lark import Token

from . import lists
from .context import unsupported
from .quotes import words_of
from .scalars import from_python
from .syntax import Node, without_parentheses
from .variables import split_sigil
from .walker import Walker, list_or_last, start_of


def on_variable(perl: Walker, many: bool, token: Token) -> Any:
    sigil, name = split_sigil(token)
    value = perl.variables.get(sigil, name, start_of(token))
    if sigil == "$":
        return value
    return spread(perl, value, many)


def on_reference(perl: Walker, many: bool, _: Token, operand: Node) -> Any:
    if operand.data != "variable" or operand.children[0].startswith("$"):
        raise unsupported("a reference to anything but @name or %name")
    return container_of(perl, operand)


def on_dereference(perl: Walker, many: bool, sigil: Token, reference: Node) -> Any:
    return spread(perl, _dereference(perl, sigil, reference), many)


def on_last_index(perl: Walker, many: bool, token: Token) -> int:
    _, name = split_sigil(token)
    return len(perl.variables.get("@", name, start_of(token))) - 1


def on_element(perl: Walker, many: bool, base: Token | Node, subscript: Node) -> Any:
    container, key = container_and_key(perl, base, subscript)
    return _element(container, subscript, key)


def container_and_key(perl: Walker, base: Token | Node, subscript: Node) -> tuple[Any, Any]:
    """Evaluate an element's container and key. `base` is a variable's name or a reference."""
    if isinstance(base, Token):
        _, name = split_sigil(base)
        container = perl.variables.get(sigil_for(subscript), name, start_of(base))
    else:
        container = perl.scalar(base)
    return container, key_of(perl, subscript)


def on_list_slice(perl: Walker, many: bool, source: Node, subscript: Node) -> Any:
    items = list(perl.items(source))
    indexes = perl.items(subscript.children[0])
    if not items:  # A slice of the empty list is empty, however many indexes it has.
        return () if many else None
    return list_or_last([lists.at_index(items, index) for index in indexes], many)


def on_slice(perl: Walker, many: bool, token: Token, subscript: Node) -> Any:
    keys = keys_of(perl, subscript)
    _, name = split_sigil(token)
    container = perl.variables.get(sigil_for(subscript), name, start_of(token))
    return list_or_last([_element(container, subscript, key) for key in keys], many)


def on_reference_slice(
    perl: Walker, many: bool, sigil: Token, reference: Node, subscript: Node
) -> Any:
    if sigil == "%":
        raise unsupported("a slice of keys and values")
    keys = keys_of(perl, subscript)
    container = perl.scalar(reference)
    return list_or_last([_element(container, subscript, key) for key in keys], many)


def on_reference_last_index(perl: Walker, many: bool, reference: Node) -> int:
    return len(_dereference(perl, "@", reference)) - 1


def keys_of(perl: Walker, subscript: Node) -> list[Any]:
    """Evaluate the keys or indexes of a slice."""
    (inner,) = subscript.children
    if isinstance(inner, Token):
        return [str(inner)]
    return [perl.charge_scan(key) for key in perl.items(inner)]


def sigil_for(subscript: Node) -> str:
    """Return the container's sigil: `$x[0]` is an element of @x, and `$x{k}` of %x."""
    return "@" if subscript.data == "index" else "%"


def key_of(perl: Walker, subscript: Node) -> Any:
    """Evaluate the key or index of a subscript."""
    (inner,) = subscript.children
    if isinstance(inner, Token):
        return str(inner)
    if subscript.data == "key" and _is_list(inner):
        raise unsupported("a list as a hash key")
    return perl.charge_scan(perl.scalar(inner))


def _is_list(node: Node) -> bool:
    """Return whether a hash key is a list, whose items Perl would join into one key."""
    node = without_parentheses(node)
    if node.data == "words":
        return len(words_of(node.children[0])) > 1
    return node.data == "comma"


def is_container(node: Node) -> bool:
    return node.data in ("variable", "dereference") and not node.children[0].startswith("$")


def container_of(perl: Walker, node: Node) -> Any:
    """Return the list or hash that `@x`, `%x`, `@$x` or `%$x` names."""
    if node.data == "dereference":
        sigil, reference = node.children
        return _dereference(perl, sigil, reference)
    (token,) = node.children
    sigil, name = split_sigil(token)
    return perl.variables.get(sigil, name, start_of(token))


def spread(perl: Walker, container: Any, many: bool) -> Any:
    """Return a list's items or a hash's keys and values. In scalar context, return its size."""
    if not many:
        return len(container)
    perl.budget.spend("steps", len(container))
    if isinstance(container, dict):
        container = [part for pair in container.items() for part in pair]
    return tuple(map(from_python, container))


def _dereference(perl: Walker, sigil: str, reference: Node) -> Any:
    value = perl.scalar(reference)
    if value is None:
        return [] if sigil == "@" else {}
    return lists.expect(value, list if sigil == "@" else dict)


def _element(container: Any, subscript: Node, key: Any) -> Any:
    if subscript.data == "index":
        return lists.at_index(container, key)
    return lists.at_key(container, key)
