"""The edits that change an entry's lines instead of its value: comments, order and disabling."""

from bisect import bisect_left
from typing import Any

from .._base.errors import Error, WriteError, quote_path
from .._base.values import MISSING, KeyPath, as_text, clone, lookup
from .._kit.letter_case import match_path
from .comments import comment_of, lead_with_comment, own_nodes
from .disabled_entries import Candidate, candidates, commented_out, disabled_items, spliced
from .patch import Neighbour
from .transaction import DocumentState
from .tree import Node
from .tree_changes import TreeChanges


def read_comment(state: DocumentState, path: KeyPath) -> str | None:
    """Return the comment above the entry at a path."""
    return comment_of(state.current_tree(), path)


def set_comment(state: DocumentState, path: KeyPath, comment: str | None) -> None:
    """Replace the comment above the entry at a path. None removes it."""
    with state.in_turn() as draft:
        if comment_of(state.index, path) == comment:
            return
        if comment and state.prefers_ascii:
            comment = state.dialect._edit_rules().escape_non_ascii(comment)
        node = own_nodes(state.index, path)[0]
        lead = lead_with_comment(state.index, path, node, comment, state.eol)
        state.change_tree(draft, path, lambda changes: changes.set_lead(node, lead))


def insert(state: DocumentState, path: KeyPath, value: Any, neighbour: Neighbour) -> None:
    """Add an entry before or after a neighbour."""
    with state.in_turn() as draft:
        if _has_own_line(state, path):
            raise WriteError(f"{quote_path(path)} is there already")
        own_nodes(state.index, neighbour.path)
        draft.set(path, value)
        draft.override(path)
        draft.journal.put(draft.neighbours, path, neighbour)


def disable(state: DocumentState, path: KeyPath, value: str | None = None) -> bool:
    """Comment an entry out. Return False if there is no such entry, not even in a comment."""
    with state.in_turn() as draft:
        targets = _paths_with(state, path, value)
        if not targets or state.index.is_inherited(path):
            state.settle()  # The search for a comment goes by offsets.
            is_commented_out = bool(_choices(state, path, value))
            if is_commented_out or not targets:
                return is_commented_out
        index = state.index
        nodes = [node for target in targets for node in own_nodes(index, target)]
        comments = {node: commented_out(index, path, node) for node in nodes}
        for target in reversed(targets):
            draft.delete(target)

        def comment_out(changes: TreeChanges) -> None:
            for node, comment in comments.items():
                changes.comment_out(node, comment)
            if not _leaves_others_alone(state, path, nodes):
                changes.affects_other_text = True

        state.change_tree(draft, path, comment_out)
    return True


def _leaves_others_alone(state: DocumentState, path: KeyPath, nodes: list[Node]) -> bool:
    """Tell whether the nodes were one whole entry, and its mapping stays a mapping without it."""
    if len(nodes) != 1 or nodes[0].path != path or not isinstance(path[-1], str):
        return False
    holder, rest = nodes[0].holder, lookup(state.values, path[:-1])
    if holder.kind == "phrase" or state.dialect._edit_rules().is_one_statement(rest):
        return False
    has_header = holder.kind == "section" and holder.parent is not None
    return bool(rest) or has_header


def enable(
    state: DocumentState, path: KeyPath, value: str | None = None, every: bool = False
) -> bool:
    """Comment an entry back in. Return False if there is no such entry, in a comment or not."""
    with state.by_itself():
        is_set = bool(_paths_with(state, path, value)) and not state.index.is_inherited(path)
        found = _choices(state, path, value)
        if is_set and not every and not _is_section_that_repeats(state, path):
            if found and value is None and state.dialect.repeated_keys == "list":
                message = f"{quote_path(path)} is set already, so it stays commented out on"
                state.warn(f"{message} {lines_of(state, found)}; to add that, say --value or --all")
            return True
        if len(found) > 1 and not every:
            raise WriteError(
                f"{quote_path(path)} is in several comments, on {lines_of(state, found)}; choose "
                "one by its value (--value), or enable all (--all)"
            )
        if found:
            uncomment(state, path, found, every)
    return is_set or bool(found)


def enable_repeat(state: DocumentState, path: KeyPath, position: int) -> bool:
    """Enable the line or section that would get this position among its repeats, if one would."""
    rule = state.dialect.repeated_keys
    if len(path) == 1 and not state.dialect._has_blocks:
        rule = state.dialect.repeated_sections
    if rule != "list":
        return False
    with state.by_itself():
        starts = [node.origin for node in state.index.nodes(path)]
        for choice in _choices(state, path, None):
            if bisect_left(starts, choice.span[0]) == position:
                uncomment(state, path, [choice], every=False)
                return True
    return False


def uncomment(state: DocumentState, path: KeyPath, found: list[Candidate], every: bool) -> None:
    """Take the marks off some comments, which then must read as entries at the path."""
    with state.by_itself() as draft:
        is_item = all(len(choice.entry.path) > len(path) for choice in found)
        goes_in_brackets = is_item and state.index.brackets(path) is not None
        if _has_own_line(state, path) and not (
            goes_in_brackets or _may_come_again(state, path, every)
        ):
            raise WriteError(f"{quote_path(path)} is set already; disable that line first")
        changes = [(choice.span, choice.entry.text) for choice in found]
        text = spliced(state.index.reader.sources[0].text, changes)
        draft.set(path, clone(_value_in(state, text, path)))
        state.rewrite(draft, text, path, may_add_directives=True)


def _is_section_that_repeats(state: DocumentState, path: KeyPath) -> bool:
    nodes = state.index.nodes(path)
    is_section = bool(nodes) and nodes[0].kind == "section" and isinstance(path[-1], str)
    return is_section and state.dialect.repeated_sections == "list"


def lines_of(state: DocumentState, found: list[Candidate]) -> str:
    source = state.index.reader.sources[0]
    numbers = ", ".join(str(source.place(choice.span[0]).line) for choice in found)
    return f"lines {numbers}" if len(found) > 1 else f"line {numbers}"


def is_disabled(state: DocumentState, path: KeyPath) -> bool:
    """Tell whether the file has a comment that can become the entry at a path."""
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
        return [c for c in found if c.entry.value is None or not c.entry.may_be_prose]
    with_value = [choice for choice in found if choice.entry.value == value]
    return with_value or disabled_items(state.index, path, value)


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
