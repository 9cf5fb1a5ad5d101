"""The commands `set` and `del`."""

import difflib
import re
import sys
from argparse import Namespace
from collections.abc import Callable

from .._base.errors import Error, FileChangedError
from .._base.json import parse_json
from .._base.limits import DEFAULT_LIMITS, Budget
from .._edit.state import State
from .._tools.opening import open_document
from . import report
from .arguments import UsageError
from .commands import follow, open_source
from .settings import as_typed

_ATTEMPTS = 1000


def run_set(arguments: Namespace) -> None:
    value = as_typed(arguments.value)
    if arguments.json:
        try:
            value = parse_json(value, Budget(DEFAULT_LIMITS), tagged_bytes=True)
        except Error as error:
            raise UsageError(f"VALUE: {error.message}") from None

    def change(state: State) -> None:
        path, old = follow(state.values, arguments.names, state.dialect, create=True)
        if old and isinstance(old, dict) and not arguments.json and not arguments.add:
            raise Error("this is a section; name a key in it, or replace it with --json")
        with state.transaction() as draft:
            if arguments.add:
                draft.add(path, value)
            else:
                draft.set(path, value)
        if isinstance(old, int | float) and not (arguments.json or arguments.add):
            report.note(f"{arguments.file}: the value is a string now; for other types, use --json")

    _edit(arguments, change)


def run_del(arguments: Namespace) -> None:
    def change(state: State) -> None:
        with state.transaction() as draft:
            draft.delete(follow(state.values, arguments.names, state.dialect)[0])

    _edit(arguments, change)


def _edit(arguments: Namespace, change: Callable[[State], None]) -> None:
    """If another writer gets in first, the edit is made again on what that one wrote."""
    for attempt in range(_ATTEMPTS):
        reader, source = open_source(arguments, arguments.file, announce=attempt == 0)
        document = open_document(reader, source)
        if attempt == 0:
            for warning in reader.warnings:
                report.note(str(warning))
        change(document._state)
        if arguments.dry_run:
            _print_diff(source.name, source.text, str(document))
        elif arguments.file == "-":
            sys.stdout.buffer.write(bytes(document))
        elif str(document) != source.text:
            try:
                document.save()
            except FileChangedError:
                if attempt + 1 < _ATTEMPTS:
                    continue
                raise
        return


def _print_diff(name: str, old: str, new: str) -> None:
    before, after = (re.findall(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+", text) for text in (old, new))
    for line in difflib.unified_diff(before, after, name, name):
        ended = line.endswith(("\n", "\r"))
        sys.stdout.write(line if ended else line + "\n\\ No newline at end of file\n")
