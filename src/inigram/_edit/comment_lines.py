"""Finding the comments that have their lines to themselves, in the gaps between entries.

Those that take a span need the index of a fresh read of the whole text.
"""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .._base.source import line_start
from .._base.values import Span
from .._kit.reader import Reader
from .._kit.trace import beginning
from .path_index import PathIndex
from .tree import Node


class Comment(NamedTuple):
    """A comment that has its lines to itself."""

    start: int  # The offset of its first line.
    mark: int  # The offset of its mark, such as `#`.
    end: int  # The offset of the line after it.
    text: str  # Its whole lines.


class Lead(NamedTuple):
    """The gap before a node, after the last line of whatever precedes that gap."""

    text: str
    gap_start: int
    run: list[Comment]  # The comments right above the node, with offsets in `text`.


def runs_in(index: PathIndex, gap: Span) -> list[list[Comment]]:
    """Return the comments of a gap, in groups that have no other line between their comments."""
    comments = _comments_in(index, index.reader.sources[0].text, gap)
    return _grouped(found for found in comments if not _is_in_code(index.reader, found.mark))


def runs_in_text(index: PathIndex, gap: str) -> list[list[Comment]]:
    """Like `runs_in`, for the text of a gap that starts a line. The offsets are within it."""
    return _grouped(_comments_in(index, gap, (0, len(gap))))


def _grouped(comments: Iterable[Comment]) -> list[list[Comment]]:
    runs: list[list[Comment]] = []
    for comment in comments:
        if runs and runs[-1][-1].end == comment.start:
            runs[-1].append(comment)
        else:
            runs.append([comment])
    return runs


def lead_of(index: PathIndex, node: Node) -> Lead:
    """Return the text above a node, with the group of comments that ends it."""
    if node.previous:
        leaf = node.previous.last_leaf()
        above = leaf.head + leaf.body + leaf.close + leaf.tail
    else:
        above = node.holder.head + node.holder.body
    line = above[line_start(above, len(above.removesuffix("\n").removesuffix("\r"))) :]
    text = line + node.lead
    # A file that has code is read whole after each edit, so its offsets are never out of date.
    start = node.origin - len(text)
    comments = _comments_in(index, text, (len(line), len(text)))
    runs = _grouped(each for each in comments if not _is_in_code(index.reader, start + each.mark))
    return Lead(text, len(line), runs[-1] if runs and runs[-1][-1].end == len(text) else [])


def run_below(index: PathIndex, node: Node) -> list[Comment]:
    """Return the group of comments right below a node that ends its line, if there is one."""
    outermost = node.outermost_ending_here()
    runs = runs_in_text(index, outermost.holder.gap_after(outermost))
    return runs[0] if runs and runs[0][0].start == 0 else []


def texts_of(comments: list[Comment]) -> list[str]:
    return [comment.text for comment in comments]


def _comments_in(index: PathIndex, text: str, gap: Span) -> Iterator[Comment]:
    """Yield the comments of a gap that stand alone and are no directives."""
    # This has only LF line ends, and the same offsets as the gap.
    view = text[slice(*gap)].replace("\r\n", " \n").replace("\r", "\n")
    for found in re.finditer(index.dialect.comment_pattern, view):
        mark = gap[0] + found.end() - len(found[0].lstrip())
        start = line_start(text, mark)
        rest, line_end, _ = view[found.end() : found.end() + 200].partition("\n")
        is_alone = not text[start:mark].strip() and not rest.strip()
        if is_alone and beginning(text, mark) not in index.reader.directives:
            end = gap[0] + found.end() + len(rest + line_end)
            yield Comment(start, mark, end, text[start:end])


def _is_in_code(reader: Reader, offset: int) -> bool:
    position = bisect_right(reader.code, offset, key=lambda code: code.span[0])
    return position > 0 and offset < reader.code[position - 1].span[1]
