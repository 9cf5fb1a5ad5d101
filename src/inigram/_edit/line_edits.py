"""The edits that change an entry's lines instead of its value: comments, order and disabling."""

from typing import Any

from .._base.errors import Error, WriteError, quote_path
from .._base.values import MISSING, KeyPath, as_text, clone, lookup
from .._kit.letter_case import match_path
from .comments import comment_of, own_nodes, with_comment
from .disabled_entries import Candidate, candidates, commented_out, spliced
from .patch import Neighbour
from .transaction import DocumentState


def read_comment(state: DocumentState, path: KeyPath) -> str | None:
    """Return the comment above the entry at a path."""
    return comment_of(state.current_index(), path)


def set_comment(state: DocumentState, path: KeyPath, comment: str | None) -> None:
    """Replace the comment above the entry at a path. None removes it."""
    with state.by_itself() as draft:
        if comment_of(state.index, path) != comment:
            if comment and state.prefers_ascii:
                comment = state.dialect._edit_rules().escape_non_ascii(comment)
            state.rewrite(draft, with_comment(state.index, path, comment), path)


def insert(
    state: DocumentState, path: KeyPath, value: Any, neighbour: KeyPath, is_after: bool
) -> None:
    """Add an entry before or after a neighbour."""
    with state.by_itself() as draft:
        if _has_own_line(state, path):
            raise WriteError(f"{quote_path(path)} is there already")
        own_nodes(state.index, neighbour)
        draft.set(path, value)
        draft.override(path)
        draft.neighbours[path] = Neighbour(neighbour, is_after)


def disable(state: DocumentState, path: KeyPath, value: str | None = None) -> bool:
    """Comment an entry out. Return False if there is no such entry, not even in a comment."""
    with state.by_itself() as draft:
        index, targets = state.index, _paths_with(state, path, value)
        if not targets or (index.is_inherited(path) and _choices(state, path, value)):
            return bool(_choices(state, path, value))
        nodes = [node for target in targets for node in own_nodes(index, target)]
        changes = [commented_out(index, path, node) for node in nodes]
        for target in reversed(targets):
            draft.delete(target)
        state.rewrite(draft, spliced(index.reader.sources[0].text, changes), path)
    return True


def enable(
    state: DocumentState, path: KeyPath, value: str | None = None, every: bool = False
) -> bool:
    """Comment an entry back in. Return False if there is no such entry, in a comment or not."""
    with state.by_itself() as draft:
        source = state.index.reader.sources[0]
        is_set = bool(_paths_with(state, path, value)) and not state.index.is_inherited(path)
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


def is_disabled(state: DocumentState, path: KeyPath) -> bool:
    """Whether the file has a comment that can become the entry at a path."""
    return bool(_choices(state, path, None))


def _may_come_again(state: DocumentState, path: KeyPath, every: bool) -> bool:
    if state.dialect._edit_rules().stands_once(path[-1]):
        return False
    return every or state.dialect.repeated_keys == "list"


def _has_own_line(state: DocumentState, path: KeyPath) -> bool:
    return lookup(state.values, path) is not MISSING and not state.index.is_inherited(path)


def _paths_with(state: DocumentState, path: KeyPath, value: str | None) -> list[KeyPath]:
    """Return the path of the entry, or the paths of those of its repeats that have the value."""
    old = lookup(state.values, path)
    if value is not None and isinstance(old, list) and state.index.has_parts(path):
        return [(*path, at) for at, item in enumerate(old) if as_text(item) == value]
    is_wanted = old is not MISSING and value in (None, as_text(old))
    return [path] if is_wanted else []


def _choices(state: DocumentState, path: KeyPath, value: str | None) -> list[Candidate]:
    """Return the comments to enable. One that looks like prose must be chosen by its value."""
    found = candidates(state.index, path)
    if value is None:
        return [choice for choice in found if not choice.may_be_prose]
    return [choice for choice in found if choice.value == value]


def _value_in(state: DocumentState, text: str, path: KeyPath) -> Any:
    """Return the value that a new text of the file has at a path."""
    try:
        values = state.values_of(text)
    except Error as error:
        message = f"enabling this would leave the file unreadable: {error.message}"
        raise WriteError(f"{quote_path(path)}: {message}") from None
    value = lookup(values, match_path(state.dialect, values, path))
    if value is MISSING:
        raise WriteError(f"{quote_path(path)}: its comment stands where it would be another entry")
    return value
