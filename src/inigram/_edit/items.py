"""A list of a document, as a sequence whose changes are edits."""

from collections.abc import Callable, Iterable, Iterator, MutableSequence
from contextlib import contextmanager
from typing import Any

from .._base.errors import quote_path
from .._base.forms import with_form_of
from .._base.values import MISSING, Edited, KeyPath, clone, lookup, same
from .draft import Draft
from .instances import over_old_values
from .patch import Step
from .view import View


class Items(View, MutableSequence[Any]):
    """A list of a `Document`. Changing it edits the document.

    A file may have no way to write a list of one item, or of none. The document then has
    that item or an empty value in its place, and this view goes on being the list.
    """

    _remains: list[Any] | None = None  # The items, when there are fewer than two.

    def __getitem__(self, index: int | slice) -> Any:
        if isinstance(index, slice):
            return clone(self._value[index])
        return self._child(range(len(self))[index])

    def __setitem__(self, index: int | slice, value: Any) -> None:
        if isinstance(index, slice):
            items = clone(self._value)
            items[index] = value
            items = self._plain(items, self._path)
            with self._editing_items(self._children) as draft:
                draft.set(self._path, with_form_of(items, Edited(items)))
            return
        position = range(len(self))[index]
        if self._is_own_view(position, value):
            return
        with self._editing():
            value = over_old_values(self._state, value, self._path_to(position))
            new = self._plain(value, (*self._path, position))
            with self._editing_items([position]) as draft:
                draft.set((*self._path, position), new)

    def __delitem__(self, index: int | slice) -> None:
        if isinstance(index, slice):
            doomed = range(len(self))[index]
            self[:] = [item for at, item in enumerate(self._value) if at not in doomed]
            return
        position = range(len(self))[index]
        with self._editing_items(self._children) as draft:
            draft.delete((*self._path, position))

    def insert(self, index: int, value: Any) -> None:
        """Insert an item before a position."""
        position = slice(index, None).indices(len(self))[0]
        new = self._plain(value, (*self._path, position))
        with self._editing_items(self._children if position < len(self) else ()) as draft:
            draft.insert(self._path, position, new)

    def extend(self, values: Iterable[Any]) -> None:
        """Append several items as one edit: all of them are appended, or none."""
        with self._editing():
            super().extend(values)

    def __add__(self, more: list[Any]) -> list[Any]:
        return [*self[:], *more]

    def pop(self, index: int = -1) -> Any:
        """Remove an item, and return a plain copy of it."""
        value = clone(self._value[index])
        del self[index]
        return value

    def index(self, value: Any, start: int = 0, stop: int | None = None) -> int:
        """Return the position of the first equal item. If there is none, that is a `ValueError`."""
        items = self[:]
        for position in range(len(items))[start:stop]:
            if items[position] == value:
                return position
        raise ValueError(f"{quote_path(self._path)} has no item {value!r}")

    def reverse(self) -> None:
        """Reverse the order of the items."""
        self[:] = self._value[::-1]

    def sort(self, *, key: Callable[[Any], Any] | None = None, reverse: bool = False) -> None:
        """Sort the items, as `list.sort` does."""
        self[:] = sorted(self._value, key=key, reverse=reverse)

    def clear(self) -> None:
        """Remove all items."""
        del self[:]

    def __eq__(self, other: object) -> bool:
        return bool(self._value == (other._value if isinstance(other, Items) else other))

    __hash__ = None  # type: ignore[assignment]

    @property
    def _value(self) -> Any:
        value = self._live_value()
        if not self._is_folded():
            return value
        is_empty = value is MISSING or (not self._remains and value in ("", {}))
        return [] if is_empty else [value]

    @property
    def _path_of_edits(self) -> KeyPath:
        return (*self._path, 0)

    def _is_folded(self) -> bool:
        if self._last_value is not MISSING:
            return False
        value = self._live_value()
        if not isinstance(value, list):
            return True
        return bool(self._remains) and same(self._remains, [value])

    def _path_to(self, step: Step) -> KeyPath:
        return self._path if self._is_folded() else (*self._path, step)

    @contextmanager
    def _editing_items(self, replaced: Iterable[Step]) -> Iterator[Draft]:
        with self._editing(replaced) as draft:
            if self._is_folded():
                draft.make_list(self._path, self._value)
            yield draft
            items = lookup(self._state.values, self._path)
            draft.journal.set(self, _remains=clone(items) if len(items) < 2 else None)


View._kinds[list] = Items
