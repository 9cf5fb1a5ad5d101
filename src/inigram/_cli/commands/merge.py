"""The command `merge`, which sets the values of another file, or applies a JSON merge patch."""

import sys
from argparse import Namespace
from functools import partial

from ..._base.errors import Error
from ..._base.source import Source
from ..._base.values import KeyPath, Values, lookup
from ..._edit.copied_values import merge_file
from ..._edit.merging import merge
from ..._edit.path_index import PathIndex
from ..._edit.transaction import DocumentState
from ..._kit.key_paths import existing_name
from ..._kit.reader import Reader
from ..._tools.auto.names import by_name
from ..._tools.auto.pyproject import choice_for
from ..arguments import UsageError
from ..edit_file import Outcome, edit
from ..input_files import load_json, open_source, read_values
from ..option_values import make_options


def run(arguments: Namespace) -> None:
    if arguments.file == arguments.other == "-":
        raise UsageError("FILE and OTHER cannot both be standard input")
    if arguments.json:
        _merge_patch(arguments)
    else:
        _merge_file(arguments)


def _merge_patch(arguments: Namespace) -> None:
    patch = load_json(arguments, arguments.other)
    if not isinstance(patch, dict):
        raise Error("a merge patch must be a JSON object")
    edit(arguments, partial(_apply_patch, patch))


def _merge_file(arguments: Namespace) -> None:
    opened: tuple[Reader, Source] | None = None

    def change(state: DocumentState) -> Outcome:
        nonlocal opened
        # The edit may be tried again, and standard input can be read only once.
        opened = opened or _open_other(arguments, state)
        opener, source = opened
        reader = Reader(opener.dialect, opener.options, tracing=True)
        values = read_values(reader, source)
        merge_file(state, PathIndex(reader, values), values, find_path=partial(_target, state))
        return Outcome()

    edit(arguments, change)


def _apply_patch(patch: Values, state: DocumentState) -> Outcome:
    merge(state, patch, none_deletes=True, find_path=partial(_target, state))
    return Outcome()


def _target(state: DocumentState, parent: KeyPath, name: str) -> KeyPath:
    """Return the path in FILE that a name of OTHER sets."""
    path = state.path_to(parent, name)
    if path[:-1] != parent:  # One of the two files has an optional name that the other lacks.
        return path
    holder = lookup(state.values, parent)
    if name not in holder:
        name = existing_name(state.dialect, state.source, parent, name, holder)
    return (*parent, name)


def _open_other(arguments: Namespace, state: DocumentState) -> tuple[Reader, Source]:
    """Open OTHER in the dialect of FILE, unless its own name gives it another."""
    choice = choice_for(arguments.other) if arguments.other != "-" else None
    own = choice.dialect if choice else by_name(arguments.other)
    if own and own != state.dialect.name:
        by_its_name = Namespace(**{**vars(arguments), "dialect": "auto", "option": []})
        return open_source(by_its_name, arguments.other)
    reader = Reader(state.dialect, make_options(arguments))
    return reader, reader.host.open(sys.stdin.buffer if arguments.other == "-" else arguments.other)
