"""The command `disable`, which comments a key or a section out."""

from argparse import Namespace
from functools import partial

from ..._base.values import MISSING, lookup
from ..._edit import line_edits
from ..._edit.transaction import DocumentState
from ..edit_file import Outcome, edit, refuse_hidden_loss
from ..key_paths import no_entry_or_comment, resolve_path
from ..option_values import as_utf8


def run(arguments: Namespace) -> None:
    edit(arguments, partial(_disable, arguments))


def _disable(arguments: Namespace, state: DocumentState) -> Outcome:
    path, _ = resolve_path(state.values, arguments.names, state.dialect, state.source, create=True)
    value = None if arguments.value is None else as_utf8(arguments.value)
    if lookup(state.values, path) is not MISSING:
        refuse_hidden_loss(state, path)
    if not line_edits.disable(state, path, value):
        raise no_entry_or_comment(path, value)
    return Outcome()
