"""The command `merge`."""

import sys
from argparse import Namespace
from typing import Any

from .._base.errors import Error
from .._base.source import Source
from .._base.values import KeyPath, Raw, Values, lookup
from .._edit.merging import merge
from .._edit.path_index import PathIndex
from .._edit.transaction import DocumentState
from .._kit.reader import Reader
from .._tools.auto.detect import by_name
from .._tools.auto.pyproject import choice_for
from .arguments import UsageError
from .commands import open_source, read_aloud
from .converting import load_json
from .editing import edit, refuse_loss
from .paths import other_spelling
from .settings import make_options
from .spellings import as_spelled, requoted


def run_merge(arguments: Namespace) -> None:
    if arguments.file == arguments.other == "-":
        raise UsageError("FILE and OTHER cannot both be standard input")
    patch = load_json(arguments, arguments.other) if arguments.json else {}
    if not isinstance(patch, dict):
        raise Error("a merge patch must be a JSON object")
    opened: list[tuple[Reader, Source]] = []  # Standard input can be read only once.

    def change(state: DocumentState) -> None:
        def spell(path: KeyPath, name: str) -> KeyPath:
            holder = lookup(state.values, path)
            if name not in holder:
                name = other_spelling(state.index.reader, path, name, holder)
            if len(path) > 0 or not isinstance(holder.get(name), dict) or values.get(name) is None:
                refuse_loss(state, (*path, name))
            return (*path, name)

        values = patch
        respellings: dict[KeyPath, Raw] = {}
        if not arguments.json:
            opened[:] = opened or [_open_other(arguments, state)]
            values, respellings = _values_of(*opened[0], state)
        merge(state, values, none_deletes=arguments.json, spell=spell)
        with state.transaction() as draft:
            for path, text in respellings.items():
                draft.set(path, text)

    edit(arguments, change)


def _open_other(arguments: Namespace, state: DocumentState) -> tuple[Reader, Source]:
    """It is in the dialect of FILE, unless its own name says otherwise."""
    choice = choice_for(arguments.other) if arguments.other != "-" else None
    own = choice.dialect if choice else by_name(arguments.other)
    if own and own != state.dialect.name:
        by_its_name = Namespace(**{**vars(arguments), "dialect": "auto", "option": []})
        return open_source(by_its_name, arguments.other)
    reader = Reader(state.dialect, make_options(arguments))
    return reader, reader.host.open(sys.stdin.buffer if arguments.other == "-" else arguments.other)


def _values_of(
    model: Reader, source: Source, state: DocumentState
) -> tuple[Values, dict[KeyPath, Raw]]:
    """Also gives the texts that differ where the values do not."""
    reader = Reader(model.dialect, model.options, tracing=True)
    read = read_aloud(reader, source)
    index = PathIndex(reader, read)
    values: Values = _own(index, (), read)
    respellings = {}
    if reader.dialect == state.dialect:
        respellings = requoted(index, values, state)
        values = as_spelled(index, (), values, state.values)
    top, own_top = reader.dialect.top_section, state.dialect.top_section
    if own_top is not None:
        values = {own_top if name == top else name: value for name, value in values.items()}
    return values, respellings


def _own(index: PathIndex, path: KeyPath, value: Any) -> Any:
    """Without what a section inherits from another, which is merged too."""
    has_lines = not path or index.has_parts(path)
    if not isinstance(value, dict) or index.dialect._has_blocks or not has_lines:
        return value
    names = [name for name in value if not index.is_inherited((*path, name))]
    return {name: _own(index, (*path, name), value[name]) for name in names}
