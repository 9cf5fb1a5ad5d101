"""The command `move`, which puts a key or a section before or after another."""

from argparse import Namespace
from functools import partial

from ..._edit import moving
from ..._edit.transaction import DocumentState
from ..edit_file import Outcome, edit
from ..key_paths import resolve_neighbour, resolve_path, with_top_section


def run(arguments: Namespace) -> None:
    edit(arguments, partial(_move, arguments))


def _move(arguments: Namespace, state: DocumentState) -> Outcome:
    names = with_top_section(state.values, arguments.names, state.dialect)
    path, _ = resolve_path(state.values, names, state.dialect, state.source)
    neighbour = resolve_neighbour(state, path, arguments.before, arguments.after)
    assert neighbour
    moving.move(state, path, neighbour)
    return Outcome()
