"""The command `enable`, which comments a key or a section back in."""

from argparse import Namespace
from functools import partial

from ..._edit import include_edits, line_edits
from ..._edit.transaction import DocumentState
from ..edit_file import Outcome, edit
from ..key_paths import no_entry_or_comment, resolve_include, resolve_live_or_disabled
from ..option_values import as_utf8


def run(arguments: Namespace) -> None:
    edit(arguments, partial(_enable, arguments))


def _enable(arguments: Namespace, state: DocumentState) -> Outcome:
    *names, last = arguments.names
    if names and last.isascii() and last.isdigit() and arguments.value is None:
        repeated = resolve_live_or_disabled(state, names)
        if line_edits.enable_repeat(state, repeated, int(last[:18])):
            return Outcome()
    include = resolve_include(state, arguments.names)
    path = include or resolve_live_or_disabled(state, arguments.names)
    edits = include_edits if include else line_edits
    value = None if arguments.value is None else as_utf8(arguments.value)
    with include_edits.unfollowed(state, path):
        if not edits.enable(state, path, value, arguments.all):
            raise no_entry_or_comment(path, value)
    return Outcome()
