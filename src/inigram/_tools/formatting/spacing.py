"""Proposing changes to whitespace: around delimiters, in indentation, and at the ends of lines."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator

from ..._base.source import line_start
from ..._base.values import Span
from ..._edit.comment_lines import Comment, runs_in, texts_of
from ..._edit.layout import first_line_end
from ..._edit.tree import LINE_ENDS, Node
from ..._edit.uncommenting import entries_in
from .snapshot import Change, Snapshot

_TRAILING_BLANKS = re.compile(r"(?<![ \t])[ \t]+(?![^\r\n])")
# An empty line at the start or the end of the text, or after another empty line.
_LINE_END = r"(?:\r\n|\n|\r(?!\n))"
_SPARE_LINES = re.compile(rf"\A{_LINE_END}+|{_LINE_END}({_LINE_END}+)")
_DELIMITER = re.compile(r"([ \t]*)([^\w\s]{1,2}?)([ \t]*)")


def spacing_changes(snapshot: Snapshot, keeps_habits: bool) -> list[Change]:
    """Return the changes that are due. Of two that touch, one is left for the next round.

    With `keeps_habits`, delimiters get the file's commonest spacing, and indentation stays.
    """
    proposed = [*_delimiters(snapshot, keeps_habits), *_line_ends(snapshot)]
    if not keeps_habits:
        proposed += _indentation(snapshot)
    changes: list[Change] = []
    for (start, end), new in sorted(proposed):
        touches_last = bool(changes) and start <= changes[-1][0][1]
        if snapshot.text[start:end] != new and not touches_last:
            changes.append(((start, end), new))
    return changes


def _delimiters(snapshot: Snapshot, keeps_habits: bool) -> Iterator[Change]:
    text = snapshot.text
    spans = [span for node in snapshot.nodes if (span := _delimiter_span(snapshot, node))]
    is_spaced = snapshot.dialect.style.assign.endswith(" ")
    if keeps_habits:
        habits = Counter(text[end - 1] in " \t" for _, end in spans if _has_value(text, end))
        is_spaced = habits[True] > habits[False]
    for start, end in spans:
        mark = text[start:end].strip()
        before = " " if is_spaced and mark not in ("", ":") else ""
        after = " " if is_spaced or not mark else ""
        if _has_value(text, end):
            yield (start, end), before + mark + after
        elif mark:
            yield (start, start + len(text[start:end].rstrip())), before + mark


def _has_value(text: str, offset: int) -> bool:
    """Tell whether something follows at once on the line. An empty value may precede a comment."""
    return text[offset : offset + 1].strip() != ""


def _delimiter_span(snapshot: Snapshot, node: Node) -> Span | None:
    """Return the span of an entry's delimiter with the blanks around it, if it has one."""
    if node.kind == "section" or not node.names or node.mark is None:
        return None
    text, start, end = snapshot.text, node.names[-1][1], node.mark.value[0]
    if node.mark.raw:
        between = text[start:end]
        is_delimiter = _DELIMITER.fullmatch(between) or re.fullmatch(r"[ \t]+", between)
        return (start, end) if is_delimiter else None
    # An empty value has no place of its own, so the delimiter is the next token.
    position = bisect_right(snapshot.tokens, start, key=lambda token: token.end)
    for token in snapshot.tokens[position : position + 2]:
        is_delimiter_token = token.kind == "punctuation" and token.text in ("=", ":")
        if is_delimiter_token and not text[start : token.start].strip(" \t"):
            return start, token.end
    return None


def _indentation(snapshot: Snapshot) -> Iterator[Change]:
    text, style = snapshot.text, snapshot.dialect.style
    indents: dict[Node, str] = {}
    for node in snapshot.nodes:
        holder = node.holder
        if holder.kind in ("block", "phrase"):
            indent = indents[holder] + (style.step if holder.kind == "block" else "")
        elif node.kind == "section":
            indent = indents[holder] + style.step if holder.parent else ""
        else:
            indent = indents[holder] + style.indent if holder.parent else ""
        indents[node] = indent
        if line_start(text, node.origin) == node.origin:
            yield (node.origin, node.origin + len(node.indentation)), indent
            yield from _comments_above(snapshot, node, indent)
        if node.kind == "block" and node.mark:
            yield from _closing_line(snapshot, node, indent)
        elif node.mark and snapshot.dialect._edit_rules().has_comments_within_values:
            for start, _ in node.mark.items:  # The lines that continue its value.
                yield from _at_line_start(text, start, indent + style.step)


def _closing_line(snapshot: Snapshot, block: Node, indent: str) -> Iterator[Change]:
    """Indent a block's closing bracket, and the comments that are level with its last entry."""
    assert block.mark
    end = block.mark.value[1]
    yield from _at_line_start(snapshot.text, end - 1, indent)
    if block.last:
        for run in runs_in(snapshot.index, (end - len(block.close), end)):
            inner = indent + snapshot.dialect.style.step
            yield from _shifted(snapshot, block, run, block.last.indentation, inner)


def _at_line_start(text: str, offset: int, indent: str) -> Iterator[Change]:
    start = line_start(text, offset)
    if not text[start:offset].strip(" \t"):
        yield (start, offset), indent


def _comments_above(snapshot: Snapshot, node: Node, indent: str) -> Iterator[Change]:
    """Keep the comments above an entry level with it, if they were indented with it or touch it."""
    if node.indentation == indent:
        return
    for run in runs_in(snapshot.index, (node.origin - len(node.lead), node.origin)):
        if node.indentation or run[-1].end == node.origin:
            holder = node.holder.open_after(node.previous)
            yield from _shifted(snapshot, holder, run, node.indentation, indent)


def _shifted(
    snapshot: Snapshot, holder: Node, run: list[Comment], old: str, new: str
) -> Iterator[Change]:
    """Indent a group of comments anew, if each is one line with the old indentation."""
    is_level = all(comment.text[: comment.mark - comment.start] == old for comment in run)
    if old == new or not is_level or any(len(c.text.splitlines()) > 1 for c in run):
        return
    # The indentation of a disabled entry's later lines may be part of its value.
    entries = entries_in(snapshot.index, holder, texts_of(run))
    if all(entry.line_count == 1 for entry in entries.values()):
        for comment in run:
            yield (comment.start, comment.mark), new


def _line_ends(snapshot: Snapshot) -> Iterator[Change]:
    """Remove trailing blanks and spare empty lines, and end the last line."""
    text, protected = snapshot.text, _Protected(snapshot)
    for blanks in _TRAILING_BLANKS.finditer(text):
        if not protected.has(blanks.start()):
            yield blanks.span(), ""
    for lines in _SPARE_LINES.finditer(text):
        start = lines.start(1) if lines[1] else 0
        is_between_text = lines[1] and lines.end() < len(text)
        if is_between_text:
            start += len(first_line_end(lines[1]))
        if not protected.has(start):
            yield (start, lines.end()), ""
    if text and not text.endswith(LINE_ENDS):
        yield (len(text), len(text)), first_line_end(text)


class _Protected:
    """The spans whose blanks are not the formatter's: values, commands and disabled entries."""

    def __init__(self, snapshot: Snapshot) -> None:
        spans = [code.span for code in snapshot.reader.code]
        spans += [(t.start, t.end) for t in snapshot.tokens if t.kind != "space"]
        has_free_lines = snapshot.dialect._edit_rules().has_comments_within_values
        for mark in snapshot.reader.marks:
            if mark.kind == "value" and not has_free_lines:
                spans.append(mark.value)
        self._spans: list[Span] = []
        for start, end in sorted([*spans, *_disabled_entries(snapshot)]):
            if self._spans and start <= self._spans[-1][1]:
                self._spans[-1] = self._spans[-1][0], max(end, self._spans[-1][1])
            else:
                self._spans.append((start, end))

    def has(self, offset: int) -> bool:
        position = bisect_right(self._spans, offset, key=lambda span: span[0])
        return position > 0 and offset < self._spans[position - 1][1]


def _disabled_entries(snapshot: Snapshot) -> Iterator[Span]:
    """Yield the disabled entries among those comments that have a trailing blank."""
    root, text = snapshot.index.root, snapshot.text
    gaps = [
        (node.holder.open_after(node.previous), node.lead, node.origin) for node in snapshot.nodes
    ]
    gaps += [(node, node.close, node.mark.value[1]) for node in snapshot.nodes if node.mark]
    for holder, gap, end in [*gaps, (root.open_after(root.last), root.close, len(text))]:
        if not _TRAILING_BLANKS.search(gap):
            continue
        for run in runs_in(snapshot.index, (end - len(gap), end)):
            for number, entry in entries_in(snapshot.index, holder, texts_of(run)).items():
                last = run[number + entry.line_count - 1]
                yield run[number].start, last.start + len(last.text.rstrip("\r\n"))
