"""Refusing edits that would lose an entry which the fallback dialect read as part of a value.

That dialect takes an indented line for a continuation, but the file's owner may take it for an
entry. This check is wider than the warning of `check`, since a needless refusal costs only a `-d`.
"""

import re
from collections.abc import Iterator
from itertools import pairwise

from ..._base.errors import WriteError, quote_path
from ..._base.source import Source, unify_line_ends
from ..._base.values import KeyPath
from ..._edit.transaction import DocumentState
from ..._kit.reader import Reader
from ..._kit.trace import Mark
from .doubts import dialect_without_continuation

_ENTRY = re.compile(r"\s*(?:\[(?P<section>[^\]]+)\]|(?P<key>[^\s=:#;][^=:<>!]*?)\s*(?:=(?!=)|:\s))")


def refuse_swallowed_lines(state: DocumentState, path: KeyPath) -> None:
    """Refuse to change the path if that would lose such a line, or write it a second time."""
    reader, source = state.index.reader, state.source
    if not source.guess or not source.guess.is_fallback:
        return
    is_new = path not in reader.places
    for mark in reader.marks:
        if mark.kind == "section" and is_new and mark.path[0].startswith(f"{path[0]}]"):
            line = source.place(mark.start).line
            raise WriteError(
                f"the header on line {line} would be repeated: its comment is read as part of its "
                f"name; move the comment, or say -d {reader.dialect.name}"
            )
        for line, entry in _swallowed(mark):
            if mark.path[: len(path)] == path and (len(path) > 1 or entry["section"]):
                raise _refusal(reader, source, mark, f"line {line} would be lost")
            if is_new and (entry["section"] == path[0] or (mark.path[0], entry["key"]) == path):
                raise _refusal(reader, source, mark, f"line {line} would be repeated")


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


def _refusal(reader: Reader, source: Source, mark: Mark, harm: str) -> WriteError:
    advice = f"say -d {reader.dialect.name} if it is"
    if other := dialect_without_continuation(reader, source):
        advice += f", or -d {other} if it stands by itself"
    return WriteError(
        f"{harm}: it is indented deeper than {quote_path(mark.path)}, and so is read as part of "
        f"its value; {advice}"
    )
