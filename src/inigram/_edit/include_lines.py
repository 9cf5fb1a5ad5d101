"""Finding the includes of a file, live or commented out, and making the text of one.

These functions use offsets, so they need the index of a fresh read of the whole text.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from typing import NamedTuple

from .._base.errors import Error, WriteError, quote
from .._base.source import line_start, next_line
from .._base.values import Span
from .._kit.format import Format
from .._kit.reader import Reader, ReadOptions, has_foreign_grammar
from .comment_lines import runs_in
from .path_index import PathIndex
from .tree import LINE_ENDS, Node

_COMMENTED = re.compile(r"([ \t]*)(//|\S)(\2*)([ \t]*)(.*)", re.DOTALL)
_first_word = re.compile(r"\W*(\w*)").match
_is_like_a_path = re.compile(r"\S*(?:/|\.\w)\S*").fullmatch


class IncludeLine(NamedTuple):
    """An include of the top file."""

    kind: str
    file: str
    span: Span  # With its indentation, comment and line end, if it has its line to itself.


class DisabledInclude(NamedTuple):
    """A comment that would be an include without its mark."""

    kind: str
    file: str
    span: Span
    text: str  # Without the mark.
    may_be_prose: bool  # As `# include your realm` is.


def kind_of(text: str) -> str:
    """Return the word of an include's keyword, which is the same however that is spelled."""
    found = _first_word(text[:200])
    assert found
    return found[1].lower()


def live_includes(reader: Reader) -> list[IncludeLine]:
    """Return the includes of the top file, in the order of its text."""
    source, dialect = reader.sources[0], reader.dialect
    decode = dialect._edit_rules().decode_include
    return [
        IncludeLine(
            kind_of(source.text[slice(*mark.span)]),
            decode(mark.path),
            _with_surroundings(source.text, mark.span, dialect),
        )
        for mark in reader.include_marks
        if mark.source is source
    ]


def _with_surroundings(text: str, span: Span, dialect: Format) -> Span:
    start, end = span
    trailer = re.compile(dialect.trailer + r"(?P<ending>\r\n?|\n|\Z)?").match(text, end)
    assert trailer
    margin = line_start(text, start)
    before = text[margin:start]
    if before.strip():
        return margin + len(before.rstrip(" \t")), trailer.start("line")
    if trailer["ending"] is None:  # Another statement follows on the line.
        blanks = len(trailer["line"]) - len(trailer["line"].lstrip())
        return start, trailer.start("line") + blanks
    return margin, trailer.end()


def disabled_includes(index: PathIndex) -> Iterator[DisabledInclude]:
    """Yield the commented-out includes, but for those in a block that is commented out too."""
    dialect = index.dialect
    for gap in _gaps(index):
        depth = 0
        for comment in chain.from_iterable(runs_in(index, gap)):
            if depth == 0 and (found := _uncommented(comment.text, comment.start, dialect)):
                yield found
            if dialect._has_blocks:
                depth = max(0, depth + comment.text.count("{") - comment.text.count("}"))


def is_disabled_include(comment: str, dialect: Format) -> bool:
    """Tell whether a line of comment is an include that is commented out, and no remark."""
    found = _uncommented(comment, 0, dialect)
    return found is not None and not found.may_be_prose


def _gaps(index: PathIndex) -> Iterator[Span]:
    for node in index.root.walk():
        yield node.origin - len(node.lead), node.origin
        if node.close:
            end = end_of(index, node)
            yield end - len(node.close), end


def _uncommented(comment: str, start: int, dialect: Format) -> DisabledInclude | None:
    parts = _COMMENTED.match(comment)
    if parts is None or next_line(comment, 0) < len(comment):
        return None
    indent, _, more_marks, pad, rest = parts.groups()
    is_remark = more_marks and pad  # As `set_comment` writes what looks like an include.
    if is_remark or not _may_start_include(rest, dialect):
        return None
    # A second mark may belong to the include, as in `;;!include`.
    for line in dict.fromkeys([indent + more_marks + rest, indent + rest, rest]):
        if include := read_include(line, dialect):
            is_words = bool(pad) and rest[0].isalpha() and not re.search("[\"']", rest)
            may_be_prose = is_words and not _is_like_a_path(include.file)
            span = start, start + len(comment)
            return DisabledInclude(include.kind, include.file, span, line, may_be_prose)
    return None


def _may_start_include(text: str, dialect: Format) -> bool:
    """A third party's keyword is known only to its grammar."""
    keywords = dialect._edit_rules().include_keywords
    return has_foreign_grammar(dialect) or kind_of(text) in map(kind_of, keywords)


def read_include(line: str, dialect: Format) -> IncludeLine | None:
    """Return the include that a line is, or None if it is anything else or anything more."""
    reader = _read_alone(line, dialect)
    if reader.marks or any(error.code == "syntax" for error in reader.errors):
        return None
    found = live_includes(reader)
    return found[0] if [include.span for include in found] == [(0, len(line))] else None


def _read_alone(line: str, dialect: Format) -> Reader:
    """Read a line by itself. No file is opened."""
    reader = Reader(dialect, ReadOptions(isolated=True), tracing=True, checking=True)
    with suppress(Error):
        reader.read(reader.host.text(line, "<include>"))
    return reader


def spell_include(keyword: str, file: str, dialect: Format) -> str | None:
    """Return a statement that reads back as the include of this file, or None if there is none."""
    if not file.strip() or re.search(r"[\0\r\n]", file):
        return None
    for line in dialect._edit_rules().include_spellings(keyword, file):
        include = read_include(line, dialect)
        if include and include.file == file:
            return line
    return None


def commented_out(index: PathIndex, include: IncludeLine) -> str:
    """Return an include's line as a comment that `disabled_includes` can find again."""
    text, dialect = index.reader.sources[0].text, index.dialect
    start, end = include.span
    line = text[start:end]
    is_one_line = line_start(text, start) == start and next_line(text, start) == end
    indent = line[: len(line) - len(line.lstrip())]
    # IOD's own mark would make `;!include` of `!include`, and that is an include too.
    for mark in (dialect.comment, "##") if is_one_line else ():
        comment = indent + mark + line.lstrip()
        again = _uncommented(comment, start, dialect)
        if again and again.text == line and not _read_alone(comment, dialect).directives:
            return comment
    raise WriteError(
        f"the include of {quote(include.file)} is not alone on one line, so it cannot be "
        "commented out"
    )


def holder_at(index: PathIndex, offset: int) -> Node:
    """Return the innermost block or section that an offset is in, or else the root."""
    holder = index.root
    for node in index.root.walk():
        if node.origin > offset:
            break
        is_in_block = node.kind == "block" and node.origin < offset < end_of(index, node)
        if is_in_block or (node.kind == "section" and node is not index.root):
            holder = node
    return holder


def end_of(index: PathIndex, node: Node) -> int:
    """Return the offset after the text of a node's value, with its closing bracket."""
    if node is index.root:
        return len(index.reader.sources[0].text)
    return node.origin + len(node.head) + len(node.value_text)


def starts_line(text: str, offset: int) -> bool:
    """Tell whether an offset is at the start of a line."""
    return offset == 0 or text[offset - 1] in LINE_ENDS
