"""Commenting an entry out, and finding such entries again.

A comment counts as a disabled entry if the dialect reads it as one once its marks are gone. These
functions use offsets, so they need the index of a fresh read of the whole text.
"""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from .._base.errors import Error, WriteError, quote_path
from .._base.source import line_start, next_line
from .._base.values import KeyPath, Span, Values, lookup
from .._kit.format import Format
from .._kit.reader import Reader
from .._kit.trace import Mark, beginning
from .comments import Comment, comments_in
from .path_index import PathIndex
from .tree import LINE_ENDS, Node

_COMMENTED = re.compile(r"(?P<indent>[ \t]*)(?P<mark>//|\S)(?P<pad>[ \t]*)")
_LINES = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_opens_block = re.compile(r"[\s#;]*(?:[^\s#;=][^\s=]*\s*=\s*)?\{\s*").fullmatch
_closes_block = re.compile(r"[\s#;]*\}").match
# Three plain words in a row after the first, or a sentence's end.
_is_sentence = re.compile(r"""^[^"']\S*(?: [a-z']+){3}|\s[a-z]+[.,:]$""").search


class Candidate(NamedTuple):
    """Comment lines that would be the wanted entry without their marks."""

    span: Span
    text: str  # Without the marks.
    value: Any
    is_doubtful: bool  # A word alone after a blank may be a heading, and no key.
    may_be_prose: bool  # It lacks a "=", and may be words that only happen to read as an entry.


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
    gap = end, end + len(node.holder.gap_after(node) if node.next else text[end:][:2000])
    below = [text[c.start : c.end] for c in _run(list(comments_in(index, gap)), end)]
    for mark in (dialect.comment, dialect.comment + " "):
        lines = [_with_mark(line, node.indentation, mark) for line in _LINES.findall(own)]
        found = _entry_at_start(index, node.holder, path, lines + below)
        if found and found[0] == own:
            return (start, end), "".join(lines)
    raise WriteError(f"{quote_path(path)}: commented out, it could not be told from what follows")


def candidates(index: PathIndex, path: KeyPath) -> list[Candidate]:
    """Return the comments that would be the entry at a path if they lost their marks."""
    found = [
        candidate
        for holder, gap in _gaps(index, path)
        for candidate in _candidates_in(index, holder, path, list(comments_in(index, gap)))
    ]
    return [candidate for candidate in found if not candidate.is_doubtful] or found


def _candidates_in(
    index: PathIndex, holder: Node, path: KeyPath, comments: list[Comment]
) -> Iterator[Candidate]:
    """Yield the candidates among the comments between two entries of a holder."""
    text, has_blocks = index.reader.sources[0].text, index.dialect._has_blocks
    wanted = _letters(next(step for step in reversed(path) if isinstance(step, str)))
    taken_to = depth = 0
    is_below_header = False  # Of a section that is commented out too.
    for number, comment in enumerate(comments):
        line = text[comment.start : comment.end]
        is_in_block = depth > 0  # In one that is commented out too.
        depth = max(0, depth + _change_of_depth(line, index.dialect))
        is_header = not has_blocks and _is_header(line)
        is_below_header = is_below_header or is_header
        is_in_section = is_below_header and not is_header
        if is_in_block or is_in_section or comment.start < taken_to:
            continue
        if wanted in _letters(line):
            run = _run(comments[number : number + 2000], comment.start)
            entry = _entry_at_start(index, holder, path, [text[c.start : c.end] for c in run])
            if entry:
                taken_to = run[len(_LINES.findall(entry[0])) - 1].end
                yield Candidate((comment.start, taken_to), *entry)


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


def _run(comments: list[Comment], start: int) -> list[Comment]:
    """Return the comments that follow each other without a gap, from an offset on."""
    run = []
    for comment in comments:
        if comment.start != start:
            break
        run.append(comment)
        start = comment.end
    return run


def _without_marks(lines: list[str]) -> tuple[list[str], bool]:
    """Unmark the lines that are marked like the first. Also tell if a blank follows the mark."""
    first = _COMMENTED.match(lines[0])
    assert first
    marked = re.compile(rf"([ \t]*){re.escape(first['mark'])}(?:{first['pad']}|(?=\s*\Z))")
    bare = []
    for above, line in pairwise(["", *lines]):
        found = marked.match(line)
        if not found or len(_LINES.findall(line)) > 1:
            break
        rest = line[found.end() :]
        is_remark = not first["pad"] and re.match(r" \S", rest)
        if is_remark and not above.rstrip("\r\n").endswith("\\"):
            break
        bare.append(found[1] + rest)
    return bare, bool(first["pad"])


def _entry_at_start(
    index: PathIndex, holder: Node, path: KeyPath, commented: list[str]
) -> tuple[str, Any, bool, bool] | None:
    """Read the wanted entry from the first lines. Return a `Candidate`'s fields after the span."""
    lines, is_padded = _without_marks(commented)
    opening, closing = _surroundings(holder)
    text = "".join(lines)
    while text:  # Each round leaves off what has turned out not to belong.
        reader, values = _probe(index, opening + text + closing)
        marks = [mark for mark in reader.marks if mark.start >= len(opening)]
        first_line = len(opening) + next_line(text, 0)
        if not marks or marks[0].start >= first_line or not _is_at(index, marks[0], path):
            return None
        own = _own_marks(marks, is_padded)
        ends = [next_line(text, max(_last_offset(mark) - len(opening), 0)) for mark in own]
        length = min([max(ends, default=0), *_faulty_lines(reader, len(opening))])
        if length == len(text):
            value = lookup(values, marks[0].path)
            may_be_prose = index.dialect._edit_rules().delimiter_is_optional and _is_words(
                marks[0], is_padded
            )
            return text, value, is_padded and value is None, may_be_prose
        text = text[:length]
    return None


def _last_offset(mark: Mark) -> int:
    """Return an offset in an entry's last line, which is blank if a backslash continues into it."""
    is_continued = mark.kind == "value" and mark.raw.rstrip("\r\n").endswith("\\")
    return mark.value[1] if is_continued else mark.value[1] - 1


def _own_marks(marks: list[Mark], is_padded: bool) -> Iterator[Mark]:
    """Yield the first mark, and those of the entries within it."""
    first = marks[0]
    for mark in marks:
        is_within = mark.start < first.value[1]
        if first.kind == "section":
            is_within = mark.kind != "section" or _is_subsection_of(mark, first)
        if mark is not first and not is_within:
            return
        if is_padded and mark.kind == "value" and first.kind != "block" and _is_prose(mark):
            return
        yield mark


def _is_subsection_of(mark: Mark, section: Mark) -> bool:
    """Tell whether a header belongs to the section above it, without naming that section."""
    spells_whole_path = len(mark.names) == len([s for s in mark.path if isinstance(s, str)])
    return not spells_whole_path and mark.path[:-1][: len(section.path)] == section.path


def _is_prose(mark: Mark) -> bool:
    """Tell whether a value or a name looks like a sentence, and so like no setting."""
    if mark.raw:
        return bool(_is_sentence(mark.raw))
    return " " in mark.source.text[slice(*mark.names[-1])] if mark.names else False


def _is_words(mark: Mark, is_padded: bool) -> bool:
    """Tell whether an entry without a "=" is more likely to be a remark, as `# port to use` is."""
    text = mark.source.text
    delimiter = text[mark.names[-1][1] : mark.value[0]]
    if "=" in delimiter or mark.raw.startswith("'"):
        return False
    if not is_padded:
        return bool(_is_sentence(text[mark.start : mark.value[1]]))
    return ":" not in delimiter or len(mark.raw.split()) != 1


def _faulty_lines(reader: Reader, start: int) -> Iterator[int]:
    """Yield the start of each line with a syntax error.

    Other errors are ignored, because they may come of the rest of the file being absent.
    """
    text = reader.sources[0].text
    starts = [line.start() for line in _LINES.finditer(text)] + [len(text)]
    for error in reader.errors:
        if error.code == "syntax" and error.line:
            yield max(0, starts[min(error.line, len(starts)) - 1] - start)


def _probe(index: PathIndex, text: str) -> tuple[Reader, Values]:
    """Read a piece of text by itself, and collect its errors."""
    options = index.reader.options._replace(isolated=True)
    reader = Reader(index.dialect, options, tracing=True, checking=True, as_text=True)
    try:
        return reader, reader.read(reader.host.text(text, "<comment>"))
    except Error:
        reader.marks.clear()
        return reader, {}


def _surroundings(holder: Node) -> tuple[str, str]:
    """Return the text that opens the sections or blocks around an entry, and that closes them."""
    opening = closing = ""
    while holder.parent:
        opening = (holder.head + holder.body).rstrip("\r\n") + "\n" + opening
        if holder.kind == "block":
            closing += f"\n{holder.close[-1]}{holder.tail}"
        holder = holder.parent
    return opening, closing


def _is_at(index: PathIndex, mark: Mark, path: KeyPath) -> bool:
    """Tell whether a mark has the path's names. Positions in lists are ignored."""
    wanted, found = ([step for step in at if isinstance(step, str)] for at in (path, mark.path))
    if mark.kind == "value" and len(wanted) == 1 and not index.dialect._has_blocks:
        return False
    dialect = index.dialect
    return len(found) >= len(wanted) and all(
        dialect.owners_name(tuple(wanted[:length])) == dialect.owners_name(tuple(found[:length]))
        for length in range(1, len(wanted) + 1)
    )


def _gaps(index: PathIndex, path: KeyPath) -> Iterator[tuple[Node, Span]]:
    """Yield each gap between entries where this one could stand, with the node that holds it."""
    root, holders = index.root, []
    for length in range(len(path) - 1, 0, -1):
        nodes = index.nodes(path[:length])
        if holders := [n for n in nodes if n.path == path[:length] and n.kind != "value"]:
            break
    for holder in holders or [root]:
        for node in holder.children():
            yield holder, (node.origin - len(node.lead), node.origin)
            if node.kind == "section" and path[0] == index.dialect.top_section:
                return
        end = len(index.reader.sources[0].text)
        if holder is not root:
            end = holder.origin + len(holder.head + holder.value_text)
        if holder is root or holder.kind != "section":
            yield holder, (end - len(holder.close), end)
        else:
            outermost = holder.outermost_ending_here()
            yield holder, (end, end + len(outermost.holder.gap_after(outermost)))


def _is_header(line: str) -> bool:
    return bool(re.fullmatch(r"\s*[^\w\s\[]{1,2}\s*\[+[^\]]+\]+\s*", line))


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", text[:1000].lower())
