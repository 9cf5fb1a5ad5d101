"""Giving the entries that a merge has added what stands around them in the file they came from."""

import re
from collections.abc import Collection, Iterator

from .._base.values import KeyPath, Span
from .comments import comment_of, lead_with_comment
from .disabled_entries import spliced
from .layout import begins_line, first_line_end
from .meaning import Meaning, Version, have_one_dialect, meanings
from .pairing import counterparts
from .path_index import PathIndex
from .transaction import DocumentState
from .tree import LINE_ENDS, Node


def copy_surroundings(
    state: DocumentState,
    ours: Version,
    theirs: Version,
    written: Collection[KeyPath],
    added: Collection[KeyPath],
) -> None:
    """Copy the comments of what was added, and a prefix such as `export` of all that was written.

    The paths are those in theirs.
    """
    if theirs.index is None or not written:
        return
    with state.by_itself() as draft:
        ours = Version(state.values, state.index, ours.path)
        changes: dict[Span, str] = {}
        for mine, other in counterparts(*meanings(ours, theirs, own_only=True)):
            node, model = _node_of(state.index, mine), _node_of(theirs.index, other)
            if other.path not in written or node is None or model is None:
                continue
            are_alike = have_one_dialect(ours, theirs) and node.kind == model.kind == "value"
            if other.path in added:
                changes.update(_comment_above(state, mine, comment_of(theirs.index, model.path)))
                changes.update(_comment_after(state.index, node, model) if are_alike else ())
            if are_alike and mine.key != other.key and _prefix(node) != _prefix(model):
                start = node.origin + len(node.indentation)
                span = start, start + len(_prefix(node))
                changes[span] = changes.get(span, "") + _prefix(model)
        if changes:
            text = spliced(state.index.reader.sources[0].text, list(changes.items()))
            state.rewrite(draft, text, ours.path)


def _node_of(index: PathIndex, meaning: Meaning) -> Node | None:
    nodes = index.nodes(meaning.mark.path) if meaning.mark else []
    return nodes[-1 if meaning.text is not None else 0] if nodes else None


def _comment_above(
    state: DocumentState, meaning: Meaning, comment: str | None
) -> Iterator[tuple[Span, str]]:
    """Yield the change that puts a comment above an entry, if that has a line and no comment."""
    assert meaning.mark
    index, path = state.index, meaning.mark.path
    node = index.nodes(path)[0]
    if comment and begins_line(node) and comment_of(index, path) is None:
        if state.prefers_ascii:
            comment = state.dialect._edit_rules().escape_non_ascii(comment)
        lead = lead_with_comment(index, path, node, comment, state.eol)
        yield (node.origin, node.origin), lead.removeprefix(node.lead)


def _comment_after(index: PathIndex, node: Node, model: Node) -> Iterator[tuple[Span, str]]:
    """Yield the change that ends an entry's line as the model's ends, if that has a comment."""
    has_comment = re.compile(index.dialect.comment_pattern).search
    if node.tail.endswith(LINE_ENDS) and has_comment(model.tail) and not has_comment(node.tail):
        start = node.origin + len(node.head + node.body)
        end_of_line = first_line_end(index.reader.sources[0].text)
        yield (start, start + len(node.tail)), model.tail.rstrip("\r\n") + end_of_line


def _prefix(node: Node) -> str:
    """Return the words before an entry's name."""
    return node.head[: node.name_span(0)[0]].lstrip() if node.names else ""
