"""A text as the formatter sees it: its tree, its tokens, and what it means."""

from collections import Counter
from functools import cached_property
from typing import Any

from ..._base.errors import Error, LimitError, WriteError
from ..._base.source import Source
from ..._base.values import Span, Values
from ..._edit.path_index import PathIndex
from ..._edit.tree import Node
from ..._kit.dialect import Dialect
from ..._kit.reader import Reader, ReadOptions
from ..tokens import Token, tokens_of

Change = tuple[Span, str]  # A span of the text, and what is to replace it.

# After one of these errors, some entries have no place in the tree. Other errors are about values
# or other files, and do not stop the formatter.
_FATAL = ("syntax", "duplicate-key", "duplicate-section", "no-section", "clash")


class Snapshot:
    """One read of one text. It opens no other file, so a missing include does not matter."""

    def __init__(self, text: str, name: str, dialect: Dialect, options: ReadOptions) -> None:
        self.text, self.name, self.dialect = text, name, dialect
        self._options = options._replace(isolated=True)
        self.reader = Reader(dialect, self._options, tracing=True, checking=True, as_text=True)
        self._values: Values = {}
        self._stop: Error | None = None
        try:
            self._values = self.reader.read(Source(text, name))
        except LimitError:
            raise
        except Error as error:
            self._stop = error

    def of(self, text: str) -> "Snapshot":
        """Return the snapshot of another text for the same file."""
        return Snapshot(text, self.name, self.dialect, self._options)

    def raise_first_error(self) -> None:
        """Raise the first error that keeps the text from being formatted, if it has one."""
        for error in self.reader.errors:
            if error.code in _FATAL:
                raise error
        if self._stop:
            raise self._stop
        if not self.index.is_cut:
            raise WriteError(f"{self.dialect.name} notes its entries out of order")

    @cached_property
    def index(self) -> PathIndex:
        return PathIndex(self.reader, self._values)

    @cached_property
    def nodes(self) -> list[Node]:
        """All entries, sections and blocks, in the order of the text."""
        return list(self.index.root.walk())[1:]

    @cached_property
    def tokens(self) -> list[Token]:
        return tokens_of(self.text, self.dialect)

    @cached_property
    def meaning(self) -> tuple[Any, ...]:
        """What formatting must not change: the values, the errors, and all tokens but blanks."""
        errors = Counter(error.code for error in self.reader.errors)
        words = Counter((t.kind, t.text.strip()) for t in self.tokens if t.kind != "space")
        return self._values, errors, self._stop is None, words
