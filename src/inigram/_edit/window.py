"""Checking a splice by reading only it and its neighbours, so that edits stay cheap."""

from typing import Any, NamedTuple

from .._base.errors import Error
from .._base.source import Source
from .._base.values import MISSING, KeyPath, Values, lookup
from .._kit.dialect import Dialect
from .._kit.reader import Options, Reader
from .layout import Splice, position
from .nodes import Node, cut


class Outcome(NamedTuple):
    """What a splice's text turned out to be."""

    nodes: list[Node]
    gap: str  # The text after the last of them.
    value: Any  # The value at the edited path.


def read(
    splice: Splice, path: KeyPath, values: Values, dialect: Dialect, options: Options, name: str
) -> Outcome | None:
    """None if the splice has a fault, or if its neighbours no longer read as they did."""
    before, earlier, after, later = _surroundings(splice)
    text = before + splice.text + after
    start, end = len(before), len(before) + len(splice.text)
    reader = Reader(
        dialect, Options(None, options.limits, isolated=True), tracing=True, checking=True
    )
    source = Source(text, name)
    try:
        found = reader.read(source)
    except Error:
        return None
    if reader.errors:
        # A neighbour may well refer to something outside the window. The new text may not.
        first, last = source.place(start)[1:], source.place(end)[1:]
        if any(first <= (e.line or 0, e.column or 0) < last for e in reader.errors):
            return None
    inside = [mark for mark in reader.marks if start <= mark.start < end]
    outside = [mark for mark in reader.marks if not start <= mark.start < end]
    if len(outside) != len(earlier) + len(later) or any(mark.value[1] > end for mark in inside):
        return None
    for mark, node in zip(outside, earlier + later, strict=True):
        if mark.path != node.path and _shape(mark.path) != _shape(node.path):
            return None
        if node.kind == "value" and text[slice(*mark.value)] != node.body:
            return None
        if mark.path[0] in values and mark.path[0] not in found:
            return None
    root = cut(text, inside, dialect.trailer, start, end)
    if not inside:
        return Outcome([], root.close, MISSING)
    if inside[0].kind == "block" and len(inside[0].path) < len(path):
        return None  # It opens a name again, whose other blocks are outside the window.
    seen_at = inside[0].path[: len(path)] + path[len(inside[0].path) :]
    if seen_at != path and _shape(seen_at) != _shape(path):
        return None
    for top in root.children:
        top.parent = splice.parent
        for node in top.walk():
            # List positions in the window are not those in the file.
            node.path = path[: len(node.path)] + node.path[len(path) :]
    return Outcome(root.children, root.close, lookup(found, seen_at))


def read_alone(text: str, path: KeyPath, dialect: Dialect, options: Options, name: str) -> Any:
    """The value of a header and one entry."""
    reader = Reader(dialect, Options(None, options.limits, isolated=True))
    try:
        return lookup(reader.read(Source(text, name)), path)
    except Error:
        return MISSING


def _surroundings(splice: Splice) -> tuple[str, list[Node], str, list[Node]]:
    """The text before and after the splice, and the nodes in each."""
    parent, index = splice.parent, splice.at
    before, earlier = _outline(parent.children[index - 1], -1) if index else ("", [])
    after = ""
    later: list[Node] = []
    following = parent.children[index + splice.removes : index + splice.removes + 1]
    if not following and parent.kind == "section" and parent.parent:
        root, at = position(parent)
        following = root.children[at + 1 : at + 2]
        after = following[0].lead if following else ""
    if following:
        text, later = _outline(following[0], None)
        after += text
    closed = index + splice.removes >= len(parent.children)  # Then the splice holds its close.
    node = parent
    while node.parent:
        first = node.children[0].lead if index and node is parent else ""
        before = node.head + node.body + (_line_break(first) if node.body else "") + before
        earlier.insert(0, node)
        if node.kind == "block":
            after += ("" if closed else "\n" + node.close[-1]) + node.tail
        node, closed = node.parent, False
    return before, earlier, after, later


def _outline(node: Node, child: int | None) -> tuple[str, list[Node]]:
    """A node's text without its lead, and with at most one of its children."""
    if child is None or not node.children:
        close = node.close[-1:] if node.kind == "block" else "" if node.children else node.close
        return node.head + node.body + close + node.tail, [node]
    text, nodes = _outline(node.children[child], child)
    inside = _line_break(node.children[child].lead) + text
    return node.head + node.body + inside + node.close + node.tail, [node, *nodes]


def _line_break(lead: str) -> str:
    return "\n" if lead.endswith(("\n", "\r")) else " " * bool(lead)


def _shape(path: KeyPath) -> KeyPath:
    return tuple(0 if isinstance(step, int) else step for step in path)
