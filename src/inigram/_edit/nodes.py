"""A file's text, cut into pieces that join to exactly that text."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from .._base.values import KeyPath
from .._kit.reader import Kind, Mark, Span

# The children of every value. A list for each would keep the garbage collector busy.
_LEAF: Any = ()


@dataclass(eq=False, slots=True)
class Node:
    """An entry. Its text is lead, head, body, children, close and tail, in that order."""

    path: KeyPath
    kind: Kind
    parent: "Node | None"
    lead: str = ""  # The comments, blank lines and directives before it.
    head: str = ""  # From its indentation up to its value; a section's header line.
    names: Sequence[Span] = ()  # Where its names were in the text that it was cut from,
    origin: int = 0  # and where its head was.
    body: str = ""  # The value, or a block's opening bracket.
    children: list["Node"] = field(default_factory=list)
    close: str = ""  # What follows its last child, with a block's closing bracket.
    tail: str = ""  # Its terminator, comment and line end.

    @property
    def depth(self) -> int:
        """How many steps of its path are not spelled by its own names."""
        if not self.names:
            return len(self.path) - 1
        # The position of a repeat may stand between two names, and is not spelled.
        return [at for at, step in enumerate(self.path) if isinstance(step, str)][-len(self.names)]

    def name_span(self, index: int) -> Span:
        """Where one of its names is in its head."""
        start, end = self.names[index]
        return start - self.origin, end - self.origin

    @property
    def value_text(self) -> str:
        return self.body + "".join(child.text() for child in self.children) + self.close

    def text(self) -> str:
        inside = "".join([child.text() for child in self.children]) if self.children else ""
        return f"{self.lead}{self.head}{self.body}{inside}{self.close}{self.tail}"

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
    match_trailer: Any = re.compile(trailer + r"(\r\n?|\n|\Z)?").match
    root = parent = Node((), "section", None, children=[])
    blocks: list[tuple[int, bool]] = []  # Where each open block ends, and if it begins a line.
    position = start

    def close_block(block: Node) -> Node:
        nonlocal position
        value_end, begins_line = blocks.pop()
        block.close = text[position:value_end]
        position = _tail_end(match_trailer(text, value_end, end), begins_line)
        block.tail = text[value_end:position]
        return block.parent or root

    for path, kind, _, begin, names, (value_start, value_end) in marks:
        while blocks and begin >= blocks[-1][0]:
            parent = close_block(parent)
        if not blocks and (kind == "section" or path[:-1] != parent.path):
            parent = root
        before = begin if begin == position else position + len(text[position:begin].rstrip(" \t"))
        if begins_line := not before or text[before - 1] in "\r\n":
            begin = before
        lead, head = text[position:begin], text[begin:value_start]
        if kind == "block":
            node = Node(path, kind, parent, lead, head, names, begin, text[value_start], [])
            position = value_start + 1
            blocks.append((value_end, begins_line))
        else:
            position = _tail_end(match_trailer(text, value_end, end), begins_line)
            if kind == "section":
                node = Node(path, kind, parent, lead, text[begin:position], names, begin, "", [])
            else:
                body, tail = text[value_start:value_end], text[value_end:position]
                node = Node(path, kind, parent, lead, head, names, begin, body, _LEAF, "", tail)
        parent.children.append(node)
        if kind != "value":
            parent = node
    while blocks:
        parent = close_block(parent)
    root.close = text[position:end]
    return root


def _tail_end(trailer: re.Match[str], begins_line: bool) -> int:
    """An entry that has its line to itself takes the rest of that line."""
    return trailer.end() if begins_line and trailer[2] is not None else trailer.start("line")


class Index:
    """For each path, the nodes whose own text leads to it or through it."""

    def __init__(self, root: Node) -> None:
        self._nodes: dict[KeyPath, list[Node]] = {}
        # Most edits touch few sections, so each is entered when its name is first asked for.
        self._waiting: dict[str, list[Node]] = {}
        for node in root.children:
            self._waiting.setdefault(node.path[0], []).append(node)

    def get(self, path: KeyPath) -> list[Node]:
        self._enter(path)
        return self._nodes.get(path, [])

    def replace(self, old: Sequence[Node], new: Sequence[Node]) -> None:
        """A node that takes another's place also takes its rank among the repeats of its name."""
        for node in (*old, *new):
            self._enter(node.path)
        ranks = {path: self._nodes[path].index(node) for node in old for path in _paths(node)}
        for node in old:
            self._remove(node)
        for node in new:
            self._add(node)
            for path in _paths(node) if len(new) == 1 else ():
                nodes = self._nodes[path]
                nodes.insert(ranks.get(path, len(nodes)), nodes.pop())

    def renumber(self, block: Node, start: int) -> None:
        """Give a list's items their new positions, after one came or went."""
        depth = len(block.path)
        for position, item in enumerate(block.children[start:], start):
            self._remove(item)
            for node in item.walk():
                node.path = (*block.path, position, *node.path[depth + 1 :])
            self._add(item)

    def at(self, path: KeyPath) -> list[Node]:
        """The nodes that have just this path."""
        return [node for node in self.get(path) if node.path == path]

    def _enter(self, path: KeyPath) -> None:
        for node in self._waiting.pop(path[0], ()) if path else ():
            self._add(node)

    def _add(self, node: Node) -> None:
        for path in _paths(node):
            self._nodes.setdefault(path, []).append(node)
        for child in node.children:
            self._add(child)

    def _remove(self, node: Node) -> None:
        for path in _paths(node):
            self._nodes[path].remove(node)
        for child in node.children:
            self._remove(child)


def _paths(node: Node) -> Sequence[KeyPath]:
    path, known = node.path, len(node.parent.path) if node.parent else 0
    if len(path) == known + 1:
        return (path,)
    return [path[:length] for length in range(known + 1, len(path) + 1)]
