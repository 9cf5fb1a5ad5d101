"""Applying `--redact` to what a command prints. Without it, each function returns what it gets.

A command tells `watch` of each reader that it opens. An error names only its file, and the reader
has that file's text and dialect.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING

from .._base.errors import Error
from .._base.source import Source, next_line
from .._kit.format import Format
from .._kit.reader import Reader
from ..dialects import BUILT_IN

if TYPE_CHECKING:
    from .._tools.redaction import Redaction


class _Files:
    """The files that a command has opened, and the names that its messages may quote."""

    def __init__(self, names: Iterable[str]) -> None:
        self.opened: dict[Source, Reader] = {}
        self.names = {name.lower() for name in (*names, *BUILT_IN, "auto")}
        self._redactions: dict[Source, Redaction] = {}

    def redactions(self) -> "dict[Source, Redaction]":
        """Return the redaction of each file, included ones too, and learn the names they show."""
        from .._tools.redaction import Redaction

        for first, reader in self.opened.items():
            for source in (first, *reader.sources):
                if source not in self._redactions:
                    self._redactions[source] = Redaction(source.text, reader.dialect)
                    self.names |= self._redactions[source].names
        return self._redactions


_files: ContextVar[_Files | None] = ContextVar("files", default=None)


@contextmanager
def redacted(is_asked: bool, names: Iterable[str] = ()) -> Iterator[None]:
    """Apply `--redact` within the block. Messages may quote `names`, as well as the files' own."""
    restore = _files.set(_Files(names) if is_asked else None)
    try:
        yield
    finally:
        _files.reset(restore)


def is_on() -> bool:
    """Whether `--redact` was given."""
    return _files.get() is not None


def watch(reader: Reader, source: Source) -> None:
    """Note a file that the command has opened."""
    if files := _files.get():
        files.opened[source] = reader


def text(content: str, dialect: Format) -> str:
    """Return a file's text as it may be shown. Each line keeps its number."""
    if not is_on():
        return content
    from .._tools.redaction import Redaction

    return Redaction(content, dialect).text


def message(words: str) -> str:
    """Return a message as it may be shown."""
    files = _files.get()
    if files is None:
        return words
    from .._tools.redaction import redact_message

    files.redactions()
    return redact_message(words, files.names)


def excerpt(error: Error) -> tuple[str, int] | None:
    """Return an error's source line as it may be shown, and the index of its caret.

    There is none if the line is in no file that was opened, as when that could not be decoded.
    """
    files = _files.get()
    if files is None or error._excerpt is None:
        return error._excerpt
    line, index = error._excerpt
    for source, redaction in files.redactions().items():
        if source.name == error.file:
            offset = _offset(source.text, error.line or 1, error.column or 1)
            start = offset - index
            if source.text.startswith(line, start):
                return redaction.excerpt(start, offset, start + len(line))
    return None


def _offset(content: str, line: int, column: int) -> int:
    start = 0
    for _ in range(line - 1):
        start = next_line(content, start)
    return start + column - 1
