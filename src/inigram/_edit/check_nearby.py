"""Checking an edit quickly, by reading only the changed nodes and their neighbours.

This works in a plain file: one without references, inheritance, includes or a third party's hooks.
Whatever this module cannot prove right is left to `check_whole`.
"""

import re
from collections.abc import Callable
from itertools import pairwise
from typing import Any, NamedTuple

from .._base.errors import Error
from .._base.values import MISSING, KeyPath, Values, lookup, same
from .._kit.format import Format
from .._kit.reader import Reader, has_foreign_grammar
from .._kit.trace import Mark
from .path_index import PathIndex, is_include_key, number_repeats
from .tree import LINE_ENDS, Node, OverlapError, cut
from .tree_changes import TreeChanges

# In a grammar that we do not know, a quote or a bracket may pair with one that is far away.
_may_pair = re.compile(r"""["'`()\[\]{}<>*\\|\r\n]""").search


class Window(NamedTuple):
    """The adjacent children of one node that hold all changes. A removal leaves none."""

    parent: Node
    previous: Node | None
    nodes: dict[Node, KeyPath]  # Each with the path that it must read as.
    following: Node | None


class Reread(NamedTuple):
    """One node of a window, as the new text reads."""

    node: Node
    length: int  # How many steps of its path correspond to the intended one.
    value: Any


def is_plain(reader: Reader) -> bool:
    """Tell whether each entry of a file means what it does, whatever stands far from it."""
    if reader.shared or reader.inherited or reader.directives or reader.computed:
        return False
    if reader.locks or reader.code:
        return False
    if reader.hooked or reader.has_arrays or reader.has_relative_headers:
        return False
    return len(reader.sources) == 1


def confirm(
    changes: TreeChanges,
    index: PathIndex,
    values: Values,
    read: Callable[[str], tuple[Reader, Values]],
) -> bool:
    """Tell whether the changes read back as the values. If so, put their nodes in the index."""
    dialect, window = index.dialect, _find(changes, index)
    if window is None or _may_reach_far(changes, values, dialect):
        return False
    before, earlier, after, later = _surroundings(window)
    own = "".join(node.text() for node in window.nodes)
    own += window.following.lead if window.following else window.parent.close
    text, start, end = before + own + after, len(before), len(before) + len(own)
    try:
        reader, found = read(text)
    except Error:
        return False
    if not is_plain(reader) or reader.sources[0].text != text:
        return False
    if any(is_include_key(dialect, mark.path[-1]) for mark in reader.marks):
        return False  # The index must learn of it.
    marks = number_repeats(reader, found)
    inside = [mark for mark in marks if start <= mark.start < end]
    outside = [mark for mark in marks if not start <= mark.start < end]
    if any(mark.value[1] > end for mark in inside):
        return False
    if not _are_as_before(outside, earlier + later, found, dialect):
        return False
    try:
        root = cut(text, inside, dialect, start, end)
    except OverlapError:
        return False
    reread = _match(window, list(root.children()), values, found, dialect)
    if reread is None:
        return False
    _adopt(window, reread, root.close, changes, index, values)
    return True


def _find(changes: TreeChanges, index: PathIndex) -> Window | None:
    """Return the window around all changes, or None if they are too far apart."""
    touched, removed = list(changes.touched), changes.removed
    if len(removed) == 1 and not touched:
        return Window(removed[0].holder, removed[0].previous, {}, removed[0].next)
    if not removed and all(node.next is following for node, following in pairwise(touched)):
        return Window(touched[0].holder, touched[0].previous, changes.touched, touched[-1].next)
    # Several places in one section or block are read as that one.
    (top, *others) = {_top(node) for node in (*touched, *removed)}
    if others or top in touched or top in removed or index.nodes(top.path) != [top]:
        return None
    return Window(top.holder, top.previous, {top: top.path}, top.next)


def _top(node: Node) -> Node:
    while node.holder.parent:
        node = node.holder
    return node


def _may_reach_far(changes: TreeChanges, values: Values, dialect: Format) -> bool:
    """Tell whether the changed text has a mark that might pair with one outside the window."""
    if not has_foreign_grammar(dialect):
        return False
    for node in (*changes.touched, *changes.removed):
        path = changes.touched.get(node, node.path)
        if _may_pair("".join(map(str, path))) or _has_pairing_mark(lookup(values, path)):
            return True
    return any(_may_pair(text) for text in changes.lost_texts)


def _has_pairing_mark(value: Any) -> bool:
    if isinstance(value, dict):
        return any(map(_has_pairing_mark, [*value, *value.values()]))
    if isinstance(value, list):
        return any(map(_has_pairing_mark, value))
    return isinstance(value, str) and bool(_may_pair(value))


def _surroundings(window: Window) -> tuple[str, list[Node], str, list[Node]]:
    """Return the text before the window and its nodes, then the text after it and its nodes."""
    parent, previous, _, following = window
    before, earlier = _with_last_child(previous) if previous else ("", [])
    after = ""
    if following is None and parent.kind == "section" and parent.parent:
        after, following = parent.holder.gap_after(parent), parent.next
    later = [following] if following else []
    if following:
        after += _without_children(following)
    is_closed = window.following is None  # Then the window's own text has its parent's close.
    node = parent
    while node.parent:
        opening = node.head + node.body
        if node is parent and previous and node.body and node.first:
            opening += _line_break(node.first.lead)
        before = opening + before
        earlier.insert(0, node)
        if node.kind == "block":
            after += node.tail if is_closed else f"\n{node.close[-1]}{node.tail}"
        node, is_closed = node.parent, False
    return before, earlier, after, later


def _without_children(node: Node) -> str:
    return node.head + node.body + node.close[-1:] + node.tail


def _with_last_child(node: Node) -> tuple[str, list[Node]]:
    """Return a node's text with only its last child, and the nodes in that text."""
    text = ""
    nodes: list[Node] = []
    if node.last:
        text, nodes = _with_last_child(node.last)
        text = _line_break(node.last.lead) + text
    return node.head + node.body + text + node.close + node.tail, [node, *nodes]


def _line_break(lead: str) -> str:
    if lead.endswith(LINE_ENDS):
        return "\n"
    return " " if lead else ""


def _are_as_before(marks: list[Mark], nodes: list[Node], found: Values, dialect: Format) -> bool:
    """Tell whether the neighbours still read as the same entries, with the same text."""
    if len(marks) != len(nodes):
        return False
    for mark, node in zip(marks, nodes, strict=True):
        if _shape(mark.path, dialect) != _shape(node.path, dialect) or mark.path[0] not in found:
            return False
        if node.kind == "value" and mark.raw != node.body:
            return False
    return True


def _match(
    window: Window, nodes: list[Node], values: Values, found: Values, dialect: Format
) -> list[Reread] | None:
    """Pair the window's nodes with those read. None if a path or a value is not as intended."""
    if len(nodes) != len(window.nodes):
        return None
    reread = []
    for node, path in zip(nodes, window.nodes.values(), strict=True):
        length = len(path)
        is_a_new_repeat = isinstance(node.path[-1], int) and isinstance(path[-1], str)
        if not dialect._has_blocks and not is_a_new_repeat:
            length = len(node.path)  # The window may hold fewer repeats than the file.
        seen = node.path[:length]
        value = lookup(found, seen)
        if value is MISSING or _shape(seen, dialect) != _shape(path, dialect):
            return None
        if not same(lookup(values, path), value, dialect.written_as_text):
            return None
        reread.append(Reread(node, length, value))
    return reread


def _shape(path: KeyPath, dialect: Format) -> KeyPath:
    """Return a path without its real positions, which differ between the window and the file."""
    if dialect._has_blocks:
        return tuple(0 if isinstance(step, int) else step for step in path)
    return tuple(step for step in path if isinstance(step, str))


def _adopt(
    window: Window,
    reread: list[Reread],
    gap: str,
    changes: TreeChanges,
    index: PathIndex,
    values: Values,
) -> None:
    """Replace the window's nodes by the ones that were read, in the tree and in the index."""
    parent, previous, journal = window.parent, window.previous, changes.journal
    position = _first_position(parent, previous)
    for node in [*changes.dropped, *(inner for gone in changes.removed for inner in gone.walk())]:
        if node.mark:
            index.forget(node, journal)
    for (old, path), (new, length, value) in zip(window.nodes.items(), reread, strict=True):
        ranks = [index.forget(node, journal) for node in old.walk() if node.mark]
        changes.exchange(old, new)
        for node in new.walk():
            node.path = path + node.path[length:]
        index.enter(new, journal, ranks[0] if old.mark else index.ranks_among_siblings(new))
        journal.put(lookup(values, path[:-1]), path[-1], value)
        previous = new
    changes.set_gap(parent, previous, gap)
    if parent.kind == "section" and parent.parent:  # What follows its last entry is not its own.
        changes.set_gap(parent.holder, parent, parent.close + parent.holder.gap_after(parent))
        journal.set(parent, close="")
    if position is not None:
        index.renumber(window.following, position + len(reread), journal)


def _first_position(parent: Node, previous: Node | None) -> int | None:
    """Return the position of the item after `previous`, if the parent is a list in brackets."""
    item = previous or parent.first
    if parent.kind != "block" or item is None:
        return None
    step = item.path[len(parent.path)]
    if not isinstance(step, int):
        return None
    return step + 1 if previous else 0
