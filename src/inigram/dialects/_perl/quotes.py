"""Extracting the text from '...', q(), qq() and qw(). Dialects use this without the evaluator."""

import re

from ..._base.source import unify_line_ends


def single_quoted(token: str) -> str:
    text = unify_line_ends(token[1:-1])
    return re.sub(r"\\([\\'])", r"\1", text) if "\\" in text else text


def words_of(token: str) -> list[str]:
    delimited = token.removeprefix("qw").lstrip()
    return delimited[1:-1].replace("\\\\", "\\").split()


def q_quoted(token: str) -> str:
    delimited = token.removeprefix("q").lstrip()
    return unify_line_ends(_unprotected(delimited, also="\\"))


def qq_quoted(token: str) -> tuple[int, str]:
    """Return the offset of the text in a qq() token, and the text as if in double quotes."""
    delimited = token.removeprefix("qq").lstrip()
    return len(token) - len(delimited) + 1, _unprotected(delimited)


def _unprotected(delimited: str, also: str = "") -> str:
    """Return the text between the delimiters, unescaping only the delimiters and `also`."""
    protected = delimited[0] + delimited[-1] + also

    def unescape(escape: re.Match[str]) -> str:
        return escape[1] if escape[1] in protected else escape[0]

    return re.sub(r"(?s)\\(.)", unescape, delimited[1:-1])
