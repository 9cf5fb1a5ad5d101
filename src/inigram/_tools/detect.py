"""The dialect "auto": by the file's name, then by syntax that only one dialect has."""

import re
import warnings
from typing import NamedTuple

from .._base.errors import Error
from .._base.source import Source, unify_line_ends
from .._kit.format import owns
from ..dialects import BUILT_IN, find, plug_ins
from ..dialects.signs import FALLBACK, SIGNS

# Signs are looked for in this much of each line, which keeps the search linear.
_LINE = 500


class Sign(NamedTuple):
    dialect: str
    what: str
    line: int

    def __str__(self) -> str:
        return f"{self.what} on line {self.line}"


def by_name(file: str) -> str | None:
    """The built-in dialects come first, so that installing a package takes no file from them."""
    if not file:
        return None
    for name in BUILT_IN:
        if owns(find(name), file):
            return name
    for name in plug_ins():
        try:
            if owns(find(name), file):
                return name
        except Exception as error:  # One broken package must not stop every other file.
            warnings.warn(f"the dialect {name!r} cannot be loaded: {error}", stacklevel=1)
    return None


def by_content(source: Source) -> tuple[str, str]:
    """The dialect's name, and the reason for it."""
    text = "\n".join(line[:_LINE] for line in unify_line_ends(source.text).split("\n"))
    # Braces in the values of a file that has sections are just text.
    header = re.search(r"^\[[^\s\]][^\]\n]*\][ \t]*(?:[;#].*)?$", text, re.MULTILINE)
    signs = []
    for dialect, known in SIGNS.items():
        unindented = r"^(?![ \t])" if header and not known.line_based else ""
        for what, pattern in known.patterns.items():
            if found := re.search(unindented + pattern, text, re.MULTILINE):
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
