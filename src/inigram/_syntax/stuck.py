"""What can be said of a parser of Lark's that has met an error."""

from collections.abc import Iterable
from typing import Any

from lark import Lark, Token, Tree, UnexpectedInput, UnexpectedToken

from .internals import literal_text
from .table import END

# How much of a repeat counts as pending. All of it would make many errors quadratic.
RECENT = 3


class StuckError(Exception):
    """A syntax error, with the values of the rules that it left unfinished."""

    def __init__(self, offset: int, unfinished: list[Any]) -> None:
        super().__init__(offset)
        self.offset = offset
        self.unfinished = unfinished


def error_offset(text: str, error: UnexpectedInput) -> int:
    if isinstance(error, UnexpectedToken) and error.token.type == END:
        return len(text)
    return error.pos_in_stream or 0


def is_terminal(symbol: str) -> bool:
    if "{" in symbol:  # A template, whatever its arguments are.
        return False
    # An import's prefix is in small letters.
    return symbol.rstrip("_").rpartition("__")[2].isupper() or symbol.isupper()


def expected_terminals(lark: Lark, symbols: Iterable[str]) -> dict[str, str]:
    """The terminals among the symbols, each with its text if it is literal."""
    return {symbol: literal_text(lark, symbol) for symbol in symbols if is_terminal(symbol)}


def pending_tokens(unfinished: Iterable[Any]) -> list[Token]:
    values = []
    for value in unfinished:
        if isinstance(value, Tree):
            values += value.children[-RECENT:]
        else:
            values.append(value)
    return [value for value in values if isinstance(value, Token)]
