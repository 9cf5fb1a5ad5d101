"""Saying what "auto" chose, and whether the choice matters."""

from .._base.errors import Error, quote_path
from .._base.source import Source
from .._base.values import Values, differences
from .._kit.format import Format
from .._kit.reader import Reader
from .._syntax.parser import parser_for
from .._tools.opening import resolve
from ..dialects.signs import SIGNS


def describe(reader: Reader, source: Source, reason: str) -> str:
    name = reader.dialect.name
    message = f"{source.name}: read as {name}, because {reason}"
    if SIGNS[name].line_based and (rivalry := _first_difference(reader, source)):
        message += f"; {rivalry}"
    return message + "; name the dialect with -d"


def _first_difference(reader: Reader, source: Source) -> str | None:
    chosen = reader.dialect
    rivals = [resolve(n) for n, known in SIGNS.items() if known.line_based and n != chosen.name]
    if (values := _read(chosen, reader, source)[1]) is None:
        return None
    differing = []
    for rival in rivals:
        if parser_for(rival._syntax(), rival.transformer).scans(source.text, reader.budget):
            other = _read(rival, reader, source)[1]
            differing += [(rival.name, path) for path in differences(values, other or values)]
    if not differing:
        return None
    traced = _read(chosen, reader, source, tracing=True)[0]
    # A name that only the rival finds has no place here, but the name it mistook has.
    marks = ((traced.places.get(path), name, path) for name, path in differing)
    found = [
        (mark.start, name, path) for mark, name, path in marks if mark and mark.source is source
    ]
    if not found:
        return None
    start, name, path = min(found, key=lambda difference: difference[0])
    return f"{name} would read line {source.place(start).line} ({quote_path(path)}) differently"


def _read(
    dialect: Format, like: Reader, source: Source, tracing: bool = False
) -> tuple[Reader, Values | None]:
    """As text, since a number is the same setting whether or not it is given a type."""
    # A dialect that was not chosen has no business with the host.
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
