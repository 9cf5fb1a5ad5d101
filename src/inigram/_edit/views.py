"""A document's sections and lists, as mappings and sequences whose changes are edits."""

from collections.abc import Iterator, MutableMapping, MutableSequence
from contextlib import contextmanager, nullcontext
from typing import Any
from weakref import WeakValueDictionary

from .._base.errors import WriteError, quote_path
from .._base.values import MISSING, KeyPath, Values, clone, lookup
from .._kit.writing import plain
from .editor import Editor


class _View:
    """A live window on one path of a document."""

    def __init__(self, editor: Editor, path: KeyPath, views: "_Views") -> None:
        self._attached: Editor | None = editor
        self._path = path
        self._views = views
        self._last_value: Any = None

    @property
    def _editor(self) -> Editor:
        if self._attached is None:
            raise WriteError(f"{quote_path(self._path)} was replaced or removed; look it up again")
        return self._attached

    @property
    def _value(self) -> Any:
        if self._attached is None:
            return self._last_value
        value = lookup(self._attached.values, self._path)
        return self._empty() if value is MISSING else value

    @contextmanager
    def _replacing(self, *step: str | int) -> Iterator[None]:
        """As with a dict, whoever holds what is being replaced keeps it: `a, b = b, a` works."""
        path = (*self._path, *step)
        held = [v for at, v in self._views.items() if at[: len(path)] == path and v is not self]
        snapshots = [clone(view._value) for view in held]
        yield
        for view, snapshot in zip(held, snapshots, strict=True):
            view._attached, view._last_value = None, snapshot
            del self._views[view._path]

    def _set(self, step: str | int, value: Any) -> None:
        path = (*self._path, step)
        if isinstance(step, int):
            new = plain(value, path)
        else:
            new = plain({step: value}, self._path)[step]
        if not isinstance(lookup(self._value, (step,)), dict | list):
            self._editor.set(path, new)
        elif value is not self._views.get(path, MISSING):  # It is, after `table[name] += items`.
            with self._replacing(step):
                self._editor.set(path, new)

    def _empty(self) -> Any:
        return {}

    def _child(self, step: str | int) -> Any:
        value, path = self._value[step], (*self._path, step)
        if not isinstance(value, dict | list) or self._attached is None:
            return clone(value)
        kind = Table if isinstance(value, dict) else Items
        if type(view := self._views.get(path)) is not kind:
            view = self._views[path] = kind(self._attached, path, self._views)
        return view

    def __len__(self) -> int:
        return len(self._value)

    def __repr__(self) -> str:
        return repr(self._value)


_Views = WeakValueDictionary[KeyPath, _View]


class Table(_View, MutableMapping[str, Any]):
    """A section, declaration or hash of a `Document`. Changing it edits the document."""

    def __getitem__(self, name: str) -> Any:
        return self._child(name)

    def __setitem__(self, name: str, value: Any) -> None:
        self._set(name, value)

    def __delitem__(self, name: str) -> None:
        path = self._existing(name)
        with self._replacing(name) if isinstance(self._value[name], dict | list) else nullcontext():
            self._editor.delete(path)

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
        with self._replacing():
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
        with self._replacing(old):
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
            with self._replacing():
                self._editor.set(self._path, plain(items, self._path))
        else:
            self._set(range(len(self))[index], value)

    def __delitem__(self, index: int | slice) -> None:
        if isinstance(index, slice):
            doomed = range(len(self))[index]
            self[:] = [item for at, item in enumerate(self._value) if at not in doomed]
        else:
            with self._replacing():
                self._editor.delete((*self._path, range(len(self))[index]))

    def insert(self, index: int, value: Any) -> None:
        index = slice(index, None).indices(len(self))[0]
        with self._replacing() if index < len(self) else nullcontext():
            self._editor.insert(self._path, index, plain(value, (*self._path, index)))

    def __add__(self, more: list[Any]) -> list[Any]:
        return [*self[:], *more]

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
