"""Refusing edits that would lose an entry which the fallback dialect read as part of a value.

That dialect takes an indented line for a continuation, but the file's owner may take it for an
entry. This check is wider than the warning of `check`, since a needless refusal costs only a `-d`.
"""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from ..._base.errors import WriteError, quote_path
from ..._base.source import Source, unify_line_ends
from ..._base.values import MISSING, KeyPath, Values, lookup
from ..._kit.reader import Reader
from ..._kit.trace import Mark
from ...dialects import find
from ...dialects.signs import GENERAL
from .readings import read_as

_ENTRY = re.compile(r"\s*(?:\[(?P<section>[^\]]+)\]|(?P<key>[^\s=:#;][^=:<>!]*?)\s*(?:=(?!=)|:\s))")


def refuse_swallowed_lines(reader: Reader, before: Values, after: Values, edited: Source) -> None:
    """Refuse an edited text that loses such a line, or has its entry a second time.

    `reader` has traced the original text, whose values are `before`.
    """

    def is_added(path: KeyPath) -> bool:
        return lookup(before, path) is MISSING and lookup(after, path) is not MISSING

    source = reader.sources[0]
    lost = _lines(source) - _lines(edited)
    for mark in reader.marks:
        section = str(mark.path[0])
        if mark.kind == "section" and "]" in section and is_added((section.partition("]")[0],)):
            line = source.place(mark.start).line
            raise WriteError(
                f"the header on line {line} would be repeated: its comment is read as part of its "
                f"name; move the comment, or say -d {reader.dialect.name}"
            )
        for line, entry in _swallowed(mark):
            path = (entry["section"],) if entry["section"] else (section, entry["key"])
            goes_with_section = entry["key"] and section not in after
            if entry.string.strip() in lost and not goes_with_section:
                raise _refusal(reader, mark, path, f"line {line} would be lost")
            if is_added(path):
                raise _refusal(reader, mark, path, f"line {line} would be repeated")


def _lines(source: Source) -> Counter[str]:
    return Counter(line[:500].strip() for line in unify_line_ends(source.text).split("\n"))


def _swallowed(mark: Mark) -> Iterator[tuple[int, re.Match[str]]]:
    """Yield the number and the match of each continuation line that looks like an entry.

    A value that starts on the next line is meant to have several lines, so it is skipped.
    """
    lines = unify_line_ends(mark.raw).split("\n")
    if mark.kind != "value" or len(lines) == 1 or not lines[0].strip():
        return
    first = mark.source.place(mark.value[0]).line
    for number, (above, line) in enumerate(pairwise(lines), first + 1):
        entry = _ENTRY.match(line[:500])
        if entry and not above.endswith("\\"):
            yield number, entry


def _refusal(reader: Reader, mark: Mark, hidden: KeyPath, harm: str) -> WriteError:
    advice = f"say -d {reader.dialect.name} if it is"
    general = read_as(find(GENERAL)(), reader, mark.source)[1]
    if all(lookup(general, path) is not MISSING for path in (mark.path, hidden)):
        advice += f", or -d {GENERAL} if it stands by itself"
    return WriteError(
        f"{harm}: it is indented deeper than {quote_path(mark.path)}, and so is read as part of "
        f"its value; {advice}"
    )
