"""Finding out whether a guessed dialect matters for a value, and which flags would settle it."""

import re
from collections.abc import Iterator
from typing import Any

from ..._base.errors import quote_path
from ..._base.source import Source
from ..._base.values import MISSING, KeyPath, Values, differences, lookup
from ..._kit.reader import Reader
from ...dialects.signs import FALLBACK, GENERAL, PLAIN_WORD, SHELL, SIGNS
from .detect import fallback_dialect
from .readings import Habits, Reading, read_as, texts_in

_has_line_like_entry = re.compile(r"[^\n]*[^\\\n]\n[\w. -]+=(?!=)").match


def describe_guess(reader: Reader, source: Source) -> str:
    """Return a sentence that says which dialect was guessed, and why."""
    assert source.guess
    return f"{source.name}: read as {reader.dialect.name}, because {source.guess.reason}"


def doubt(reader: Reader, source: Source, asked: KeyPath) -> str | None:
    """Return a note if a likely reading differs for a value at or below this path."""
    assert source.guess
    chosen = reader.dialect
    values = None if chosen._has_blocks else read_as(chosen, reader, source)[1]
    if values is None:
        return None
    if source.guess.is_fallback:
        return _doubt_of_fallback(reader, source, values, asked)
    if not SIGNS[source.guess.dialect].leaves_doubt:
        return None
    other = read_as(fallback_dialect(), reader, source)[1]
    if other is None:
        return None
    for path in differences(lookup(values, asked), lookup(other, asked), (), asked):
        ours, theirs = lookup(values, path), lookup(other, path)
        # A missing value has no line here, but the value that swallowed it has.
        if (ours is not MISSING or path == asked) and not _loses_text(ours, theirs):
            difference = f"{FALLBACK} would read {_place(reader, source, path)} differently"
            advice = f"say -d {chosen.name} or -d {FALLBACK}"
            return f"{describe_guess(reader, source)}; {difference}; {advice}"
    return None


def doubt_of_edit(reader: Reader, original: Source, edited: Source, path: KeyPath) -> str | None:
    """Return a note on a value that was just set, if a likely reading differs for it.

    A file of assignments that shows no quotes gives no ground to refuse a value without them, but
    it may still be for a shell.
    """
    assert original.guess
    note = doubt(reader, edited, path)
    if note or not original.guess.is_fallback or not str(path[-1]).isupper():
        return note
    value = lookup(read_as(reader.dialect, reader, edited)[1], path)
    if not isinstance(value, str) or re.fullmatch(PLAIN_WORD, value):
        return None
    habits = Habits(original, read_as(reader.dialect, reader, original)[1] or {})
    if not original.text or habits.has_bare_phrase or not habits.may_be_for_shell():
        return None
    name = reader.dialect.name
    return (
        f"{edited.name}: read as {name}, so {_place(reader, edited, path)} has no quotes; "
        f"say -d {SHELL} if a shell reads this file, or -d {name} if none does"
    )


def _doubt_of_fallback(
    reader: Reader, source: Source, values: Values, asked: KeyPath
) -> str | None:
    """Return a note on the first value that has quotes, a comment or a line like an entry."""
    name = reader.dialect.name
    habits = Habits(source, values)
    for path, what, readings in _suspects(habits, values, asked):
        advice = f"say -d {name} if that is right"
        for reading in readings:
            theirs = lookup(read_as(reading.dialect(), reader, source)[1], path)
            if theirs == _without_suspect_text(habits, lookup(values, path)):
                advice = f"say {reading.flags(name)} if that is wrong, or -d {name} if it is right"
                break
        place = _place(reader, source, path)
        return f"{source.name}: read as {name}, so {place} includes {what}; {advice}"
    return None


def _suspects(
    habits: Habits, values: Values, asked: KeyPath
) -> Iterator[tuple[KeyPath, str, list[Reading]]]:
    """Yield each doubtful value's path, the text that may not belong to it, and other readings."""
    is_missing = lookup(values, asked) is MISSING
    for path, text in texts_in(values):
        is_asked = path[: len(asked)] == asked
        if is_asked and (readings := habits.readings_for(text)):
            yield path, "its quotes" if habits.is_quoted(text) else "its comment", readings
        elif _has_line_like_entry(text) and (is_asked or (is_missing and _hides(text, asked))):
            yield path, "the indented lines below it", [Reading(GENERAL, {})]


def _without_suspect_text(habits: Habits, text: str) -> str:
    """Return what a remedy must read the value as: its first line, without comment and quotes."""
    spelling = habits.split(text.partition("\n")[0])
    return spelling.value[1:-1] if habits.is_quoted(spelling.value) else spelling.value


def _hides(text: str, path: KeyPath) -> bool:
    """Whether a later line of the value would set the path's last name."""
    return any(line.partition("=")[0].strip() == path[-1] for line in text.split("\n")[1:])


def _place(reader: Reader, source: Source, path: KeyPath) -> str:
    mark = read_as(reader.dialect, reader, source, tracing=True)[0].nearest(path)
    if mark and mark.source is source:
        return f"line {source.place(mark.start).line} ({quote_path(path)})"
    return quote_path(path)


def _loses_text(ours: Any, theirs: Any) -> bool:
    """Whether the other reading loses text: it ends early, is split, or drops punctuation."""
    if not isinstance(ours, str) or ours.startswith(('"', "[", "{", "!", "~")):
        return False
    if isinstance(theirs, str):
        return len("".join(theirs.split())) <= len("".join(ours.split()))
    return isinstance(theirs, list)
