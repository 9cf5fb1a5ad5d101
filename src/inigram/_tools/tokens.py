"""Splitting a text into tokens with kinds, for highlighting.

The names of a grammar's rules and terminals identify comments, escapes, references and directives.
Names and values come from a read, since in some dialects no grammar can tell them apart.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from typing import Literal, NamedTuple

from .._base.errors import Error
from .._base.source import Source
from .._kit.format import Format
from .._kit.lexemes import is_comment, lexemes_of
from .._kit.reader import Reader, ReadOptions
from .._kit.trace import Mark
from .._syntax.tokenizer import ERROR, Lexeme

Kind = Literal[
    "section", "key", "value", "comment", "escape", "reference", "directive",
    "punctuation", "space", "error", "text",
]  # fmt: skip

_is_escape = re.compile("ESCAPE|CONTINUATION|NOTHING").search
_is_reference = re.compile("(?:^|_)(?:link|variable|reference|VARIABLE(?:_START|_END)?)$").search
_is_directive = re.compile(
    "(?:^|_)(?:directive|include|include_folder|macro|warnings)$|DIRECTIVE"
).search
_is_assignment = re.compile("ASSIGN|EQUAL").search
_is_delimiter = re.compile(r"[{}\[\];,]|\s*[=:]\s*").fullmatch


class Token(NamedTuple):
    """A piece of a text with its kind, as `inigram.tokens` returns it."""

    kind: Kind
    """What it is, such as "section", "key", "value" or "comment"."""
    text: str
    """Its characters, which are `text[start:end]` of the whole text."""
    start: int
    """The offset of its first character."""
    end: int
    """The offset just after its last character."""


def tokens_of(text: str, dialect: Format) -> list[Token]:
    """Return tokens that cover the whole text, even if it has errors."""
    start = len(text) - len(text.removeprefix("\ufeff"))
    found = [Token("space", text[:start], 0, start)] if start else []
    lexemes = lexemes_of(text, dialect, start)
    spans = _Spans(text, dialect, start, _assigned_ends(lexemes))
    for lexeme in lexemes:
        kind = _kind(lexeme, text[lexeme.start : lexeme.end], spans)
        found += _split_off_whitespace(
            Token(kind, text[lexeme.start : lexeme.end], lexeme.start, lexeme.end)
        )
    return found


class _Spans:
    """The ranges of the names and values that a read finds. The read is isolated from the host."""

    def __init__(self, text: str, dialect: Format, shift: int, assigned_ends: set[int]) -> None:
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
    """Classify one lexeme. The grammar's names come first, and then what the read found."""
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


def _split_off_whitespace(token: Token) -> Iterator[Token]:
    """Split the whitespace around a comment or a punctuation mark into tokens of its own."""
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
