"""Reading and replacing the comment above an entry."""

import re

from .._base.errors import Error, WriteError, quote_path
from .._base.source import line_start, unify_line_ends
from .._base.values import KeyPath
from .._kit.format import Format
from .._kit.reader import Reader, ReadOptions
from .comment_lines import Comment, Lead, lead_of, texts_of
from .disabled_entries import leaves_entries
from .include_lines import is_disabled_include
from .layout import begins_line, continued_comment, is_top_line
from .path_index import PathIndex
from .tree import Node
from .uncommenting import DisabledEntry, entries_in

_BLOCK_MARKS = re.compile(r"(?m)\A/\*+ ?|\s*\*+/\Z|^[ \t]*\* ?")
# This is a disabled entry even if its value has a fault, so that it cannot be enabled.
_is_assignment = re.compile(r"[#;][\w.\[\]-]+[ \t]*=").match
# The mark may be repeated, as in `## text`. One blank after it is not part of the text.
_MARK = re.compile(r"(\S)\1* ?")


def comment_of(index: PathIndex, path: KeyPath) -> str | None:
    """Return the comment above the entry at a path, without its marks."""
    nodes = index.nodes(path)
    above = _above(index, nodes[0], lead_of(index, nodes[0])) if nodes else []
    lines = [_without_marks(comment.text, index.dialect) for comment in above]
    return index.dialect._edit_rules().unescape_comment("\n".join(lines)) if lines else None


def lead_with_comment(
    index: PathIndex, path: KeyPath, node: Node, comment: str | None, eol: str
) -> str:
    """Return the gap before the node at a path, with this comment in place of the one there."""
    if not begins_line(node):
        raise WriteError(f"{quote_path(path)} does not start its line, so no comment is its own")
    lead = lead_of(index, node)
    above = _above(index, node, lead)
    mark = index.dialect.comment
    if above and (used := re.compile("[#;]|//").match(lead.text, above[0].mark)):
        mark = used[0]
    start = above[0].start if above else len(lead.text)
    lines = [] if comment is None else unify_line_ends(comment).split("\n")
    kept = [found.text for found in lead.run if found.start < start]
    # A doubled mark keeps a comment from reading as a disabled entry, or as the end of one.
    for marks in (mark, mark * 2, index.dialect.comment * 2):
        spelled = [spell_comment(line, marks, index.dialect, path) for line in lines]
        new = [node.indentation + line + eol for line in spelled]
        is_apart = leaves_entries(index, node, kept, new)
        has_include = any(is_disabled_include(line, index.dialect) for line in new)
        if is_apart and not has_include and not _entries_above(index, node, new):
            break
    return lead.text[lead.gap_start : start] + ("" if is_apart else eol) + "".join(new)


def start_of_comment(index: PathIndex, node: Node) -> int:
    """Return the offset of the comment above a node, or else that of the node."""
    above = _above(index, node, lead_of(index, node))
    return node.origin - sum(len(comment.text) for comment in above)


def own_nodes(index: PathIndex, path: KeyPath) -> list[Node]:
    """Return the nodes at a path. Raise `WriteError` if the value is included or inherited."""
    if not index.nodes(path):
        index.refuse_included(path)
        index.refuse_inherited(path)
    return index.nodes(path)


def _above(index: PathIndex, node: Node, lead: Lead) -> list[Comment]:
    """Return the comments right above a node, up to a blank line, a disabled entry or `#!`."""
    text, _, run = lead
    entries = _entries_above(index, node, texts_of(run))
    first = max((number + entry.line_count for number, entry in entries.items()), default=0)
    for number, comment in enumerate(run):
        is_disabled = _is_assignment(text, comment.mark) or is_disabled_include(
            comment.text, index.dialect
        )
        if is_disabled or (comment.start == 0 and is_top_line(text)):
            first = max(first, number + 1)
    position = run[first].start if first < len(run) else len(text)
    line_before = text[line_start(text, max(position - 1, 0)) : position]
    position += continued_comment(line_before, text[position:], node.indentation)
    return [comment for comment in run if comment.start >= position]


def _entries_above(index: PathIndex, node: Node, lines: list[str]) -> dict[int, DisabledEntry]:
    return entries_in(index, node.holder.open_after(node.previous), lines)


def _without_marks(comment: str, dialect: Format) -> str:
    comment = unify_line_ends(comment).strip()
    if comment.startswith("/*") and dialect._has_blocks:
        return _BLOCK_MARKS.sub("", comment).strip("\n")
    if comment.startswith(dialect.comment) and len(set(dialect.comment)) > 1:
        return comment.removeprefix(dialect.comment).removeprefix(dialect.comment).removeprefix(" ")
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
