"""The notes that tell the user that a file's dialect was guessed from its text."""

from collections.abc import Iterator
from contextlib import contextmanager

from .._base.errors import Error
from .._base.source import Source
from .._base.values import KeyPath
from .._kit.reader import Reader
from . import report


@contextmanager
def noting_guess_on_error(reader: Reader, source: Source) -> Iterator[None]:
    """If the block raises, say which dialect was guessed, since a wrong guess may be the cause."""
    try:
        yield
    except Error:
        report_guess(reader, source)
        raise


def report_guess(reader: Reader, source: Source) -> None:
    """Say which dialect was guessed and why, if one was."""
    if source.guess:
        from .._tools.auto.doubts import describe_guess

        report.note(f"{describe_guess(reader, source)}; if that is wrong, name the dialect with -d")


def report_doubt(reader: Reader, source: Source, path: KeyPath) -> None:
    """Say what was guessed, if that decides a value at or below the path."""
    if source.guess and not report.is_quiet.get():
        from .._tools.auto.doubts import doubt

        if note := doubt(reader, source, path):
            report.note(note)


def report_doubt_of_edit(reader: Reader, original: Source, edited: Source, path: KeyPath) -> None:
    """Say what was guessed, if that decides what the value that was set will be read as."""
    if original.guess and not report.is_quiet.get():
        from .._tools.auto.doubts import doubt_of_edit

        if note := doubt_of_edit(reader, original, edited, path):
            report.note(note)
