"""The base of `Table` and `Items`, which are live views of a document's sections and lists.

A view holds no data. It knows its parent and its own name or position, and looks its value up in
the document each time. Once that value is replaced or removed, the view keeps a copy of it and can
no longer edit.
"""

import copy
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, ClassVar, Self
from weakref import WeakValueDictionary

from .._base.errors import WriteError, quote_path
from .._base.values import MISSING, KeyPath, LiveValue, clone, lookup
from .._kit.dump import plain
from .._schema import adapt_for_edit
from . import include_edits
from .draft import Draft
from .patch import Step
from .transaction import DocumentState


class View(LiveValue):
    """The base of `Table` and `Items`: one mapping or list of a document."""

    # The view of a dict, and that of a list. Each can hold the other, so neither module can
    # import both: each registers its own.
    _kinds: ClassVar[dict[type, type["View"]]] = {}

    def __init__(self, state: DocumentState, parent: "View | None" = None, step: Step = "") -> None:
        self._state = state
        self._parent = parent
        self._step = step
        self._children: WeakValueDictionary[Step, View] = WeakValueDictionary()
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
        return self._path

    def _is_folded(self) -> bool:
        """Tell whether it is a list for which the document has a single value, or none."""
        return False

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
        kind = self._kinds[dict if isinstance(value, dict) else list]
        view = self._children.get(step)
        if not isinstance(view, kind) or view._is_folded():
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
        return plain(value, path, adapt=partial(adapt_for_edit, self._state.dialect))

    def _is_own_view(self, step: Step, value: Any) -> bool:
        """Tell whether a value is the view of that very entry, as in `table[name] += items`."""
        return isinstance(value, View) and value._is_view_of(self, step)

    def _is_view_of(self, parent: "View", step: Step) -> bool:
        return self is parent._children.get(step)

    def __len__(self) -> int:
        return len(self._value)

    def __repr__(self) -> str:
        return repr(self._value)
