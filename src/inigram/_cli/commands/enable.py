"""The command `enable`, which comments a key or a section back in."""

from argparse import Namespace
from functools import partial

from ..._edit import include_edits, line_edits, picked_sections
from ..._edit.transaction import DocumentState
from ..edit_file import Outcome, edit
from ..key_paths import (
    full_names,
    no_entry_or_comment,
    resolve_include,
    resolve_live_or_disabled,
    selection_of,
)
from ..option_values import as_utf8


def run(arguments: Namespace) -> None:
    edit(arguments, partial(_enable, arguments))


def _enable(arguments: Namespace, state: DocumentState) -> Outcome:
    value = None if arguments.value is None else as_utf8(arguments.value)
    if selection := selection_of(arguments, state):
        if not selection.inner_names:
            picked_sections.enable(state, selection, value, arguments.all)
            return Outcome()
        names = selection.names_to(picked_sections.holder_of_switched(state, selection))
    else:
        names = full_names(arguments, state, value)
    *outer, last = names
    if outer and last.isascii() and last.isdigit() and value is None:
        repeated = resolve_live_or_disabled(state, outer)
        if line_edits.enable_repeat(state, repeated, int(last[:18])):
            return Outcome()
    include = resolve_include(state, names)
    path = include or resolve_live_or_disabled(state, names)
    edits = include_edits if include else line_edits
    with include_edits.unfollowed(state, path):
        if not edits.enable(state, path, value, arguments.all):
            raise no_entry_or_comment(path, value)
    return Outcome()
