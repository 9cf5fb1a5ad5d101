"""Guarding what looks like a comment within a separated list, but is part of its value.

In `E1, # why` with `E2` on the next line, configparser's second item is `# why` and `E2` together.
"""

import re

from .._base.errors import WriteError, quote, quote_path
from .._base.separators import Separator
from .._base.values import KeyPath
from .transaction import DocumentState

_has_comment_line = re.compile(r"\n[ \t]*[#;]").search


def refuse_harm(path: KeyPath, syntax: Separator, old: str, new: str) -> None:
    """Raise `WriteError` if a list's new text changes, moves or drops such a comment."""
    if message := _harm(path, syntax, old, new):
        raise WriteError(message)


def warn_of_harm(
    state: DocumentState, path: KeyPath, syntax: Separator, old: str, new: str
) -> None:
    """Like `refuse_harm`, but only warn, unless the comment would start a line of the value."""
    if _has_comment_line(new):
        refuse_harm(path, syntax, old, new)
    if message := _harm(path, syntax, old, new):
        state.warn(message)


def _harm(path: KeyPath, syntax: Separator, old: str, new: str) -> str | None:
    harmed = syntax.comments(old) - syntax.comments(new)
    if not harmed:
        return None
    _, comment = min(harmed)
    return (
        f"{quote_path(path)}: this edit affects {quote(comment)}, which looks like a comment but "
        "is part of the value; put a comment on a line of its own"
    )
