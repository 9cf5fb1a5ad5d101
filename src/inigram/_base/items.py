"""Rewriting a list's text so that its unchanged items and separators are preserved."""

from collections.abc import Callable, Hashable, Sequence
from itertools import pairwise

from .values import Span


def align(old: Sequence[Hashable], new: Sequence[Hashable]) -> list[int | None]:
    """Return, for each new item, the index of the old item that it keeps or replaces.

    The indexes ascend. An inserted item gets None.
    """
    from difflib import SequenceMatcher

    if len(old) == len(new) and len([1 for a, b in zip(old, new, strict=True) if a != b]) == 1:
        # One item was replaced. A diff could see a move if the new item equals another.
        return list(range(len(new)))
    origins: list[int | None] = []
    for _, start, end, new_start, new_end in SequenceMatcher(None, old, new).get_opcodes():
        for position in range(start, start + new_end - new_start):
            origins.append(position if position < end else None)
    return origins


def align_in_place(old: Sequence[Hashable], new: Sequence[Hashable]) -> list[int | None]:
    """Like `align`, but if the count is the same, as after sorting, each place keeps an item."""
    return list(range(len(new))) if len(old) == len(new) else align(old, new)


def rejoin(
    text: str,
    spans: Sequence[Span],
    origins: Sequence[int | None],
    spell: Callable[[int, int | None], str],
    separator: str = ", ",
) -> str:
    """Return a list's text with new items, reusing its old separators.

    `spans` locates the old items, and `origins` is as from `align`. `spell` takes an item's new and
    old index, and returns its text. Neither the old list nor the new one may be empty.
    """
    gaps = [text[before[1] : after[0]] for before, after in pairwise(spans)]
    # A separator that contains a comment stays in place, but is not copied for new items.
    usual = next((gap for gap in gaps if len(gap.strip()) == 1), separator)
    parts = [text[: spans[0][0]]]
    for position, origin in enumerate(origins):
        if position > 0:
            parts.append(gaps[origin - 1] if origin else usual)
        parts.append(spell(position, origin))
    parts.append(text[spans[-1][1] :])
    return "".join(parts)
