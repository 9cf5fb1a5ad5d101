"""What the commands that change a file share: opening it, trying again, and writing the result."""

import io
import os
import sys
from argparse import Namespace
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import NamedTuple

from .._base.errors import FileChangedError
from .._base.files.creating import created, empty_stand_in
from .._base.files.validating import validate_copy
from .._base.source import Source
from .._base.values import KeyPath
from .._edit.document import Document
from .._edit.transaction import DocumentState
from .._kit.reader import Reader
from .._tools.auto.owner_rules import refuse_without_dialect
from .._tools.opening import open_document
from . import report
from .guess_notes import noting_guess_on_error, report_doubt_of_edit
from .input_files import open_source
from .text_diff import print_diff

_ATTEMPTS = 1000


class Outcome(NamedTuple):
    """What a command's change reports. It is told to the user once the edit has succeeded."""

    path: KeyPath | None = None  # The value that was set, which a wrong guess could misread.
    note: str = ""


Change = Callable[[DocumentState], Outcome]
Validate = Callable[[str], None] | None


def edit(arguments: Namespace, change: Change) -> None:
    """Open the file, apply `change` as one transaction, and write the result.

    If another writer gets in first, the change is applied again to what that one wrote.
    """
    with _checker_if_asked(arguments) as checker, _created_if_asked(arguments):
        for attempt in range(1, _ATTEMPTS + 1):
            try:
                _edit_once(arguments, change, checker, is_first=attempt == 1)
            except FileChangedError:
                if attempt == _ATTEMPTS:
                    raise
            else:
                return


def _edit_once(arguments: Namespace, change: Change, checker: Validate, is_first: bool) -> None:
    reader, source = _open(arguments)
    refuse_without_dialect(source.program)
    with noting_guess_on_error(reader, source):
        document = open_document(reader, source, heeds_owner=arguments.dialect == "auto")
    for warning in reader.warnings if is_first else ():
        report.note(str(warning))
    notes: list[str] = []
    document._state.report_warning = notes.append
    with document.transaction():
        path, note = change(document._state)
    if document._state.guard:  # A save would do this too, but a dry run must show it.
        document._state.guard.repair(document._state)
    edited = Source(document._state.text(), source.name, source.path, guess=source.guess)
    _write_result(arguments, document, source, edited, checker)
    for message in filter(None, [*notes, note]):
        report.note(f"{arguments.file}: {message}")
    if path is not None:
        report_doubt_of_edit(reader, source, edited, path)
    if arguments.verbose:
        report.say(f"{'unchanged' if edited.text == source.text else 'changed'}: {source.name}")


def _checker_if_asked(arguments: Namespace) -> AbstractContextManager[Validate]:
    if arguments.validate is None:
        return nullcontext()
    from .checker import checker_for

    return checker_for(arguments.validate, _checked_file(arguments) or "<stdin>")


def _checked_file(arguments: Namespace) -> str:
    """Return the file that the new text is meant for, or "" if there are only streams."""
    files = [file for file in (arguments.output, arguments.file) if file and file != "-"]
    return files[0] if files else ""


def _must_be_created(arguments: Namespace) -> bool:
    is_asked = getattr(arguments, "create", False) and arguments.file != "-"
    return is_asked and not os.path.lexists(arguments.file)


def _created_if_asked(arguments: Namespace) -> AbstractContextManager[None]:
    """Create a missing file for `--create`, unless the result goes elsewhere."""
    if _must_be_created(arguments) and not arguments.dry_run and not arguments.output:
        return created(arguments.file)
    return nullcontext()


def _open(arguments: Namespace) -> tuple[Reader, Source]:
    if getattr(arguments, "name", None):
        return _open_under_name(arguments)
    if not _must_be_created(arguments):
        return open_source(arguments, arguments.file)
    return open_source(arguments, empty_stand_in(arguments.file))


def _open_under_name(arguments: Namespace) -> tuple[Reader, Source]:
    """Open a temporary copy as if it were the file that `--name` gives."""
    if arguments.file == "-":
        content = io.BytesIO(sys.stdin.buffer.read())
    else:
        with open(arguments.file, "rb") as handle:
            content = io.BytesIO(handle.read())
    content.name = arguments.name
    reader, source = open_source(arguments, content)
    source.path = arguments.name
    return reader, source


def _write_result(
    arguments: Namespace, document: Document, source: Source, edited: Source, checker: Validate
) -> None:
    """Save the edited file, or print it or its diff, as the arguments ask."""
    output = arguments.output or arguments.file
    has_result = arguments.output or output == "-" or edited.text != source.text
    if not arguments.dry_run and output != "-":
        if has_result:
            is_copy = arguments.output or getattr(arguments, "name", None)
            _save(document, output if is_copy else None, arguments.in_place, checker)
        return
    document._state.check_before_saving(edited)  # As a save does.
    if checker and has_result:
        validate_copy(_checked_file(arguments), bytes(document), checker)
    if arguments.dry_run:
        print_diff(source.name, source.text, edited.text, document._state.dialect)
    else:
        sys.stdout.buffer.write(bytes(document))


def _save(document: Document, output: str | None, in_place: bool, checker: Validate) -> None:
    """Save the document, unless the output file has these bytes already."""
    if output and os.path.isfile(output):
        with open(output, "rb") as handle:
            if handle.read() == bytes(document):
                return
    document.save(output, in_place=in_place, validate=checker)
