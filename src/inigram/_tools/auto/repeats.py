"""Choosing the general dialect for a file that the fallback refuses for a repeat or a lone key."""

import re

from ..._base.errors import Error
from ..._base.source import Source
from ..._kit.reader import Reader, ReadOptions
from ..._kit.trace import Mark
from ...dialects import find, signs


def fallback_errors(source: Source, options: ReadOptions) -> list[Error]:
    """Return all the errors that the fallback dialect finds in a text."""
    reader = Reader(find(signs.FALLBACK)(), options, checking=True)
    try:
        reader.read(source)
    except Error as error:
        return [*reader.errors, error]
    return reader.errors


def needs_general_dialect(source: Source, options: ReadOptions) -> bool:
    """Whether the fallback dialect refuses the text, and the general one reads it rightly."""
    if _read(signs.FALLBACK, {}, source, options, tracing=False) is not None:
        return False
    lenient = _read(signs.FALLBACK, signs.LENIENT, source, options)
    general = _read(signs.GENERAL, {}, source, options)
    if lenient is None or general is None:
        return False
    # They part ways at a value of several lines, at a ":" for "=", and at text after a header.
    if list(map(_as_written, lenient)) != list(map(_as_written, general)):
        return False
    is_word_list = not any(mark.kind == "section" or mark.raw for mark in general)
    return not is_word_list and all(map(_is_plain_entry, general))


def _read(
    name: str, settings: dict[str, bool], source: Source, options: ReadOptions, tracing: bool = True
) -> list[Mark] | None:
    """Return the marks of a text in a dialect, or None if the dialect refuses it."""
    reader = Reader(find(name)(**settings), options, tracing=tracing)
    try:
        reader.read(source)
    except Error:
        return None
    return reader.marks


def _as_written(mark: Mark) -> tuple[str, str]:
    """Return an entry's name and its value. A section has no value."""
    name = "".join(mark.source.text[start:end] for start, end in mark.names)
    return name.strip(), mark.raw if mark.kind == "value" else ""


def _is_plain_entry(mark: Mark) -> bool:
    """Whether this is a header or a setting, and no piece of prose, code or nested syntax."""
    name, value = _as_written(mark)
    if mark.kind == "section":
        return not name.startswith("[")
    is_alone = bool(mark.names) and mark.value[1] == mark.names[-1][1]
    pattern = signs.LONE_KEY if is_alone else signs.KEY
    return bool(re.fullmatch(pattern, name)) and not value.endswith(signs.OPENERS)
