"""Telling whether two sections of .editorconfig can apply to one file."""

import re

_LAST_CHOICE = re.compile(r"([^{}\\]*)\{([^{}\\]*,[^{}\\]*)\}([^{}\\]*)")
_SPECIAL = re.compile(r"[*?\]}\\/]")

FOR_ALL_FILES = ("*", "**")


def may_overlap(glob: str, other: str) -> bool:
    """Tell whether a file may match both globs. Only different endings rule that out."""
    return any(
        one.endswith(two) or two.endswith(one) for one in _endings(glob) for two in _endings(other)
    )


def _endings(glob: str) -> list[str]:
    """Return texts of which each matching name ends in one."""
    found = _LAST_CHOICE.fullmatch(glob) if len(glob) < 200 else None
    globs = [found[1] + choice + found[3] for choice in found[2].split(",")] if found else [glob]
    return [_SPECIAL.split(each)[-1] for each in globs]
