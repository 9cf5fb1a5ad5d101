"""Going on after a syntax error in a dialect that has blocks instead of lines."""

import re

from ._syntax.failure import Failure

_LANDMARK = re.compile(r""""[^"\r\n]*"|(?<!\w)'[^'\r\n]*'|#[^\r\n]*|[{}\[\];\r\n]""")


def skip_statement(failure: Failure) -> int:
    """Where the next statement is likely to start: past this line or `;`, and whole blocks."""
    text, depth = failure.text, 0
    enclosing = failure.unclosed
    for found in _LANDMARK.finditer(text, failure.offset):
        mark = found[0]
        if mark in "{[":
            depth += 1
        elif mark in "}]" and depth:
            depth -= 1
        elif mark in "}]" and enclosing and enclosing + mark in ("{}", "[]"):
            return found.start()
        elif mark in ";\r\n" and not depth:
            return found.end()
    return len(text)


def never_closed(failure: Failure) -> tuple[str, int] | None:
    opener = failure.unclosed
    if opener is None:
        return None
    closer = "}" if opener == "{" else "]"
    return f'the "{closer}" that closes this "{opener}" is missing', opener.start_pos or 0
