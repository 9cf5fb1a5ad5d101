"""A file that can be edited like a dict, and written back with nothing else disturbed."""

import os
from collections.abc import Iterator, MutableMapping, MutableSequence
from typing import Any, NamedTuple

from lark import Tree

from .._atomic import replace_file
from .._errors import Place, WriteError
from .._host import FilePath
from .._reader import Mark
from .._source import Source
from .._syntax.trees import tree_of
from .._values import MISSING, KeyPath, Values, clone, lookup
from .._write import encode, plain
from .editor import Editor


class Entry(NamedTuple):
    """One assignment, as it is written."""

    path: KeyPath
    raw: str  # The value's text, with its quotes, escapes and links.
    file: str
    line: int
    column: int


class _View:
    """A live window on one path of a document."""

    def __init__(self, editor: Editor, path: KeyPath) -> None:
        self._editor = editor
        self._path = path

    @property
    def _value(self) -> Any:
        value = lookup(self._editor.values, self._path)
        return self._empty() if value is MISSING else value

    def _empty(self) -> Any:
        return {}

    def _child(self, step: str | int) -> Any:
        value = self._value[step]
        view = Table if isinstance(value, dict) else Items if isinstance(value, list) else None
        return view(self._editor, (*self._path, step)) if view else value

    def __len__(self) -> int:
        return len(self._value)

    def __repr__(self) -> str:
        return repr(self._value)


class Table(_View, MutableMapping[str, Any]):
    """A section, declaration or hash of a `Document`. Changing it edits the document."""

    def __getitem__(self, name: str) -> Any:
        return self._child(name)

    def __setitem__(self, name: str, value: Any) -> None:
        self._editor.set((*self._path, name), plain({name: value}, self._path)[name])

    def __delitem__(self, name: str) -> None:
        self._editor.delete(self._existing(name))

    def __iter__(self) -> Iterator[str]:
        return iter(list(self._value))

    def pop(self, name: str, default: Any = MISSING) -> Any:
        """As for a dict. What comes back is a plain copy, since a view would now be empty."""
        if name not in self and default is not MISSING:
            return default
        value = clone(self._value[name])
        del self[name]
        return value

    def popitem(self) -> tuple[str, Any]:
        for name in reversed(self._value):
            return name, self.pop(name)
        raise KeyError("the table is empty")

    def clear(self) -> None:
        """Delete every entry. What is inherited stays."""
        self._editor.clear(self._path)

    def setdefault(self, name: str, default: Any = None) -> Any:
        """As for a dict. What comes back is live, so that changing it edits the document."""
        if name not in self:
            self[name] = default
        return self[name]

    def add(self, name: str, value: Any) -> None:
        """One more of a key that repeats, or one more item of a list."""
        self._editor.add((*self._path, name), plain({name: value}, self._path)[name])

    def rename(self, old: str, new: str) -> None:
        plain({new: None}, self._path)
        self._editor.rename(self._existing(old), new)

    def to_dict(self) -> Values:
        values: Values = clone(self._value)
        return values

    def _existing(self, name: str) -> KeyPath:
        if name not in self._value:
            raise KeyError(name)
        return (*self._path, name)


class Items(_View, MutableSequence[Any]):
    """A list of a `Document`. Changing it edits the document."""

    def __getitem__(self, index: int | slice) -> Any:
        if isinstance(index, slice):
            return clone(self._value[index])
        return self._child(range(len(self))[index])

    def __setitem__(self, index: int | slice, value: Any) -> None:
        if isinstance(index, slice):
            items = clone(self._value)
            items[index] = value
            self._editor.set(self._path, plain(items, self._path))
        else:
            path = (*self._path, range(len(self))[index])
            self._editor.set(path, plain(value, path))

    def __delitem__(self, index: int | slice) -> None:
        if isinstance(index, slice):
            items = clone(self._value)
            del items[index]
            self._editor.set(self._path, items)
        else:
            self._editor.delete((*self._path, range(len(self))[index]))

    def insert(self, index: int, value: Any) -> None:
        index = slice(index, None).indices(len(self))[0]
        self._editor.insert(self._path, index, plain(value, (*self._path, index)))

    def pop(self, index: int = -1) -> Any:
        value = clone(self._value[index])
        del self[index]
        return value

    def reverse(self) -> None:
        self[:] = self._value[::-1]

    def clear(self) -> None:
        del self[:]

    def __eq__(self, other: object) -> bool:
        return bool(self._value == (other._value if isinstance(other, Items) else other))

    __hash__ = None  # type: ignore[assignment]

    def _empty(self) -> Any:
        return []


class Document(Table):
    """A whole file. `inigram.edit` and `inigram.parse` make one."""

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor, ())
        self._original = editor.source
        self._on_disk = editor.source.data
        # The working directory may change before the save.
        self._file = editor.source.path and os.path.abspath(editor.source.path)

    @property
    def tree(self) -> Tree[Any]:
        """Lark's tree of the text as it is now, with positions."""
        return tree_of(Source(str(self), self._original.name), self._editor.dialect._syntax())

    def where(self, *path: str | int) -> Place:
        """Where a value or a section is set, which may be in an included file."""
        reader = self._editor.traced()
        if lookup(self._editor.values, path) is MISSING or not (mark := reader.nearest(path)):
            raise KeyError(path[0] if len(path) == 1 else path)
        return mark.source.place(mark.start)

    def entries(self) -> list[Entry]:
        """Every assignment in the order of reading, with repeats and those of included files."""
        return [_entry(mark) for mark in self._editor.traced().marks if mark.kind == "value"]

    def save(self, path: FilePath | None = None) -> None:
        """Write the file atomically. With a path, write a copy there instead."""
        target = self._file if path is None else os.fspath(path)
        if not target:
            raise WriteError("this document was not read from a file; give save() a path")
        data = bytes(self)
        if not self._file or os.path.realpath(target) != os.path.realpath(self._file):
            replace_file(target, data)
        else:
            replace_file(target, data, expected=self._on_disk)
            self._on_disk = data

    def __str__(self) -> str:
        return "\ufeff" * (self._original.data is None and bool(self._original.mark)) + (
            self._editor.text()
        )

    def __bytes__(self) -> bytes:
        original, text = self._original, self._editor.text()
        if original.data is not None and text == original.text:
            return original.data
        return original.mark + _encode_like(text, original)


def _entry(mark: Mark) -> Entry:
    return Entry(mark.path, mark.source.text[slice(*mark.value)], *mark.source.place(mark.start))


def _encode_like(text: str, original: Source) -> bytes:
    """Some code pages have two spellings of a character. Untouched lines keep theirs."""
    encoding, data = original.encoding, original.data
    if data is None or original.mark + original.text.encode(encoding, "replace") == data:
        return encode(text, encoding)
    spellings = {line.decode(encoding, "replace"): line for line in data.splitlines(keepends=True)}
    lines = encode(text, encoding).splitlines(keepends=True)
    kept = b"".join(spellings.get(line.decode(encoding, "replace"), line) for line in lines)
    return kept if kept.decode(encoding, "replace") == text else b"".join(lines)
