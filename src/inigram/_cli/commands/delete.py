"""The command `del`, which deletes a key, a section, or one value of a list."""

from argparse import Namespace
from functools import partial

from ..._base.errors import quote_path
from ..._base.values import KeyPath
from ..._edit import include_edits, list_edits, value_edits
from ..._edit.transaction import DocumentState
from ..._kit.key_paths import MissingError, resolve_path, with_top_section
from ..arguments import UsageError
from ..edit_file import Outcome, edit
from ..key_paths import (
    full_names,
    resolve_include,
)
from ..option_values import as_utf8, list_separator


def run(arguments: Namespace) -> None:
    if arguments.list is not None and arguments.value is None:
        raise UsageError("--list needs the item to remove, as --value")
    edit(arguments, partial(_delete_if_present if arguments.missing_ok else _delete, arguments))


def _delete_if_present(arguments: Namespace, state: DocumentState) -> Outcome:
    try:
        return _delete(arguments, state)
    except MissingError:
        return Outcome()


def _delete(arguments: Namespace, state: DocumentState) -> Outcome:
    names = full_names(arguments, state, arguments.value and as_utf8(arguments.value))
    if arguments.value is None and state.has_empty_section(tuple(names)):
        value_edits.delete_entry(state, tuple(names))
        return Outcome()
    if path := resolve_include(state, names):
        return _delete_include(arguments, state, path)
    names = with_top_section(state.values, names, state.dialect)
    path, _ = resolve_path(state.values, names, state.dialect, state.source)
    with include_edits.unfollowed(state, path):
        return _delete_value(arguments, state, path)


def _delete_include(arguments: Namespace, state: DocumentState, path: KeyPath) -> Outcome:
    file = None if arguments.value is None else as_utf8(arguments.value)
    if not include_edits.delete(state, path, file):
        which = "" if file is None else " with that value"
        raise MissingError(f"there is no {quote_path(path)}{which}")
    return Outcome()


def _delete_value(arguments: Namespace, state: DocumentState, path: KeyPath) -> Outcome:
    if arguments.value is None:
        value_edits.delete_entry(state, path)
        return Outcome()
    value = as_utf8(arguments.value)
    if arguments.list is None:
        deletion = list_edits.Deletion(list_edits.delete_value(state, path, value))
    else:
        deletion = list_edits.delete_item(state, path, value, list_separator(arguments.list))
    if not deletion.was_found:
        raise MissingError(f"{quote_path(path)} does not have that value")
    return Outcome(note=list_edits.RESET_WARNING if deletion.leaves_reset else "")
