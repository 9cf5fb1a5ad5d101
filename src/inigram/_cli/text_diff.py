"""Printing the lines that an edit changes, as a unified diff."""

import difflib
import re
import sys

from .._kit.format import Format
from . import redacting


def print_diff(name: str, old: str, new: str, dialect: Format) -> None:
    """Print the diff. With `--redact`, a line whose hidden value changes is still listed."""
    if old == new:
        return
    before, after = (_lines(redacting.text(text, dialect)) for text in (old, new))
    _write(f"--- {name}\n+++ {name}\n")
    for hunk in difflib.SequenceMatcher(None, _lines(old), _lines(new)).get_grouped_opcodes():
        first, last = hunk[0], hunk[-1]
        _write(f"@@ -{_range(first[1], last[2])} +{_range(first[3], last[4])} @@\n")
        for kind, old_start, old_end, new_start, new_end in hunk:
            if kind == "equal":
                _print_lines(" ", before[old_start:old_end])
            else:
                _print_lines("-", before[old_start:old_end])
                _print_lines("+", after[new_start:new_end])


def _lines(text: str) -> list[str]:
    return re.findall(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+", text)


def _range(start: int, end: int) -> str:
    """Spell a range of lines for a hunk's header. An empty one names the line before it."""
    if end - start == 1:
        return str(end)
    return f"{start + 1},{end - start}" if start < end else f"{start},0"


def _print_lines(sign: str, lines: list[str]) -> None:
    for line in lines:
        is_ended = line.endswith(("\n", "\r"))
        _write(sign + line + ("" if is_ended else "\n\\ No newline at end of file\n"))


def _write(text: str) -> None:
    """Print text with the file's own bytes where those are not UTF-8, so that a patch applies."""
    sys.stdout.buffer.write(text.encode(errors="surrogateescape"))
