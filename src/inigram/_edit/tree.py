"""The lossless tree of a file: nodes whose texts join to exactly the file's text."""

import re
from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from .._base.values import KeyPath, Span
from .._kit.format import Format, Style
from .._kit.trace import Kind, Mark

LINE_ENDS = ("\n", "\r")


@dataclass(eq=False, slots=True, repr=False)
class Node:
    """One entry, section or block. Its text is lead, head, body, children, close and tail.

    The children are a linked list, so that many edits of one section take linear time.
    """

    path: KeyPath
    kind: Kind
    lead: str = ""  # The comments, blank lines and directives before it.
    head: str = ""  # From its indentation up to its value; a section's header line.
    body: str = ""  # The value, or a block's opening bracket.
    tail: str = ""  # Its terminator, comment and line end.
    mark: Mark | None = None  # The mark that it was built from. New text has none.
    names: Sequence[Span] = ()  # The spans of its names, in the text that was read.
    origin: int = 0  # The offset of its head in that text.
    close: str = ""  # What follows its last child, with a block's closing bracket.
    style: Style | None = None  # Of new text: the style that entries after it copy.
    parent: "Node | None" = None
    previous: "Node | None" = None
    next: "Node | None" = None
    first: "Node | None" = None
    last: "Node | None" = None

    @property
    def holder(self) -> "Node":
        """The parent, for any node but the root."""
        assert self.parent, "the root has no parent"
        return self.parent

    @property
    def depth(self) -> int:
        """The number of steps of its path that come from the nodes around it."""
        if not self.names:
            return len(self.path) - 1
        # The position of a repeat may stand between two names, and is not spelled.
        named = [at for at, step in enumerate(self.path) if isinstance(step, str)]
        return named[-len(self.names)]

    @property
    def is_subsection(self) -> bool:
        """Whether it is a section whose header names only its own level, as `[[b]]` does."""
        return self.kind == "section" and self.parent is not None and bool(self.parent.path)

    def name_span(self, index: int) -> Span:
        """Return the span of one of its names within its head."""
        start, end = self.names[index]
        return start - self.origin, end - self.origin

    @property
    def indentation(self) -> str:
        return self.head[: len(self.head) - len(self.head.lstrip())]

    @property
    def value_text(self) -> str:
        return self.body + "".join([child.text() for child in self.children()]) + self.close

    def text(self) -> str:
        value = self.value_text if self.first or self.close else self.body
        return f"{self.lead}{self.head}{value}{self.tail}"

    def children(self) -> Iterator["Node"]:
        child = self.first
        while child:
            yield child
            child = child.next

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children():
            yield from child.walk()

    def last_leaf(self) -> "Node":
        """Return the innermost node whose text ends this one's."""
        if self.last and not self.close and not self.tail:
            return self.last.last_leaf()
        return self

    def last_entry(self) -> "Node | None":
        """Return the last child that is not a subsection. A new key goes after it."""
        child = self.last
        while child and child.is_subsection:
            child = child.previous
        return child

    def open_after(self, previous: "Node | None") -> "Node":
        """Return the section or block that an entry right after this child would belong to."""
        node = self
        while previous and previous.kind == "section":
            node, previous = previous, previous.last
        return node

    def outermost_ending_here(self) -> "Node":
        """Return this node, or the outermost section whose text ends with it."""
        node = self
        while not node.next and node.holder.parent and node.holder.kind == "section":
            node = node.holder
        return node

    def ending(self) -> str:
        """Return the last piece of its text that is not empty."""
        leaf = self.last_leaf()
        return leaf.tail or leaf.close or leaf.body or leaf.head

    def child_after(self, previous: "Node | None") -> "Node | None":
        return previous.next if previous else self.first

    def gap_after(self, previous: "Node | None") -> str:
        """Return the text after a child, up to the next. For None, that before the first child."""
        following = self.child_after(previous)
        return following.lead if following else self.close

    def set_gap_after(self, previous: "Node | None", text: str) -> None:
        if following := self.child_after(previous):
            following.lead = text
        else:
            self.close = text

    def link(self, node: "Node", previous: "Node | None") -> None:
        """Insert a child after `previous`, or first if that is None."""
        following = self.child_after(previous)
        node.parent = self
        self._join(previous, node)
        self._join(node, following)

    def unlink(self, node: "Node") -> None:
        self._join(node.previous, node.next)

    def _join(self, before: "Node | None", after: "Node | None") -> None:
        if before:
            before.next = after
        else:
            self.first = after
        if after:
            after.previous = before
        else:
            self.last = before


class DeferredNode(Node):
    """A block whose children are cut out of its text only when one is first asked for."""

    __slots__ = ("_expand", "_inside")

    def defer(self, expand: Callable[["DeferredNode"], None]) -> None:
        """Put the text within the block aside. `expand` is to make the children of it."""
        self._inside: str | None = self.close
        self._expand = expand
        del self.first, self.last, self.close

    def expand(self) -> None:
        """Cut the children out of the text, unless that has been done."""
        if self._inside is not None:
            self._expand(self)

    def take_children(self, twin: Node) -> None:
        """Become the parent of the children of a node that was cut out of the same text."""
        self._inside = None
        self.first, self.last, self.close = twin.first, twin.last, twin.close
        for child in self.children():
            child.parent = self

    def __getattr__(self, name: str) -> Any:
        """Python asks this for the attributes that `defer` has deleted."""
        if name not in ("first", "last", "close"):
            raise AttributeError(name)
        self.expand()
        return getattr(self, name)

    def text(self) -> str:
        if self._inside is None:
            return super().text()
        return f"{self.lead}{self.head}{self.body}{self._inside}{self.tail}"


class OverlapError(Exception):
    """The marks overlap or are out of order, so no tree can be built from them."""


def _enclosing_section(open_section: Node, node: Node) -> Node:
    """Return the open section, the one around that, or the root: whichever the node belongs to."""
    outer = node.path[: node.depth] if node.kind == "section" else node.path
    parent = open_section
    while parent.parent and outer[: len(parent.path)] != parent.path:
        parent = parent.parent
    return parent


def cut(
    text: str,
    marks: Sequence[Mark],
    dialect: Format,
    start: int,
    end: int,
    deferred: Container[KeyPath] = (),
) -> Node:
    """Build the tree of `text[start:end]` from the marks of a read, and return its root.

    The blocks whose paths are in `deferred` become `DeferredNode`s.
    """
    match_trailer: Any = re.compile(dialect.trailer + r"(?P<ending>\r\n?|\n|\Z)?").match
    root = parent = Node((), "section")
    blocks: list[tuple[int, bool]] = []  # Where each open block ends, and if it begins a line.
    position = start

    def take_tail(value_end: int, takes_line: bool, next_start: int) -> str:
        nonlocal position
        if blocks:
            next_start = min(next_start, blocks[-1][0])
        found = match_trailer(text, value_end, end)
        has_line = takes_line and found["ending"] is not None
        position = found.end() if has_line else found.start("line")
        if position > next_start:  # The next entry is on this line.
            position = value_end + len(text[value_end:next_start].rstrip(" \t"))
        return text[value_end:position]

    def close_block(block: Node, next_start: int) -> Node:
        value_end, begins_line = blocks.pop()
        block.close = text[position:value_end]
        block.tail = take_tail(value_end, begins_line, next_start)
        return block.holder

    next_starts = [mark.start for mark in marks[1:]]
    for mark, next_start in zip(marks, [*next_starts, end], strict=False):
        path, kind, _, begin, names, (value_start, value_end), _, _ = mark
        while blocks and begin >= blocks[-1][0]:
            parent = close_block(parent, begin)
        if not position <= begin <= value_start:
            raise OverlapError
        margin = position + len(text[position:begin].rstrip(" \t"))
        begins_line = margin == 0 or text[margin - 1] in LINE_ENDS
        if begins_line:
            begin = margin
        # Among blocks, an entry takes the rest of its line only if it has the line to itself.
        takes_line = begins_line or not dialect._has_blocks
        lead, head = text[position:begin], text[begin:value_start]
        make_node = DeferredNode if deferred and path in deferred else Node
        node = make_node(path, kind, lead, head, "", "", mark, names, begin)
        if not blocks:
            parent = _enclosing_section(parent, node)
        if kind == "value":
            node.body = text[value_start:value_end]
            node.tail = take_tail(value_end, takes_line, next_start)
        elif kind == "section":
            node.head += text[value_start:value_end] + take_tail(value_end, takes_line, next_start)
        else:
            node.body = text[value_start] if kind == "block" else ""
            position = value_start + len(node.body)
            blocks.append((value_end, begins_line))
        parent.link(node, parent.last)
        if kind != "value":
            parent = node
    while blocks:
        parent = close_block(parent, end)
    root.close = text[position:end]
    return root
