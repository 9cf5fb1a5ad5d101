"""Setting and deleting the entry at a path, for a caller that has a path and no view."""

from contextlib import suppress
from typing import Any

from .._base.errors import WriteError
from .._base.values import MISSING, KeyPath, lookup
from .transaction import DocumentState


def set_value(state: DocumentState, path: KeyPath, value: Any) -> None:
    """Set a value. An inherited key gets a line of its own, even if its value stays the same."""
    is_new = lookup(state.values, path) is MISSING
    with state.transaction() as draft:
        draft.set(path, value)
    if not is_new and state.index.is_inherited(path):
        # Where an inherited value cannot be overridden, it is enough that it is equal.
        with suppress(WriteError), state.by_itself() as draft:
            draft.override(path)


def delete_entry(state: DocumentState, path: KeyPath) -> None:
    """Delete a key with all its lines, a section, or an item of a list."""
    with state.transaction() as draft:
        draft.delete(path)
