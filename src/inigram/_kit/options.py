"""Checking the options of a dialect."""

from collections.abc import Collection

from .._base.errors import suggest


def choose(option: str, given: Collection[str] | None, known: Collection[str]) -> frozenset[str]:
    """An option's set of names. One name may be given alone."""
    names = frozenset([given] if isinstance(given, str) else given or ())
    if unknown := names.difference(known):
        name = min(unknown)
        hint = suggest(name, [*known])
        raise ValueError(f"{option} takes {', '.join(known)}, not {name!r}{hint}")
    return names
