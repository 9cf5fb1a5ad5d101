"""Preparing one file's values to be written into another file.

Within one dialect a value keeps its text, as a `Raw`, since spelling can carry meaning: PHP's
`${HOME}` is a variable, and BIND's `"none"` is not `none`.
"""

from typing import Any

from .._base.forms import with_form_of
from .._base.items import align
from .._base.values import MISSING, Edited, KeyPath, Raw, Values, list_like, lookup, same
from .._kit.reader import Reader
from .path_index import PathIndex
from .transaction import DocumentState


def as_written(reader: Reader, values: Values) -> Values:
    """Return a traced read's values for a new file of the same dialect."""
    written: Values = _as_written(PathIndex(reader, values), (), values)
    return written


def values_to_merge(reader: Reader, values: Values, state: DocumentState) -> Values:
    """Return a traced read's values in the form in which `merge` sets them in a document."""
    index = PathIndex(reader, values)
    own: Values = _without_inherited(index, (), values)
    if reader.dialect == state.dialect:
        own = _as_change(index, (), own, state, ())
    top, target_top = reader.dialect.top_section, state.dialect.top_section
    if target_top is None:
        return own
    return {target_top if name == top else name: value for name, value in own.items()}


def _without_inherited(index: PathIndex, path: KeyPath, value: Any) -> Any:
    """Leave out the keys that a section inherits, since their own section is merged too."""
    has_lines = not path or index.has_parts(path)
    if not isinstance(value, dict) or index.dialect._has_blocks or not has_lines:
        return value
    names = [name for name in value if not index.is_inherited((*path, name))]
    return {name: _without_inherited(index, (*path, name), value[name]) for name in names}


def _as_written(index: PathIndex, path: KeyPath, value: Any) -> Any:
    """Replace each single value by its text, in a dialect that copies values as written."""
    if not index.dialect._copies_value_text:
        return value
    if isinstance(value, dict):
        return {name: _as_written(index, (*path, name), item) for name, item in value.items()}
    if isinstance(value, list):
        items = [_as_written(index, (*path, at), item) for at, item in enumerate(value)]
        return list_like(value, items)
    text = _text(index, path)
    return Raw(text) if text else value


def _as_change(
    index: PathIndex, path: KeyPath, value: Any, state: DocumentState, target: KeyPath | None
) -> Any:
    """Return what to set so that the document's value at `target` means what this value does.

    What the document has already stays a plain value, so that its text is left alone. `target`
    is None for a list item that replaces none.
    """
    old = MISSING if target is None else lookup(state.values, target)
    if target is not None and isinstance(value, dict) and isinstance(old, dict):
        entries = {
            name: _as_change(index, (*path, name), item, state, (*target, name))
            for name, item in value.items()
        }
        return with_form_of(value, entries)
    if target is not None and isinstance(value, list) and isinstance(old, list):
        origins = align([*map(repr, old)], [*map(repr, value)])
        targets = [None if origin is None else (*target, origin) for origin in origins]
        items = [
            _as_change(index, (*path, at), item, state, targets[at])
            for at, item in enumerate(value)
        ]
        if same(items, old):
            return value
        # If only quotes differ, the list is edited item by item, and not written anew.
        return list_like(value, Edited(items) if same(value, old) else items)
    text = _text(index, path) if isinstance(value, str) and state.dialect.quotes_count else ""
    if target is not None and same(value, old):
        old_text = _text(state.index, target)
        return Raw(text) if text and old_text and text != old_text else value
    return Raw(text) if text else _as_written(index, path, value)


def _text(index: PathIndex, path: KeyPath) -> str:
    """Return the text of a value, or "" if it is better spelled anew.

    That is so unless it stands on exactly one line, or its quotes are part of its meaning.
    """
    index.refuse_locked(path)
    nodes = index.nodes(path)
    if nodes and index.dialect.quotes_count and index.dialect.repeated_keys == "last":
        return nodes[-1].body
    return nodes[0].body if len(nodes) == 1 and nodes[0].body.isprintable() else ""
