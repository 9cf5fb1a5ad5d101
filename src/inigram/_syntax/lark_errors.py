"""Extracting the position, expected terminals and pending tokens from Lark's syntax errors."""

from collections.abc import Iterable
from typing import Any

from lark import Lark, Token, Tree, UnexpectedInput, UnexpectedToken

from .callbacks import Callbacks
from .lark_internals import literal_text
from .table import END, is_terminal

# Only this many items of a repetition count as pending. Taking all of them would cost quadratic
# time in a file with many errors.
RECENT = 3


class LarkParseError(Exception):
    """A syntax error, with its offset and the values of the rules that it left unfinished."""

    def __init__(self, offset: int, unfinished: list[Any]) -> None:
        super().__init__(offset)
        self.offset = offset
        self.unfinished = unfinished


def error_offset(text: str, error: UnexpectedInput) -> int:
    if isinstance(error, UnexpectedToken) and error.token.type == END:
        return len(text)
    return error.pos_in_stream or 0


def expected_terminals(lark: Lark, symbols: Iterable[str], callbacks: Callbacks) -> dict[str, str]:
    """Map each terminal among the symbols to its text if it is a literal, and otherwise to ""."""
    terminals = filter(is_terminal, symbols)
    return {callbacks.short_name(name): literal_text(lark, name) for name in terminals}


def pending_tokens(unfinished: Iterable[Any]) -> list[Token]:
    values = []
    for value in unfinished:
        if isinstance(value, Tree):
            values += value.children[-RECENT:]
        else:
            values.append(value)
    return [value for value in values if isinstance(value, Token)]
