"""The edits that are about an entry's lines, rather than its value."""

from typing import Any

from .._base.errors import Error, WriteError, quote_path
from .._base.values import MISSING, KeyPath, as_text, clone, lookup
from .._kit.format import match_path
from .comments import comment_of, own_nodes, with_comment
from .state import State
from .switches import Candidate, candidates, commented_out, spliced


def read_comment(state: State, path: KeyPath) -> str | None:
    return comment_of(state.true_outline(), path)


def set_comment(state: State, path: KeyPath, comment: str | None) -> None:
    with state.by_itself() as draft:
        if comment_of(state.outline, path) != comment:
            state.rewrite(draft, with_comment(state.outline, path, comment), path)


def insert(state: State, path: KeyPath, value: Any, neighbour: KeyPath, is_after: bool) -> None:
    with state.by_itself() as draft:
        if _has_own_line(state, path):
            raise WriteError(f"{quote_path(path)} is there already")
        own_nodes(state.outline, neighbour)
        draft.set(path, value)
        draft.override(path)
        draft.neighbours[path] = neighbour, is_after


def disable(state: State, path: KeyPath, value: str | None = None) -> bool:
    """False if there is no such entry, not even in a comment."""
    with state.by_itself() as draft:
        outline, targets = state.outline, _paths_with(state, path, value)
        if not targets or (outline.is_inherited(path) and _choices(state, path, value)):
            return bool(_choices(state, path, value))
        nodes = [node for target in targets for node in own_nodes(outline, target)]
        changes = [commented_out(outline, path, node) for node in nodes]
        for target in reversed(targets):
            draft.delete(target)
        state.rewrite(draft, spliced(outline.reader.sources[0].text, changes), path)
    return True


def enable(state: State, path: KeyPath, value: str | None = None, every: bool = False) -> bool:
    """False if there is no such entry, in a comment or not."""
    with state.by_itself() as draft:
        source = state.outline.reader.sources[0]
        is_set = bool(_paths_with(state, path, value)) and not state.outline.is_inherited(path)
        found = [] if is_set and not every else _choices(state, path, value)
        if not found:
            return is_set
        if len(found) > 1 and not every:
            lines = ", ".join(str(source.place(choice.span[0]).line) for choice in found)
            raise WriteError(
                f"{quote_path(path)} is in several comments, on lines {lines}; choose one by its "
                "value (--value), or enable all (--all)"
            )
        if _has_own_line(state, path) and not _may_come_again(state, path, every):
            raise WriteError(f"{quote_path(path)} is set already; disable that line first")
        text = spliced(source.text, [(choice.span, choice.text) for choice in found])
        draft.set(path, clone(_value_in(state, text, path)))
        state.rewrite(draft, text, path, may_add_directives=True)
    return True


def _may_come_again(state: State, path: KeyPath, every: bool) -> bool:
    if state.dialect._stands_once(path[-1]):
        return False
    return every or state.dialect.repeated_keys == "list"


def _has_own_line(state: State, path: KeyPath) -> bool:
    return lookup(state.values, path) is not MISSING and not state.outline.is_inherited(path)


def _paths_with(state: State, path: KeyPath, value: str | None) -> list[KeyPath]:
    """The entry, or those of its repeats that have the value."""
    old = lookup(state.values, path)
    if value is not None and isinstance(old, list) and state.outline.has_parts(path):
        return [(*path, at) for at, item in enumerate(old) if as_text(item) == value]
    is_wanted = old is not MISSING and value in (None, as_text(old))
    return [path] if is_wanted else []


def _choices(state: State, path: KeyPath, value: str | None) -> list[Candidate]:
    return [found for found in candidates(state.outline, path) if value in (None, found.value)]


def _value_in(state: State, text: str, path: KeyPath) -> Any:
    try:
        values = state.values_of(text)
    except Error as error:
        message = f"enabling this would leave the file unreadable: {error.message}"
        raise WriteError(f"{quote_path(path)}: {message}") from None
    value = lookup(values, match_path(state.dialect, values, path))
    if value is MISSING:
        raise WriteError(f"{quote_path(path)}: its comment stands where it would be another entry")
    return value
