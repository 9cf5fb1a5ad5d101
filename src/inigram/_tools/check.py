"""Finding all of a file's problems: read errors, schema errors and likely typing mistakes."""

import re
import unicodedata
from collections.abc import Iterator
from typing import Any

from .._base.errors import Diagnostic, Error, diagnose, in_order, quote
from .._base.source import INVISIBLE, Source
from .._base.values import KeyPath, Values
from .._kit.reader import Reader, traced
from .._kit.trace import Mark
from ..dialects.signs import GENERAL

_QUOTES = "\u2018\u2019\u201c\u201d\u201e"
_suspicious = re.compile(f"[{INVISIBLE}{_QUOTES}]").search


def find_faults(reader: Reader, source: Source, schema: type[Any] | None) -> list[Diagnostic]:
    """Return every error and warning of a file, in order."""
    return read_with_faults(reader, source, schema)[1]


def read_with_faults(
    reader: Reader, source: Source, schema: type[Any] | None
) -> tuple[Values, list[Diagnostic]]:
    """Read past errors, and return the values and the diagnostics.

    The values are empty if an error ended the read.
    """
    reader.checking, reader.as_text = True, schema is not None
    try:
        values = reader.read(source)
    except Error as error:
        return {}, in_order([*map(diagnose, (*reader.errors, error)), *reader.warnings])
    errors = list(reader.errors)
    if source.guess and source.guess.dialect == GENERAL:
        from .auto.repeats import fallback_errors

        # The repeats and lone keys that led to this guess may well be mistakes.
        errors += fallback_errors(source, reader.options)
    if schema:
        from .._schema.fitting import fit

        errors += fit(reader, values, schema)[1]
    warnings = [*reader.warnings, *lint(reader), *_doubts(reader, values)]
    return values, in_order([*map(diagnose, errors), *warnings])


def _doubts(reader: Reader, values: Values) -> list[Diagnostic]:
    """Warn about the entries that the file's program will probably refuse."""
    doubts = list(reader.dialect._edit_rules().doubts(values, ()))
    if not doubts:
        return []
    tracer = traced(reader)
    # A name may be one of several in a statement, and so have no mark of its own.
    marks: dict[KeyPath, Mark] = {}
    for mark in tracer.marks:
        for length in range(len(mark.path)):
            marks.setdefault(mark.path[: length + 1], mark)
    warnings = []
    for doubt in doubts:
        if found := marks.get(doubt.path):
            error = Error(doubt.message, code=doubt.code)
            error._remedy = doubt.remedy
            warnings.append(diagnose(found.source.locate(error, found.start), "warning"))
    return warnings


def lint(reader: Reader, *, invisible_only: bool = False) -> list[Diagnostic]:
    """Warn about typing mistakes that any dialect can have: invisible spaces, curly quotes, `=>`.

    Each dialect warns about its own mistakes while it reads.
    """
    texts = [source.text for source in reader.sources]
    has_arrows = (
        not invisible_only
        and not reader.dialect._has_blocks
        and any("=>" in text for text in texts)
    )
    if not has_arrows and not any(_suspicious(text) for text in texts if not text.isascii()):
        return []
    allows_arrows = has_arrows and _allows_arrows(reader.sources[0].name)
    return [
        diagnose(mark.source.locate(Error(message, code=code), offset), "warning")
        for mark in traced(reader).marks
        for offset, code, message in _typing_mistakes(mark, invisible_only, allows_arrows)
    ]


def _typing_mistakes(
    mark: Mark, invisible_only: bool, allows_arrows: bool
) -> Iterator[tuple[int, str, str]]:
    """Yield the offset, code and message of each typing mistake in one entry."""
    text, name = mark.source.text, quote(mark.path[-1])
    spans = [("name", span) for span in mark.names]
    if mark.kind == "value":
        spans.append(("value of", mark.value))
        start = mark.value[0]
        is_arrow = text.startswith("=>", start - 1) and mark.names and not invisible_only
        if is_arrow and not allows_arrows:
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


def _allows_arrows(file: str) -> bool:
    """Tell whether the program that owns a file gives a meaning to a value's leading ">"."""
    from .auto.names import program_for

    program = program_for(file)
    return program is not None and program.allows_arrows
