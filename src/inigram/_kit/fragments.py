"""Parsing a small piece of text by a dialect's grammar, to learn what it is made of."""

from typing import Any

from .._base.errors import Error, ParseError
from .._base.limits import DEFAULT_LIMITS, Budget
from .._syntax.parser import InnerCursor
from .format import Format


def statements_in(text: str, dialect: Format) -> list[Any]:
    """Return the statements of a text, without positions. A text with a syntax error has none."""
    cursor = InnerCursor(Budget(DEFAULT_LIMITS), lambda _: ParseError(""))
    try:
        return list(dialect._statement_parser().statements(text, cursor))
    except Error:
        return []
