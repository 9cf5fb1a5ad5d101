"""A syntax error as a dialect sees it, so that it can be put in the format's own words."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

from .._base.source import line_end, line_start
from .table import END

if TYPE_CHECKING:
    from lark import Token

# A line is seen only this far, so that many errors in one long line stay cheap.
_NEAR = 1000
_OPENERS = {"{": "}", "[": "]", "(": ")"}


class Failure(NamedTuple):
    """Where the grammar could go no further."""

    text: str
    offset: int
    expected: Mapping[str, str]  # The terminals that could have come, and the text of literal ones.
    pending: list[Token]  # The tokens of the rules that were left unfinished.

    @property
    def rest(self) -> str:
        """The rest of the line."""
        near = self.text[self.offset : self.offset + _NEAR]
        return near[: line_end(near, 0)]

    @property
    def line(self) -> str:
        near = self.text[max(0, self.offset - _NEAR) : self.offset]
        return near[line_start(near, len(near)) :] + self.rest

    @property
    def unclosed(self) -> Token | None:
        """The innermost bracket that is still open."""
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
    """The best that can be said without knowing the format."""
    words = sorted({_describe(name, text) for name, text in failure.expected.items()})
    wanted = words.pop() if words else ""
    if words:
        wanted = f"{', '.join(words)} or {wanted}"
    return f"expected {wanted}, not {describe_found(failure)}"


def describe_found(failure: Failure) -> str:
    if failure.offset >= len(failure.text):
        return "the end of the file"
    found = failure.rest[:1]
    if not found:
        return "the end of the line"
    if found in ('"', "'"):
        return "a quote"
    return f'"{found}"'


def name_lookalike(line: str) -> str:
    """Name a character that a word processor or a web page put in the line, if there is one."""
    found = re.search("[\v\f\x1a\xa0\u2000-\u201f\u2028-\u202f\u3000\ufeff\uff1d]", line)
    if not found:
        return ""
    import unicodedata  # A good file need not wait for it.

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
