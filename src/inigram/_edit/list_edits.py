"""Adding and deleting one item of a list, found by its value.

A file writes a list in one of three ways: as a key that repeats, in the dialect's own list
syntax, or as a single text with separators that only the file's owner splits. `add_value` and
`delete_value` edit the first two. `add_item` and `delete_item` take a separator, and edit all.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from .._base.errors import Error, WriteError, quote_path
from .._base.separators import Separator
from .._base.values import MISSING, KeyPath, Raw, as_text, lookup, same
from . import joined_lines
from .transaction import DocumentState
from .tree import Node
from .value_edits import delete_entry

# Returns a node's text with an item more or less, given the items that it has. None on failure.
_EditText = Callable[[Node, list[str]], str | None]


class Deletion(NamedTuple):
    """The outcome of `delete_item`."""

    was_found: bool
    leaves_reset: bool = False  # The key is empty now, which drops what earlier files have set.


def add_value(state: DocumentState, path: KeyPath, value: Any, *, unique: bool = False) -> None:
    """Append a value to a key's list. With `unique`, a value that is in effect is not added."""
    items = _as_list(lookup(state.values, path))
    if unique and _positions(_in_effect(state, items), value):
        return
    with state.transaction() as draft:
        draft.add(path, value)


def delete_value(
    state: DocumentState, path: KeyPath, value: Any, *, keep_key: bool = False
) -> bool:
    """Delete each line or list item that has this value. Return whether there was one.

    With `keep_key`, a key that loses all its values stays, empty.
    """
    items = _as_list(lookup(state.values, path))
    positions = _positions(items, value)
    if not positions:
        return False
    with state.transaction() as draft:
        if len(positions) == len(items):
            _delete_all(state, path, keep_key)
        else:
            for position in reversed(positions):
                draft.delete((*path, position))
    return True


def add_item(
    state: DocumentState, path: KeyPath, item: str, separator: str, *, unique: bool = True
) -> None:
    """Append an item to a separated list, unless the list has it.

    If the key repeats, its last line gets the item. If that line is a reset, a new line does.
    Without `unique`, a list that the dialect itself reads may get the item a second time.
    """
    if _is_native_list(state, path):
        add_value(state, path, item, unique=unique)
        return
    syntax = _separator(state, separator)
    edit_text = partial(joined_lines.with_item, item=item, separator=separator)
    spell = state.dialect._edit_rules().with_item
    if _respell(state, path, item, syntax, spell, edit_text) is not None:
        return
    texts = _texts(state, path)
    if any(syntax.has(text, item) for text in _in_effect(state, list(texts.values()))):
        return
    last_line, text = list(texts.items())[-1]
    is_empty_line = text == "" and lookup(state.values, path) is not MISSING
    with state.transaction() as draft:
        if is_empty_line and state.dialect.empty_resets:
            draft.add(path, syntax.with_item(text, item))
        else:
            _set_list(state, last_line, syntax, syntax.with_item(text, item), edit_text)


def delete_item(state: DocumentState, path: KeyPath, item: str, separator: str) -> Deletion:
    """Delete an item from a separated list, in every line of the key.

    A line that becomes empty is deleted if it would reset the key's other lines.
    """
    if _is_native_list(state, path):
        return Deletion(delete_value(state, path, item, keep_key=True))
    syntax = _separator(state, separator)
    edit_text = partial(joined_lines.without_item, item=item)
    spell = state.dialect._edit_rules().without_item
    has_changed = _respell(state, path, item, syntax, spell, edit_text)
    if has_changed is not None:
        return Deletion(has_changed)
    texts = _texts(state, path)
    lines = [line for line, text in texts.items() if syntax.has(text, item)]
    lines_left = len(texts)
    leaves_reset = False
    with state.transaction():
        for line in reversed(lines):
            rest = syntax.without_item(texts[line], item)
            is_reset = state.dialect.empty_resets and not rest
            if is_reset and lines_left > 1:
                delete_entry(state, line)
                lines_left -= 1
            else:
                _set_list(state, line, syntax, rest, edit_text)
                leaves_reset |= is_reset
    return Deletion(bool(lines), leaves_reset)


def _respell(
    state: DocumentState,
    path: KeyPath,
    item: str,
    separator: Separator,
    spell: Callable[[KeyPath, str, str, Separator], str | None],
    edit_text: _EditText,
) -> bool | None:
    """Let the dialect edit a list as it is written. Return whether it changed, or None if the
    dialect leaves that to the editor.
    """
    if not state.dialect.quotes_count:
        return None
    index = state.current_index()  # It has the earlier edits of an open transaction.
    index.refuse_locked(path)
    nodes = index.nodes(path)
    old = nodes[-1].body if nodes else ""
    new = spell(path, old, item, separator) if old else None
    if new is None:
        return None
    if new == old:
        return False
    value = as_text(lookup(state.values, path))
    is_joined = joined_lines.is_joined(nodes[-1], value)
    in_lines = edit_text(nodes[-1], separator.items(value)) if is_joined else None
    with state.transaction() as draft:
        draft.set(path, Raw(new))
        # The dialect's spelling is on one line. The old lines are kept if they can mean the same.
        if in_lines and _quotes(in_lines) == _quotes(old) and _needs_no_escapes(state, path, item):
            state.settle()
            _set_text(state, path, separator, in_lines, as_text(lookup(state.values, path)))
    return True


def _quotes(text: str) -> list[str]:
    return [character for character in text if character in "\"'"]


def _set_list(
    state: DocumentState,
    path: KeyPath,
    syntax: Separator,
    value: str,
    edit_text: _EditText,
) -> None:
    """Set a separated list. If it runs over joined lines, try `edit_text` on its text first."""
    old, nodes = lookup(state.values, path), state.index.nodes(path)
    if nodes and isinstance(old, str) and joined_lines.is_joined(nodes[-1], old):
        added = set(syntax.items(value)).difference(syntax.items(old))
        with state.by_itself():
            text = edit_text(state.index.nodes(path)[-1], syntax.items(old))
        is_plain = all(_needs_no_escapes(state, path, item) for item in added)
        if text is not None and is_plain and _set_text(state, path, syntax, text, value):
            return
    with state.transaction() as draft:
        draft.set(path, value)


def _set_text(
    state: DocumentState, path: KeyPath, syntax: Separator, text: str, value: str
) -> bool:
    """Write a list's text, if that reads as the items of `value`. Return whether it does."""
    with suppress(WriteError), state.by_itself() as draft:
        draft.set(path, Raw(text))
        state.settle()
        if syntax.items(as_text(lookup(state.values, path))) != syntax.items(value):
            raise WriteError("the edited text has other items")
        return True
    return False


def _needs_no_escapes(state: DocumentState, path: KeyPath, item: str) -> bool:
    return state.dialect.spell_value(path, item, "", state.dialect.style) == item


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _separator(state: DocumentState, text: str) -> Separator:
    is_escaped = state.dialect.from_elements([text]) == f"\\{text}{text}"
    return Separator(text, can_be_escaped=is_escaped)


def _delete_all(state: DocumentState, path: KeyPath, keep_key: bool) -> None:
    """Delete all of a key's values.

    A list in brackets stays, empty, since without it the program would take its default.
    """
    old = lookup(state.values, path)
    with state.transaction() as draft:
        if isinstance(old, list) and not state.dialect._lists_are_repeats:
            for position in reversed(range(len(old))):
                draft.delete((*path, position))
        elif keep_key and not state.dialect._has_blocks:
            draft.set(path, "")
        else:
            draft.delete(path)


def _in_effect(state: DocumentState, items: list[Any]) -> list[Any]:
    """Return the items from the last reset on, in a dialect where an empty value resets a list."""
    if state.dialect.empty_resets and "" in items[1:]:
        return items[len(items) - 1 - items[::-1].index("") :]
    return items


def _is_native_list(state: DocumentState, path: KeyPath) -> bool:
    """Whether the dialect itself reads the value as a list, or would with one more item."""
    dialect = state.dialect
    if isinstance(lookup(state.values, path), list):
        return not dialect._lists_are_repeats
    one, two = dialect.from_elements(["a"]), dialect.from_elements(["a", "b"])
    return dialect._edit_rules().growth(path) == "items" or (
        isinstance(two, list) and not isinstance(one, list)
    )


def _texts(state: DocumentState, path: KeyPath) -> dict[KeyPath, str]:
    """Return the text of each line of a key, by its path. Refuse a value that is not plain text."""
    reader = state.index.reader
    starts = [link.span[0] for link in reader.links if link.span and link.kind != "include"]
    spans = [node.mark.value for node in state.index.nodes(path) if node.mark]
    has_link = any(begin <= start < end for begin, end in spans for start in starts)
    if has_link or (spans and reader.is_computed(path)):
        message = "refers to something else, which a change of its items would lose"
        raise Error(f"{quote_path(path)} {message}; set all of it, with --raw")
    old = lookup(state.values, path)
    items = {(*path, at): item for at, item in enumerate(old)} if isinstance(old, list) else {}
    items = items or {path: old}
    if any(isinstance(item, dict | bytes) for item in items.values()):
        raise Error(f"{quote_path(path)} is no text, so it has no items")
    texts = {at: "" if item in (MISSING, None) else as_text(item) for at, item in items.items()}
    if state.guard:
        for at, text in texts.items():
            state.guard.verify_list(at, text)
    return texts


def _positions(items: list[Any], value: Any) -> list[int]:
    """Return the positions of the items that equal the value. A number equals its text."""
    loose = (int, float, bool)
    return [
        at for at, item in enumerate(items) if same(item, value, loose) or same(value, item, loose)
    ]
