"""What a read records besides the values: where each one stands, and what it depends on.

A `Trace` holds a `Mark` for each entry and header, and a `Link` for each reference.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any, Literal, NamedTuple

from .._base.errors import Place
from .._base.lazy import Lazy
from .._base.source import Source
from .._base.values import KeyPath, Span

# A phrase is a value without brackets whose parts are entries, as a block with more after it is.
Kind = Literal["value", "section", "block", "phrase"]


class Extent(NamedTuple):
    """The start and end offsets of a name or a value that is not exactly one token."""

    start_pos: int
    end_pos: int


class Mark(NamedTuple):
    """Where a value, or the header of a section, stands in its file."""

    path: KeyPath
    kind: Kind
    source: Source
    start: int
    names: Sequence[Span]  # One for each of the path's last steps.
    value: Span  # Empty if no value is written. A block's runs from bracket to bracket.
    pieces: Sequence[Span] = ()  # The value's tokens, if it has several. Comments may lie between.
    items: Sequence[Span] = ()  # If the value is a list: its items.

    @property
    def raw(self) -> str:
        return self.source.text[self.value[0] : self.value[1]]


class Link(NamedTuple):
    """A reference: text that stands for a value, a section or a file elsewhere."""

    kind: str
    name: str
    target: KeyPath | Place | None
    source: Source
    span: Span | None  # Without one, it is in the value at `by`, or else in the next to be noted.
    by: KeyPath | None
    marks_before: int
    in_effect: Mark | None  # The target's line when this was read. A later one may override it.


class Lock(NamedTuple):
    """Why a path must not be edited, and the offset of the cause."""

    reason: str
    source: Source
    offset: int


class Code(NamedTuple):
    """A statement that edits must leave as it is, apart from the values in it."""

    span: Span
    texts: tuple[str, ...]  # Its text before, between and after those values.


class IncludeMark(NamedTuple):
    """Where an include stands, whether or not it is followed."""

    source: Source
    span: Span  # From its keyword to the end of its path, or of its line.
    path: Any  # As the dialect's transformer has made it.


# What a section inherits from: another section, or the marks of the single values.
Origin = KeyPath | Mapping[str, Mark]


class Trace:
    """The marks and dependencies of one read, with lookups by path. `Reader` fills it."""

    shared: Lazy[set[KeyPath]] = Lazy(set)  # What other values depend on.
    computed: Lazy[set[KeyPath]] = Lazy(set)  # Values that depend on more than their own text.
    inherited: Lazy[set[str]] = Lazy(set)  # Names that sections take from elsewhere.
    reserved: Lazy[set[str]] = Lazy(set)  # Words that mean more than their text, such as macros.
    directives: Lazy[set[str]] = Lazy(set)  # How each statement that is not an entry begins.
    include_marks: Lazy[list[IncludeMark]] = Lazy(list)
    links: Lazy[list[Link]] = Lazy(list)
    locks: Lazy[dict[KeyPath, Lock]] = Lazy(dict)
    code: Lazy[list[Code]] = Lazy(list)  # In the order of the text.
    named_in_code: Lazy[set[KeyPath]] = Lazy(set)  # What a new name would cut off from that code.
    definitions: Lazy[dict[str, Place]] = Lazy(dict)  # Of names other than entries, as macros.
    has_arrays = False  # Whether lines that are far apart may make one value.
    has_relative_headers = False  # Whether a header depends on those above it.
    _origins: Lazy[dict[KeyPath, list[Origin]]] = Lazy(dict)
    _first_within: Lazy[dict[KeyPath, Mark]] = Lazy(dict)
    _by_path: Lazy[dict[KeyPath, list[Mark]]] = Lazy(dict)
    _keys_repeat = False
    # In a large file, the marks within the outermost blocks are made only when they are wanted.
    _outer_marks: Sequence[Mark] = ()
    _inner_marks: Lazy[dict[KeyPath, Callable[[], list[Mark]]]] = Lazy(dict)

    @cached_property
    def marks(self) -> list[Mark]:
        """All marks, in the order of reading."""
        marks = []
        for mark in self._outer_marks:
            marks.append(mark)
            if inner_marks := self._inner_marks.get(mark.path):
                marks += inner_marks()
        return marks

    @cached_property
    def places(self) -> dict[KeyPath, Mark]:
        """The last mark of each path."""
        return {mark.path: mark for mark in self.marks}

    def _defer_inner_marks(self, inner_marks: dict[KeyPath, Callable[[], list[Mark]]]) -> None:
        """Record that the marks so far lack those within the blocks at these paths."""
        if inner_marks:
            self._outer_marks = self.marks
            self._inner_marks.update(inner_marks)
            del self.marks, self.places

    def nearest(self, path: KeyPath) -> Mark | None:
        """Return the mark of a path, or else of the first entry in it, or else of its holder."""
        if not self._first_within:
            for mark in self.marks:
                for length in range(1, len(mark.path)):
                    self._first_within.setdefault(mark.path[:length], mark)
        while path:
            if found := self._place_of(path) or self._first_within.get(path):
                return found
            path = path[:-1]
        return None

    def marks_at(self, path: KeyPath) -> list[Mark]:
        """Return a mark for each time that a key is set."""
        if not self._by_path:
            for mark in self.marks:
                self._by_path.setdefault(mark.path, []).append(mark)
        return self._by_path.get(path, [])

    def earlier_values(self, mark: Mark, names: Sequence[str]) -> tuple[tuple[str, ...], ...]:
        """Return the texts so far of each of these keys that is set again at or after the mark.

        A reference to such a key does not give its final value, so the order of the lines counts.
        """
        found = []
        for name in names:
            lines = self.marks_at((*mark.path[:-1], name))
            if lines and lines[-1].start >= mark.start:
                found.append((name, *(line.raw for line in lines if line.start < mark.start)))
        # Without an earlier line, a key that names itself gets the environment's value.
        return tuple(texts for texts in found if texts != mark.path[-1:])

    def is_computed(self, path: KeyPath) -> bool:
        """Tell whether a value is computed, or is a part or a copy of one that is."""
        if not self.computed:
            return False
        mark = self.nearest(path)
        return path in self.computed or (mark is not None and mark.path in self.computed)

    def _make_first_item(self, path: KeyPath, since: int) -> None:
        """Add position 0 to the marks of a section, because it is the first of a list."""
        for index in range(since, len(self.marks)):
            mark = self.marks[index]
            if mark.path[: len(path)] != path:
                break
            moved = mark._replace(path=(*path, 0, *mark.path[len(path) :]))
            self.places.pop(mark.path, None)
            self.marks[index] = self.places[moved.path] = moved

    def _extend_mark(self, index: int, end: int) -> None:
        """Let a block's value end at its closing bracket, which is read after its entries."""
        mark = self.marks[index]
        self.marks[index] = self.places[mark.path] = mark._replace(value=(mark.value[0], end))

    def _place_of(self, path: KeyPath) -> Mark | None:
        if mark := self.places.get(path) or self._origin_of(path):
            return mark
        holder = self._place_of(path[:-1]) if len(path) > 1 else None
        if holder is None:
            return None
        step = path[-1]
        if holder.kind != "value":  # It may be an inherited block, whose entries are marked there.
            inner = self.places.get((*holder.path, step))
            is_within = inner is not None and holder.value[0] <= inner.start < holder.value[1]
            return inner if is_within else None
        if not isinstance(step, int):
            return None
        repeats = self.marks_at(holder.path) if self._keys_repeat else []
        is_a_repeat = isinstance(path[-2], int)
        if len(repeats) > 1 and not is_a_repeat:
            return repeats[step] if -len(repeats) <= step < len(repeats) else None
        if -len(holder.items) <= step < len(holder.items):
            span = holder.items[step]
            return holder._replace(start=span[0], value=span, items=())
        return None

    def _origin_of(self, path: KeyPath) -> Mark | None:
        """Return the mark of a value that a section has inherited."""
        name = path[-1]
        pending, seen = [path[:-1]], set()
        while pending:
            section = pending.pop()
            if mark := self.places.get((*section, name)):
                return mark
            seen.add(section)
            for origin in reversed(self._origins.get(section, [])):
                if not isinstance(origin, tuple):
                    if name in origin:
                        return origin[name]
                elif origin not in seen:
                    pending.append(origin)
        return None


def beginning(text: str, offset: int = 0) -> str:
    """Return the start of a statement, by which it is told from comments that look like it."""
    lines = text[offset : offset + 40].splitlines()
    return lines[0].rstrip() if lines else ""
