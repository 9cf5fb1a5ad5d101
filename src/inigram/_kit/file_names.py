"""Matching a file's path against the patterns by which a dialect knows its files."""

import re
from collections.abc import Collection, Iterable
from fnmatch import fnmatchcase

from .._base.files.paths import names_in

# Package managers, editors and people add these to the name of a copy.
COPY_SUFFIXES = (
    *(".dpkg-dist", ".dpkg-new", ".dpkg-old", ".ucf-dist", ".rpmnew", ".rpmsave", ".pacnew"),
    *(".bak", ".orig", ".example", ".sample", ".dist", "~"),
)
_WILDCARD = re.compile(r"[*?\[\]]")


def has_name(file: str, patterns: Collection[str]) -> bool:
    """Tell whether a path ends in one of the patterns, in any case. `/**/` is any folders.

    A copy, such as `a.conf.bak`, also has the name of its original.
    """
    return first_fitting(file, patterns) is not None


def first_fitting(file: str, patterns: Iterable[str]) -> str | None:
    """Return the first pattern that the path ends in, or that its original's path does."""
    *folders, name = (part.lower() for part in names_in(file))
    paths = [[*folders, each] for each in {name, original_name(name)}]
    for pattern in patterns:
        for parts in paths:
            if _path_fits(parts, pattern.lower()):
                return pattern
    return None


def original_name(name: str) -> str:
    """Return a lower-case file name without the suffixes of a copy."""
    while suffix := next(filter(name.endswith, COPY_SUFFIXES), None):
        name = name.removesuffix(suffix)
    return name


def _path_fits(parts: list[str], pattern: str) -> bool:
    folder, _, last = pattern.rpartition("/**/")
    names = last.split("/")
    if len(names) > len(parts) or not all(map(_fits, reversed(parts), reversed(names))):
        return False
    return not folder or f"/{folder}/" in "/".join(["", *parts[: -len(names)], ""])


def _fits(name: str, pattern: str) -> bool:
    """Match a name with a pattern. Comparing the literal parts first saves most compiling."""
    plain = _WILDCARD.split(pattern)
    if len(plain) == 1:
        return name == pattern
    return name.startswith(plain[0]) and name.endswith(plain[-1]) and fnmatchcase(name, pattern)
