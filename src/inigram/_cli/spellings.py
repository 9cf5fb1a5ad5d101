"""Carrying values from one file to another of the same owner, spelled as they are."""

from typing import Any

from .._base.values import KeyPath, Raw, Repeats, Values, has_position, lookup, same
from .._edit.path_index import PathIndex
from .._edit.transaction import DocumentState


def as_spelled(index: PathIndex, path: KeyPath, value: Any, present: Values) -> Any:
    """A spelling may be a meaning: PHP's `${HOME}` is a variable, and `"None"` is not `None`.

    What is `present` in the other file already is left as a value, so that it is not written.
    """
    if not index.dialect._copies_value_text or same(value, lookup(present, path)):
        return value
    if isinstance(value, dict):
        return {k: as_spelled(index, (*path, k), item, present) for k, item in value.items()}
    if isinstance(value, list):
        items = [as_spelled(index, (*path, i), item, present) for i, item in enumerate(value)]
        return Repeats(items) if isinstance(value, Repeats) else items
    text = _one_line(index, path)
    return Raw(text) if text else value


def requoted(index: PathIndex, values: Values, state: DocumentState) -> dict[KeyPath, Raw]:
    """The values that a document has already, but with other quotes, where those count."""
    if not state.dialect.quotes_count:
        return {}
    found = {}
    for mark in index.reader.marks:
        path, value = mark.path, lookup(values, mark.path)
        is_same_text = isinstance(value, str) and value == lookup(state.values, path)
        if has_position(path) or not is_same_text:
            continue
        theirs, ours = _one_line(index, path), _one_line(state.index, path)
        if theirs and ours and theirs != ours:
            found[path] = Raw(theirs)
    return found


def _one_line(index: PathIndex, path: KeyPath) -> str:
    """The text of a value, or "" if it does not stand on exactly one line."""
    nodes = index.nodes(path)
    return nodes[0].body if len(nodes) == 1 and nodes[0].body.isprintable() else ""
