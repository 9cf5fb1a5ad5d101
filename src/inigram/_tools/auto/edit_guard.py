"""Keeping the edits of a file right under each likely reading, when its dialect was guessed.

The editor has checked the new text in the guessed dialect already. The other readings differ from
that one only within a value, so it is enough to read the changed values again. Lines that a value
has swallowed are the exception, and have a module of their own.
"""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from ..._base.errors import Error, WriteError, quote_path
from ..._base.source import Source, line_start
from ..._base.values import MISSING, KeyPath, Values, lookup
from ..._edit.disabled_entries import spliced
from ..._edit.layout import first_line_end
from ..._edit.transaction import DocumentState
from ..._edit.value_edits import set_value
from ..._kit.reader import Reader
from ...dialects import find, signs
from .detect import by_content
from .names import by_name
from .readings import Habits, Reading, read_as, texts_in
from .swallowed_lines import refuse_swallowed_lines


class Change(NamedTuple):
    """A text that an edit has written. `old` is empty if it replaces none."""

    path: KeyPath
    old: str
    new: str


class GuessGuard:
    """Compares a document with the text from which its dialect was guessed."""

    def __init__(self, reader: Reader, source: Source) -> None:
        assert source.guess
        self._reader, self._source, self._guess = reader, source, source.guess
        self._name = reader.dialect.name

    @cached_property
    def _original(self) -> tuple[Reader, Values]:
        reader = Reader(self._reader.dialect, self._reader.options, tracing=True)
        return reader, reader.read(self._source)

    @cached_property
    def _habits(self) -> Habits:
        return Habits(self._source, self._original[1])

    @cached_property
    def _written_values(self) -> set[str]:
        """The text after the "=" of each original line, including those that are comments."""
        return {line.partition("=")[2].strip() for line in self._source.text.splitlines()}

    def repair(self, state: DocumentState) -> None:
        """Put the inline comment of each replaced value on a line above, as all readings allow."""
        comments = {
            change.path: comment
            for change in self._changes(state)
            if (comment := self._habits.split(change.old).comment) and comment not in change.new
        }
        if not comments:
            return
        with state.by_itself() as draft:
            text = state.index.reader.sources[0].text
            line_end, insertions = first_line_end(text), []
            for path, comment in comments.items():
                for node in state.index.nodes(path):
                    start = line_start(text, node.origin)
                    line = node.indentation + comment + line_end
                    if not text.endswith(line, 0, start):  # An earlier save has put it there.
                        insertions.append(((start, start), line))
            state.rewrite(draft, spliced(text, sorted(insertions)), next(iter(comments)))

    def verify(self, state: DocumentState, edited: Source) -> None:
        """Refuse a text that a likely reading, or the next guess, would misread."""
        if self._guess.is_fallback:
            refuse_swallowed_lines(*self._original, state.values, edited)
        for change in self._changes(state):
            self._verify_value(change)
        if edited.name == self._source.name or not by_name(edited.name):
            self._verify_next_guess(edited)

    def verify_list(self, path: KeyPath, text: str) -> None:
        """Refuse to edit the items of a value whose quotes or comment would count among them."""
        if not self._guess.is_fallback or not (readings := self._habits.readings_for(text)):
            return
        what = "quotes" if self._habits.is_quoted(text) else "comment"
        advice = f"-d {self._name} if the value includes the {what}"
        if flags := self._remedy(readings, path, self._habits.split(text).value.strip("\"'")):
            advice += f", or {flags} if it does not"
        raise WriteError(f"{quote_path(path)}: its {what} would be taken for items; say {advice}")

    def _changes(self, state: DocumentState) -> Iterator[Change]:
        """Yield the texts that are new. Positions are ignored, since a deletion shifts them."""
        if not self._guess.is_fallback:
            return
        before, after = dict(texts_in(self._original[1])), dict(texts_in(state.values))
        had = {(_names(path), text) for path, text in before.items()}
        has = {(_names(path), text) for path, text in after.items()}
        for path, new in after.items():
            old = before.get(path, "")
            is_kept = (_names(path), old) in has
            if (_names(path), new) not in had and not state.index.is_inherited(path):
                yield Change(path, "" if is_kept else old, new)

    def _verify_value(self, change: Change) -> None:
        """Refuse a new text that a likely reading would cut short, or would need quotes for.

        Quotes around the new text and a comment that it keeps are the caller's own spelling.
        """
        habits, (path, old, new) = self._habits, change
        if not old and new in self._written_values:  # It was enabled, renamed or copied.
            return
        spelling = habits.split(new)
        if spelling.comment in habits.comments:
            new = spelling.value
        if habits.is_quoted(new) or re.fullmatch(signs.PLAIN_WORD, new):
            return
        as_it_is = f"-d {self._name} to write it as it is"
        if habits.may_need_quotes(old):
            flags = self._remedy(habits.readings_with_quotes(), path, new, must_quote=True)
            quoting = f"say {flags} to quote it, or" if flags else "put them in the value, or say"
            raise WriteError(
                f"{quote_path(path)}: this file has values in quotes, so the new one may need them "
                f"too; {quoting} {as_it_is}"
            )
        if mark := habits.mark_that_ends(new):
            raise WriteError(
                f'{quote_path(path)}: this file has comments after values, so "{mark}" may '
                f"end the new one early; say {as_it_is}"
            )

    def _remedy(
        self, readings: list[Reading], path: KeyPath, value: str, must_quote: bool = False
    ) -> str | None:
        """Return the flags of the first reading in which the path can really be given the value."""
        is_new = lookup(self._original[1], path) is MISSING
        options = self._reader.options._replace(isolated=True)
        for reading in readings:
            reader = Reader(reading.dialect(), options, tracing=True)
            try:
                trial = DocumentState(reader, self._source)
                if not is_new and lookup(trial.values, path) is MISSING:
                    continue
                set_value(trial, path, value)
            except Error:
                continue
            mark = trial.traced().nearest(path)
            if not must_quote or (mark and mark.raw != value):
                return reading.flags(self._name)
        return None

    def _verify_next_guess(self, edited: Source) -> None:
        """Refuse a text for which the next read would guess a dialect that misreads it."""
        reader = self._reader
        try:
            name = by_content(edited, reader.options, self._guess.option_names).dialect
        except Error:
            outcome = "it would have signs of two dialects"
        else:
            if name == self._name:
                return
            theirs = read_as(find(name)(), reader, edited)[1]
            if theirs == read_as(reader.dialect, reader, edited)[1]:
                return
            outcome = f"it would be taken for {name}, which reads it differently"
        raise WriteError(
            f"the file was taken for {self._name}, but after this edit {outcome}; name the dialect "
            f"(-d {self._name}), now and whenever the file is read"
        )


def _names(path: KeyPath) -> KeyPath:
    return tuple(step for step in path if isinstance(step, str))
