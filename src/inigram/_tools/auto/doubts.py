"""Finding out whether a guessed dialect matters, by reading the text in the other dialects."""

import re
from typing import Any

from ..._base.errors import Error, WriteError, quote_path
from ..._base.source import Source
from ..._base.values import MISSING, KeyPath, Values, differences, lookup
from ..._kit.format import Format
from ..._kit.reader import Reader
from ...dialects import find
from ...dialects.signs import GENERAL, SIGNS
from .detect import by_content, parses


def describe_guess(reader: Reader, source: Source) -> str:
    """Return a sentence that says which dialect was guessed, and why."""
    assert source.guess
    return f"{source.name}: read as {reader.dialect.name}, because {source.guess.reason}"


def doubt(reader: Reader, source: Source, asked: KeyPath) -> str | None:
    """Return a note if another dialect would read a value at or below this path differently."""
    chosen = reader.dialect
    values = None if chosen._has_blocks else _read(chosen, reader, source)[1]
    if values is None:
        return None
    doubts = []
    for name, other in _other_readings(reader, source):
        for path in differences(lookup(values, asked), lookup(other, asked), (), asked):
            ours, theirs = lookup(values, path), lookup(other, path)
            if ours is MISSING and path != asked:
                continue  # It has no line here, but the value that swallowed it has.
            if not _loses_text(ours, theirs):
                doubts.append((path, name))
            elif _may_be_meant_to_end(ours, theirs):
                doubts.append((path, ""))  # Whoever took the advice would lose that text.
    if not doubts:
        return None
    traced = _read(chosen, reader, source, tracing=True)[0]
    marks = [(traced.nearest(path), path, name) for path, name in doubts]
    mark, path, name = min(marks, key=lambda found: found[0].start if found[0] else 0)
    where = quote_path(path)
    if mark and mark.source is source:
        where = f"line {source.place(mark.start).line} ({where})"
    flags = f"-d {chosen.name} or -d {name}" if name else f"-d {chosen.name} if this is right"
    difference = f"{name or 'another dialect'} would read {where} differently"
    return f"{describe_guess(reader, source)}; {difference}; say {flags}"


def refuse_other_guess(reader: Reader, edited: Source) -> None:
    """Refuse an edited text for which the next read would guess a dialect that misreads it."""
    chosen = reader.dialect
    try:
        name = by_content(edited, reader.options).dialect
    except Error:
        outcome = "it would have signs of two dialects"
    else:
        if name == chosen.name:
            return
        if _read(find(name)(), reader, edited)[1] == _read(chosen, reader, edited)[1]:
            return
        outcome = f"it would be taken for {name}, which reads it differently"
    raise WriteError(
        f"the file was taken for {chosen.name}, but after this edit {outcome}; name the dialect "
        f"(-d {chosen.name}), now and whenever the file is read"
    )


def dialect_without_continuation(reader: Reader, source: Source) -> str | None:
    """Return a dialect that reads each value as its whole first line and no more, or None."""
    values = _read(reader.dialect, reader, source)[1]
    general = _read(find(GENERAL)(), reader, source)[1]
    for name, other in [(GENERAL, general or {}), *_other_readings(reader, source)]:
        changed = [(lookup(values, at), lookup(other, at)) for at in differences(values, other)]
        pairs = [(ours, theirs) for ours, theirs in changed if ours is not MISSING]
        if all(isinstance(ours, str) and theirs == ours.split("\n")[0] for ours, theirs in pairs):
            return name
    return None


def _loses_text(ours: Any, theirs: Any) -> bool:
    """Whether the other reading loses text: it ends early, is split, or drops punctuation."""
    if not isinstance(ours, str) or ours.startswith(('"', "[", "{", "!", "~")):
        return False
    if isinstance(theirs, str):
        return len("".join(theirs.split())) <= len("".join(ours.split()))
    return isinstance(theirs, list)


def _may_be_meant_to_end(ours: str, theirs: Any) -> bool:
    """Whether the text that the other reading leaves out looks like a comment or a key."""
    if not isinstance(theirs, str) or not theirs or not ours.startswith(theirs):
        return False
    return bool(re.match(r"[ \t]+[;#]|\n[\w. -]+=(?!=)", ours[len(theirs) :]))


def _other_readings(reader: Reader, source: Source) -> list[tuple[str, Values]]:
    """Return the name and the values of each other line dialect that can read the text."""
    readings = []
    for name, signs in SIGNS.items():
        if signs.line_based and name != reader.dialect.name:
            dialect = find(name)()
            if parses(dialect, source, reader.options):
                values = _read(dialect, reader, source)[1]
                if values is not None:
                    readings.append((name, values))
    return readings


def _read(
    dialect: Format, like: Reader, source: Source, tracing: bool = False
) -> tuple[Reader, Values | None]:
    """Read the text in a dialect for comparison. The values are None if it has errors.

    Values stay text, since a number is the same setting whether or not it is given a type.
    """
    # A dialect that was not chosen must not open files or read the environment.
    options = like.options if dialect is like.dialect else like.options._replace(isolated=True)
    reader = Reader(dialect, options, tracing=tracing, checking=True, as_text=True)
    try:
        values = reader.read(source)
    except Error:
        return reader, None
    if any(error.code != "isolated" for error in reader.errors):
        return reader, None
    # What the top section is called is no difference worth a word.
    top = {dialect.top_section: like.dialect.top_section or ""}
    return reader, {top.get(name, name): section for name, section in values.items()}
