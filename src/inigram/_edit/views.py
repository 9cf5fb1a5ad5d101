"""A document's sections and lists, as mappings and sequences whose changes are edits.

A view holds no data. It knows its parent and its own name or position, and looks its value up in
the document each time. Once that value is replaced or removed, the view keeps a copy of it and can
no longer edit.
"""

import copy
from collections.abc import Iterable, Iterator, Mapping, MutableMapping, MutableSequence
from contextlib import contextmanager
from functools import partial
from os import PathLike, fspath
from typing import Any, Self
from weakref import WeakValueDictionary

from .._base.errors import WriteError, quote_path
from .._base.forms import with_form_of
from .._base.values import MISSING, Edited, KeyPath, LiveValue, Values, clone, lookup, same
from .._kit.dump import plain
from .._schema import adapt
from . import copied_values, include_edits, line_edits, list_edits, merging, moving, value_edits
from .draft import Draft
from .instances import over_old_values
from .patch import Neighbour, Step
from .transaction import DocumentState


class _View(LiveValue):
    """The base of `Table` and `Items`: one mapping or list of a document."""

    def __init__(
        self, state: DocumentState, parent: "_View | None" = None, step: Step = ""
    ) -> None:
        self._state = state
        self._parent = parent
        self._step = step
        self._children: WeakValueDictionary[Step, _View] = WeakValueDictionary()
        self._last_value: Any = MISSING  # Once it has been replaced or removed.

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        twin = copy.copy(self)
        twin._state = copy.deepcopy(self._state, memo)
        twin._parent = copy.deepcopy(self._parent, memo)
        twin._children = WeakValueDictionary()
        return twin

    @property
    def _path(self) -> KeyPath:
        return self._parent._path_to(self._step) if self._parent is not None else ()

    @property
    def _value(self) -> Any:
        raise NotImplementedError

    @property
    def _path_of_edits(self) -> KeyPath:
        """Its path, which ends with a position if its edits go by positions."""
        return (*self._path, 0) if isinstance(self, Items) else self._path

    def _path_to(self, step: Step) -> KeyPath:
        path = self._path
        return (*path, self._state.spelling(path, step))

    def _current(self) -> Any:
        """Return the value, with the spellings that it remembers brought up to date."""
        if self._state.dialect._edit_rules().keeps_forms and not self._state.in_transaction:
            self._state.traced()
        return self._value

    def _live_value(self) -> Any:
        if self._last_value is not MISSING:
            return self._last_value
        return lookup(self._state.values, self._path)

    def _child(self, step: Step) -> Any:
        value = self._value[step]
        if not isinstance(value, dict | list) or self._last_value is not MISSING:
            return clone(value)
        kind = Table if isinstance(value, dict) else Items
        view = self._children.get(step)
        if type(view) is not kind or (isinstance(view, Items) and view._is_folded()):
            view = self._children[step] = kind(self._state, self, step)
            self._state.after_undo(view._detach_if_gone)
        return view

    def _detach_if_gone(self) -> None:
        """Detach the view if an undo has removed its value."""
        if self._live_value() is MISSING and self._parent is not None:
            self._last_value = self._value
            self._parent._children.pop(self._step, None)

    @contextmanager
    def _editing(self, replaced: Iterable[Step] = ()) -> Iterator[Draft]:
        """Open a transaction, and detach the views of the entries that it will replace.

        As with a dict, whoever holds a replaced value keeps it, so that `a, b = b, a` works.
        """
        if self._last_value is not MISSING:
            raise WriteError(f"{quote_path(self._path)} was replaced or removed; look it up again")
        replaced = list(replaced)
        # An edit of the top level is of the one section that it replaces, if there is just one.
        subject = self._path_of_edits or (tuple(replaced) if len(replaced) == 1 else ())
        with include_edits.unfollowed(self._state, subject), self._state.transaction() as draft:
            for step in replaced:
                if step in self._children:
                    draft.journal.pop(self._children, step)._detach(draft)
            yield draft

    def _detach(self, draft: Draft) -> None:
        for child in list(self._children.values()):
            child._detach(draft)
        draft.journal.set(self, _last_value=clone(self._value))

    def _plain(self, value: Any, path: KeyPath) -> Any:
        return plain(value, path, adapt=partial(adapt, self._state.dialect))

    def _is_own_view(self, step: Step, value: Any) -> bool:
        """Tell whether a value is the view of that very entry, as in `table[name] += items`."""
        return isinstance(value, _View) and value is self._children.get(step)

    def __len__(self) -> int:
        return len(self._value)

    def __repr__(self) -> str:
        return repr(self._value)


class Table(_View, MutableMapping[str, Any]):
    """A section, declaration or hash of a `Document`. Changing it edits the document."""

    def __getitem__(self, name: str) -> Any:
        if (inner := self._inner(name)) is not None:
            return inner[name]
        found = self._find(name)
        if found not in self._value and self._state.is_implied(self._path, name):
            return self
        return self._child(found)

    def __contains__(self, name: Any) -> bool:
        if (inner := self._inner(name)) is not None:
            return name in inner
        return self._find(name) in self._value

    def __setitem__(self, name: str, value: Any) -> None:
        if (inner := self._inner(name)) is not None:
            inner[name] = value
            return
        name = self._find(name)
        if self._is_own_view(name, value):
            return
        with self._editing():
            value = over_old_values(self._state, value, (*self._path, name))
            new = self._plain({name: value}, self._path)[name]
            with self._editing([name]):
                value_edits.assign(self._state, (*self._path, name), new)

    def __delitem__(self, name: str) -> None:
        if (inner := self._inner(name)) is not None:
            del inner[name]
            return
        if self._is_include(name):
            with self._editing():
                if not include_edits.delete(self._state, (*self._path, name)):
                    raise KeyError(name)
            return
        if not self._state.has_empty_section((*self._path, name)):
            name = self._existing(name)
        with self._editing([name]):
            value_edits.delete_entry(self._state, (*self._path, name))

    def __iter__(self) -> Iterator[str]:
        return iter(list(self._value))

    def pop(self, name: str, default: Any = MISSING) -> Any:
        """Remove an entry, and return a plain copy of its value."""
        if (inner := self._inner(name)) is not None:
            return inner.pop(name, default)
        if name not in self and default is not MISSING:
            return default
        value = clone(self._value[self._existing(name)])
        del self[name]
        return value

    def popitem(self) -> tuple[str, Any]:
        """Remove the last entry, and return its name and a plain copy of its value."""
        if not self._value:
            raise KeyError("the table is empty")
        name = next(reversed(self._value))
        return name, self.pop(name)

    def clear(self) -> None:
        """Delete every entry, as one edit. What is inherited stays."""
        if self._value:
            with self._editing(self._children) as draft:
                draft.clear(self._path)

    def update(self, other: Any = (), /, **kwds: Any) -> None:
        """Set several entries as one edit: all of them are set, or none."""
        with self._editing():
            super().update(other, **kwds)

    def setdefault(self, name: str, default: Any = None) -> Any:
        """Set an entry if it is missing, and return it. Changing the result edits the document."""
        if name in self or self._state.is_implied(self._path, name):
            return self[name]
        path = self._state.path_to(self._path, name)
        if default == {} and self._state.dialect._edit_rules().vanishes_when_empty(path):
            return self._view_of_missing(name)
        self[name] = default
        return self[name]

    def add(self, name: str, value: Any) -> None:
        """Add one more line of a key that repeats, one more item to a list, or an include."""
        if (inner := self._inner(name)) is not None:
            return inner.add(name, value)
        if isinstance(value, str | PathLike) and self._is_include(name):
            with self._editing():
                include_edits.add(self._state, (*self._path, name), fspath(value))
            return
        name = self._find(name)
        new = self._plain({name: value}, self._path)[name]
        view = self._children.get(name)
        if isinstance(view, Items) and view._is_folded():
            view.append(new)
            return
        # A section that becomes the first of several is no longer what the name finds.
        with self._editing([name] if isinstance(view, Table) else []) as draft:
            draft.add((*self._path, name), new)

    def remove(self, name: str, value: Any) -> None:
        """Undo `add`: delete each line, item or include of this name that has the value."""
        if (inner := self._inner(name)) is not None:
            return inner.remove(name, value)
        name = self._find(name)
        with self._editing([name]):
            path = (*self._path, name)
            if self._is_include(name):
                was_found = include_edits.delete(self._state, path, fspath(value))
            else:
                was_found = name in self and list_edits.delete_value(self._state, path, value)
            if not was_found:
                raise KeyError(name)

    def rename(self, old: str, new: str) -> None:
        """Rename a key or a section. It keeps its place and its comment."""
        if (inner := self._inner(old)) is not None:
            return inner.rename(old, new)
        plain({new: None}, self._path)
        old = self._existing(old)
        with self._editing([old]):
            value_edits.rename_entry(self._state, (*self._path, old), new)

    def move(self, name: str, *, before: str | None = None, after: str | None = None) -> None:
        """Put a key or a section `before` or `after` another. Its comment goes with it."""
        if (inner := self._inner(name)) is not None:
            return inner.move(name, before=before, after=after)
        neighbour = self._neighbour("move", before, after)
        with self._editing():
            moving.move(self._state, (*self._path, self._existing(name)), neighbour)

    def insert(
        self, name: str, value: Any, *, before: str | None = None, after: str | None = None
    ) -> None:
        """Put a new key or section `before` or `after` another. Give exactly one of the two."""
        if (inner := self._inner(name)) is not None:
            return inner.insert(name, value, before=before, after=after)
        neighbour = self._neighbour("insert", before, after)
        if isinstance(value, str | PathLike) and self._is_include(name):
            with self._editing():
                include_edits.insert(self._state, (*self._path, name), fspath(value), *neighbour)
            return
        name = self._find(name)
        new = self._plain({name: value}, self._path)[name]
        with self._editing():
            line_edits.insert(self._state, (*self._path, name), new, neighbour)

    def merge(self, other: Mapping[str, Any]) -> None:
        """Set a mapping's values key by key, in its sections too, as one edit. The rest stays.

        The values of a document or a table in the same dialect are copied as they are written.
        """
        with self._editing():
            new = self._plain(over_old_values(self._state, other, self._path), self._path)
            if not isinstance(new, dict):
                raise TypeError(f"merge() takes a mapping, not {type(other).__name__}")
            if isinstance(other, Table) and other._last_value is MISSING:
                index = other._state.current_index()
                copied_values.merge_file(
                    self._state, index, new, source=other._path, target=self._path
                )
            else:
                merging.merge(self._state, new, self._path)

    def comment(self, name: str) -> str | None:
        """Return the comment lines right above a key or a section, without their marks."""
        if (inner := self._inner(name)) is not None:
            return inner.comment(name)
        return line_edits.read_comment(self._state, (*self._path, self._existing(name)))

    def set_comment(self, name: str, text: str | None) -> None:
        """Replace the comment lines right above a key or a section. None removes them."""
        if (inner := self._inner(name)) is not None:
            return inner.set_comment(name, text)
        with self._editing():
            line_edits.set_comment(self._state, (*self._path, self._existing(name)), text)

    def disable(self, name: str, value: str | None = None) -> None:
        """Comment a key or a section out. With `value`, only the lines that have it."""
        if (inner := self._inner(name)) is not None:
            return inner.disable(name, value)
        name = self._find(name)
        edits = include_edits if self._is_include(name) else line_edits
        with self._editing([name]):
            if not edits.disable(self._state, (*self._path, name), value):
                raise KeyError(name)

    def enable(self, name: str, value: str | None = None, *, all: bool = False) -> None:
        """Comment a key or a section back in.

        If several comments have it, name one by its `value`, or take `all`.
        """
        if (inner := self._inner(name)) is not None:
            return inner.enable(name, value, all=all)
        edits = include_edits if self._is_include(name) else line_edits
        with self._editing(), include_edits.unfollowed(self._state, (*self._path, name)):
            if not edits.enable(self._state, (*self._path, self._find(name)), value, all):
                raise KeyError(name)

    def to_dict(self) -> Values:
        """Return a copy that is made of plain dicts and lists."""
        values: Values = clone(self._current())
        return values

    @property
    def _value(self) -> Any:
        value = self._live_value()
        return value if isinstance(value, dict) else {}

    def _inner(self, name: str) -> "Table | None":
        """Return the table that the name belongs to, if an optional name stands before that."""
        if len(self._value) != 1 or self._last_value is not MISSING:
            return None
        path = self._path
        holder = self._state.holder_of(path, name)
        return None if holder == path else self._child(holder[-1])

    def _view_of_missing(self, name: str) -> "Table":
        """Return an empty table, which enters the document with its first entry."""
        if (inner := self._inner(name)) is not None:
            return inner._view_of_missing(name)
        with self._editing():  # It raises if this table is no longer in the document.
            view = self._children.get(name)
            if not isinstance(view, Table):
                view = self._children[name] = Table(self._state, self, name)
        return view

    def _neighbour(self, method: str, before: str | None, after: str | None) -> Neighbour:
        if (before is None) == (after is None):
            raise TypeError(f"{method}() takes either before or after")
        name = self._existing(str(after if before is None else before))
        return Neighbour((*self._path, name), is_after=before is None)

    def _find(self, name: str) -> str:
        found: str = self._state.spelling(self._path, name)
        return found

    def _is_include(self, name: str) -> bool:
        return include_edits.is_include(self._state, (*self._path, self._find(name)))

    def _existing(self, name: str) -> str:
        found = self._find(name)
        if found not in self._value:
            raise KeyError(name)
        return found


class Items(_View, MutableSequence[Any]):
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

    def reverse(self) -> None:
        """Reverse the order of the items."""
        self[:] = self._value[::-1]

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

    def _is_folded(self) -> bool:
        """Tell whether the document has a single value, or none, in the place of this list."""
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
