"""All that an editor wants to know of a text, whatever is wrong with it."""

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
    """A key with its value, or the header of a section or a block."""

    __slots__ = ("_mark",)

    def __init__(self, mark: Mark) -> None:
        self._mark = mark

    @property
    def path(self) -> KeyPath:
        return self._mark.path

    @property
    def raw(self) -> str:
        """The value's text, with its quotes, escapes and links."""
        return self._mark.raw

    @property
    def place(self) -> Place:
        """From its start to the end of its value."""
        return self._mark.source.span(self._mark.start, self._mark.value[1])

    @property
    def name_place(self) -> Place:
        start = self._mark.start
        return self._mark.source.span(
            *(self._mark.names[-1] if self._mark.names else (start, start))
        )

    @property
    def value_place(self) -> Place:
        return self._mark.source.span(*self._mark.value)

    def __repr__(self) -> str:
        return f"<Definition {self.path} at {self.place}>"


class Reference(NamedTuple):
    """Text that stands for something else."""

    kind: str  # "link", "variable", "macro", "merge" or "include"
    name: str
    place: Place
    target: Place | None  # None if it is in no file, as a variable of the environment is.
    path: KeyPath | None  # The target's, if that is among the values.


@dataclass(frozen=True, eq=False)
class Analysis:
    """What `inigram.analyze` found. The lists are in reading order, with included files."""

    dialect: Dialect | None  # None if "auto" could not tell, or the bytes are not text.
    diagnostics: list[Diagnostic]
    values: Values  # Without those that have a fault.
    _reader: Reader

    @cached_property
    def entries(self) -> list[Definition]:
        return [Definition(mark) for mark in self._reader.marks if mark.kind == "value"]

    @cached_property
    def headers(self) -> list[Definition]:
        return [Definition(m) for m in self._reader.marks if m.kind in ("section", "block")]

    @cached_property
    def references(self) -> list[Reference]:
        found = (ref for link in self._reader.links for ref in _references(link, self._reader))
        return list(dict.fromkeys(found))

    def definition(self, *path: str | int) -> Definition | None:
        """What gives the value at a path: the line that wins, or the one that is inherited."""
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
        reader.dialect, diagnostics, _whole(values) if reader.errors else values, reader
    )


def _whole(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _whole(item) for name, item in value.items() if item is not MISSING}
    if isinstance(value, list):
        return [_whole(item) for item in value if item is not MISSING]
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
    """Without a token, it is where the value has its text, or else all of the value."""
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
