"""Saying what "auto" chose, and whether the choice matters."""

from .._errors import Error, quote_path
from .._opening import resolve
from .._reader import Reader
from .._source import Source
from .._values import Values, differences
from ..dialects import BUILT_IN


def describe(reader: Reader, source: Source, reason: str) -> str:
    name = reader.dialect.name
    message = f"{source.name}: read as {name}, because {reason}"
    if BUILT_IN[name].line_based and (rivalry := _first_difference(reader, source)):
        message += f"; {rivalry}"
    return message + "; name the dialect with -d"


def _first_difference(reader: Reader, source: Source) -> str | None:
    chosen, values = _read(reader.dialect.name, reader, source)
    if values is None:
        return None
    found = []
    for name, known in BUILT_IN.items():
        if known.line_based and name != reader.dialect.name:
            rival, other = _read(name, reader, source)
            # What the top section is called is no difference worth a word.
            top = chosen.dialect.top_section
            if other is not None and top is not None and rival.dialect.top_section in other:
                other[top] = other.pop(rival.dialect.top_section or "")
            for path in differences(values, other) if other is not None else ():
                if mark := chosen.places.get(path) or rival.places.get(path):
                    found.append((mark.start, name, path))
    if not found:
        return None
    start, name, path = min(found, key=lambda difference: difference[0])
    return f"{name} would read line {source.place(start).line} ({quote_path(path)}) differently"


def _read(name: str, like: Reader, source: Source) -> tuple[Reader, Values | None]:
    """As text, since a number is the same setting whether or not it is given a type."""
    is_chosen = name == like.dialect.name
    dialect = like.dialect if is_chosen else resolve(name)
    # A dialect that was not chosen has no business with the host.
    options = like.options if is_chosen else like.options._replace(isolated=True)
    reader = Reader(dialect, options, tracing=True, checking=True, as_text=True)
    try:
        values = reader.read(source)
    except Error:
        return reader, None
    return reader, None if any(error.code != "isolated" for error in reader.errors) else values
