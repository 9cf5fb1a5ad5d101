"""Keeping the comments that stand among the lines of a value."""

from collections.abc import Callable

from .._base.source import unify_line_ends


def keep_comments(lines: list[str], old_text: str, is_comment: Callable[[str], bool]) -> list[str]:
    """The new lines, with each old comment above the line that it was above, if that stays."""
    above: dict[str, list[str]] = {}
    comments: list[str] = []
    for line in unify_line_ends(old_text).split("\n")[1:]:
        if is_comment(line):
            comments.append(line)
        elif comments and line.strip():
            above.setdefault(line.strip(), []).extend(comments)
            comments = []
    return [lines[0], *(x for line in lines[1:] for x in (*above.pop(line.strip(), ()), line))]
