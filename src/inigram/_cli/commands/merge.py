"""The command `merge`, which sets the values of another file, or applies a JSON merge patch."""

import sys
from argparse import Namespace
from functools import partial

from ..._base.errors import Error
from ..._base.source import Source
from ..._base.values import KeyPath, Values, lookup
from ..._edit.copied_values import values_to_merge
from ..._edit.merging import merge
from ..._edit.transaction import DocumentState
from ..._kit.reader import Reader
from ..._tools.auto.names import by_name
from ..._tools.auto.pyproject import choice_for
from ..arguments import UsageError
from ..edit_file import Outcome, edit
from ..input_files import load_json, open_source, read_values
from ..key_paths import existing_name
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
    edit(arguments, partial(_merge, values=patch, none_deletes=True))


def _merge_file(arguments: Namespace) -> None:
    opened: tuple[Reader, Source] | None = None

    def change(state: DocumentState) -> Outcome:
        nonlocal opened
        # The edit may be tried again, and standard input can be read only once.
        opened = opened or _open_other(arguments, state)
        opener, source = opened
        reader = Reader(opener.dialect, opener.options, tracing=True)
        values = values_to_merge(reader, read_values(reader, source), state)
        return _merge(state, values, none_deletes=False)

    edit(arguments, change)


def _merge(state: DocumentState, values: Values, none_deletes: bool) -> Outcome:
    def target(parent: KeyPath, name: str) -> KeyPath:
        """Return the path in FILE that a name of OTHER sets."""
        holder = lookup(state.values, parent)
        if name not in holder:
            name = existing_name(state.dialect, state.source, parent, name, holder)
        return (*parent, name)

    merge(state, values, none_deletes=none_deletes, find_path=target)
    return Outcome()


def _open_other(arguments: Namespace, state: DocumentState) -> tuple[Reader, Source]:
    """Open OTHER in the dialect of FILE, unless its own name gives it another."""
    choice = choice_for(arguments.other) if arguments.other != "-" else None
    own = choice.dialect if choice else by_name(arguments.other)
    if own and own != state.dialect.name:
        by_its_name = Namespace(**{**vars(arguments), "dialect": "auto", "option": []})
        return open_source(by_its_name, arguments.other)
    reader = Reader(state.dialect, make_options(arguments))
    return reader, reader.host.open(sys.stdin.buffer if arguments.other == "-" else arguments.other)
