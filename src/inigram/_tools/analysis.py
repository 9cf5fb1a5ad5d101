"""Analysing a text for an editor: its diagnostics, values, definitions and references.

All of them are available even if the text has errors.
"""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from .._base.errors import Diagnostic, Error, ParseError, Place, diagnose
from .._base.source import Source
from .._base.values import MISSING, KeyPath, Span, Values, lookup
from .._kit.dialect import Dialect
from .._kit.letter_case import match_path
from .._kit.reader import Reader, ReadOptions
from .._kit.trace import Link, Mark
from .check import read_with_faults
from .opening import open_text


class Definition:
    """The place where a key is set, or the header of a section or a block.

    An `Analysis` lists them in `entries` and `headers`.
    """

    __slots__ = ("_mark",)

    def __init__(self, mark: Mark) -> None:
        self._mark = mark

    @property
    def path(self) -> KeyPath:
        """The names, and list indexes, that lead to it in the values."""
        return self._mark.path

    @property
    def raw(self) -> str:
        """The value as it is written, with its quotes, escapes and references."""
        return self._mark.raw

    @property
    def place(self) -> Place:
        """The range from its start to the end of its value."""
        return self._mark.source.span(self._mark.start, self._mark.value[1])

    @property
    def name_place(self) -> Place:
        """The range of its last name. It is empty if there is no name, as for an item of a list."""
        start = self._mark.start
        return self._mark.source.span(
            *(self._mark.names[-1] if self._mark.names else (start, start))
        )

    @property
    def value_place(self) -> Place:
        """The range of its value. It is empty if no value is written."""
        return self._mark.source.span(*self._mark.value)

    def __repr__(self) -> str:
        return f"<Definition {self.path} at {self.place}>"


class Reference(NamedTuple):
    """A piece of text that refers to something else, such as a variable or an included file."""

    kind: str
    """One of "link", "variable", "macro", "merge" and "include"."""
    name: str
    """The name of what it refers to."""
    place: Place
    """The range of the reference itself."""
    target: Place | None
    """Where its target is defined. None if that is in no file, as for an environment variable."""
    path: KeyPath | None
    """The path of its target, or None if the target is not among the values."""


@dataclass(frozen=True, eq=False)
class Analysis:
    """The result of `inigram.analyze`.

    Its lists are in reading order, and cover included files too.
    """

    dialect: Dialect | None
    """The dialect that read the text. None if "auto" could not tell, or the bytes are not text."""
    diagnostics: list[Diagnostic]
    """Every error and warning, as `inigram.check` reports them."""
    values: Values
    """The values that could be read. Those that have an error are left out."""
    _reader: Reader

    @cached_property
    def entries(self) -> list[Definition]:
        """Every assignment of a value to a key, repeats included."""
        return [Definition(mark) for mark in self._reader.marks if mark.kind == "value"]

    @cached_property
    def headers(self) -> list[Definition]:
        """Every header of a section or a block."""
        return [Definition(m) for m in self._reader.marks if m.kind in ("section", "block")]

    @cached_property
    def references(self) -> list[Reference]:
        """Every link, variable, macro, merge and include."""
        found = (ref for link in self._reader.links for ref in _references(link, self._reader))
        return list(dict.fromkeys(found))

    def definition(self, *path: str | int) -> Definition | None:
        """Return the definition that gives a path its value, or None if there is no such value.

        That is the last line of a key that is set twice, and the original line of an inherited key.
        """
        path = match_path(self._reader.dialect, self.values, path)
        mark = self._reader.nearest(path)
        if mark is None or (mark.path != path and lookup(self.values, path) is MISSING):
            return None
        return Definition(mark)


def analyze(
    text: str | bytes,
    dialect: str | Dialect,
    path: "str | os.PathLike[str] | None",
    schema: type[Any] | None,
    options: ReadOptions,
) -> Analysis:
    """Read a text as far as it can be read, and collect what an editor needs."""
    try:
        reader, source = open_text(text, dialect, options, os.fspath(path or ""))
    except Error as error:
        return Analysis(None, [diagnose(error)], {}, Reader(Dialect(), options))
    reader.tracing = True
    values, diagnostics = read_with_faults(reader, source, schema)
    if reader.dialect._has_blocks and any(isinstance(error, ParseError) for error in reader.errors):
        # A block that is still being typed has entries too. Their faults would mostly be false.
        reader = Reader(reader.dialect, options, tracing=True)
        reader.closes_blocks = True
        values, _ = read_with_faults(reader, source, schema)
    assert isinstance(reader.dialect, Dialect)
    return Analysis(
        reader.dialect, diagnostics, _without_missing(values) if reader.errors else values, reader
    )


def _without_missing(value: Any) -> Any:
    """Return the values without those that had an error."""
    if isinstance(value, dict):
        return {name: _without_missing(item) for name, item in value.items() if item is not MISSING}
    if isinstance(value, list):
        return [_without_missing(item) for item in value if item is not MISSING]
    return value


def _references(link: Link, reader: Reader) -> Iterator[Reference]:
    target = link.target
    path = target if type(target) is tuple else None
    if path is not None:
        mark = link.in_effect or reader.nearest(path)
        target = Definition(mark).name_place if mark else None
    for source, span in _spans(link, reader):
        place = source.span(*span)
        yield Reference(
            link.kind, link.name, place, target if isinstance(target, Place) else None, path
        )


def _spans(link: Link, reader: Reader) -> Iterator[tuple[Source, Span]]:
    """Yield where a reference is written.

    If the dialect gave no token for it, that is where the value has its name, or else the whole
    value.
    """
    if link.span:
        yield link.source, link.span
        return
    mark = (
        reader.nearest(link.by) if link.by else next(iter(reader.marks[link.marks_before :]), None)
    )
    if mark is None:
        return
    raw, start = mark.raw, mark.value[0]
    found = list(re.finditer(rf"(?<!\w){re.escape(link.name)}(?!\w)", raw)) if link.name else []
    if not found:
        yield mark.source, mark.value
    for match in found:
        yield mark.source, (start + match.start(), start + match.end())
