"""Copying the values of one file into another.

Within one dialect a value keeps its text, as a `Copied`, since spelling can carry meaning: PHP's
`${HOME}` is a variable, BIND's `"none"` is not `none`, and `0644` says more than `420`.
"""

from typing import Any

from .._base.errors import WriteError
from .._base.forms import with_form_of
from .._base.items import align
from .._base.source import unify_line_ends
from .._base.values import Copied, Edited, KeyPath, Values, list_like, lookup, same
from .meaning import Version
from .merging import FindPath, merge
from .path_index import PathIndex
from .placing_additions import placing_additions
from .transaction import DocumentState


def as_written(index: PathIndex, values: Values) -> Values:
    """Return a file's values as their text, for a new file of the same dialect."""
    written: Values = _Copier(index).as_written((), values)
    return written


def merge_whole_file(state: DocumentState, other: Version, find_path: FindPath) -> None:
    """Merge all of another file into the top level."""
    merge_file(state, other, other.values, find_path=find_path)


def merge_file(
    state: DocumentState,
    other: Version,
    values: Values,
    *,
    target: KeyPath = (),
    find_path: FindPath | None = None,
) -> None:
    """Merge another file's values, which are those at its path, into the path `target`."""
    assert other.index
    with placing_additions(state, target, other, may_refuse=False):
        _merge_values(state, other.index, values, other.path, target, find_path)


def _merge_values(
    state: DocumentState,
    index: PathIndex,
    values: Values,
    source: KeyPath,
    target: KeyPath,
    find_path: FindPath | None,
) -> None:
    values = _without_inherited(index, source, values)
    # A macro of either file would make the same text mean something else.
    has_macros = index.reader.reserved or state.index.reader.reserved
    if index.dialect != state.dialect or has_macros:
        merge(state, _with_top_of(state, index, source, values), target, find_path=find_path)
        return
    try:
        with state.by_itself():
            written = _Copier(index).as_change(source, values, state, target)
            merge(state, written, target, find_path=find_path)
    except WriteError:
        if index.dialect._copies_value_text:
            raise
        # A text may not fit here: its reference may lead nowhere, or its lines need more indent.
        merge(state, values, target, find_path=find_path)
        if index.reader.computed:
            state.warn("references were merged as their values, since their text does not fit here")


def _with_top_of(state: DocumentState, index: PathIndex, source: KeyPath, values: Values) -> Values:
    """Give the top section of another dialect's file the name that it has in the document."""
    top, target_top = index.dialect.top_section, state.dialect.top_section
    if source or target_top is None:
        return values
    return {target_top if name == top else name: value for name, value in values.items()}


def _without_inherited(index: PathIndex, path: KeyPath, value: Any) -> Any:
    """Leave out the keys that a section inherits, since their own section is merged too."""
    has_lines = not path or index.has_parts(path)
    if not isinstance(value, dict) or index.dialect._has_blocks or not has_lines:
        return value
    names = [name for name in value if not index.is_inherited((*path, name))]
    return {name: _without_inherited(index, (*path, name), value[name]) for name in names}


class _Copier:
    """Replaces the values of one file by their text."""

    def __init__(self, index: PathIndex) -> None:
        self.index = index
        self.keeps_forms = index.dialect._edit_rules().keeps_forms

    def as_written(self, path: KeyPath, value: Any) -> Any:
        """Return the value with each part that has a text of its own replaced by that text."""
        if isinstance(value, dict | list) and self.keeps_forms:
            return value  # It remembers the spelling of its parts.
        if text := _text(self.index, path):
            return Copied(text, value)
        if isinstance(value, dict):
            return {name: self.as_written((*path, name), item) for name, item in value.items()}
        if isinstance(value, list):
            items = [self.as_written((*path, at), item) for at, item in enumerate(value)]
            return list_like(value, items)
        return value

    def as_change(
        self, path: KeyPath, value: Any, state: DocumentState, target: KeyPath | None
    ) -> Any:
        """Return what to set so that the document's value at `target` means what this one does.

        What the document has already stays a plain value, so that its text is left alone.
        `target` is None for a list item that replaces none.
        """
        if target is None:
            return self.as_written(path, value)
        old = lookup(state.values, target)
        if isinstance(value, dict) and isinstance(old, dict):
            entries = {}
            for name, item in value.items():
                inner = state.path_to(target, name)
                entries[name] = self.as_change((*path, name), item, state, inner)
            return with_form_of(value, entries)
        if isinstance(value, list) and isinstance(old, list) and self.index.has_parts(path):
            return self._list_as_change(path, value, state, target)
        if same(value, old) and not self._text_matters(path, state, target):
            return value
        return self.as_written(path, value)

    def _list_as_change(
        self, path: KeyPath, items: list[Any], state: DocumentState, target: KeyPath
    ) -> list[Any]:
        old = lookup(state.values, target)
        origins = align([*map(repr, old)], [*map(repr, items)])
        targets = [None if origin is None else (*target, origin) for origin in origins]
        new = [
            self.as_change((*path, at), item, state, targets[at]) for at, item in enumerate(items)
        ]
        if same(new, old):
            return items
        # If only spellings differ, the list is edited item by item, and not written anew.
        changed: list[Any] = list_like(items, Edited(new) if same(items, old) else new)
        return changed

    def _text_matters(self, path: KeyPath, state: DocumentState, target: KeyPath) -> bool:
        """Tell whether an equal value must still be copied, because its text means more."""
        text, old_text = _text(self.index, path), _text(state.index, target)
        if not text or not old_text or text == old_text:
            return False
        return state.dialect.quotes_count or self.index.is_computed(path)


def _text(index: PathIndex, path: KeyPath) -> str:
    """Return the text of the entry that gives a value, or "" if no single one does."""
    index.refuse_locked(path)
    nodes = index.nodes(path)
    if not nodes or index.has_parts(path) or path in index.included:
        return ""
    is_named = bool(nodes[-1].names) or isinstance(path[-1], int)
    return unify_line_ends(nodes[-1].body) if is_named else ""
