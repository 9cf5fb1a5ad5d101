"""A section of a document, as a mapping whose changes are edits."""

from collections.abc import Iterator, Mapping, MutableMapping
from contextlib import contextmanager
from functools import partial, reduce
from operator import getitem
from os import PathLike, fspath
from typing import Any

from .._base.errors import Error, quote, quote_path
from .._base.values import MISSING, Values, as_text, clone
from .._kit.dump import plain
from .._kit.format import Format
from .._kit.key_paths import MissingError
from .._kit.picking import Selection
from .._schema import adapt
from . import (
    copied_values,
    include_edits,
    line_edits,
    list_edits,
    merging,
    moving,
    picked_sections,
    value_edits,
)
from .instances import over_old_values
from .items import Items
from .meaning import Version
from .patch import Neighbour
from .separated_items import SeparatedItems
from .view import View


class Table(View, MutableMapping[str, Any]):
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
        dialect = self._state.dialect
        has_no_header = path == (dialect.top_section,)
        if default == {} and (has_no_header or dialect._edit_rules().vanishes_when_empty(path)):
            return self._view_of_missing(name)
        self[name] = default
        return self[name]

    def section(
        self, name: str, *, where: Mapping[str, str] | None = None, create: bool = False
    ) -> "Table":
        """Return a section or a block. Of those that repeat, `where` picks the one with its values.

        If there is none, that is a `KeyError`, unless `create` adds one with those values.
        """
        if where:
            with _as_key_error(name):
                if create and not self._select(name, where).matches():
                    with self._editing(self._single_section(name)):
                        picked_sections.find_or_add(self._state, self._select(name, where))
                path = self._select(name, where).one()
            found = reduce(getitem, path[len(self._path) :], self)
        else:
            found = self.setdefault(name, {}) if create else self[name]
        if not isinstance(found, Table):
            raise TypeError(f"{quote_path((*self._path, name))} is not a single section")
        return found

    def split(self, name: str, separator: str) -> Items:
        """Return the items of a value such as `a, b`, as a list whose changes are edits.

        A separator of " " stands for any whitespace. A missing key has no items.
        """
        if (inner := self._inner(name)) is not None:
            return inner.split(name, separator)
        if not separator:
            raise ValueError('the separator is empty; " " stands for any whitespace')
        if isinstance(self._value.get(self._find(name)), dict):
            raise TypeError(f"{quote_path((*self._path, name))} is a section, so it has no items")
        if self._is_include(name):
            raise TypeError(f"{quote_path((*self._path, name))} is an include, so it has no items")
        if not self._path:
            self._refuse_top_level_key(name)
        return SeparatedItems(self._state, self, self._find(name), separator)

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

    def merge(
        self,
        other: Mapping[str, Any],
        base: Mapping[str, Any] | None = None,
        missing: bool = False,
        prune: bool = False,
    ) -> None:
        """Set a mapping's values key by key, in its sections too, as one edit. The rest stays.

        The values of a document or a table in the same dialect are copied as they are written.

        base: make only the changes from this mapping to `other`, deletions included. If this table
            has changed the same value in another way, a `WriteError` with the code "conflict" is
            raised. Its `conflicts` each have a `path`, and the three `values`.
        missing: add only the keys and sections that are absent, with their comments.
        prune: also delete those that `other` lacks.
        """
        if base is not None and (missing or prune):
            raise ValueError("merge() takes either base, or missing and prune")
        if base is not None or missing or prune:
            from .merging_versions import merge_versions

            theirs = version_of(other, self._state.dialect)
            old = None if base is None else version_of(base, self._state.dialect)
            with self._editing():
                merge_versions(self._state, self._path, theirs, old, missing, prune)
            return
        with self._editing():
            new = self._plain(over_old_values(self._state, other, self._path), self._path)
            if not isinstance(new, dict):
                raise TypeError(f"merge() takes a mapping, not {type(other).__name__}")
            if isinstance(other, Table) and other._last_value is MISSING:
                theirs = version_of(other, self._state.dialect)
                copied_values.merge_file(self._state, theirs, new, target=self._path)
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

    def disable(
        self, name: str, value: str | None = None, *, where: Mapping[str, str] | None = None
    ) -> None:
        """Comment a key or a section out. With `value`, only the lines that have it.

        `where` picks one of the sections that repeat, as in `section`.
        """
        if (inner := self._inner(name)) is not None:
            return inner.disable(name, value, where=where)
        name = self._find(name)
        if where:
            with self._editing([name]), _as_key_error(name):
                picked_sections.disable(self._state, self._select(name, where), value)
            return
        edits = include_edits if self._is_include(name) else line_edits
        with self._editing([name]):
            if not edits.disable(self._state, (*self._path, name), value):
                raise KeyError(name)

    def enable(
        self,
        name: str,
        value: str | None = None,
        *,
        all: bool = False,
        where: Mapping[str, str] | None = None,
    ) -> None:
        """Comment a key or a section back in.

        If several comments have it, name a key by its `value` and a section by `where`, or take
        `all`.
        """
        if (inner := self._inner(name)) is not None:
            return inner.enable(name, value, all=all, where=where)
        if where:
            with self._editing([self._find(name)]), _as_key_error(name):
                picked_sections.enable(self._state, self._select(name, where), value, all)
            return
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

    def _refuse_top_level_key(self, name: str) -> None:
        """Raise `TypeError` if the dialect has keys only in sections, and say where to look."""
        dialect = self._state.dialect
        top = dialect.top_section
        if dialect._has_blocks and top is None:
            return
        is_in_top = top is not None and (not dialect.has_sections or name in self.get(top, {}))
        section = quote(str(top)) if is_in_top else "NAME"
        raise TypeError(
            f"{dialect.name} has keys only in sections; "
            f"use section({section}).split({quote(name)}, ...)"
        )

    def _neighbour(self, method: str, before: str | None, after: str | None) -> Neighbour:
        if (before is None) == (after is None):
            raise TypeError(f"{method}() takes either before or after")
        name = self._existing(str(after if before is None else before))
        return Neighbour((*self._path, name), is_after=before is None)

    def _find(self, name: str) -> str:
        found: str = self._state.spelling(self._path, name)
        return found

    def _single_section(self, name: str) -> list[str]:
        """Return the name if it finds one section, which it will not once another is added."""
        name = self._find(name)
        return [name] if isinstance(self._children.get(name), Table) else []

    def _select(self, name: str, where: Mapping[str, str]) -> Selection:
        conditions = [(key, as_text(value)) for key, value in where.items()]
        selection = picked_sections.select(self._state, [*map(str, self._path), name], conditions)
        if selection.inner_names:
            raise Error(f"{quote_path((*self._path, name))} is no section that repeats")
        return selection

    def _is_include(self, name: str) -> bool:
        return include_edits.is_include(self._state, (*self._path, self._find(name)))

    def _existing(self, name: str) -> str:
        found = self._find(name)
        if found not in self._value:
            raise KeyError(name)
        return found


def version_of(mapping: Mapping[str, Any], dialect: Format | None = None) -> Version:
    """Return a table, or a plain mapping, as one side of a comparison."""
    if isinstance(mapping, Table) and mapping._last_value is MISSING:
        index = mapping._state.current_index()
        return Version(clone(mapping._state.values), index, mapping._path)
    values = plain(mapping, (), adapt=partial(adapt, dialect)) if dialect else _unviewed(mapping)
    if not isinstance(values, dict):
        raise TypeError(f"expected a document or a mapping, not {type(mapping).__name__}")
    return Version(values)


def _unviewed(value: Any) -> Any:
    if isinstance(value, SeparatedItems):
        return value._current()
    if isinstance(value, Mapping):
        return {name: _unviewed(item) for name, item in value.items()}
    return [*map(_unviewed, value)] if isinstance(value, list | tuple | Items) else value


View._kinds[dict] = Table


@contextmanager
def _as_key_error(name: str) -> Iterator[None]:
    """Report a missing section as a mapping does."""
    try:
        yield
    except MissingError as error:
        raise KeyError(name) from error
