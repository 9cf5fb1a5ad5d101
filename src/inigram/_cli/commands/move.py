"""The command `move`, which puts a key or a section before or after another."""

from argparse import Namespace
from functools import partial

from ..._edit import moving
from ..._edit.transaction import DocumentState
from ..._kit.key_paths import resolve_path, with_top_section
from ..edit_file import Outcome, edit
from ..key_paths import (
    full_names,
    resolve_neighbour,
    selection_of,
)


def run(arguments: Namespace) -> None:
    edit(arguments, partial(_move, arguments))


def _move(arguments: Namespace, state: DocumentState) -> Outcome:
    names = with_top_section(state.values, full_names(arguments, state), state.dialect)
    path, _ = resolve_path(state.values, names, state.dialect, state.source)
    if _is_only_one_of_its_kind(arguments, state) and "0" in (arguments.before, arguments.after):
        return Outcome()
    neighbour = resolve_neighbour(state, path, arguments.before, arguments.after)
    assert neighbour
    # Once a picked section has been moved before position 0, it is at that position itself.
    if not arguments.where or neighbour.path != path:
        moving.move(state, path, neighbour)
    return Outcome()


def _is_only_one_of_its_kind(arguments: Namespace, state: DocumentState) -> bool:
    """Tell whether `--where` picks a section that stands once, and so is at position 0."""
    selection = selection_of(arguments, state)
    return bool(selection and not selection.inner_names and len(selection.sections()) == 1)
