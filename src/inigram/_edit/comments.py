"""Reading and replacing the comment above an entry.

These functions use offsets, so they need the index of a fresh read of the whole text.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from .._base.errors import Error, WriteError, quote_path
from .._base.source import line_start, unify_line_ends
from .._base.values import KeyPath, Span
from .._kit.format import Format
from .._kit.reader import Reader, ReadOptions
from .._kit.trace import beginning
from .layout import continued_comment, first_line_end, is_top_line
from .path_index import PathIndex
from .tree import Node

_BLOCK_MARKS = re.compile(r"(?m)\A/\*+ ?|\s*\*+/\Z|^[ \t]*\* ?")
_is_disabled_entry = re.compile(r"[#;][\w.\[\]-]+[ \t]*=").match
_is_disabled_without_equals = re.compile(r"[#!][\w.\[\]-]+(?:[ \t]*[=:]|[ \t]+\S+\s*\Z)").match
# The mark may be repeated, as in `## text`. One blank after it is not part of the text.
_MARK = re.compile(r"(\S)\1* ?")


class Comment(NamedTuple):
    """A comment that has its lines to itself."""

    start: int  # The offset of its first line.
    mark: int  # The offset of its mark, such as `#`.
    end: int  # The offset of the line after it.


def comments_in(index: PathIndex, gap: Span) -> Iterator[Comment]:
    """Yield the comments of a gap between entries that stand alone and are no directives."""
    reader = index.reader
    text = reader.sources[0].text
    # This has only LF line ends, and the same offsets as the gap.
    view = text[slice(*gap)].replace("\r\n", " \n").replace("\r", "\n")
    for found in re.finditer(index.dialect.comment_pattern, view):
        mark = gap[0] + found.end() - len(found[0].lstrip())
        start = line_start(text, mark)
        rest, line_end, _ = view[found.end() : found.end() + 200].partition("\n")
        is_alone = not text[start:mark].strip() and not rest.strip()
        is_statement = beginning(text, mark) in reader.directives or _is_in_code(reader, mark)
        if is_alone and not is_statement:
            yield Comment(start, mark, gap[0] + found.end() + len(rest + line_end))


def _is_in_code(reader: Reader, offset: int) -> bool:
    position = bisect_right(reader.code, offset, key=lambda code: code.span[0])
    return position > 0 and offset < reader.code[position - 1].span[1]


def comment_of(index: PathIndex, path: KeyPath) -> str | None:
    """Return the comment above the entry at a path, without its marks."""
    nodes, text = index.nodes(path), index.reader.sources[0].text
    above = _above(index, nodes[0]) if nodes else []
    lines = [_without_marks(text[comment.mark : comment.end], index.dialect) for comment in above]
    return index.dialect._edit_rules().unescape_comment("\n".join(lines)) if lines else None


def with_comment(index: PathIndex, path: KeyPath, comment: str | None) -> str:
    """Return the file's text, with this comment in place of the one above an entry."""
    node, text = own_nodes(index, path)[0], index.reader.sources[0].text
    if line_start(text, node.origin) != node.origin:
        raise WriteError(f"{quote_path(path)} does not start its line, so no comment is its own")
    above = _above(index, node)
    mark = index.dialect.comment
    if above and (used := re.compile("[#;]|//").match(text, above[0].mark)):
        mark = used[0]
    lines = [] if comment is None else unify_line_ends(comment).split("\n")
    new = [node.indentation + spell_comment(line, mark, index.dialect, path) for line in lines]
    start, eol = above[0].start if above else node.origin, first_line_end(text)
    return text[:start] + "".join(line + eol for line in new) + text[node.origin :]


def own_nodes(index: PathIndex, path: KeyPath) -> list[Node]:
    """Return the nodes at a path. Raise `WriteError` if the value is included or inherited."""
    if not index.nodes(path):
        index.refuse_included(path)
        index.refuse_inherited(path)
    return index.nodes(path)


def _above(index: PathIndex, node: Node) -> list[Comment]:
    """Return the comments right above a node, up to a blank line, a directive, `;key =` or `#!`."""
    text = index.reader.sources[0].text
    above: list[Comment] = []
    position = node.origin
    for comment in reversed([*comments_in(index, (position - len(node.lead), position))]):
        is_own = not _is_disabled(text[comment.mark : comment.end], index.dialect)
        if comment.end != position or not is_own or (comment.start == 0 and is_top_line(text)):
            break
        above.append(comment)
        position = comment.start
    line_before = text[line_start(text, max(position - 1, 0)) : position]
    position += continued_comment(line_before, text[position : node.origin], node.indentation)
    return [comment for comment in reversed(above) if comment.start >= position]


def _is_disabled(comment: str, dialect: Format) -> bool:
    if dialect._edit_rules().delimiter_is_optional and _is_disabled_without_equals(comment):
        return True
    return bool(_is_disabled_entry(comment))


def _without_marks(comment: str, dialect: Format) -> str:
    comment = unify_line_ends(comment).strip()
    if comment.startswith("/*") and dialect._has_blocks:
        return _BLOCK_MARKS.sub("", comment).strip("\n")
    if comment.startswith(dialect.comment) and len(set(dialect.comment)) > 1:
        return comment.removeprefix(dialect.comment).removeprefix(" ")
    return _MARK.sub("", comment, count=1)


def spell_comment(line: str, mark: str, dialect: Format, path: KeyPath) -> str:
    """Return a line as a comment, with another mark if this one would make it a statement."""
    for marks in dict.fromkeys([mark, mark * 2, dialect.comment]):
        text = f"{marks} {line}".rstrip()
        reader = Reader(dialect, ReadOptions(isolated=True), tracing=True)
        try:
            reader.read(reader.host.text(text + "\n", "<comment>"))
        except Error:
            continue
        if not reader.marks and not reader.directives:
            return text
    raise dialect.cannot_hold(path, line, "this comment")
