"""The items of a value such as `a, b`, as a sequence whose changes are edits."""

from collections.abc import Iterable, Iterator
from typing import Any

from .._base.values import MISSING, KeyPath, clone, lookup
from . import list_edits
from .items import Items
from .patch import Step
from .transaction import DocumentState
from .view import View


class SeparatedItems(Items):
    """What `Table.split` returns: the items that a key of a table has at any moment.

    Each change is made to a plain list, and `list_edits` then gives the key those items.
    """

    _parent: View

    def __init__(self, state: DocumentState, table: View, name: str, separator: str) -> None:
        super().__init__(state, table, name)
        self._separator = separator

    def __getitem__(self, index: int | slice) -> Any:
        return self._value[index]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._value)

    def __setitem__(self, index: int | slice, value: Any) -> None:
        items = self._value
        items[index] = value
        self._set(items)

    def __delitem__(self, index: int | slice) -> None:
        items = self._value
        del items[index]
        self._set(items)

    def insert(self, index: int, value: Any) -> None:
        """Insert an item before a position."""
        self[index:index] = [value]

    def extend(self, values: Iterable[Any]) -> None:
        """Append several items as one edit: all of them are appended, or none."""
        self._set([*self, *values])

    def _current(self) -> Any:
        """Return what assigning the view writes: one separated list, not a key for each item."""
        value = lookup(self._parent._value, self._path[-1:])
        return list_edits.as_one_value(self._state, self._path, value, self._value, self._separator)

    def _is_view_of(self, parent: View, step: Step) -> bool:
        is_live = self._parent._last_value is MISSING and parent._last_value is MISSING
        return is_live and self._state is parent._state and self._path == parent._path_to(step)

    @property
    def _value(self) -> list[Any]:
        path = self._path
        if self._parent._last_value is MISSING:
            return list_edits.read_items(self._state, path, self._separator)
        value = clone(lookup(self._parent._value, path[-1:]))
        return list_edits.items_in(self._state, path, value, self._separator)

    @property
    def _path_of_edits(self) -> KeyPath:
        return self._path

    def _set(self, items: list[Any]) -> None:
        path = self._path
        items = self._plain(items, path)
        # The key's lines may come and go, so a view of them as a list is out of date afterwards.
        with self._parent._editing(path[-1:]), self._editing():
            list_edits.set_items(self._state, path, items, self._separator)
