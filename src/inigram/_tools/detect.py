"""The dialect "auto": by the file's name, then by syntax that only one dialect has."""

import os
import re
from fnmatch import fnmatchcase
from typing import NamedTuple

from .._base.errors import Error
from .._base.source import Source, unify_line_ends
from ..dialects import BUILT_IN, FALLBACK

# Signs are looked for in this much of each line, which keeps the search linear.
_LINE = 500


class Sign(NamedTuple):
    dialect: str
    what: str
    line: int

    def __str__(self) -> str:
        return f"{self.what} on line {self.line}"


def by_name(file: str) -> str | None:
    name = os.path.basename(file).lower()
    return next(
        (d for d, known in BUILT_IN.items() if any(fnmatchcase(name, p) for p in known.file_names)),
        None,
    )


def by_content(source: Source) -> tuple[str, str]:
    """The dialect's name, and the reason for it."""
    text = "\n".join(line[:_LINE] for line in unify_line_ends(source.text).split("\n"))
    # Braces in the values of a file that has sections are just text.
    header = re.search(r"^\[[^\s\]][^\]\n]*\][ \t]*(?:[;#].*)?$", text, re.MULTILINE)
    signs = []
    for dialect, known in BUILT_IN.items():
        for what, pattern in known.signs:
            if found := _search(pattern, text, bool(header) and not known.line_based):
                signs.append(Sign(dialect, what, text.count("\n", 0, found.end()) + 1))
                break
    if len(signs) > 1:
        first, second = sorted(signs, key=lambda sign: sign.line)[:2]
        error = Error(
            f"this file has signs of both {first.dialect} ({first}) and {second.dialect} "
            f"({second}); name its dialect (-d)",
            code="ambiguous-dialect",
        )
        error.file, error.line, error.column = source.name, second.line, 1
        raise error
    if signs:
        return signs[0].dialect, f"it has {signs[0]}"
    return FALLBACK, "it has no sign of another dialect"


def _search(pattern: str, text: str, unindented: bool) -> re.Match[str] | None:
    return re.search(r"^(?![ \t])" * unindented + pattern, text, re.MULTILINE)
