"""A file that can be edited like a dict, and written back with nothing else disturbed."""

import os
from typing import Any, NamedTuple
from weakref import WeakValueDictionary

from lark import Tree

from .._base.errors import Place, WriteError
from .._base.host import FilePath
from .._base.saving import replace_file
from .._base.source import Source
from .._base.values import MISSING, KeyPath, lookup
from .._kit.reader import Mark
from .._kit.writing import encode
from .._syntax.trees import tree_of
from .editor import Editor
from .views import Table


class Entry(NamedTuple):
    """One assignment, as it is written."""

    path: KeyPath
    raw: str  # The value's text, with its quotes, escapes and links.
    file: str
    line: int
    column: int


class Document(Table):
    """A whole file. `inigram.edit` and `inigram.parse` make one."""

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor, (), WeakValueDictionary())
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
