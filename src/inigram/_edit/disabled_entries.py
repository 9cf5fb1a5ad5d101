"""Commenting an entry out, and finding such entries again.

A comment counts as a disabled entry if the dialect reads it as one once its marks are gone. The
functions that find one give its span, so they need the index of a fresh read of the whole text.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from .._base.errors import WriteError, quote_path
from .._base.values import KeyPath, Span
from .._kit.format import Format
from .._kit.trace import beginning
from .comment_lines import Comment, lead_of, run_below, runs_in, runs_in_text, texts_of
from .layout import begins_line
from .path_index import PathIndex, letters_of
from .tree import LINE_ENDS, Node
from .uncommenting import LINES, DisabledEntry, entries_in, entry_at

_opens_block = re.compile(r"[\s#;]*(?:[^\s#;=][^\s=]*\s*=\s*)?\{\s*").fullmatch
_closes_block = re.compile(r"[\s#;]*\}").match
_is_header = re.compile(r"\s*[^\w\s\[]{1,2}\s*\[+[^\]]+\]+\s*").fullmatch


class Candidate(NamedTuple):
    """Comment lines that would be the wanted entry without their marks."""

    span: Span
    entry: DisabledEntry


class Gap(NamedTuple):
    """The text after one child of a section or block, or before its first."""

    parent: Node
    previous: Node | None

    @property
    def holder(self) -> Node:
        """The section or block that an entry in this gap would belong to."""
        return self.parent.open_after(self.previous)

    @property
    def in_tree(self) -> tuple[Node, Node | None]:
        """The parent and child after which the tree has the text. A section ends before it."""
        parent = self.parent
        if parent.kind != "section" or parent.parent is None or parent.child_after(self.previous):
            return parent, self.previous
        outermost = parent.outermost_ending_here()
        return outermost.holder, outermost

    @property
    def text(self) -> str:
        parent, previous = self.in_tree
        return parent.gap_after(previous)

    def span(self, index: PathIndex) -> Span:
        parent, previous = self.in_tree
        if following := parent.child_after(previous):
            end = following.origin
        elif parent.parent:
            end = parent.origin + len(parent.head + parent.value_text)
        else:
            end = len(index.reader.sources[0].text)
        return end - len(self.text), end


def spliced(text: str, changes: list[tuple[Span, str]]) -> str:
    """Return the text with each span replaced by its new text."""
    for (start, end), new in sorted(changes, reverse=True):
        text = text[:start] + new + text[end:]
    return text


def commented_out(index: PathIndex, path: KeyPath, node: Node) -> str:
    """Return a node's lines as comments that `candidates` can find again."""
    dialect = index.dialect
    own = node.head + node.value_text + node.tail
    if not begins_line(node) or not (own.endswith(LINE_ENDS) or _ends_file(node)):
        raise WriteError(f"{quote_path(path)} shares its line, so it cannot be commented out")
    beginnings = {beginning(line.lstrip()) for line in own.splitlines()}
    if dialect.keeps_directives and beginnings & index.reader.directives:
        raise WriteError(f"{quote_path(path)} has an include in it, which belongs to the file")
    below = texts_of(run_below(index, node))
    spellings = []
    for mark in (dialect.comment, dialect.comment + " ", dialect.comment + "  "):
        lines = [_with_mark(line, node.indentation, mark) for line in LINES.findall(own)]
        found = entry_at(index, node.holder, lines + below, 0)
        if found and found.text == own and is_at(index, found, path):
            spellings.append(lines)
    if not spellings:
        message = "commented out, it could not be told from what follows"
        raise WriteError(f"{quote_path(path)}: {message}")
    above = texts_of(lead_of(index, node).run)
    apart = [lines for lines in spellings if leaves_entries(index, node, above, lines)]
    return "".join((apart or spellings)[0])


def _ends_file(node: Node) -> bool:
    outermost = node.outermost_ending_here()
    holder = outermost.holder
    return holder.parent is None and outermost.next is None and not holder.close


def leaves_entries(index: PathIndex, node: Node, above: list[str], new: list[str]) -> bool:
    """Tell whether the disabled entries above a node stay as they are when comments follow."""
    holder = node.holder.open_after(node.previous)
    old = entries_in(index, holder, above)
    return not old or entry_at(index, holder, above + new, max(old)) == old[max(old)]


def end_of_disabled_entries(index: PathIndex, holder: Node, gap: str) -> int:
    """Return the offset in a gap after its last disabled entry, or 0 if it has none."""
    if holder is index.root and holder.first and holder.first.kind == "section":
        holder = holder.first  # A key may be that of a disabled header, and invalid without one.
    end = 0
    for run in runs_in_text(index, gap):
        if entries := entries_in(index, holder, texts_of(run)):
            end = run[max(entries) + entries[max(entries)].line_count - 1].end
    return end


def candidates(index: PathIndex, path: KeyPath) -> list[Candidate]:
    """Return the comments that would be the entry at a path if they lost their marks."""
    wanted = next(step for step in reversed(path) if isinstance(step, str))
    return [
        candidate
        for gap in gaps_of(index, _holders_of(index, path), path)
        for candidate in candidates_in(index, gap.holder, runs_in(index, gap.span(index)), wanted)
        if is_at(index, candidate.entry, path)
    ]


def disabled_items(index: PathIndex, path: KeyPath, value: str) -> list[Candidate]:
    """Return the comments within a list in brackets that would be an item with this value."""
    block = index.brackets(path)
    return [
        candidate
        for gap in gaps_of(index, [block] if block else [], path)
        for candidate in candidates_in(index, gap.holder, runs_in(index, gap.span(index)), value)
        if candidate.entry.value == value or candidate.entry.path[-1] == value
    ]


def candidates_in(
    index: PathIndex, holder: Node, runs: list[list[Comment]], word: str
) -> Iterator[Candidate]:
    """Yield the disabled entries of a gap's comments whose first line has the word's letters."""
    letters = letters_of(word)
    taken_to = depth = 0
    is_below_header = False  # Of a section that is commented out too.
    for run in runs:
        lines = texts_of(run)
        for number, comment in enumerate(run):
            is_in_block = depth > 0  # In one that is commented out too.
            depth = max(0, depth + _change_of_depth(comment.text, index.dialect))
            is_header = not index.dialect._has_blocks and bool(_is_header(comment.text))
            is_below_header = is_below_header or is_header
            is_in_section = is_below_header and not is_header
            if is_in_block or is_in_section or comment.start < taken_to:
                continue
            if letters in letters_of(comment.text) and (
                entry := entry_at(index, holder, lines, number)
            ):
                taken_to = run[number + entry.line_count - 1].end
                yield Candidate((comment.start, taken_to), entry)


def _change_of_depth(comment: str, dialect: Format) -> int:
    """Return how many more blocks a commented-out line opens than it closes."""
    if dialect._has_blocks:
        return comment.count("{") - comment.count("}")
    if not dialect._edit_rules().has_inner_blocks:
        return 0
    return -1 if _closes_block(comment) else int(bool(_opens_block(comment)))


def _with_mark(line: str, indent: str, mark: str) -> str:
    if not line.strip():
        return mark.rstrip() + line
    if line.startswith(indent):
        return indent + mark + line.removeprefix(indent)
    return mark + line


def is_at(index: PathIndex, entry: DisabledEntry, path: KeyPath) -> bool:
    """Tell whether an entry has the path's names. Positions in lists are ignored."""
    wanted, found = ([step for step in at if isinstance(step, str)] for at in (path, entry.path))
    if entry.kind == "value" and len(wanted) == 1 and not index.dialect._has_blocks:
        return False
    dialect = index.dialect
    return len(found) >= len(wanted) and all(
        dialect.owners_name(tuple(wanted[:length])) == dialect.owners_name(tuple(found[:length]))
        for length in range(1, len(wanted) + 1)
    )


def _holders_of(index: PathIndex, path: KeyPath) -> list[Node]:
    """Return the innermost sections or blocks that are on a path, or else the root."""
    for length in range(len(path) - 1, 0, -1):
        nodes = index.nodes(path[:length])
        if holders := [n for n in nodes if n.path == path[:length] and n.kind != "value"]:
            return holders
    return [index.root]


def gaps_of(index: PathIndex, holders: list[Node], path: KeyPath) -> Iterator[Gap]:
    """Yield each gap of the holders in which the entry at a path could stand."""
    for holder in holders:
        for node in holder.children():
            yield Gap(holder, node.previous)
            if node.kind == "section" and path[0] == index.dialect.top_section:
                return
        yield Gap(holder, holder.last)
