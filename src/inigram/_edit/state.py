"""A document's text and values, and the one way to change them: splice, then check."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

from .._base.errors import Error, LimitError, WriteError, quote_path
from .._base.limits import too_deep_for_python
from .._base.source import Source
from .._base.values import MISSING, KeyPath, Values, clone, differences, lookup, same
from .._kit.dialect import Dialect
from .._kit.reader import Mark, Options, Reader
from .._kit.writing import encode, not_read_back
from . import window
from .layout import Splice, first_line_end
from .nodes import Index, Node, cut


class Change(NamedTuple):
    """What an edit is to do to the values."""

    path: KeyPath
    value: Any  # MISSING deletes.
    adds: bool = False  # The value is a list, whose last item alone is new.
    inserts: bool = False  # The later items of the list move up.
    renames: Any = None  # The name that the value has had until now.


class State:
    def __init__(self, reader: Reader, source: Source) -> None:
        self.dialect: Dialect = reader.dialect
        self.options: Options = reader.options
        self.source = source
        self.eol = first_line_end(source.text)
        self._undo: list[Callable[[], None]] | None = None
        self._adopt(reader, reader.read(source))

    def text(self) -> str:
        return self.root.text()

    def traced(self) -> Reader:
        """A read of the text as it is now, for what needs true positions."""
        if self._moved:
            self._adopt(*self._read(self.text()))
        return self.reader

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """All the edits within happen, or none does."""
        if self._undo is not None:
            yield
            return
        undo: list[Callable[[], None]] = []
        self._undo = undo
        root = self.root
        try:
            yield
        except BaseException as error:
            for step in reversed(undo):
                step()
            if undo:
                self._adopt(*self._read(root.text()))
            if isinstance(error, RecursionError):
                raise too_deep_for_python() from None
            raise
        finally:
            self._undo = None

    def commit(self, splices: Iterable[Splice], change: Change) -> None:
        """Make the splices, the last of which spells the new value, and check the result."""
        with self.transaction():
            local = self._is_local(change)
            value = MISSING
            for splice in splices:
                if not splice.fresh.isascii() or "\0" in splice.fresh:
                    self._check_characters(splice.fresh, change.path)
                outcome = None
                # Only lines may need a blank one between them, so blocks skip a useless read.
                if local or not self.dialect.closers:
                    splice, fitted = self._fit(splice, change)
                    outcome = fitted if local else None
                local = outcome is not None
                self._apply(splice, outcome or window.Outcome([], splice.text, MISSING))
                value = outcome.value if outcome else MISSING
            if local and change.adds and isinstance(value, list):
                value = [*change.value[:-1], value[-1]]
            if local and same(change.value, value, self.dialect.written_as_text):
                _put(self.values, change._replace(value=value))
                self.reader.computed.discard(change.path)
                self._moved = True
                if isinstance(change.path[-1], int) and (change.inserts or value is MISSING):
                    self.index.renumber(splice.parent, splice.at)
            else:
                self._check_everything(change)

    def retouch(self, node: Node, change: Change) -> bool:
        """The commonest edit, if it is one: a word for a word, which no neighbour can notice."""
        dialect = self.dialect
        if dialect.closers or node.path != change.path or not isinstance(change.value, str | int):
            return False
        text = dialect.spell_value(change.path, change.value, node.body, dialect.style)
        is_word = text and node.body and text.isascii() and (text + node.body).isprintable()
        if not (is_word and self._is_local(change)) or node.parent is None:
            return False
        line = node.parent.head + node.head + text + node.tail
        value = window.read_alone(line, change.path, dialect, self.options, self.source.name)
        if not same(change.value, value, dialect.written_as_text):
            return False
        if self._undo is not None:
            self._undo.append(partial(setattr, node, "body", node.body))
        node.body, self._moved = text, True
        lookup(self.values, change.path[:-1])[change.path[-1]] = value
        return True

    def _is_local(self, change: Change) -> bool:
        """Whether nothing else in the file can depend on this change, nor it on anything."""
        path, reader = change.path, self.reader
        old_path = path if change.renames is None else (*path[:-1], change.renames)
        holder = lookup(self.values, path[:-1])
        if holder is MISSING or self._is_shared(path) or self._is_shared(old_path):
            return False
        old = lookup(self.values, old_path)
        if isinstance(path[-1], int) and (change.inserts or change.value is MISSING):
            # What a block holds may decide whether it is a list, which a window cannot show.
            is_plain = len(holder) > 1 and all(type(item) is str for item in holder)
            has_brackets = [node.kind for node in self.index.at(path[:-1])] == ["block"]
            return has_brackets and (change.inserts or is_plain)
        if old is MISSING and any(isinstance(step, int) for step in path):
            return False  # A list's item has no brackets of its own that a window could show.
        is_section = isinstance(change.value, dict) or isinstance(old, dict)
        if is_section and (reader.inherited or len(reader.sources) > 1):
            return False
        if change.value is MISSING or change.renames is not None:
            vanishes = len(holder) == 1 and (
                not self.index.at(path[:-1]) or path[:-1] == (self.dialect.top_section,)
            )
            if vanishes or old_path[-1] in reader.inherited:
                return False
        if path[-1] in reader.inherited and not self.dialect._may_override:
            return bool(self.index.get(path))
        return not (change.adds and self.dialect.closers)

    def _is_shared(self, path: KeyPath) -> bool:
        shared = self.reader.shared
        if not shared:
            return False
        return path in self._above_shared or any(path[:n] in shared for n in range(len(path)))

    def _fit(self, splice: Splice, change: Change) -> tuple[Splice, window.Outcome | None]:
        """Where a value of several lines would run into the next entry, a blank line ends it."""
        spaced = () if self.dialect.closers else (splice.text + self.eol, self.eol + splice.text)
        for variant in chain([splice], (splice._replace(text=text) for text in spaced)):
            if outcome := self._read_window(variant, change):
                return variant, outcome
        return splice, None

    def _read_window(self, splice: Splice, change: Change) -> window.Outcome | None:
        parent, index = splice.parent, splice.at
        if any(word in splice.fresh for word in self.reader.reserved):
            return None
        previous = parent.children[index - 1] if index else parent
        if not splice.removes and not self.dialect.closers and previous.ending()[-1:] not in "\r\n":
            return None  # The last line gets a line end, which belongs to its node.
        return window.read(
            splice, change.path, self.values, self.dialect, self.options, self.source.name
        )

    def _apply(self, splice: Splice, outcome: window.Outcome) -> None:
        parent, start = splice.parent, splice.at
        old = parent.children[start : start + splice.removes]
        old_gap, end = parent.gap(start + splice.removes), start + len(outcome.nodes)
        parent.children[start : start + splice.removes] = outcome.nodes
        parent.set_gap(end, outcome.gap)
        self.index.replace(old, outcome.nodes)

        def undo() -> None:
            parent.set_gap(end, old_gap)
            parent.children[start:end] = old

        assert self._undo is not None
        self._undo.append(undo)

    def _check_characters(self, text: str, path: KeyPath) -> None:
        if "\0" in text:
            raise self.dialect.cannot_hold(path, text, "a NUL character")
        encode(text, self.source.encoding, quote_path(path))

    def _check_everything(self, change: Change) -> None:
        expected = clone(self.values)
        _put(expected, change)
        old_path = (*change.path[:-1], change.renames)
        shared = self._is_shared(change.path) or self._is_shared(old_path)
        inherited = self.reader.inherited
        try:
            self._adopt(*self._read(self.text()))
        except LimitError:
            raise
        except Error as error:
            raise WriteError(
                f"{quote_path(change.path)}: this edit would leave the file unreadable: "
                f"{error.message}"
            ) from None
        shared = shared or self._is_shared(change.path)
        inherited = inherited | self.reader.inherited
        for path in differences(expected, self.values, self.dialect.written_as_text):
            wanted, got = lookup(expected, path), lookup(self.values, path)
            is_edited = path[: len(change.path)] == change.path
            if is_edited or path[: len(old_path)] == old_path:
                # A section goes on inheriting, and a deleted override shows what it hid.
                if wanted is not MISSING or path[-1] not in inherited:
                    raise not_read_back(path, wanted, got, self.dialect)
            elif change.path[: len(path)] == path:
                if not (change.value is MISSING and _is_what_remains(wanted, got)):
                    raise not_read_back(path, wanted, got, self.dialect)
            elif not shared or (MISSING in (wanted, got) and path[-1] not in inherited):
                raise WriteError(
                    f"{quote_path(change.path)}: this edit would also change {quote_path(path)}"
                )

    def _read(self, text: str) -> tuple[Reader, Values]:
        reader = Reader(self.dialect, self.options, tracing=True)
        source = replace(self.source, text=text, _lines_before_block=[0])
        return reader, reader.read(source)

    def _adopt(self, reader: Reader, values: Values) -> None:
        source = reader.sources[0]
        self.reader, self.values = reader, values
        self._moved = False
        self._above_shared = {path[:n] for path in reader.shared for n in range(len(path) + 1)}
        self.included: dict[KeyPath, Mark] = {}
        own: Sequence[Mark] = reader.marks
        if len(reader.sources) > 1:
            own = [mark for mark in reader.marks if mark.source is source]
            for mark in reversed(reader.marks):
                if mark.source is not source:
                    self.included |= {mark.path[: n + 1]: mark for n in range(len(mark.path))}
        self.root: Node = cut(source.text, own, self.dialect.trailer)
        self.index = Index(self.root)


def _put(values: Values, change: Change) -> None:
    *steps, last = change.path
    holder: Any = values
    for step in steps:
        holder = holder[step] if isinstance(holder, list) else holder.setdefault(step, {})
    if change.value is MISSING:
        del holder[last]
    elif change.inserts:
        holder.insert(last, change.value)
    elif change.renames is None:
        holder[last] = change.value
    else:
        items = [(last if name == change.renames else name, item) for name, item in holder.items()]
        holder.clear()
        holder.update(items)


def _is_what_remains(wanted: Any, got: Any) -> bool:
    """After a deletion, a name with nothing under it goes, and one repeat is no longer a list."""
    if isinstance(wanted, list):
        return same(wanted[0], got) if len(wanted) == 1 else not wanted and got in ({}, MISSING)
    is_empty = isinstance(wanted, dict) and all(
        _is_what_remains(v, MISSING) for v in wanted.values()
    )
    return is_empty and got in (MISSING, [])
