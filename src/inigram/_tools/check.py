"""Finding every fault of a file: the reader's, the schema's, and what is probably a slip."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from .._base.errors import Diagnostic, Error, SchemaError, diagnose, quote
from .._base.source import INVISIBLE, Source
from .._base.values import Values
from .._kit.reader import Reader
from .._kit.trace import Mark

_QUOTES = "\u2018\u2019\u201c\u201d\u201e"
_suspicious = re.compile(f"[{INVISIBLE}{_QUOTES}]").search


def find_faults(reader: Reader, source: Source, schema: type[Any] | None) -> list[Diagnostic]:
    reader.checking, reader.as_text = True, schema is not None
    try:
        values = reader.read(source)
    except Error as error:
        return _in_order([*map(diagnose, (*reader.errors, error)), *reader.warnings])
    misfits = _fit(reader, values, schema)[1] if schema else []
    return _in_order([*map(diagnose, (*reader.errors, *misfits)), *reader.warnings, *lint(reader)])


def load_with_schema(reader: Reader, source: Source, schema: type[Any]) -> Any:
    reader.as_text = True
    result, misfits = _fit(reader, reader.read(source), schema)
    if not misfits:
        return result
    error = min(misfits, key=lambda misfit: _position(diagnose(misfit)))
    error.diagnostics = _in_order([*map(diagnose, misfits)])
    if len(misfits) > 1:
        error.message += f" (and {len(misfits) - 1} more, in .diagnostics)"
    raise error


def lint(reader: Reader, *, invisible_only: bool = False) -> list[Diagnostic]:
    """The slips that any dialect can have. Those of one dialect are its own business."""
    texts = [source.text for source in reader.sources]
    has_arrows = not invisible_only and not reader.closers and any("=>" in text for text in texts)
    if not has_arrows and not any(_suspicious(text) for text in texts if not text.isascii()):
        return []
    return [
        diagnose(mark.source.locate(Error(message, code=code), offset), "warning")
        for mark in _traced(reader).marks
        for offset, code, message in _slips(mark, invisible_only)
    ]


def _slips(mark: Mark, invisible_only: bool) -> Iterator[tuple[int, str, str]]:
    text, name = mark.source.text, quote(mark.path[-1])
    spans = [("name", span) for span in mark.names]
    if mark.kind == "value":
        spans.append(("value of", mark.value))
        start = mark.value[0]
        if text.startswith("=>", start - 1) and mark.names and not invisible_only:
            yield start - 1, "arrow", f'the value of {name} starts with ">"; write "=", not "=>"'
    for part, (start, end) in spans:
        edges = [start, end - 1] if start < end else []
        if blanks := [at for at in edges if text[at] in INVISIBLE]:
            what = f"{_describe_blank(text[blanks[0]])} is part of the {part} {name}"
            yield blanks[0], "no-break-space", f"{what}; retype it"
        # A closing quote alone is an apostrophe, or ends a quotation in running text.
        elif edges and not invisible_only and all(text[at] in _QUOTES for at in edges):
            yield start, "curly-quotes", f"curly quotes are part of the {part} {name}; retype them"


def _describe_blank(character: str) -> str:
    if character == "\xa0":
        return "a no-break space"
    return f"U+{ord(character):04X}, {unicodedata.name(character).lower()},"


def _fit(reader: Reader, values: Values, schema: type[Any]) -> tuple[Any, list[SchemaError]]:
    from .._schema.convert import convert

    result, misfits = convert(values, schema, reader)
    traced = _traced(reader) if misfits else reader
    errors = []
    for path, at_name, error in misfits:
        mark = traced.nearest(path)
        if mark is None:
            errors.append(reader.sources[0].locate(error, 0))
        else:
            has_value = mark.kind == "value" and mark.value[0] < mark.value[1]
            offset = mark.value[0] if has_value and not at_name else mark.start
            errors.append(mark.source.locate(error, offset))
    return result, errors


def _traced(reader: Reader) -> Reader:
    """Positions cost time, so they come from a second read, and only when there is a fault."""
    if reader.tracing:
        return reader
    again = Reader(reader.dialect, reader.options, tracing=True, checking=True, as_text=True)
    with suppress(Error):  # The marks up to there are still good.
        again.read(reader.sources[0])
    return again


def _in_order(found: list[Diagnostic]) -> list[Diagnostic]:
    return sorted(dict.fromkeys(found), key=_position)


def _position(found: Diagnostic) -> list[tuple[int, int]]:
    return [*(place[1:] for place in found.includes[::-1]), (found.line, found.column)]
