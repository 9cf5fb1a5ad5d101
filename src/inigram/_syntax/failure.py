"""Describing a syntax error. A dialect gets a `Failure`, and words the message for its format."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

from .._base.source import line_end, line_start
from .table import END

if TYPE_CHECKING:
    from lark import Token

# Only this many characters are examined on each side, so that many errors in one long line stay
# cheap.
_NEAR = 1000
_OPENERS = {"{": "}", "[": "]", "(": ")"}


class Failure(NamedTuple):
    """The details of a syntax error, from which a dialect writes the message.

    text: the whole text being parsed.
    offset: the index in `text` at which parsing failed.
    expected: the terminals that could have come next. Each maps to its text if it is a literal, and
        otherwise to "".
    pending: the tokens of the rules that were left unfinished.
    """

    text: str
    offset: int
    expected: Mapping[str, str]
    pending: list[Token]

    @property
    def rest(self) -> str:
        """The text from the error to the end of its line, up to 1,000 characters."""
        near = self.text[self.offset : self.offset + _NEAR]
        return near[: line_end(near, 0)]

    @property
    def line(self) -> str:
        """The line that has the error, up to 1,000 characters on each side of it."""
        near = self.text[max(0, self.offset - _NEAR) : self.offset]
        return near[line_start(near, len(near)) :] + self.rest

    @property
    def unclosed(self) -> Token | None:
        """The innermost bracket that is still open, or None."""
        depth = 0
        for token in reversed(self.pending):
            if token in _OPENERS.values():
                depth += 1
            elif token in _OPENERS:
                if depth == 0:
                    return token
                depth -= 1
        return None


def explain(failure: Failure) -> str:
    """Return a generic "expected ..., not ..." message, which needs no knowledge of the format."""
    words = sorted({_describe(name, text) for name, text in failure.expected.items()})
    wanted = words.pop() if words else ""
    if words:
        wanted = f"{', '.join(words)} or {wanted}"
    return f"expected {wanted}, not {describe_found(failure)}"


def describe_found(failure: Failure) -> str:
    """Describe what is at the error's position, for a message."""
    if failure.offset >= len(failure.text):
        return "the end of the file"
    found = failure.rest[:1]
    if not found:
        return "the end of the line"
    if found in ('"', "'"):
        return "a quote"
    return f'"{found}"'


def name_lookalike(line: str) -> str:
    """Return a note for a message if the line has a lookalike character, and otherwise "".

    These are characters such as curly quotes and no-break spaces, which come from pasting text out
    of a word processor or a web page.
    """
    found = re.search("[\v\f\x1a\xa0\u2000-\u201f\u2028-\u202f\u3000\ufeff\uff1d]", line)
    if not found:
        return ""
    import unicodedata  # Importing it late keeps valid files from paying for it.

    name = unicodedata.name(found[0], "a control character").lower()
    return f" (this line has U+{ord(found[0]):04X}, {name}, which may be the cause)"


def _describe(terminal: str, literal: str) -> str:
    if terminal in (END, "_NL"):
        return "the end of the line"
    if literal:
        return f'"{literal}"'
    if terminal.startswith("__"):
        return "other text"
    return terminal.strip("_").replace("_", " ").lower()
