"""Keeping the comments that stand among the lines of a value."""

import re
from collections import defaultdict

from .._base.source import unify_line_ends


def keep_comments(lines: list[str], old_text: str, comment_pattern: str) -> list[str]:
    """Return a value's new lines, with the comments of its old text among them.

    A comment stays with its line. If that line is gone, it stays where the line was.
    """
    lines = list(lines)
    positions: dict[str, list[int]] = defaultdict(list)
    for position in reversed(range(1, len(lines))):
        positions[lines[position].strip()].append(position)
    above: dict[int, list[str]] = defaultdict(list)
    waiting: list[str] = []
    position = 0
    for number, line in enumerate(unify_line_ends(old_text).split("\n")):
        found = re.search(comment_pattern, line)
        content = line[: found.start()].rstrip() if found else line.rstrip()
        if number > 0:
            if not content:
                if found:
                    waiting.append(line)
                continue
            same_lines = positions[content.strip()]
            position = same_lines.pop() if same_lines else min(position + 1, len(lines))
            above[position] += waiting
            waiting = []
        if found and position < len(lines):
            lines[position] += line[len(content) :]
    kept = []
    for position, line in enumerate(lines):
        kept += [*above[position], line]
    return kept + above[len(lines)]
