"""A file's text, cut into pieces that join to exactly that text."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from .._reader import Kind, Mark, Span
from .._values import KeyPath


@dataclass(eq=False, slots=True)
class Node:
    """An entry. Its text is lead, head, body, children, close and tail, in that order."""

    path: KeyPath
    kind: Kind
    parent: "Node | None"
    lead: str = ""  # The comments, blank lines and directives before it.
    head: str = ""  # From its indentation up to its value; a section's header line.
    names: Sequence[Span] = ()  # Where its names are in the head.
    body: str = ""  # The value, or a block's opening bracket.
    children: list["Node"] = field(default_factory=list)
    close: str = ""  # What follows its last child, with a block's closing bracket.
    tail: str = ""  # Its terminator, comment and line end.

    @property
    def depth(self) -> int:
        """How many steps of its path are not spelled by its own names."""
        end = len(self.path)
        while self.names and isinstance(self.path[end - 1], int):
            end -= 1
        return end - (len(self.names) or 1)

    @property
    def value_text(self) -> str:
        return self.body + "".join(child.text() for child in self.children) + self.close

    def text(self) -> str:
        inside = self.value_text if self.children else self.body + self.close
        return f"{self.lead}{self.head}{inside}{self.tail}"

    def last(self) -> "Node":
        """The node whose text ends this one's."""
        inner = self.children and not self.close and not self.tail
        return self.children[-1].last() if inner else self

    def ending(self) -> str:
        last = self.last()
        return last.tail or last.close or last.body or last.head

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()

    def gap(self, index: int) -> str:
        """The text before a child, or after the last."""
        return self.children[index].lead if index < len(self.children) else self.close

    def set_gap(self, index: int, text: str) -> None:
        if index < len(self.children):
            self.children[index].lead = text
        else:
            self.close = text


def cut(text: str, marks: Iterable[Mark], trailer: str, start: int = 0, end: int = -1) -> Node:
    """The root of the nodes for text[start:end]."""
    end = len(text) if end < 0 else end
    match_trailer = re.compile(trailer + r"(?P<end>\r\n?|\n|\Z)?").match
    root = parent = Node((), "section", None)
    blocks: list[tuple[int, bool]] = []  # Where each open block ends, and if it begins a line.
    position = start

    def finish(node: Node, value_end: int, begins_line: bool) -> int:
        found = match_trailer(text, value_end, end)
        assert found
        stop = found.end() if begins_line and found["end"] is not None else found.start("line")
        node.tail = text[value_end:stop]
        return stop

    def close_block(block: Node) -> Node:
        nonlocal position
        block.close = text[position : blocks[-1][0]]
        position = finish(block, *blocks.pop())
        return block.parent or root

    for path, kind, _, begin, names, (value_start, value_end) in marks:
        while blocks and begin >= blocks[-1][0]:
            parent = close_block(parent)
        if not blocks and (kind == "section" or path[:-1] != parent.path):
            parent = root
        lead = text[position:begin].rstrip(" \t")
        before = position + len(lead)
        begins_line = before == 0 or text[before - 1] in "\r\n"
        begin = before if begins_line else begin
        spans = [(first - begin, last - begin) for first, last in names]
        node = Node(path, kind, parent, text[position:begin], text[begin:value_start], spans)
        parent.children.append(node)
        if kind == "block":
            node.body, position = text[value_start], value_start + 1
            blocks.append((value_end, begins_line))
        else:
            node.body = text[value_start:value_end]
            position = finish(node, value_end, begins_line or trailer.startswith("(?P<line>"))
        if kind == "section":
            node.head, node.tail = node.head + node.tail, ""
        if kind != "value":
            parent = node
    while blocks:
        parent = close_block(parent)
    root.close = text[position:end]
    return root


class Index(dict[KeyPath, list[Node]]):
    """For each path, the nodes whose own text leads to it or through it."""

    def add(self, top: Node) -> None:
        for node in top.walk():
            for path in _paths(node):
                self.setdefault(path, []).append(node)

    def remove(self, top: Node) -> None:
        for node in top.walk():
            for path in _paths(node):
                self[path].remove(node)

    def at(self, path: KeyPath) -> list[Node]:
        """The nodes that have just this path."""
        nodes = self.get(path, [])
        # A path that many nodes pass through, such as "zone", is no node's own.
        if nodes and nodes[0].path != path != nodes[-1].path and len(nodes) > 50:
            return []
        return [node for node in nodes if node.path == path]


def _paths(node: Node) -> list[KeyPath]:
    known = len(node.parent.path) if node.parent else 0
    return [node.path[:length] for length in range(known + 1, len(node.path) + 1)]
