"""Matching a file's path against the patterns by which a dialect knows its files."""

import re
from collections.abc import Collection, Mapping
from fnmatch import fnmatchcase

from .._base.files.paths import names_in


def has_name(file: str, patterns: Collection[str]) -> bool:
    """Tell whether a path ends in one of the patterns, in any case. `/**/` is any folders."""
    return first_fitting(file, {pattern: pattern for pattern in patterns}) is not None


def first_fitting(file: str, owners: Mapping[str, str]) -> str | None:
    """Return the value of the first pattern that the path ends in."""
    parts = [name.lower() for name in names_in(file)]
    for pattern, owner in owners.items():
        folder, _, last = pattern.lower().rpartition("/**/")
        length = last.count("/") + 1
        if _fits("/".join(parts[-length:]), last) and (not folder or folder in parts[:-length]):
            return owner
    return None


def _fits(name: str, pattern: str) -> bool:
    """Match a name with a pattern. Comparing the literal ends first saves most compiling."""
    plain = re.split(r"[*?\[\]]", pattern)
    return name.startswith(plain[0]) and name.endswith(plain[-1]) and fnmatchcase(name, pattern)
