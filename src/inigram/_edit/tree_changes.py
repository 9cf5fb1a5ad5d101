"""Changing the nodes: undoably, without losing a comment, and with a record of what was touched."""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from itertools import pairwise

from .._base.errors import Error, ParseError, quote_path
from .._base.limits import DEFAULT_LIMITS, Budget
from .._base.source import unify_line_ends
from .._base.values import KeyPath
from .._kit.dump import encode
from .._syntax.parser import InnerCursor, parser_for
from .layout import Insertion, Layout, first_line_end
from .patch import Journal
from .tree import LINE_ENDS, Node


class TreeChanges:
    def __init__(self, layout: Layout, encoding: str, reserved: Collection[str]) -> None:
        self.layout = layout
        self.dialect = layout.dialect
        self.encoding = encoding
        self.reserved = reserved  # Words to keep out of new text.
        self.journal = Journal()
        self.touched: dict[Node, KeyPath] = {}  # New and changed nodes, and what each is to spell.
        self.removed: list[Node] = []
        self.dropped: list[Node] = []  # What was in the nodes that were rewritten.
        self.lost_texts: list[str] = []  # The names and values that went.
        self.drops_directive = False

    def __bool__(self) -> bool:
        return bool(self.touched or self.removed)

    def insert(self, insertion: Insertion, path: KeyPath) -> Node:
        parent, previous, before, text, after, style = insertion
        text = self._checked(text, path)
        if previous or parent.kind == "section":
            before = self._finish(previous or parent, before)
        is_one_line = len(text.splitlines()) <= 1
        node = Node(path, "value" if is_one_line else "block", before, style=style)
        node.head, node.tail = _split_off(text, style.terminator)
        self._set_gap(parent, previous, after)
        parent.link(node, previous)
        self.journal.on_undo(parent.unlink, node)
        self.touched[node] = path
        return node

    def remove(self, node: Node) -> None:
        parent, gap = node.holder, self.layout.gap_without(node)
        self._note_loss(node)
        self.journal.on_undo(parent.link, node, node.previous)
        parent.unlink(node)
        if not self.dialect._has_blocks:
            gap = self._finish(node.previous or parent, gap)
        self._set_gap(parent, node.previous, gap)
        self.removed.append(node)

    def set_value(self, node: Node, path: KeyPath, text: str) -> None:
        """The name, the spacing and the comment after the value stay."""
        text = unify_line_ends(text).replace("\n", self.layout.eol_of(node))
        head, tail = self.layout.around_value(node, text)
        self._rewrite(node, path, head, text, tail, [*self._comments_within(node)])

    def set_entry(self, node: Node, path: KeyPath, text: str, keeps_tail: bool) -> None:
        """For a value that needs an entry of another form."""
        eol = self.layout.eol
        text = text.replace("\n", eol)
        body, tail = _split_off(text.removesuffix(eol).lstrip(" \t"), self.dialect.style.terminator)
        if text and node.ending().endswith(LINE_ENDS):
            tail += eol
        comments = list(self._comments_within(node))
        if keeps_tail and text and node.tail.strip() and not self.dialect._has_blocks:
            tail = node.tail
        else:
            comments += self._comments_in(node.tail)
        self._rewrite(node, path, node.indentation if text else "", body, tail, comments)
        self.journal.set(node, names=())

    def set_name(self, node: Node, path: KeyPath, which: int, text: str) -> None:
        text = self._checked(text, path)
        start, end = node.name_span(which)
        growth = len(text) - (end - start)
        names = list(node.names)
        names[which] = (names[which][0], names[which][1] + growth)
        names[which + 1 :] = [(start + growth, end + growth) for start, end in names[which + 1 :]]
        self.lost_texts.append(node.head[start:end])
        self.journal.set(node, head=node.head[:start] + text + node.head[end:], names=names)
        self.touched[node] = path

    def separate(self) -> None:
        """Where a value of several lines would run into what now follows it, end it."""
        if self.dialect._has_blocks:
            return
        seams = [node.previous for node in (*self.touched, *self.removed)]
        gone = set(self.removed)
        for node in dict.fromkeys([*seams, *self.touched]):
            if node and node not in gone:
                self._separate_after(node.last_leaf())

    def _finish(self, node: Node, gap: str) -> str:
        """A separator or a line end that an entry lacked belongs to it. Returns the rest."""
        if node.parent is None or node.ending().endswith(LINE_ENDS):
            return gap
        if node.holder.kind == "block":
            ending = gap[0] if gap.startswith((",", ";")) else ""
        else:
            ending = first_line_end(gap) if gap.startswith(LINE_ENDS) else ""
        leaf = node.last_leaf()
        if not ending:
            return gap
        if leaf.kind == "section":
            self.journal.set(leaf, head=leaf.head + ending)
        else:
            self.journal.set(leaf, tail=leaf.tail + ending)
        return gap.removeprefix(ending)

    def _separate_after(self, node: Node) -> None:
        entry = node.head + node.body + node.tail
        is_open_ended = len(entry.splitlines()) > 1 or (node.mark is not None and not node.body)
        if node.kind == "section" or not is_open_ended:
            return
        if not node.next and node.holder.parent:
            node = node.holder
        gap, eol = node.holder.gap_after(node), self.layout.eol_of(node)
        following = gap + node.next.head + node.next.body + node.next.tail if node.next else gap
        if following.strip() and self._count(entry + following) != self._count(
            entry + eol + following
        ):
            self._set_gap(node.holder, node, eol + gap)

    def _count(self, text: str) -> int:
        """How many statements the grammar finds, which is none if it finds a fault."""
        parser = parser_for(self.dialect._syntax(), self.dialect._rules())
        cursor = InnerCursor(Budget(DEFAULT_LIMITS), lambda _: ParseError(""))
        with suppress(Error):
            return len(list(parser.statements(text, cursor)))
        return 0

    def _rewrite(
        self, node: Node, path: KeyPath, head: str, body: str, tail: str, comments: list[str]
    ) -> None:
        body = self._checked(body, path)
        self._note_loss(node)
        lead, eol = node.lead, self.layout.eol_of(node)
        kept = {line.strip() for line in body.splitlines()}  # Looking there first keeps it linear.
        lost = [comment for comment in comments if comment not in kept and comment not in body]
        has_room = self.dialect._has_blocks and tail.endswith(LINE_ENDS)
        if lost and has_room and not self._comments_in(tail):
            stem = tail.rstrip()
            tail = f"{stem} {lost.pop()}{eol}"
        for comment in lost:
            lead += node.indentation + comment + eol
        self.dropped += [inner for inner in node.walk() if inner is not node]
        self.journal.set(node, lead=lead, head=head, body=body, tail=tail)
        self.journal.set(node, first=None, last=None, close="")
        self.touched[node] = path

    def _comments_within(self, node: Node) -> Iterator[str]:
        if node.mark:
            text = node.mark.source.text
            for (_, start), (end, _) in pairwise(node.mark.pieces if node.kind == "value" else ()):
                yield from self._comments_in(text[start:end])
        for child in node.children():
            yield from self._comments_in(child.lead)
            yield from self._comments_within(child)
            yield from self._comments_in(child.tail)
        yield from self._comments_in(node.close)

    def _comments_in(self, gap: str) -> list[str]:
        found = re.finditer(self.dialect.comment_pattern, unify_line_ends(gap)) if gap else ()
        return [comment[0].strip() for comment in found]

    def _note_loss(self, node: Node) -> None:
        for inner in node.walk():
            self.lost_texts.append(inner.body)
            # What a block's directives do ends with the block.
            if inner is node or node.kind != "section" or self.dialect.keeps_directives:
                continue
            if self.layout.has_directive(inner.lead):
                self.drops_directive = True

    def _set_gap(self, parent: Node, previous: Node | None, text: str) -> None:
        self.journal.on_undo(parent.set_gap_after, previous, parent.gap_after(previous))
        parent.set_gap_after(previous, text)

    def _checked(self, text: str, path: KeyPath) -> str:
        if "\0" in text:
            raise self.dialect.cannot_hold(path, text, "a NUL character")
        if not text.isascii():
            encode(text, self.encoding, quote_path(path))
        return self.dialect._disarm(text, self.reserved) if self.reserved else text


def _split_off(text: str, terminator: str) -> tuple[str, str]:
    stem = text.removesuffix(terminator)
    return stem, text[len(stem) :]
