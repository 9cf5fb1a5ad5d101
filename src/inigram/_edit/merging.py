"""Putting a mapping's values into a document, key by key."""

from collections.abc import Callable
from typing import Any

from .._base.errors import WriteError, quote, quote_path
from .._base.values import MISSING, Edited, KeyPath, Values, lookup, same, without_texts
from .draft import keeping_reset
from .dropped_repeats import warn_of_dropped_repeats
from .key_sections import in_own_sections
from .transaction import DocumentState

# Returns the document's path for a parent's path and a name that is merged into that parent.
FindPath = Callable[[KeyPath, Any], KeyPath]

_ADD_OR_CHOOSE = "add it as one more (set --add --json), or set its keys in one by its position"


def merge(
    state: DocumentState,
    other: Values,
    path: KeyPath = (),
    *,
    none_deletes: bool = False,
    find_path: FindPath | None = None,
) -> None:
    """Set each of `other`'s values below the path, and keep what `other` lacks.

    With `none_deletes`, `other` is a JSON merge patch.
    """
    with state.transaction() as draft:
        if not path and not none_deletes:
            other = in_own_sections(state, other)
        for name, value in other.items():
            here = find_path(path, name) if find_path else state.path_to(path, name)
            old = lookup(state.values, here)
            if isinstance(value, dict) and isinstance(old, dict):
                _check_that_it_is_the_same_section(state, here, old, without_texts(value))
                merge(state, value, here, none_deletes=none_deletes, find_path=find_path)
            elif value is None and none_deletes:
                if old is not MISSING:
                    draft.delete(here)
            else:
                _replace(state, here, _without_none(value) if none_deletes else value)


def _replace(state: DocumentState, path: KeyPath, value: Any) -> None:
    """Set a value as a whole, unless the mappings that it would replace are meant to stay."""
    old, new = lookup(state.values, path), without_texts(value)
    had_mappings = _are_repeated_mappings(state, path, old)
    if had_mappings and isinstance(new, dict):
        if any(_has_all(item, new) for item in old):
            return
        message = f"{quote_path(path)} is several sections, and this is one"
        raise WriteError(f"{message}; {_ADD_OR_CHOOSE}")
    is_one_of_several = (
        isinstance(old, dict) and isinstance(value, list) and _may_repeat(state, path)
    )
    if is_one_of_several and not any(_has_all(item, old) for item in new):
        message = f"{quote_path(path)} is replaced by the {len(value)} that are merged"
        state.warn(f"{message}; to keep it, add those one by one (set --add --json)")
    if had_mappings or not isinstance(new, list):
        warn_of_dropped_repeats(state, path, new)
    value = keeping_reset(state.dialect, old, value)
    with state.transaction() as draft:
        draft.set(path, Edited(value) if _is_one_repeat(state, value, old) else value)


def _check_that_it_is_the_same_section(
    state: DocumentState, path: KeyPath, old: Values, new: Values
) -> None:
    """Refuse to blend two sections of a kind that repeats, if they are plainly different ones."""
    if _has_all(old, new) or not _may_repeat(state, path):
        return
    dialect = state.dialect
    for kind, keys in dialect._edit_rules().identifying_keys.items():
        if dialect.owners_name((*path[:-1], kind)) != dialect.owners_name(path):
            continue
        for name, value in new.items():
            is_identifying = any(_is_same_name(state, path, name, key) for key in keys)
            present = old.get(state.spelling(path, name), MISSING)
            if is_identifying and MISSING not in (present, value) and not _has_all(present, value):
                message = f"the {quote(path[-1])} that is merged has another {quote(name)}"
                raise WriteError(f"{message} than the one in the file; {_ADD_OR_CHOOSE}")
    if dialect._edit_rules().is_unnamed_block(path):
        message = f"{quote_path(path)} has no name, so the one that is merged was blended into it"
        state.warn(f"{message}; to keep two apart, use add (set --add --json)")


def _is_same_name(state: DocumentState, holder: KeyPath, one: str, other: str) -> bool:
    return state.dialect.owners_name((*holder, one)) == state.dialect.owners_name((*holder, other))


def _may_repeat(state: DocumentState, path: KeyPath) -> bool:
    """Tell whether a second section or block of this name would stand beside the first."""
    holder = state.index.holder(path)
    if holder and holder.kind == "section":
        return state.dialect.repeated_sections == "list"
    return holder is not None and state.dialect._edit_rules().is_unnamed_block(path)


def _are_repeated_mappings(state: DocumentState, path: KeyPath, value: Any) -> bool:
    if not isinstance(value, list) or not any(isinstance(item, dict) for item in value):
        return False
    return state.dialect.repeated_sections == "list" or len(state.index.nodes(path)) > 1


def _has_all(value: Any, part: Any) -> bool:
    """Tell whether merging `part` into the value would change nothing."""
    if isinstance(value, dict) and isinstance(part, dict):
        return all(_has_all(value.get(name, MISSING), item) for name, item in part.items())
    return same(part, value, (int, float, bool))


def _is_one_repeat(state: DocumentState, value: Any, old: Any) -> bool:
    """Tell whether the value is a list of one that must be written as a single line."""
    if not (state.dialect._lists_are_repeats and isinstance(value, list) and len(value) == 1):
        return False
    return not same(value, old, state.dialect.written_as_text)


def _without_none(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    return {name: _without_none(item) for name, item in value.items() if item is not None}
