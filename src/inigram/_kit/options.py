"""Checking the options of a dialect, and naming them in messages."""

from collections.abc import Collection

from .._base.errors import suggest
from .._base.values import as_text


def choose(option: str, given: Collection[str] | None, known: Collection[str]) -> frozenset[str]:
    """Return an option's names as a set, or raise `ValueError` if one is unknown.

    A single name may be given as a string.
    """
    names = frozenset([given] if isinstance(given, str) else given or ())
    if unknown := names.difference(known):
        name = min(unknown)
        hint = suggest(name, [*known])
        raise ValueError(f"{option} takes {', '.join(known)}, not {name!r}{hint}")
    return names


def advise(option: str, value: bool | str) -> str:
    """Return the words that advise an option, as one types it in Python and in the command."""
    return f"the option {option}={value!r} (-o {option}={as_text(value)})"


def any_of(marks: Collection[str]) -> str:
    """Return a pattern for the first of some marks that fits, to put into a grammar's terminal."""
    spelled = ["".join(map(_literal, mark)) for mark in marks]
    return f"(?:{'|'.join(spelled)})" if spelled else r"[^\s\S]"


def _literal(character: str) -> str:
    """Spell a character by its number, since Lark would read a slash or a backslash itself."""
    return f"\\{ord(character):03o}" if character.isascii() else character
