"""Describing and skipping syntax errors in the dialects that have blocks."""

import re

from .._base.source import Source
from .._syntax.failure import Failure

_LANDMARK = re.compile(r""""[^"\r\n]*"|(?<!\w)'[^'\r\n]*'|#[^\r\n]*|[{}\[\];\r\n]""")


def skip_statement(failure: Failure) -> int:
    """Return where the next statement probably starts: after this line or `;`, and brackets."""
    braces = 0
    lists = 1 if failure.unclosed == "[" else 0
    in_block = "{" in failure.pending
    for found in _LANDMARK.finditer(failure.text, failure.offset):
        mark = found[0]
        if mark == "}" and not braces and in_block and failure.unclosed:
            return found.start()
        if mark == "{":
            braces += 1
        elif mark == "}":
            braces = max(0, braces - 1)
        elif mark == "[":
            lists += 1
        elif mark == "]":
            lists = max(0, lists - 1)
        elif mark in ";\r\n" and not braces and not lists:
            return found.end()
    return len(failure.text)


def never_closed(failure: Failure) -> tuple[str, int] | None:
    """Return the message and the offset for a bracket that is still open, if there is one."""
    opener = failure.unclosed
    if opener is None:
        return None
    closer = "}" if opener == "{" else "]"
    return f'the "{closer}" that closes this "{opener}" is missing', opener.start_pos or 0


def unclosed_quote(failure: Failure) -> tuple[str, int]:
    """Return the message and the offset for a quote that is never closed.

    Quotes may span lines, so after a missing one all later ones pair up wrongly. The message
    therefore names the first line that has a single quote mark.
    """
    quote, text = failure.rest[0], failure.text
    lone = re.search(rf"(?<![^\r\n])[^{quote}#/\r\n]*({quote})[^{quote}\r\n]*(?![^\r\n])", text)
    message = "this quote is never closed"
    if lone and lone.start(1) < failure.offset:
        line = Source(text, "").place(lone.start(1)).line
        message += f"; the cause may be line {line}, which has only one"
    return message, failure.offset
