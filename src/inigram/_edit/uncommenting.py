"""Reading comment lines as the entries that they would be without their marks."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from .._base.errors import Error
from .._base.source import next_line
from .._base.values import KeyPath, Values, lookup
from .._kit.reader import Reader
from .._kit.trace import Kind, Mark
from . import prose
from .path_index import PathIndex
from .tree import Node

LINES = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_COMMENTED = re.compile(r"(?P<indent>[ \t]*)(?P<mark>//|\S)(?P<pad>[ \t]*)")
_may_go_on = re.compile(r"""[{\["'`(<\\]""").search
# How many lines are read to find the end of an entry. Most entries end within the first few.
_LOOKAHEADS = (4, 60, 2000)


class DisabledEntry(NamedTuple):
    """An entry that some comment lines would be."""

    text: str  # Its lines, without the marks.
    path: KeyPath
    kind: Kind
    value: Any
    may_be_prose: bool  # Its words may only happen to read as an entry.
    is_padded: bool  # Whether a blank follows the comment mark.
    assign: str  # Its delimiter with the blanks around it, or "" if it has none.

    @property
    def line_count(self) -> int:
        return len(LINES.findall(self.text))


def entries_in(
    index: PathIndex, holder: Node, commented: Sequence[str]
) -> dict[int, DisabledEntry]:
    """Return the entries among adjacent comment lines, by the number of each one's first line."""
    entries, number = {}, 0
    while number < len(commented):
        entry = entry_at(index, holder, commented, number)
        if entry and not entry.may_be_prose:
            entries[number] = entry
            number += entry.line_count
        else:
            number += 1
    return entries


def entry_at(
    index: PathIndex, holder: Node, commented: Sequence[str], number: int
) -> DisabledEntry | None:
    """Return the entry that starts at one of some adjacent comment lines, within a holder."""
    for count in _LOOKAHEADS:
        lines, is_padded = _without_marks(commented[number : number + count])
        entry = _first_entry(index, holder, lines, is_padded)
        if len(lines) < count:
            break
        # A blank line may lie within an entry, so only a line with text shows that it has ended.
        if entry and any(map(str.strip, lines[entry.line_count :])) and not _may_go_on(entry.text):
            break
        if not entry and not _may_go_on(lines[0]):
            break
    return entry


def _without_marks(lines: Sequence[str]) -> tuple[list[str], bool]:
    """Unmark the lines that are marked like the first. Also tell if a blank follows the mark."""
    first = _COMMENTED.match(lines[0])
    assert first
    marked = re.compile(rf"([ \t]*){re.escape(first['mark'])}(?:{first['pad']}|(?=\s*\Z))")
    bare = []
    for above, line in pairwise(["", *lines]):
        found = marked.match(line)
        if not found or len(LINES.findall(line)) > 1:
            break
        rest = line[found.end() :]
        is_remark = not first["pad"] and re.match(r" \S", rest)
        if is_remark and not above.rstrip("\r\n").endswith("\\"):
            break
        bare.append(found[1] + rest)
    return bare, bool(first["pad"])


def _first_entry(
    index: PathIndex, holder: Node, lines: list[str], is_padded: bool
) -> DisabledEntry | None:
    """Return the entry that some unmarked lines start with, if they start with one."""
    opening, closing = _surroundings(holder)
    text = "".join(lines)
    while text:  # Each round leaves off what has turned out not to belong.
        reader, values = _probe(index, opening + text + closing)
        marks = [mark for mark in reader.marks if mark.start >= len(opening)]
        if not marks or marks[0].start >= len(opening) + next_line(text, 0):
            return None
        own = _own_marks(marks, is_padded)
        ends = [next_line(text, max(_last_offset(mark) - len(opening), 0)) for mark in own]
        length = min([max(ends, default=0), *_faulty_lines(reader, len(opening))])
        if length < len(text):
            text = text[:length]
            continue
        mark, value = marks[0], lookup(values, marks[0].path)
        if value is None and is_padded and prose.is_heading(mark, "".join(lines[1:2])):
            return None
        return DisabledEntry(
            text,
            mark.path,
            mark.kind,
            value,
            _may_be_prose(index, mark, is_padded),
            is_padded,
            _assign_of(mark),
        )
    return None


def _assign_of(mark: Mark) -> str:
    """Return an entry's delimiter. Before an empty value, it is spaced alike on both sides."""
    if mark.kind != "value" or not mark.names:
        return ""
    text, start = mark.source.text, mark.names[-1][1]
    between = text[start : mark.value[0]]
    if mark.raw and between and "\n" not in between and "]" not in between:
        return between
    found = re.compile(r"([ \t]*)[=:]").match(text, start)
    return found[0] + found[1][:1] if found else ""


def _may_be_prose(index: PathIndex, mark: Mark, is_padded: bool) -> bool:
    if isinstance(mark.path[-1], int) and not mark.names:  # Any word is an item of a list.
        return is_padded
    if mark.kind != "value":
        return False
    if index.dialect._edit_rules().delimiter_is_optional:
        return prose.is_words(mark, is_padded)
    return not mark.raw and prose.has_blank_in_name(mark)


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
        if is_padded and mark.kind == "value" and first.kind != "block" and prose.is_prose(mark):
            return
        yield mark


def _is_subsection_of(mark: Mark, section: Mark) -> bool:
    """Tell whether a header belongs to the section above it, without naming that section."""
    spells_whole_path = len(mark.names) == len([s for s in mark.path if isinstance(s, str)])
    return not spells_whole_path and mark.path[:-1][: len(section.path)] == section.path


def _faulty_lines(reader: Reader, start: int) -> Iterator[int]:
    """Yield the start of each line with a syntax error.

    Other errors are ignored, because they may come of the rest of the file being absent.
    """
    text = reader.sources[0].text
    starts = [line.start() for line in LINES.finditer(text)] + [len(text)]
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
