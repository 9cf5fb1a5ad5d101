"""The tokens of the built-in line dialects, which spare a process the import of Lark."""

import re
from typing import Self


class Token(str):
    """A terminal's text, with the members of Lark's `Token` that these dialects use."""

    __slots__ = ("end_pos", "start_pos", "type")
    type: str
    start_pos: int
    end_pos: int

    def update(self, value: str) -> Self:
        """Return a token with another text, of the same terminal and at the same place."""
        token = self.__class__(value)
        token.type, token.start_pos, token.end_pos = self.type, self.start_pos, self.end_pos
        return token


def make_token(terminal: str, match: re.Match[str], group: int) -> Token:
    token = Token(match[group])
    token.type = terminal
    token.start_pos, token.end_pos = match.span(group)
    return token
