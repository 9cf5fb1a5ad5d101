"""Adding and deleting one item of a list, found by its value, and setting all its items.

A file writes a list in one of three ways: as a key that repeats, in the dialect's own list
syntax, or as a single text with separators that only the file's owner splits. `add_value` and
`delete_value` edit the first two. The other functions take a separator, and edit all.
"""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from .._base.errors import WriteError, quote, quote_path
from .._base.items import align_in_place
from .._base.separators import Separator
from .._base.values import MISSING, Edited, KeyPath, Raw, as_text, clone, lookup, same
from . import check_nearby, joined_lines, list_comments
from .transaction import DocumentState
from .tree import Node
from .value_edits import delete_entry

# Returns a node's text with an item more or less, given the items that it has. None on failure.
_EditText = Callable[[Node, list[str]], str | None]

RESET_WARNING = (
    "the value is empty now, which also resets what other files have set; "
    "to avoid that, delete the key"
)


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
    spell = partial(state.dialect._edit_rules().with_item, path, item=item, separator=syntax)
    if _respell(state, path, [item], syntax, spell, edit_text) is not None:
        return
    texts = _texts(state, path)
    value = lookup(state.values, path)
    counted = _counted(state, path, value, texts)
    last_line, text = list(texts.items())[-1]
    with state.transaction() as draft:
        if not any(syntax.has(text, item) for text in counted.values()):
            new = syntax.with_item(text, item)
            if text == "" and value is not MISSING and state.dialect.empty_resets:
                draft.add(path, new)
                return
            list_comments.warn_of_harm(state, path, syntax, text, new)
            _set_list(state, last_line, syntax, new, edit_text)
            counted[last_line] = new
        _warn_if_overridden(state, path, item, [syntax.items(text) for text in counted.values()])


def _warn_if_overridden(
    state: DocumentState, path: KeyPath, item: str, lines: list[list[str]]
) -> None:
    """Warn if a program that takes only one of a key's lines would not see the item."""
    which, items = ("last", lines[-1]) if state.dialect.last_counts else ("first", lines[0])
    if item in items:
        return
    if state.dialect._edit_rules().counted_lines(path, lookup(state.values, path)) == "unknown":
        state.warn(
            f"{quote_path(path)} has several lines, and {quote(item)} is not in the {which}, "
            "which may be the only one that counts"
        )


def delete_item(state: DocumentState, path: KeyPath, item: str, separator: str) -> Deletion:
    """Delete an item from a separated list, in every line of the key.

    A line that becomes empty is deleted if it would reset the key's other lines.
    """
    if _is_native_list(state, path):
        return Deletion(delete_value(state, path, item, keep_key=True))
    syntax = _separator(state, separator)
    edit_text = partial(joined_lines.without_item, item=item)
    spell = partial(state.dialect._edit_rules().without_item, path, item=item, separator=syntax)
    has_changed = _respell(state, path, [item], syntax, spell, edit_text)
    if has_changed is not None:
        return Deletion(has_changed)
    texts = _texts(state, path)
    changes = {
        line: (syntax.without_item(text, item), edit_text)
        for line, text in texts.items()
        if syntax.has(text, item)
    }
    with state.transaction():
        for line, (new, _) in changes.items():
            list_comments.warn_of_harm(state, path, syntax, texts[line], new)
        return Deletion(bool(changes), _set_lines(state, changes, syntax, len(texts)))


def read_items(state: DocumentState, path: KeyPath, separator: str) -> list[Any]:
    """Return the items of a separated list that are in effect, from all lines of its key."""
    value = lookup(state.values, path)
    if state.dialect.quotes_count and value is not MISSING:
        index = state.current_index()
        nodes = index.nodes(path)
        written = nodes[-1].body if nodes else ""
        rules, syntax = state.dialect._edit_rules(), _separator(state, separator)
        if written and (items := rules.items_of(written, syntax)) is not None:
            index.refuse_locked(path)  # Its last line may be only a part of it.
            return items
    return items_in(state, path, clone(value), separator)


def items_in(state: DocumentState, path: KeyPath, value: Any, separator: str) -> list[Any]:
    """Return the items in effect of a value that the key at this path has, or once had."""
    if _is_native(state, path, value):
        return [] if value in (MISSING, None, "", {}) else _as_list(value)
    syntax = _separator(state, separator)
    texts = _counted(state, path, value, _line_texts(state, path, value))
    return [item for text in texts.values() for item in syntax.items(text)]


def as_one_value(
    state: DocumentState, path: KeyPath, value: Any, items: list[Any], separator: str
) -> Any:
    """Return the items of a key's value as a value for any key, with the spacing that they have."""
    if _is_native(state, path, value):
        return items
    syntax = _separator(state, separator)
    *_, last = _line_texts(state, path, value).values()
    # A shell array's text has more than items and separators.
    return syntax.with_items(last if set(syntax.items(last)) <= set(items) else "", items)


def set_items(state: DocumentState, path: KeyPath, items: list[Any], separator: str) -> None:
    """Give a separated list these items, and change as little of its text as will do.

    Appending new items is as `add_item` does it, and dropping one is as `delete_item` does it.
    """
    is_native = _is_native_list(state, path)
    if not is_native:
        items = [_as_item(path, item) for item in items]
    old = read_items(state, path, separator)
    added, gone = items[len(old) :], [item for item in old if item not in items]
    are_new = is_native or len(set(added).difference(old)) == len(added)
    leaves_reset = False
    with state.transaction():
        if same(items[: len(old)], old) and are_new:
            for item in added:
                add_item(state, path, item, separator, unique=False)
        elif is_native:
            _set_native_items(state, path, old, items)
        elif gone and items == [item for item in old if item != gone[0]]:
            leaves_reset = delete_item(state, path, gone[0], separator).leaves_reset
        else:
            if not old:  # The key may need a new line.
                add_item(state, path, items[0], separator)
            leaves_reset = _rewrite_items(state, path, items, _separator(state, separator))
        if leaves_reset:
            state.warn(f"{quote_path(path)}: {RESET_WARNING}")


def _as_item(path: KeyPath, item: Any) -> str:
    if not isinstance(item, str | int | float):
        kind = type(item).__name__
        raise WriteError(f"{quote_path(path)}: an item of a separated list is text, not {kind}")
    return as_text(item)


def _set_native_items(state: DocumentState, path: KeyPath, old: list[Any], new: list[Any]) -> None:
    with state.transaction() as draft:
        if not new:
            _delete_all(state, path, keep_key=True)
            return
        if not isinstance(lookup(state.values, path), list):
            draft.make_list(path, old)
        draft.set(path, Edited(new))


def _rewrite_items(
    state: DocumentState, path: KeyPath, items: list[str], syntax: Separator
) -> bool:
    """Put these items in the places of a list's own. Return whether that leaves a reset."""

    def edit_text(new: list[str]) -> _EditText:
        return partial(joined_lines.with_items, new=new, separator=syntax.text)

    spell = partial(state.dialect._edit_rules().with_items, path, items=items, separator=syntax)
    if _respell(state, path, items, syntax, spell, edit_text(items)) is not None:
        return False
    texts = _texts(state, path)
    lines = _counted(state, path, lookup(state.values, path), texts)
    old = {line: syntax.items(text) for line, text in lines.items()}
    changes = {
        line: (syntax.with_items(texts[line], new), edit_text(new))
        for line, new in _spread(items, old).items()
        if new != old[line]
    }
    for line, (text, _) in changes.items():
        if items:
            list_comments.refuse_harm(path, syntax, texts[line], text)
    return _set_lines(state, changes, syntax, len(texts))


def _spread(items: list[str], old: dict[KeyPath, list[str]]) -> dict[KeyPath, list[str]]:
    """Spread new items over a key's lines. An inserted item joins the line of the one before."""
    lines = [line for line in old for _ in old[line]]
    origins = align_in_place([item for line in old for item in old[line]], items)
    new: dict[KeyPath, list[str]] = {line: [] for line in old}
    line = lines[0]
    for item, origin in zip(items, origins, strict=True):
        line = line if origin is None else lines[origin]
        new[line].append(item)
    return new


def _set_lines(
    state: DocumentState,
    changes: Mapping[KeyPath, tuple[str, _EditText]],
    syntax: Separator,
    line_count: int,
) -> bool:
    """Give some of a key's lines new values. Return whether that leaves a reset.

    A line that becomes empty is deleted if it would reset the key's other lines.
    """
    leaves_reset = False
    with state.transaction():
        for line, (value, edit_text) in reversed([*changes.items()]):
            is_reset = state.dialect.empty_resets and not value
            if is_reset and line_count > 1:
                delete_entry(state, line)
                line_count -= 1
            else:
                _set_list(state, line, syntax, value, edit_text)
                leaves_reset |= is_reset
    return leaves_reset


def _respell(
    state: DocumentState,
    path: KeyPath,
    items: list[str],
    separator: Separator,
    spell: Callable[[str], str | None],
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
    new = spell(old) if old else None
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
        is_plain = all(_needs_no_escapes(state, path, item) for item in items)
        if in_lines and _quotes(in_lines) == _quotes(old) and is_plain:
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
    is_shell_like = state.dialect._edit_rules().has_shell_like_items
    return Separator(text, can_be_escaped=is_escaped, is_shell_like=is_shell_like)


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


def _counted(
    state: DocumentState, path: KeyPath, value: Any, texts: dict[KeyPath, str]
) -> dict[KeyPath, str]:
    """Return those of a key's lines that neither a later line nor a reset overrides."""
    rules = state.dialect._edit_rules()
    if isinstance(value, list) and rules.counted_lines(path, value) == "last":
        count = 1
    else:
        count = len(_in_effect(state, list(texts.values())))
    return dict(list(texts.items())[-count:])


def _is_native_list(state: DocumentState, path: KeyPath) -> bool:
    return _is_native(state, path, lookup(state.values, path))


def _is_native(state: DocumentState, path: KeyPath, value: Any) -> bool:
    """Whether the dialect itself reads the value as a list, or would with one more item."""
    dialect = state.dialect
    if isinstance(value, list):
        return not dialect._lists_are_repeats
    one, two = dialect.from_elements(["a"]), dialect.from_elements(["a", "b"])
    return dialect._edit_rules().growth(path) == "items" or (
        isinstance(two, list) and not isinstance(one, list)
    )


def _texts(state: DocumentState, path: KeyPath) -> dict[KeyPath, str]:
    """Return the text of each line of a key, by its path. Refuse a value that is not plain text."""
    # Only a file with links or code needs the positions, which an earlier edit may have moved.
    index = state.index if check_nearby.is_plain(state.index.reader) else state.current_index()
    reader = index.reader
    starts = [link.span[0] for link in reader.links if link.span and link.kind != "include"]
    spans = [node.mark.value for node in index.nodes(path) if node.mark]
    has_link = any(begin <= start < end for begin, end in spans for start in starts)
    if has_link or (spans and reader.is_computed(path)):
        message = "refers to something else, which a change of its items would lose"
        raise WriteError(f"{quote_path(path)} {message}; set all of it, with Raw (--raw)")
    return _line_texts(state, path, lookup(state.values, path))


def _line_texts(state: DocumentState, path: KeyPath, old: Any) -> dict[KeyPath, str]:
    """Return the text of each line that a key's value stands for, by the line's path."""
    items = {(*path, at): item for at, item in enumerate(old)} if isinstance(old, list) else {}
    items = items or {path: old}
    if any(isinstance(item, dict | bytes) for item in items.values()):
        raise WriteError(f"{quote_path(path)} is no text, so it has no items")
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
