"""Completion of references and macros and, with a schema, of key and section names."""

from collections.abc import Iterator

from lsprotocol import types

from .._base.values import KeyPath, lookup
from .._kit.dialect import Dialect
from .._kit.letter_case import match_names
from .._schema.explaining import explanations
from .._tools.analysis import Definition
from .opened import Opened

Kind = types.CompletionItemKind


def complete(opened: Opened, position: types.Position) -> list[types.CompletionItem]:
    """Return the completions at a position."""
    dialect = opened.analysis.dialect
    if dialect is None:
        return []
    line, column = opened.point(position)
    before, after = opened.line(line)[: column - 1], opened.line(line)[column - 1 :]
    holder = _holder(opened, line, column)

    def item(text: str, typed: str, kind: Kind, detail: str) -> types.CompletionItem:
        start, end = column - len(typed), column + len(_auto_closed(after, text))
        replaced = types.Range(opened.position(line, start), opened.position(line, end))
        edit = types.TextEdit(replaced, text)
        return types.CompletionItem(text, kind=kind, detail=detail, text_edit=edit)

    items = [
        item(text, typed, Kind.Reference, detail)
        for text, detail in dict(_references(opened, dialect, holder, line)).items()
        # A prefix of letters alone could start any word.
        if (typed := _typed_prefix(before, text)) and not typed.isalpha()
    ]
    items += [
        item(name, typed, Kind.Reference, "macro")
        for name in opened.analysis._reader.definitions
        if (typed := _typed_prefix(before, name))
    ]
    typed = before.lstrip()
    return items + [
        item(text, typed, Kind.Property, detail)
        for text, detail in _names(opened, dialect, holder)
        if text.lower().startswith(typed.lower())
    ]


def _typed_prefix(before: str, text: str) -> str:
    """Return the longest prefix of the text that is already typed before the cursor."""
    starts = (text[:length] for length in range(min(len(text), len(before)), 0, -1))
    return next((start for start in starts if before.endswith(start)), "")


def _auto_closed(after: str, text: str) -> str:
    """Return the text's closing brackets and quotes, if the editor has already inserted them."""
    ends = ('")', ")", "]", "}")
    return next((end for end in ends if after.startswith(end) and end in text[-2:]), "")


def _holder(opened: Opened, line: int, column: int) -> KeyPath:
    """Return the path of the section or block that contains a position."""
    dialect, found = opened.analysis.dialect, None
    for header in opened.analysis.headers:
        place = header.place
        if place.file != opened.name or (place.line, place.column) >= (line, column):
            continue
        if not (dialect and dialect._has_blocks) or _is_open_at(header, (line, column)):
            found = header.path
    top = dialect.top_section if dialect and not dialect._has_blocks else None
    return found or (() if top is None else (top,))


def _is_open_at(block: Definition, point: tuple[int, int]) -> bool:
    end = (block.place.end_line, block.place.end_column)
    if block.raw.endswith(("}", "]")):
        return point < end
    return point <= end  # It is never closed, so the very end of the text is in it.


def _references(
    opened: Opened, dialect: Dialect, holder: KeyPath, line: int
) -> Iterator[tuple[str, str]]:
    """Yield a reference to each header and entry on other lines, with a preview of its text."""
    analysis = opened.analysis
    for target in (*analysis.headers, *analysis.entries):
        is_being_written = (target.place.file, target.place.line) == (opened.name, line)
        if not is_being_written and (text := dialect.spell_reference(target.path, holder)):
            yield text, target.raw[:60]


def _names(opened: Opened, dialect: Dialect, holder: KeyPath) -> Iterator[tuple[str, str]]:
    """Yield the schema's keys and sections that the file lacks, each with its explanation."""
    if opened.schema is None:
        return
    for path in dict.fromkeys([holder, holder if dialect._has_blocks else ()]):
        known = explanations(opened.schema, path, dialect)
        present = lookup(opened.analysis.values, path)
        present = present if isinstance(present, dict) else {}
        # Keys without a value are left out, since one may be the word that is being typed.
        taken = match_names(dialect, path, [k for k, v in present.items() if v is not None], known)
        for name, (text, is_section) in known.items():
            if name in taken.values():
                continue
            if is_section and not path and not dialect._has_blocks:
                yield dialect.spell_header((name,)), text
            elif path == holder and (dialect._has_blocks or (path and not is_section)):
                yield dialect.spell_name((*path, name)) + dialect.style.assign, text
