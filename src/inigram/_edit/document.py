"""A file that can be edited like a dict, and written back with nothing else disturbed."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from .._base.errors import Place, WriteError
from .._base.files.creating import created
from .._base.files.host import FilePath
from .._base.files.paths import anchored, is_same_file
from .._base.files.saving import replace_file, write_in_place
from .._base.files.validating import validate_copy
from .._base.source import Source
from .._base.values import MISSING, KeyPath, as_text, lookup
from .._kit.dump import encode
from .._kit.file_names import has_name
from .._kit.key_paths import resolve_path, with_top_section
from .._kit.trace import Mark
from . import picked_sections
from .key_sections import with_section
from .table import Table
from .transaction import DocumentState

if TYPE_CHECKING:
    from lark import Tree

S = TypeVar("S")


class Entry(NamedTuple):
    """One assignment, as it is written in the file.

    path: the names that lead to it.
    raw: the text of its value, with quotes, escapes and references.
    file, line, column: where it starts.
    """

    path: KeyPath
    raw: str
    file: str
    line: int
    column: int


class Document(Table):
    """A whole file, as a mapping whose changes are edits. `inigram.edit` and `parse` make one."""

    def __init__(self, state: DocumentState) -> None:
        super().__init__(state)
        self._original = state.source
        self._on_disk = state.source.data
        self._is_new = False  # Whether the next save is to create the file.
        # The working directory may change before the save.
        self._file = state.source.path and anchored(state.source.path)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """Make the edits of a `with` block as one: all of them happen, or none.

        Only the final result is validated, so a `WriteError` may come when the block ends.
        """
        with self._state.transaction():
            yield

    @property
    def tree(self) -> Tree[Any]:
        """Lark's tree of the text as it is now, with positions."""
        from .._syntax.trees import tree_of

        return tree_of(Source(str(self), self._original.name), self._state.dialect._syntax())

    def where(self, *path: str | int) -> Place:
        """Return the place where a value or a section is set, which may be in an included file."""
        found: KeyPath = ()
        for step in path:
            found = self._state.path_to(found, step)
        mark = self._state.traced().nearest(found)
        if mark is None or lookup(self._state.values, found) is MISSING:
            raise KeyError(path[0] if len(path) == 1 else path)
        return mark.source.span(mark.start, mark.value[1])

    def find(self, *names: str, where: Mapping[str, str] | None = None) -> KeyPath:
        """Return the path that the command's names and `--where` mean.

        So php.ini's `memory_limit` is `("PHP", "memory_limit")`, and git's `user.name` is
        `("user", "name")`. For a key that is not set, it is the path that a new one would get.
        """
        state, given = self._state, list(names)
        if where:
            conditions = [(key, as_text(value)) for key, value in where.items()]
            selection = picked_sections.select(state, given, conditions)
            if not selection.matches():
                raise KeyError(selection.path[-1])
            full = selection.names_to(selection.one())
        else:
            full = with_top_section(state.values, with_section(state, given), state.dialect)
        return resolve_path(state.values, full, state.dialect, state.source, create=True)[0]

    def validate(self, schema: type[S]) -> S:
        """Return the values as an instance of a schema, or raise `SchemaError`."""
        from .._schema.fitting import load_with_schema

        result: S = load_with_schema(*self._state.reread(), schema)
        return result

    def entries(self) -> list[Entry]:
        """Return every assignment in reading order, with repeats and those of included files."""
        return [_entry(mark) for mark in self._state.traced().marks if mark.kind == "value"]

    def save(
        self,
        path: FilePath | None = None,
        *,
        in_place: bool = False,
        validate: Callable[[str], object] | None = None,
    ) -> None:
        """Write the file atomically. With a path, write a copy there instead.

        `in_place` writes into the file that is there, for one that cannot be replaced. A crash
        may then leave it half written.

        `validate` is called with the path of a temporary file that has the new text. It raises an
        exception to stop the save, and what it returns is ignored.
        """
        target = self._file if path is None else os.fspath(path)
        if not target:
            raise WriteError("this document was not read from a file; give save() a path")
        if self._state.in_transaction:
            raise WriteError("a transaction is open; save the document after it")
        if self._state.guard:
            self._state.guard.repair(self._state)
        data = bytes(self)
        # A write in place reaches the file through any of its hard links.
        is_own = self._file and is_same_file(target, self._file, hard_links=in_place)
        if not is_own:
            self._verify_copy(data, target)
        elif data != self._on_disk:
            self._state.verify(data, self._original.name, self._original.path)
        with created(target) if is_own and self._is_new else nullcontext():
            if validate is not None:
                # No lock is held yet, so a slow checker keeps nobody waiting, itself included.
                validate_copy(target, data, validate)
            self._write(target, data, self._on_disk if is_own else None, in_place)
        if is_own:
            self._on_disk, self._is_new = data, False

    def _write(self, path: str, data: bytes, expected: bytes | None, in_place: bool) -> None:
        lock_file = self._state.dialect._edit_rules().has_lock_file
        if in_place:
            write_in_place(path, data, expected=expected, lock_file=lock_file)
        else:
            advice = "to write into it, save with in_place=True (--in-place)"
            replace_file(path, data, expected=expected, lock_file=lock_file, advice=advice)

    def _verify_copy(self, data: bytes, target: str) -> None:
        """Check that a copy reads back, under its own name if the dialect knows that name."""
        original = self._original
        has_meaning = not original.path or has_name(target, self._state.dialect.file_names)
        self._state.verify(data, target if has_meaning else original.name, original.path or target)

    def __str__(self) -> str:
        had_mark_as_text = self._original.data is None and self._original.mark
        return "\ufeff" + self._state.text() if had_mark_as_text else self._state.text()

    def __bytes__(self) -> bytes:
        original, text = self._original, self._state.text()
        if original.data is not None and text == original.text:
            return original.data
        return original.mark + encode_like(text, original)


def _entry(mark: Mark) -> Entry:
    return Entry(mark.path, mark.raw, *mark.source.place(mark.start))


def encode_like(text: str, original: Source) -> bytes:
    """Encode the text in the original's encoding.

    Some code pages have two byte sequences for one character, so unchanged lines keep their bytes.
    """
    encoding, data = original.encoding, original.data
    if original.has_foreign_bytes:
        return text.encode(encoding, "surrogateescape")
    if data is None or original.mark + original.text.encode(encoding, "replace") == data:
        return encode(text, encoding)
    spellings = {line.decode(encoding, "replace"): line for line in data.splitlines(keepends=True)}
    lines = encode(text, encoding).splitlines(keepends=True)
    kept = b"".join(spellings.get(line.decode(encoding, "replace"), line) for line in lines)
    return kept if kept.decode(encoding, "replace") == text else b"".join(lines)
