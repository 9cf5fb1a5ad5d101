"""Taking a word apart into text, with its quotes removed, and expansions, which stay as written."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from .transformer import Node

# In an assignment, a ~ expands at the start and after a colon, unless a quote precedes its end.
_TILDE = re.compile(r"((?<![^:])~[^/:]*)")


class Expansion(NamedTuple):
    """A part of a word that the shell would expand or run."""

    text: str
    is_quoted: bool = False  # Whether it stands between double quotes.


def text_of(word: Node) -> str:
    """Return the text that a word, a value or an array reads as."""
    if word.type in ("array", "assignment"):
        return str(word)
    return "".join([part if isinstance(part, str) else part.text for part in parts_of(word)])


def parts_of(word: Node) -> Iterator[str | Expansion]:
    """Yield the texts and the expansions of a word or a value."""
    pieces = [piece for piece in word.children if piece.type != "CONTINUATION"]
    for position, piece in enumerate(pieces):
        if piece.type == "TEXT":
            yield from _around_tildes(str(piece), position == 0, position == len(pieces) - 1)
        elif piece.type == "ESCAPE":
            yield piece[1]
        elif piece.type == "SINGLE_QUOTED":
            yield piece[1:-1]
        elif piece.type == "double_quoted" and piece.children[0].type == "QUOTE":
            yield from map(_quoted_part, piece.children[1:-1])
        else:
            yield Expansion(str(piece))


def _quoted_part(piece: Any) -> str | Expansion:
    if piece.type == "quoted_expansion":
        return Expansion(str(piece), is_quoted=True)
    if piece.type == "CONTINUATION":
        return ""
    return str(piece[1] if piece.type == "QUOTED_ESCAPE" else piece)


def _around_tildes(text: str, starts_word: bool, ends_word: bool) -> Iterator[str | Expansion]:
    position = 0
    for found in _TILDE.finditer(text):
        if (found.start() > 0 or starts_word) and (found.end() < len(text) or ends_word):
            yield text[position : found.start()]
            yield Expansion(found[0])
            position = found.end()
    yield text[position:]
