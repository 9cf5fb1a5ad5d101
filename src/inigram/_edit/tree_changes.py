"""Changing the nodes of a tree, in a way that can be undone and that loses no comment."""

from collections.abc import Callable, Collection, Iterator
from itertools import pairwise

from .._base.source import unify_line_ends
from .._base.values import KeyPath
from .layout import Insertion, Layout, begins_line
from .patch import Journal
from .tree import LINE_ENDS, Node


class TreeChanges:
    """Inserts, removes and rewrites nodes, and records which, for the checks that follow."""

    def __init__(
        self,
        layout: Layout,
        require_encodable: Callable[[str, KeyPath], None],
        reserved: Collection[str],
        prefers_ascii: bool,
    ) -> None:
        self.layout = layout
        self.dialect = layout.dialect
        self.require_encodable = require_encodable
        self.prefers_ascii = prefers_ascii
        self.reserved = reserved  # Words to keep out of new text.
        self.journal = Journal()
        self.touched: dict[Node, KeyPath] = {}  # New and changed nodes, with their new paths.
        self.removed: list[Node] = []
        self.dropped: list[Node] = []  # The children of the nodes that were rewritten.
        self.lost_texts: list[str] = []  # The names and values that were replaced.
        self.new_gaps: list[str] = []  # Those whose comments were written directly.
        self.edited: list[KeyPath] = []  # The old and the new path of each change.
        self.drops_directive = False
        # Whether text that was not touched may now read differently.
        self.affects_other_text = False

    def __bool__(self) -> bool:
        return bool(self.touched or self.removed)

    def are_whole_lines(self) -> bool:
        """Tell whether each node that was touched or removed has its lines to itself."""
        nodes = (*self.touched, *self.removed)
        return all(begins_line(node) and node.ending().endswith(LINE_ENDS) for node in nodes)

    def insert(self, insertion: Insertion, path: KeyPath) -> Node:
        """Insert a node for new text, and return it."""
        parent, previous, before, text, after, style = insertion
        text = self._validated(text, path)
        if previous or (parent.kind == "section" and not parent.first):
            above = previous or parent
            before = self._move_ending(above, self.layout.missing_ending(above, before), before)
        is_one_line = len(text.splitlines()) <= 1
        node = Node(path, "value" if is_one_line else "block", before, style=style)
        node.head, node.tail = _split_off(text, style.terminator)
        self.set_gap(parent, previous, after)
        parent.link(node, previous)
        self.journal.on_undo(parent.unlink, node)
        self.touched[node] = path
        return node

    def remove(self, node: Node) -> None:
        """Remove a node. The comments above it stay."""
        parent, gap = node.holder, self.layout.gap_without(node)
        self._note_loss(node)
        self.journal.on_undo(parent.link, node, node.previous)
        parent.unlink(node)
        above = node.previous or parent
        # A holder's ending is its last entry or its bracket, and so not the text above this gap.
        if node.previous or (parent.kind == "section" and not parent.first):
            gap = self._move_ending(above, self.layout.ending_after_removal(above, gap), gap)
        self.set_gap(parent, node.previous, gap)
        self.removed.append(node)

    def exchange(self, old: Node, new: Node) -> None:
        """Put the node that a text was read back as in the place of the one that it came from."""
        parent, previous = old.holder, old.previous
        self.journal.on_undo(parent.link, old, previous)
        parent.unlink(old)
        parent.link(new, previous)
        self.journal.on_undo(parent.unlink, new)

    def set_lead(self, node: Node, text: str) -> None:
        """Replace the comments and blank lines above a node."""
        self.lost_texts += [node.lead, text]
        self.new_gaps.append(text)
        self.journal.set(node, lead=text)
        self.touched[node] = node.path

    def comment_out(self, node: Node, comment: str) -> None:
        """Replace a node by the lines of a comment. The text around it stays as it is."""
        parent = node.holder
        gap = node.lead + comment + parent.gap_after(node)
        self._note_loss(node)
        self.new_gaps.append(comment)
        self.journal.on_undo(parent.link, node, node.previous)
        parent.unlink(node)
        self.set_gap(parent, node.previous, gap)
        self.removed.append(node)
        if not comment.endswith(LINE_ENDS):  # The file's program may need a line end after it.
            self.affects_other_text = True

    def move_into(self, section: Node, length: int) -> None:
        """Make the first characters below a section its end. The file's text stays the same."""
        outermost = section.outermost_ending_here()
        gap = outermost.holder.gap_after(outermost)
        self.set_gap(section, section.last, section.gap_after(section.last) + gap[:length])
        self.set_gap(outermost.holder, outermost, gap[length:])

    def set_value(self, node: Node, path: KeyPath, text: str) -> None:
        """Replace a node's value. Its name, its spacing and the comment after it stay."""
        text = unify_line_ends(text).replace("\n", self.layout.eol_of(node))
        head, tail = self.layout.around_value(node, text)
        if self.dialect._edit_rules().has_comments_within_values:
            text, tail = _with_comment_on_its_line(node.body, text, tail)
        self._rewrite(node, path, head, text, tail, [*self._comments_within(node)])

    def set_entry(self, node: Node, path: KeyPath, text: str, keeps_tail: bool) -> None:
        """Replace a node's name and value, for a value that needs an entry of another form."""
        eol = self.layout.eol
        text = text.replace("\n", eol)
        body, tail = _split_off(text.removesuffix(eol).lstrip(" \t"), self.dialect.style.terminator)
        if text and node.ending().endswith(LINE_ENDS):
            tail += eol
        comments = list(self._comments_within(node))
        if keeps_tail and text and (old_tail := self.layout.tail_to_keep(node)):
            tail = old_tail
        else:
            comments += self.layout.comments_in(node.tail)
        self._rewrite(node, path, node.indentation if text else "", body, tail, comments)
        self.journal.set(node, names=())

    def set_name(self, node: Node, path: KeyPath, which: int, text: str) -> None:
        """Replace one of the names in a node's head."""
        text = self._validated(text, path)
        start, end = node.name_span(which)
        growth = len(text) - (end - start)
        names = list(node.names)
        names[which] = (names[which][0], names[which][1] + growth)
        names[which + 1 :] = [(start + growth, end + growth) for start, end in names[which + 1 :]]
        self.lost_texts.append(node.head[start:end])
        self.journal.set(node, head=node.head[:start] + text + node.head[end:], names=names)
        self.touched[node] = path

    def end_open_values(self) -> None:
        """Put a blank line after each value of several lines that would run into the next entry."""
        seams = [node.previous for node in (*self.touched, *self.removed)]
        gone = set(self.removed)
        for node in dict.fromkeys([*seams, *self.touched]):
            if node and node not in gone:
                self._end_open_value(node.last_leaf())

    def _end_open_value(self, node: Node) -> None:
        entry = node.head + node.body + node.tail
        is_open_ended = len(entry.splitlines()) > 1 or (node.mark is not None and not node.body)
        if node.kind == "section" or not is_open_ended:
            return
        node = node.outermost_ending_here()
        gap, eol = node.holder.gap_after(node), self.layout.eol_of(node)
        following = gap + node.next.head + node.next.body + node.next.tail if node.next else gap
        if following.strip() and self.layout.runs_into(entry, following, eol):
            self.set_gap(node.holder, node, eol + gap)

    def _move_ending(self, node: Node, ending: str, gap: str) -> str:
        """Make the start of a gap the end of the node before it. Return the rest of the gap."""
        if not ending:
            return gap
        leaf = node.last_leaf()
        if leaf.kind == "section":
            self.journal.set(leaf, head=leaf.head + ending)
        else:
            self.journal.set(leaf, tail=leaf.tail + ending)
        return gap.removeprefix(ending)

    def _rewrite(
        self, node: Node, path: KeyPath, head: str, body: str, tail: str, comments: list[str]
    ) -> None:
        """Give a node new text. Any of `comments` that it lacks is put beside it or above it."""
        body = self._validated(body, path)
        self._note_loss(node)
        lead, eol = node.lead, self.layout.eol_of(node)
        if self.dialect.keeps_directives:
            lead += self.layout.directives_in(node)
        kept = {line.strip() for line in body.splitlines()}  # Looking there first keeps it linear.
        lost = [comment for comment in comments if comment not in kept and comment not in body]
        if lost and (commented := self.layout.tail_with_comment(tail, lost[-1])):
            tail, lost = commented, lost[:-1]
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
                yield from self.layout.comments_in(text[start:end])
        for child in node.children():
            yield from self.layout.comments_in(child.lead)
            yield from self._comments_within(child)
            yield from self.layout.comments_in(child.tail)
        yield from self.layout.comments_in(node.close)

    def _note_loss(self, node: Node) -> None:
        """Record the text that goes with a node, and whether a directive is part of it."""
        for inner in node.walk():
            self.lost_texts.append(inner.body)
            # What a block's directives do ends with the block.
            if inner is node or node.kind != "section" or self.dialect.keeps_directives:
                continue
            if self.layout.has_directive(inner.lead):
                self.drops_directive = True

    def set_gap(self, parent: Node, previous: Node | None, text: str) -> None:
        """Replace the text after a child, or before the first."""
        self.journal.on_undo(parent.set_gap_after, previous, parent.gap_after(previous))
        parent.set_gap_after(previous, text)

    def _validated(self, text: str, path: KeyPath) -> str:
        """Refuse text that the file cannot hold, and escape the file's reserved words in it."""
        if "\0" in text:
            raise self.dialect.cannot_hold(path, text, "a NUL character")
        if self.prefers_ascii:
            text = self.dialect._edit_rules().escape_non_ascii(text)
        if not text.isascii():
            self.require_encodable(text, path)
        if self.reserved:
            return self.dialect._edit_rules().escape_reserved(text, self.reserved)
        return text


def _with_comment_on_its_line(old: str, new: str, tail: str) -> tuple[str, str]:
    """Move the comment after a value's last line into the value, if lines are added below that."""
    comment, old_lines, lines = tail.rstrip(), old.splitlines(), new.splitlines(keepends=True)
    if not comment or not 0 < len(old_lines) < len(lines):
        return new, tail
    position = len(old_lines) - 1
    line = lines[position].rstrip("\r\n")
    if not line.startswith(old_lines[-1]):
        return new, tail
    lines[position] = line + comment + lines[position].removeprefix(line)
    return "".join(lines), tail.removeprefix(comment)


def _split_off(text: str, terminator: str) -> tuple[str, str]:
    stem = text.removesuffix(terminator)
    return stem, text[len(stem) :]
