"""The command `disable`, which comments a key or a section out."""

from argparse import Namespace
from functools import partial

from ..._edit import include_edits, line_edits
from ..._edit.transaction import DocumentState
from ..edit_file import Outcome, edit
from ..key_paths import no_entry_or_comment, resolve_include, resolve_live_or_disabled
from ..option_values import as_utf8


def run(arguments: Namespace) -> None:
    edit(arguments, partial(_disable, arguments))


def _disable(arguments: Namespace, state: DocumentState) -> Outcome:
    include = resolve_include(state, arguments.names)
    path = include or resolve_live_or_disabled(state, arguments.names)
    edits = include_edits if include else line_edits
    value = None if arguments.value is None else as_utf8(arguments.value)
    with include_edits.unfollowed(state, path):
        if not edits.disable(state, path, value):
            raise no_entry_or_comment(path, value)
    return Outcome()
