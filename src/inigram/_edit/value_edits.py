"""Setting and deleting the entry at a path, for a caller that has a path and no view."""

from contextlib import suppress
from typing import Any

from .._base.errors import WriteError
from .._base.values import MISSING, KeyPath, lookup
from .dropped_repeats import warn_of_dropped_repeats
from .transaction import DocumentState


def assign(state: DocumentState, path: KeyPath, value: Any) -> None:
    """Set a value, and warn if it replaces statements that the caller may not know of."""
    # A list says what is to stay. So does any value where all lists are repeats, by the manual.
    is_deliberate = isinstance(value, list) or state.dialect._lists_are_repeats
    path, value = _past_optional_name(state, path, value)
    with state.transaction() as draft:
        if not is_deliberate:
            warn_of_dropped_repeats(state, path, value)
        draft.set(path, value)


def _past_optional_name(state: DocumentState, path: KeyPath, value: Any) -> tuple[KeyPath, Any]:
    """Step over an optional name that only the file has, or only the new value."""
    if not isinstance(value, dict) or not value:
        return path, value
    first = next(iter(value))
    if len(value) == 1 and state.is_implied(path, first):
        return path, value[first]
    return state.holder_of(path, first), value


def set_value(state: DocumentState, path: KeyPath, value: Any) -> None:
    """Set a value. An inherited key gets a line of its own, even if its value stays the same."""
    is_new = lookup(state.values, path) is MISSING
    assign(state, path, value)
    if not is_new and state.index.is_inherited(path):
        # Where an inherited value cannot be overridden, it is enough that it is equal.
        with suppress(WriteError), state.by_itself() as draft:
            draft.override(path)


def delete_entry(state: DocumentState, path: KeyPath) -> None:
    """Delete a key with all its lines, a section, or an item of a list."""
    with state.transaction() as draft:
        if state.has_empty_section(path):
            draft.delete_headers(path)
        else:
            draft.delete(path)


def rename_entry(state: DocumentState, path: KeyPath, name: str) -> None:
    """Give a key or a section another name. That may differ from its old one only in case."""
    existing = state.spelling(path[:-1], name)
    with state.transaction() as draft:
        draft.rename(path, name if existing == path[-1] else existing)
