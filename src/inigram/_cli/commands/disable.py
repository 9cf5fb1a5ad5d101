"""The command `disable`, which comments a key or a section out."""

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
    edit(arguments, partial(_disable, arguments))


def _disable(arguments: Namespace, state: DocumentState) -> Outcome:
    value = None if arguments.value is None else as_utf8(arguments.value)
    if selection := selection_of(arguments, state):
        if not selection.inner_names:
            picked_sections.disable(state, selection, value)
            return Outcome()
        names = selection.names_to(picked_sections.holder_of_switched(state, selection))
    else:
        names = full_names(arguments, state, value)
    include = resolve_include(state, names)
    path = include or resolve_live_or_disabled(state, names)
    edits = include_edits if include else line_edits
    with include_edits.unfollowed(state, path):
        if not edits.disable(state, path, value):
            raise no_entry_or_comment(path, value)
    return Outcome()
