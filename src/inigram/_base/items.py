"""Changing some items of a list, so that the others keep their text."""

from collections.abc import Callable, Hashable, Sequence
from itertools import pairwise

from .values import Span


def align(old: Sequence[Hashable], new: Sequence[Hashable]) -> list[int | None]:
    """For each new item, the position of the old one that it is or replaces, in rising order."""
    from difflib import SequenceMatcher

    if len(old) == len(new) and len([1 for a, b in zip(old, new, strict=True) if a != b]) == 1:
        return list(range(len(new)))  # The new item may be equal to another, which has not moved.
    origins: list[int | None] = []
    for _, start, end, new_start, new_end in SequenceMatcher(None, old, new).get_opcodes():
        for position in range(start, start + new_end - new_start):
            origins.append(position if position < end else None)
    return origins


def rejoin(
    text: str,
    spans: Sequence[Span],
    origins: Sequence[int | None],
    spell: Callable[[int, int | None], str],
    separator: str = ", ",
) -> str:
    """The text of a list whose items are at `spans`, with new items and the old separators.

    `spell` is given an item's new position and its old one. Neither list may be empty.
    """
    gaps = [text[before[1] : after[0]] for before, after in pairwise(spans)]
    # A separator that holds a comment stays where it is, and is no model for others.
    usual = next((gap for gap in gaps if len(gap.strip()) == 1), separator)
    parts = [text[: spans[0][0]]]
    for position, origin in enumerate(origins):
        if position > 0:
            parts.append(gaps[origin - 1] if origin else usual)
        parts.append(spell(position, origin))
    parts.append(text[spans[-1][1] :])
    return "".join(parts)
