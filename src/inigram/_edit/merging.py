"""Putting a mapping's values into a document, key by key."""

from collections.abc import Callable
from typing import Any

from .._base.errors import WriteError, quote_path
from .._base.values import MISSING, Edited, KeyPath, Values, lookup, same
from .transaction import DocumentState


def merge(
    state: DocumentState,
    other: Values,
    path: KeyPath = (),
    *,
    none_deletes: bool = False,
    find_path: Callable[[KeyPath, Any], KeyPath] | None = None,
) -> None:
    """Set each of `other`'s values below the path, and keep what `other` lacks.

    With `none_deletes`, `other` is a JSON merge patch. `find_path` gives the document's path for a
    parent's path and one of `other`'s names.
    """
    with state.transaction() as draft:
        for name, value in other.items():
            here = find_path(path, name) if find_path else (*path, state.spelling(path, name))
            old = lookup(state.values, here)
            if isinstance(value, dict) and isinstance(old, dict):
                merge(state, value, here, none_deletes=none_deletes, find_path=find_path)
            elif isinstance(value, dict) and _is_list_of_sections(state, old):
                message = "is several sections, and this is one; set it by its position"
                raise WriteError(f"{quote_path(here)} {message}, or give the whole list")
            elif value is None and none_deletes:
                if old is not MISSING:
                    draft.delete(here)
            elif _is_one_repeat(state, value, old):
                draft.set(here, Edited(value))
            else:
                draft.set(here, _without_none(value) if none_deletes else value)


def _is_list_of_sections(state: DocumentState, value: Any) -> bool:
    is_list = isinstance(value, list) and state.dialect.repeated_sections == "list"
    return is_list and any(isinstance(item, dict) for item in value)


def _is_one_repeat(state: DocumentState, value: Any, old: Any) -> bool:
    """Whether the value is a list of one that must be written as a single line."""
    if not (state.dialect._lists_are_repeats and isinstance(value, list) and len(value) == 1):
        return False
    return not same(value, old, state.dialect.written_as_text)


def _without_none(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    return {name: _without_none(item) for name, item in value.items() if item is not None}
