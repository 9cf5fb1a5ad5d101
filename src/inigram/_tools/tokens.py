"""A text as tokens with kinds, for highlighting.

The names in a grammar tell comments, escapes, references and directives. A read tells names from
values, which in some dialects no grammar can.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from typing import Literal, NamedTuple

from .._base.errors import Error
from .._base.source import Source
from .._kit.dialect import Dialect
from .._kit.format import Format
from .._kit.reader import Reader, ReadOptions
from .._kit.trace import Mark
from .._syntax.grammar import Grammar
from .._syntax.prebuilt import table_of
from .._syntax.tokenizer import ERROR, Lexeme, Lexer

Kind = Literal[
    "section", "key", "value", "comment", "escape", "reference", "directive",
    "punctuation", "space", "error", "text",
]  # fmt: skip

is_comment = re.compile("COMMENT|HASH_LINE").search
_is_escape = re.compile("ESCAPE|CONTINUATION|NOTHING").search
_is_reference = re.compile("(?:^|_)(?:link|variable|reference|VARIABLE)$").search
_is_directive = re.compile(
    "(?:^|_)(?:directive|include|include_folder|macro|warnings)$|DIRECTIVE"
).search
_is_assignment = re.compile("ASSIGN|EQUAL").search
_is_delimiter = re.compile(r"[{}\[\];,]|\s*[=:]\s*").fullmatch

_lexers: dict[Grammar, Lexer | None] = {}


class Token(NamedTuple):
    """A piece of a text. `start` and `end` are offsets in it."""

    kind: Kind
    text: str
    start: int
    end: int


def tokens_of(text: str, dialect: Dialect) -> list[Token]:
    start = len(text) - len(text.removeprefix("\ufeff"))
    found = [Token("space", text[:start], 0, start)] if start else []
    lexemes = lexemes_of(text, dialect, start)
    spans = _Spans(text, dialect, start, _assigned_ends(lexemes))
    for lexeme in lexemes:
        kind = _kind(lexeme, text[lexeme.start : lexeme.end], spans)
        found += _without_blanks(
            Token(kind, text[lexeme.start : lexeme.end], lexeme.start, lexeme.end)
        )
    return found


def lexemes_of(text: str, dialect: Format, start: int = 0) -> list[Lexeme]:
    grammar = dialect._syntax()
    if grammar not in _lexers:
        table = table_of(grammar)
        _lexers[grammar] = Lexer(table) if table else None
    lexer = _lexers[grammar]
    if lexer is None:  # This release of Lark does not show its table.
        lines = re.compile(r"[^\r\n]+|[\r\n]+").finditer(text, start)
        return [Lexeme("", *line.span(), is_kept=True) for line in lines]
    return lexer.lex(text, start, has_blocks=dialect._has_blocks)


class _Spans:
    """Where a read finds names and values, as far as it gets. It does not reach the machine."""

    def __init__(self, text: str, dialect: Dialect, shift: int, assigned_ends: set[int]) -> None:
        reader = Reader(
            dialect, ReadOptions(isolated=True), tracing=True, checking=True, as_text=True
        )
        reader.closes_blocks = True
        with suppress(Error):
            reader.read(Source(text[shift:], "<string>"))
        spans: list[tuple[int, int, Kind]] = []
        for mark in reader.marks:
            kind: Kind = "key" if _is_key(mark, shift, assigned_ends) else "section"
            spans += [(start + shift, end + shift, kind) for start, end in mark.names]
            if mark.kind == "value":
                spans.append((mark.value[0] + shift, mark.value[1] + shift, "value"))
        self._spans = sorted(span for span in spans if span[0] < span[1])

    def kind_at(self, offset: int) -> Kind | None:
        index = bisect_right(self._spans, offset, key=lambda span: span[0]) - 1
        return self._spans[index][2] if index >= 0 and offset < self._spans[index][1] else None


def _assigned_ends(lexemes: list[Lexeme]) -> set[int]:
    """Return the end of each token that the grammar's assignment terminal follows."""
    tokens = [each for each in lexemes if each.is_kept or _is_assignment(each.terminal)]
    tokens = [each for each in tokens if not is_comment(each.terminal)]
    return {name.end for name, after in pairwise(tokens) if _is_assignment(after.terminal)}


def _is_key(mark: Mark, shift: int, assigned_ends: set[int]) -> bool:
    """Whether a mark's name is a key. It is for a list or a hash that is assigned to the name."""
    if mark.kind == "block" and mark.names:
        return mark.names[-1][1] + shift in assigned_ends
    return mark.kind in ("value", "phrase")


def _kind(lexeme: Lexeme, text: str, spans: _Spans) -> Kind:
    names = [lexeme.terminal, *lexeme.rules]
    as_read = spans.kind_at(lexeme.end - len(text.lstrip()))
    if text.isspace():
        return "space"
    if lexeme.terminal == ERROR:
        return "error"
    if is_comment(lexeme.terminal):
        return "comment"
    if _is_escape(lexeme.terminal):
        return "escape"
    if any(map(_is_reference, names)):
        return "reference"
    if any(map(_is_directive, names)):
        return "directive"
    if as_read:
        return as_read
    if not lexeme.is_kept or _is_delimiter(text):
        return "punctuation"
    if "SECTION" in lexeme.terminal:
        return "section"
    return "key" if lexeme.terminal.endswith("NAME") else "text"


def _without_blanks(token: Token) -> Iterator[Token]:
    """A terminal may take the blanks around a comment or a mark. They are tokens of their own."""
    kind, text, start, end = token
    if kind not in ("comment", "punctuation"):
        yield token
        return
    inner_start, inner_end = end - len(text.lstrip()), start + len(text.rstrip())
    pieces = [(start, inner_start), (inner_start, inner_end), (inner_end, end)]
    for piece in pieces:
        if piece[0] < piece[1]:
            part = text[piece[0] - start : piece[1] - start]
            yield Token("space" if part.isspace() else kind, part, *piece)
