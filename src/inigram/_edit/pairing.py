"""Finding which entries and repeats of two versions stand for each other."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from difflib import SequenceMatcher

from .meaning import Meaning

# A part of the old version, with the part of the new one that it has become.
Pairs = dict[Meaning, Meaning]


def as_lists(*sides: Meaning | None) -> list[list[Meaning]] | None:
    """Return the items of each side, if the sides are to be compared item by item.

    A key or a section that may repeat is a list of one, and a missing one is an empty list.
    """
    present = [side for side in sides if side]
    lists = [side for side in present if side.items is not None and not side.is_whole]
    singles = [side for side in present if side not in lists]
    if any(side.is_block for side in lists):  # A list in brackets is no repeat.
        are_all_brackets = len(lists) == len(sides) and all(side.is_block for side in lists)
        are_lists = are_all_brackets and len({side.spelling for side in lists}) == 1
    else:
        is_one_of_a_kind = any(side.identity or side.is_unnamed for side in singles)
        are_lists = all(side.may_repeat for side in singles) and (bool(lists) or is_one_of_a_kind)
    if not are_lists:
        return None
    return [[] if not side else side.parts if side in lists else [side] for side in sides]


def are_tables(*sides: Meaning | None) -> bool:
    """Tell whether the sides that exist are to be compared key by key."""
    present = [side for side in sides if side]
    return all(side.is_table for side in present) and len({side.spelling for side in present}) == 1


def pair_in_order(old: Sequence[Meaning], new: Sequence[Meaning]) -> Pairs:
    """Pair the items of two lists. Where order counts, an item that has moved stays unpaired."""
    pairs = pair(old, new)
    if not is_ordered(old, new):
        return pairs
    partners = [pairs.get(item) for item in old]
    return {old[before]: new[after] for before, after in matches(partners, new)}


def pair(old: Sequence[Meaning], new: Sequence[Meaning]) -> Pairs:
    """Pair the items of two lists: those that are equal, and then the sections most alike."""
    keys = [item.key for item in old], [item.key for item in new]
    pairs = {old[before]: new[after] for before, after in matches(*keys)}
    taken = set(pairs.values())
    olds = [item for item in old if item.is_table and item not in pairs]
    news = [item for item in new if item.is_table and item not in taken]
    for before, after in _by_likeness(olds, news):
        if before not in pairs and after not in taken:
            pairs[before] = after
            taken.add(after)
    return pairs


def is_ordered(*lists: Sequence[Meaning]) -> bool:
    return any(item.is_ordered for items in lists for item in items)


def matches(old: Sequence[Hashable], new: Sequence[Hashable]) -> Iterator[tuple[int, int]]:
    """Yield the positions of the equal items that keep their order."""
    for before, after, size in SequenceMatcher(None, old, new).get_matching_blocks():
        yield from zip(range(before, before + size), range(after, after + size), strict=True)


def counterparts(old: Meaning, new: Meaning) -> Iterator[tuple[Meaning, Meaning]]:
    """Yield each part of one tree with the part of the other that stands for it, in any order."""
    lists = as_lists(old, new)
    pairs = pair(*lists) if lists else {old: new}
    if lists and old.items is not None and old.is_block:
        yield old, new  # The brackets of a list are a statement too.
    for before, after in pairs.items():
        yield before, after
        if before.entries and after.entries:
            for name in (name for name in before.entries if name in after.entries):
                yield from counterparts(before.entries[name], after.entries[name])


def _by_likeness(old: list[Meaning], new: list[Meaning]) -> list[tuple[Meaning, Meaning]]:
    """Return the sections that may be the same one, the most alike first."""
    holders: dict[Hashable, list[Meaning]] = defaultdict(list)
    for after in new:
        for trait in _traits(after):
            holders[trait].append(after)
    scores = {}
    for before in old:
        shared = Counter(after for trait in _traits(before) for after in holders[trait])
        for after, count in shared.items():
            scores[before, after] = before.key == after.key, count / _size(before, after)
    if len(old) == len(new):  # Sections that share nothing else may still share their position.
        for before, after in zip(old, new, strict=True):
            if not (before.is_unnamed or before.identity or after.identity):
                scores.setdefault((before, after), (False, 0))
    return sorted(scores, key=scores.__getitem__, reverse=True)


def _traits(section: Meaning) -> list[Hashable]:
    """Return what a section may share with another. Only those of one identity share anything."""
    identity = frozenset((name, part.key) for name, part in section.identity.items())
    traits: list[Hashable] = [identity] if identity else []
    return traits + [(identity, name, part.key) for name, part in (section.entries or {}).items()]


def _size(one: Meaning, other: Meaning) -> int:
    return max(len(one.parts), len(other.parts))
