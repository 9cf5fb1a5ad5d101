"""Commenting an entry out, and finding such entries again.

A comment counts as a disabled entry if the dialect reads it as one once its marks are gone. These
functions use offsets, so they need the index of a fresh read of the whole text.
"""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from .._base.errors import WriteError, quote_path
from .._base.source import line_start
from .._base.values import KeyPath, Span
from .._kit.format import Format
from .._kit.trace import beginning
from .comment_lines import run_above, run_below, runs_in, texts_of
from .path_index import PathIndex
from .tree import LINE_ENDS, Node
from .uncommenting import LINES, DisabledEntry, entries_in, entry_at

_opens_block = re.compile(r"[\s#;]*(?:[^\s#;=][^\s=]*\s*=\s*)?\{\s*").fullmatch
_closes_block = re.compile(r"[\s#;]*\}").match
_is_header = re.compile(r"\s*[^\w\s\[]{1,2}\s*\[+[^\]]+\]+\s*").fullmatch


class Candidate(NamedTuple):
    """Comment lines that would be the wanted entry without their marks."""

    span: Span
    entry: DisabledEntry


def spliced(text: str, changes: list[tuple[Span, str]]) -> str:
    """Return the text with each span replaced by its new text."""
    for (start, end), new in sorted(changes, reverse=True):
        text = text[:start] + new + text[end:]
    return text


def commented_out(index: PathIndex, path: KeyPath, node: Node) -> tuple[Span, str]:
    """Return a node's span, and its lines as comments that `candidates` can find again."""
    text, dialect = index.reader.sources[0].text, index.dialect
    own = node.head + node.value_text + node.tail
    start, end = node.origin, node.origin + len(own)
    if line_start(text, start) != start or not (own.endswith(LINE_ENDS) or end == len(text)):
        raise WriteError(f"{quote_path(path)} shares its line, so it cannot be commented out")
    beginnings = {beginning(line.lstrip()) for line in own.splitlines()}
    if dialect.keeps_directives and beginnings & index.reader.directives:
        raise WriteError(f"{quote_path(path)} has an include in it, which belongs to the file")
    outermost = node.outermost_ending_here()
    below = texts_of(run_below(index, (end, end + len(outermost.holder.gap_after(outermost)))))
    spellings = []
    for mark in (dialect.comment, dialect.comment + " ", dialect.comment + "  "):
        lines = [_with_mark(line, node.indentation, mark) for line in LINES.findall(own)]
        found = entry_at(index, node.holder, lines + below, 0)
        if found and found.text == own and _is_at(index, found, path):
            spellings.append(lines)
    if not spellings:
        message = "commented out, it could not be told from what follows"
        raise WriteError(f"{quote_path(path)}: {message}")
    above = texts_of(run_above(index, (start - len(node.lead), start)))
    apart = [lines for lines in spellings if leaves_entries(index, node, above, lines)]
    return (start, end), "".join((apart or spellings)[0])


def leaves_entries(index: PathIndex, node: Node, above: list[str], new: list[str]) -> bool:
    """Tell whether the disabled entries above a node stay as they are when comments follow."""
    holder = node.holder.open_after(node.previous)
    old = entries_in(index, holder, above)
    return not old or entry_at(index, holder, above + new, max(old)) == old[max(old)]


def end_of_disabled_entries(index: PathIndex, holder: Node, gap: str) -> int:
    """Return the offset in a gap after its last disabled entry, or 0 if it has none."""
    if holder is index.root and holder.first and holder.first.kind == "section":
        holder = holder.first  # A key may be that of a disabled header, and invalid without one.
    lines = LINES.findall(gap)
    is_comment = re.compile(index.dialect.comment_pattern).match
    end = 0
    for is_run, numbers in groupby(
        range(len(lines)), lambda n: bool(is_comment(lines[n].lstrip()))
    ):
        run = list(numbers) if is_run else []
        if entries := entries_in(index, holder, [lines[number] for number in run]):
            end = run[max(entries)] + entries[max(entries)].line_count
    return sum(map(len, lines[:end]))


def candidates(index: PathIndex, path: KeyPath) -> list[Candidate]:
    """Return the comments that would be the entry at a path if they lost their marks."""
    wanted = _letters(next(step for step in reversed(path) if isinstance(step, str)))
    return [
        candidate
        for holder, gap in _gaps(index, _holders_of(index, path), path)
        for candidate in _candidates_in(index, holder, gap, wanted)
        if _is_at(index, candidate.entry, path)
    ]


def disabled_items(index: PathIndex, path: KeyPath, value: str) -> list[Candidate]:
    """Return the comments within a list in brackets that would be an item with this value."""
    block = index.brackets(path)
    return [
        candidate
        for holder, gap in _gaps(index, [block] if block else [], path)
        for candidate in _candidates_in(index, holder, gap, _letters(value))
        if candidate.entry.value == value or candidate.entry.path[-1] == value
    ]


def _candidates_in(index: PathIndex, holder: Node, gap: Span, letters: str) -> Iterator[Candidate]:
    """Yield the disabled entries of a gap whose first line has these letters."""
    taken_to = depth = 0
    is_below_header = False  # Of a section that is commented out too.
    for run in runs_in(index, gap):
        lines = texts_of(run)
        for number, comment in enumerate(run):
            is_in_block = depth > 0  # In one that is commented out too.
            depth = max(0, depth + _change_of_depth(comment.text, index.dialect))
            is_header = not index.dialect._has_blocks and bool(_is_header(comment.text))
            is_below_header = is_below_header or is_header
            is_in_section = is_below_header and not is_header
            if is_in_block or is_in_section or comment.start < taken_to:
                continue
            if letters in _letters(comment.text) and (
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


def _is_at(index: PathIndex, entry: DisabledEntry, path: KeyPath) -> bool:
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


def _gaps(index: PathIndex, holders: list[Node], path: KeyPath) -> Iterator[tuple[Node, Span]]:
    """Yield each gap of the holders where the entry could stand, with the node open there."""
    for holder in holders:
        for node in holder.children():
            yield holder.open_after(node.previous), (node.origin - len(node.lead), node.origin)
            if node.kind == "section" and path[0] == index.dialect.top_section:
                return
        end, close = len(index.reader.sources[0].text), holder.close
        if holder is not index.root:
            end = holder.origin + len(holder.head + holder.value_text)
        gap = end - len(close), end
        if holder is not index.root and holder.kind == "section":
            outermost = holder.outermost_ending_here()
            gap = end, end + len(outermost.holder.gap_after(outermost))
        yield holder.open_after(holder.last), gap


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", text[:1000].lower())
