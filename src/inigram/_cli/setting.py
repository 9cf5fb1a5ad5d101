"""The commands that change one entry: `set`, `del`, `enable` and `disable`."""

from argparse import Namespace
from contextlib import suppress
from functools import partial
from typing import Any

from .._base.errors import Error, WriteError, quote_path
from .._base.json import parse_json
from .._base.limits import DEFAULT_LIMITS, Budget
from .._base.values import MISSING, KeyPath, Raw, as_text, lookup, same
from .._edit import line_edits
from .._edit.transaction import DocumentState
from . import report
from .arguments import UsageError
from .editing import edit, refuse_loss
from .lists import Separator
from .paths import MissingError, follow
from .settings import as_typed


def run_set(arguments: Namespace) -> None:
    if arguments.unique and (arguments.raw or not arguments.add):
        raise UsageError("--unique goes with --add, and not with --raw")
    value: Any = as_typed(arguments.value)
    if arguments.raw:
        value = Raw(value)
    elif arguments.json:
        try:
            value = parse_json(value, Budget(DEFAULT_LIMITS), tagged_bytes=True)
        except Error as error:
            raise UsageError(f"VALUE: {error.message}") from None
    edit(arguments, partial(_set, arguments, value))


def run_del(arguments: Namespace) -> None:
    if arguments.list is not None and arguments.value is None:
        raise UsageError("--list needs the item to remove, as --value")
    edit(arguments, partial(_delete, arguments))


def run_enable(arguments: Namespace) -> None:
    edit(arguments, partial(_switch, arguments))


run_disable = run_enable


def _set(arguments: Namespace, value: Any, state: DocumentState) -> KeyPath:
    path, _ = follow(state.values, arguments.names, state.index.reader, not arguments.existing)
    old = lookup(state.values, path)
    if not arguments.add:
        refuse_loss(state, path)
    if arguments.list is not None and not _has_own_lists(state, path, old):
        _add_item(state, path, old, _separator(arguments, state), value)
    elif arguments.add or arguments.list is not None:
        items = _in_effect(state, old if isinstance(old, list) else [old])
        is_needless = _positions(items, value) and (arguments.unique or not arguments.add)
        if not is_needless:
            with state.transaction() as draft:
                draft.add(path, value)
    else:
        _replace(arguments, state, path, old, value)
    if arguments.comment is not None:
        line_edits.set_comment(state, path, as_typed(arguments.comment) or None)
    return path


def _replace(
    arguments: Namespace, state: DocumentState, path: KeyPath, old: Any, value: Any
) -> None:
    is_string = not arguments.json and not arguments.raw
    if old and isinstance(old, dict) and is_string:
        raise Error("this is a section; name a key in it, or replace it with --json")
    if isinstance(old, list) and not arguments.json and not arguments.all:
        _refuse_repeats(state, path, old)
    with state.transaction() as draft:
        draft.set(path, value)
    if old is not MISSING and state.index.is_inherited(path):
        # Where an inherited value cannot be overridden, it is enough that it is equal.
        with suppress(WriteError), state.by_itself() as draft:
            draft.override(path)
    if isinstance(old, int | float) and is_string:
        state.settle()  # The note is true only if the edit stands.
        report.note(f"{arguments.file}: the value is a string now; for other types, use --json")


def _refuse_repeats(state: DocumentState, path: KeyPath, items: list[Any]) -> None:
    if not state.dialect.last_counts:
        return
    if any(isinstance(item, dict) for item in items):
        raise Error("these are sections; name one by its position, from 0, and then a key in it")
    raise Error(
        f"{quote_path(path)} has {len(items)} values; add one with --add, replace all with --all, "
        "or name one by its position, from 0"
    )


def _add_item(
    state: DocumentState, path: KeyPath, old: Any, separator: Separator, item: str
) -> None:
    """Of a key that repeats, the last line gets it, unless that is a reset."""
    texts = _texts(state, path, old)
    if not any(separator.has(text, item) for text in _in_effect(state, list(texts.values()))):
        at, text = list(texts.items())[-1]
        is_empty_line = text == "" and old is not MISSING
        with state.transaction() as draft:
            if is_empty_line and state.dialect.empty_resets:
                draft.add(path, separator.with_item(text, item))
            else:
                draft.set(at, separator.with_item(text, item))


def _delete(arguments: Namespace, state: DocumentState) -> None:
    try:
        path, old = follow(state.values, arguments.names, state.index.reader)
        refuse_loss(state, path)
        if arguments.value is None:
            with state.transaction() as draft:
                draft.delete(path)
        elif not _delete_value(arguments, state, path, old):
            raise MissingError(f"{quote_path(path)} does not have that value")
    except MissingError:
        if not arguments.missing_ok:
            raise


def _delete_value(arguments: Namespace, state: DocumentState, path: KeyPath, old: Any) -> bool:
    value = as_typed(arguments.value)
    if arguments.list is not None and not _has_own_lists(state, path, old):
        return _delete_item(arguments, state, _texts(state, path, old), value)
    with state.transaction() as draft:
        positions = _positions(old, value)
        if positions and (not isinstance(old, list) or len(positions) == len(old)):
            _delete_all(state, path, old, keeps_key=arguments.list is not None)
        else:
            for position in reversed(positions):
                draft.delete((*path, position))
        return bool(positions)


def _delete_item(
    arguments: Namespace, state: DocumentState, texts: dict[KeyPath, str], item: str
) -> bool:
    """Where an empty line would reset the key's other lines, it goes."""
    separator, lines_left = _separator(arguments, state), len(texts)
    found = [at for at, text in texts.items() if separator.has(text, item)]
    with state.transaction() as draft:
        for at in reversed(found):
            rest = separator.without_item(texts[at], item)
            would_reset = state.dialect.empty_resets and not rest
            if would_reset and lines_left > 1:
                draft.delete(at)
                lines_left -= 1
                continue
            draft.set(at, rest)
            if would_reset:
                message = "the value is empty now, which also resets what other files have set"
                report.note(f"{arguments.file}: {message}; to avoid that, delete the key")
    return bool(found)


def _delete_all(state: DocumentState, path: KeyPath, old: Any, keeps_key: bool) -> None:
    """A list in brackets stays, empty: without it, the program would take its default."""
    with state.transaction() as draft:
        if isinstance(old, list) and not state.dialect._lists_are_repeats:
            for position in reversed(range(len(old))):
                draft.delete((*path, position))
        elif keeps_key and not state.dialect._has_blocks:
            draft.set(path, "")
        else:
            draft.delete(path)


def _switch(arguments: Namespace, state: DocumentState) -> None:
    path, _ = follow(state.values, arguments.names, state.index.reader, create=True)
    value = None if arguments.value is None else as_typed(arguments.value)
    if arguments.command == "enable":
        is_found = line_edits.enable(state, path, value, arguments.all)
    else:
        if lookup(state.values, path) is not MISSING:
            refuse_loss(state, path)
        is_found = line_edits.disable(state, path, value)
    if not is_found:
        which = "" if value is None else " with that value"
        raise Error(f"there is no {quote_path(path)}{which}, nor a comment that can become it")


def _separator(arguments: Namespace, state: DocumentState) -> Separator:
    text = as_typed(arguments.list).replace(r"\n", "\n") or " "
    return Separator(text, can_be_escaped=state.dialect.from_elements([text]) == f"\\{text}{text}")


def _in_effect(state: DocumentState, items: list[Any]) -> list[Any]:
    """To systemd and git, an empty value resets a list."""
    if state.dialect.last_counts and "" in items[1:]:
        return items[len(items) - 1 - items[::-1].index("") :]
    return items


def _has_own_lists(state: DocumentState, path: KeyPath, old: Any) -> bool:
    """Whether the dialect itself reads the value as a list, or would with one more item."""
    dialect = state.dialect
    if isinstance(old, list):
        return not dialect._lists_are_repeats
    one, two = dialect.from_elements(["a"]), dialect.from_elements(["a", "b"])
    return dialect._grows(path) == "items" or (isinstance(two, list) and not isinstance(one, list))


def _texts(state: DocumentState, path: KeyPath, old: Any) -> dict[KeyPath, str]:
    """The text of each line of a key."""
    reader = state.index.reader
    starts = [link.span[0] for link in reader.links if link.span and link.kind != "include"]
    spans = [node.mark.value for node in state.index.nodes(path) if node.mark]
    has_link = any(begin <= start < end for begin, end in spans for start in starts)
    if has_link or (spans and reader.is_computed(path)):
        message = "refers to something else, which a change of its items would lose"
        raise Error(f"{quote_path(path)} {message}; set all of it, with --raw")
    items = {(*path, at): item for at, item in enumerate(old)} if isinstance(old, list) else {}
    items = items or {path: old}
    if any(isinstance(item, dict | bytes) for item in items.values()):
        raise Error(f"{quote_path(path)} is no text, so it has no items")
    return {at: "" if item in (MISSING, None) else as_text(item) for at, item in items.items()}


def _positions(old: Any, value: Any) -> list[int]:
    """Where a list has the value. What stands once is at position 0."""
    loose = (int, float, bool)
    items = old if isinstance(old, list) else [old]
    return [
        at for at, item in enumerate(items) if same(item, value, loose) or same(value, item, loose)
    ]
