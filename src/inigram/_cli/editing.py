"""The commands `set` and `del`."""

import difflib
import re
import sys
from argparse import Namespace
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from .._base.errors import Error, FileChangedError, WriteError, quote_path
from .._base.json import parse_json
from .._base.limits import DEFAULT_LIMITS, Budget
from .._base.source import Source
from .._base.values import KeyPath, Raw
from .._edit.document import Document
from .._edit.state import State
from .._kit.format import Format
from .._tools.opening import open_document
from . import report
from .arguments import UsageError
from .commands import blaming_guess, open_source, report_doubt
from .paths import follow
from .settings import as_typed

_ATTEMPTS = 1000


def run_set(arguments: Namespace) -> None:
    value: Any = as_typed(arguments.value)
    is_string = not arguments.json and not arguments.raw
    if arguments.raw:
        value = Raw(value)
    elif arguments.json:
        try:
            value = parse_json(value, Budget(DEFAULT_LIMITS), tagged_bytes=True)
        except Error as error:
            raise UsageError(f"VALUE: {error.message}") from None

    def change(state: State) -> KeyPath:
        path, old = follow(state.values, arguments.names, state.outline.reader, create=True)
        if arguments.add:
            with state.transaction() as draft:
                draft.add(path, value)
            return path
        if old and isinstance(old, dict) and is_string:
            raise Error("this is a section; name a key in it, or replace it with --json")
        if isinstance(old, list) and is_string and not arguments.all:
            _refuse_repeats(state, path, old)
        _refuse_loss(state, path)
        with state.transaction() as draft:
            draft.set(path, value)
        # Where an inherited value cannot be overridden, it is enough that it is equal.
        with suppress(WriteError), state.transaction() as draft:
            draft.override(path)
        if isinstance(old, int | float) and is_string:
            report.note(f"{arguments.file}: the value is a string now; for other types, use --json")
        return path

    _edit(arguments, change)


def run_del(arguments: Namespace) -> None:
    def change(state: State) -> None:
        path, _ = follow(state.values, arguments.names, state.outline.reader)
        _refuse_loss(state, path)
        with state.transaction() as draft:
            draft.delete(path)

    _edit(arguments, change)


def _refuse_repeats(state: State, path: KeyPath, items: list[Any]) -> None:
    if not state.dialect.last_counts:
        return
    if any(isinstance(item, dict) for item in items):
        raise Error("these are sections; name one by its position, from 0, and then a key in it")
    raise Error(
        f"{quote_path(path)} has {len(items)} values; add one with --add, replace all with --all, "
        "or name one by its position, from 0"
    )


def _refuse_loss(state: State, path: KeyPath) -> None:
    if state.source.guess:
        from .._tools.swallowed import refuse_swallowed_lines

        refuse_swallowed_lines(state.outline.reader, state.source, path)


def _refuse_for_owner(dialect: Format, source: Source, edited: Source) -> None:
    """A file that is known by its name must stay readable to the program that the name suggests."""
    complaint = dialect.owners_complaint(edited.text)
    if complaint and not dialect.owners_complaint(source.text):
        raise WriteError(f"after this edit, {complaint}; to make it anyway, say -d {dialect.name}")


def _edit(arguments: Namespace, change: Callable[[State], KeyPath | None]) -> None:
    """If another writer gets in first, the edit is made again on what that one wrote."""
    for attempt in range(1, _ATTEMPTS + 1):
        reader, source = open_source(arguments, arguments.file)
        with blaming_guess(reader, source):
            document = open_document(reader, source)
        if attempt == 1:
            for warning in reader.warnings:
                report.note(str(warning))
        path = change(document._state)
        edited = Source(document._state.text(), source.name, source.path, guess=source.guess)
        if arguments.dialect == "auto" and not source.guess:
            _refuse_for_owner(reader.dialect, source, edited)
        try:
            _deliver(arguments, document, source, edited)
        except FileChangedError:
            if attempt == _ATTEMPTS:
                raise
        else:
            if path is not None and not report_doubt(reader, edited, path):
                report_doubt(reader, source, path)  # The old value may have had a comment in it.
            return


def _deliver(arguments: Namespace, document: Document, source: Source, edited: Source) -> None:
    if not arguments.dry_run and arguments.file != "-":
        if edited.text != source.text:
            document.save(in_place=arguments.in_place)
        return
    if document._state.guard:  # A save would ask it too.
        document._state.guard(edited)
    if arguments.dry_run:
        _print_diff(source.name, source.text, edited.text)
    else:
        sys.stdout.buffer.write(bytes(document))


def _print_diff(name: str, old: str, new: str) -> None:
    before, after = (re.findall(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+", text) for text in (old, new))
    for line in difflib.unified_diff(before, after, name, name):
        ended = line.endswith(("\n", "\r"))
        sys.stdout.write(line if ended else line + "\n\\ No newline at end of file\n")
