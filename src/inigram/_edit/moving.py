"""Moving an entry to another place among its siblings, together with its comment."""

from itertools import pairwise
from typing import Any

from .._base.errors import WriteError, quote_path
from .._base.source import line_start
from .._base.values import Edited, KeyPath, Span, clone, differences, lookup
from .comments import own_nodes, start_of_comment
from .comparing import compare
from .disabled_entries import end_of_disabled_entries, spliced
from .layout import blank_lines, continued_comment, first_line_end, without_last_blank_line
from .meaning import Version
from .patch import Neighbour
from .path_index import PathIndex, is_include_key
from .transaction import DocumentState
from .tree import LINE_ENDS, Node


def move(state: DocumentState, path: KeyPath, neighbour: Neighbour) -> None:
    """Move all the lines of an entry before or after those of a sibling. No value may change."""
    if path == neighbour.path:
        raise WriteError(f"{quote_path(path)} cannot be moved beside itself")
    with state.by_itself() as draft:
        index = state.index
        nodes, others = own_nodes(index, path), own_nodes(index, neighbour.path)
        anchor = others[-1] if neighbour.is_after else others[0]
        if _is_beside(nodes, anchor, neighbour.is_after):
            return
        _refuse_bad_place(index, path, nodes, anchor, neighbour.is_after)
        if isinstance(path[-1], int):
            draft.set(path[:-1], _reordered(lookup(state.values, path[:-1]), path[-1], neighbour))
        wanted = clone(state.values)
        state.rewrite(draft, _moved_text(index, path, nodes, anchor, neighbour.is_after), path)
        for changed in differences(wanted, state.values):
            raise WriteError(f"{quote_path(path)}: moving it would change {quote_path(changed)}")
        if not isinstance(path[-1], int):
            _review_meaning(state, path, Version(wanted, index))


def _review_meaning(state: DocumentState, path: KeyPath, before: Version) -> None:
    """Refuse a move that changes what a variable gives. Warn if it changes which setting wins."""
    for difference in compare(before, Version(state.values, state.index)):
        other = quote_path(difference.path)
        if difference.kind == "changed":
            raise WriteError(f"{quote_path(path)}: moving it would change {other}")
        if difference.kind == "moved" and not state.dialect._has_blocks:
            state.warn(f"{other} has changed places with a setting that competes with it")


def _is_beside(nodes: list[Node], anchor: Node, is_after: bool) -> bool:
    row = [anchor, *nodes] if is_after else [*nodes, anchor]
    return all(node.next is following for node, following in pairwise(row))


def _refuse_bad_place(
    index: PathIndex, path: KeyPath, nodes: list[Node], anchor: Node, is_after: bool
) -> None:
    """Refuse a place at which the entry would read the same here, but not to the file's owner."""
    depth, dialect = len(anchor.holder.path), index.dialect
    if any(len(node.holder.path) != depth for node in nodes) or len(path) > len(anchor.path):
        raise WriteError(f"{quote_path(path)} is part of a statement, and cannot be moved alone")
    siblings = [node for node in anchor.holder.children() if node not in nodes]
    split = siblings.index(anchor) + is_after
    names = [str(node.path[depth]) for node in siblings]
    name = str(path[depth])
    includes = [other for other in names[:split] if is_include_key(dialect, other)]
    if depth and includes and not is_include_key(dialect, name):
        raise WriteError(f"{quote_path(path)}: below an include, it may be in another section")
    tier = dialect.placement_tier(name) if dialect._has_blocks or depth == 0 else None
    if tier is None:
        return
    tiers = [dialect.placement_tier(other) for other in names]
    later = [other for other in tiers[:split] if other is not None and other > tier]
    earlier = [other for other in tiers[split:] if other is not None and other < tier]
    if later or earlier:
        raise WriteError(f"{quote_path(path)}: {dialect.name} needs these in their present order")


def _reordered(items: list[Any], position: int, neighbour: Neighbour) -> Edited:
    order = [other for other in range(len(items)) if other != position]
    order.insert(order.index(neighbour.path[-1]) + neighbour.is_after, position)
    return Edited(clone(items[other]) for other in order)


def _moved_text(
    index: PathIndex, path: KeyPath, nodes: list[Node], anchor: Node, is_after: bool
) -> str:
    old = index.reader.sources[0].text
    eol = first_line_end(old)
    text = old if old.endswith(LINE_ENDS) else old + eol
    spans = [lines_of(index, path, node, text) for node in nodes]
    target = lines_of(index, path, anchor, text)
    place = target[1] if is_after else target[0]
    # Sections and blocks that blank lines set apart are set apart at the new place too.
    is_spaced = any(_has_blank_line_beside(text, span) for span in (target, *spans))
    gap = eol if is_spaced and anchor.kind != "value" and nodes[0].kind != "value" else ""
    moved = gap.join(text[start:end] for start, end in spans)
    changes = [((place, place), gap + moved if is_after else moved + gap)]
    changes += [(_with_blank_lines(text, span), "") for span in spans]
    new = spliced(text, changes)
    return new if old.endswith(LINE_ENDS) else new.removesuffix(eol)


def lines_of(index: PathIndex, path: KeyPath, node: Node, text: str) -> Span:
    """Return a node's whole lines, with its comment. A section has its disabled entries too."""
    own = node.head + node.value_text + node.tail
    end = node.origin + len(own)
    if line_start(text, node.origin) != node.origin or not _ends_line(text, own, end):
        raise WriteError(f"{quote_path(path)}: an entry that shares its line cannot move aside")
    if not own.endswith(LINE_ENDS):
        return start_of_comment(index, node), len(text)
    outermost = node.outermost_ending_here()
    below = outermost.holder.gap_after(outermost)
    if node.kind == "section":
        end += end_of_disabled_entries(index, node.open_after(node.last), below)
    else:
        end += continued_comment(own, below, node.indentation)
    return start_of_comment(index, node), end if text[:end].endswith(LINE_ENDS) else len(text)


def _ends_line(text: str, own: str, end: int) -> bool:
    return own.endswith(LINE_ENDS) or text[end:] in ("\n", "\r\n", "\r")


def _has_blank_line_beside(text: str, span: Span) -> bool:
    before = text[: span[0]]
    return blank_lines(text[span[1] :]) > 0 or without_last_blank_line(before) != before


def _with_blank_lines(text: str, span: Span) -> Span:
    """Widen a span that is to be cut out, so that no blank lines pile up where it was."""
    start, end = span
    before = without_last_blank_line(text[:start])
    if end == len(text):
        return len(before), end
    is_after_blank = start == 0 or len(before) < start
    return start, end + blank_lines(text[end:]) if is_after_blank else end
