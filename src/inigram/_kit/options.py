"""Checking the options of a dialect, and naming them in messages."""

from collections.abc import Collection

from .._base.errors import suggest
from .._base.values import as_text


def choose(option: str, given: Collection[str] | None, known: Collection[str]) -> frozenset[str]:
    """An option's set of names. One name may be given alone."""
    names = frozenset([given] if isinstance(given, str) else given or ())
    if unknown := names.difference(known):
        name = min(unknown)
        hint = suggest(name, [*known])
        raise ValueError(f"{option} takes {', '.join(known)}, not {name!r}{hint}")
    return names


def advise(option: str, value: bool | str) -> str:
    """An option with its value, as one types it in Python and on the command line."""
    return f"the option {option}={value!r} (-o {option}={as_text(value)})"
