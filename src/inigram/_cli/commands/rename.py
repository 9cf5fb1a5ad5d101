"""The command `rename`, which gives a key or a section another name."""

from argparse import Namespace
from contextlib import suppress
from functools import partial

from ..._base.errors import Error, quote_path
from ..._base.values import KeyPath
from ..._edit import key_sections, picked_sections, value_edits
from ..._edit.transaction import DocumentState
from ..._kit.key_paths import MissingError, resolve_path, with_top_section
from ..edit_file import Outcome, edit
from ..key_paths import (
    full_names,
    names_of,
    sibling_name,
)
from ..option_values import as_utf8, conditions_of


def run(arguments: Namespace) -> None:
    edit(arguments, partial(_rename, arguments))


def _rename(arguments: Namespace, state: DocumentState) -> Outcome:
    try:
        path = _existing(state, full_names(arguments, state))
    except MissingError:
        with suppress(Error):  # The error to report is the one about the old name.
            if _is_renamed_already(arguments, state):
                return Outcome()
        raise
    if isinstance(path[-1], int):
        raise Error(f"{quote_path(path)} is an item of a list, so it has no name of its own")
    value_edits.rename_entry(state, path, sibling_name(state, path, arguments.new))
    return Outcome()


def _existing(state: DocumentState, names: list[str]) -> KeyPath:
    names = with_top_section(state.values, names, state.dialect)
    return resolve_path(state.values, names, state.dialect, state.source)[0]


def _is_renamed_already(arguments: Namespace, state: DocumentState) -> bool:
    """Tell whether the file has the new name, as it does after an earlier run."""
    *outer, old = names_of(arguments)
    new = as_utf8(arguments.new)
    if arguments.where:
        conditions = [
            (new if key.lower() == old.lower() else key, value)
            for key, value in conditions_of(arguments.where)
        ]
        selection = picked_sections.select(state, [*outer, new], conditions)
        attempts = [selection.names_to(section) for section in selection.matches()]
    else:
        *section, _ = with_top_section(state.values, full_names(arguments, state), state.dialect)
        attempts = [[*section, new], key_sections.with_section(state, [*outer, new])]
    for names in attempts:
        with suppress(MissingError):
            return bool(_existing(state, names))
    return False
