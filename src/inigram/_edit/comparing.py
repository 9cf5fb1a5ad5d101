"""Listing the differences between what two files mean."""

from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Any, Literal, NamedTuple

from .._base.errors import Place
from .._base.values import KeyPath, clone
from .meaning import Meaning, Version, have_one_dialect, meanings, sections_are_ignored
from .pairing import Pairs, are_tables, as_lists, is_ordered, pair_in_order
from .statement_order import Directive, commands_of, includes_of, moved

Kind = Literal["added", "removed", "changed", "moved"]


class Change(NamedTuple):
    """One difference that `diff` found, as a named tuple.

    kind: "added", "removed", "changed", or "moved" where order counts.
    path: the names that lead to it in the second file, or in the first if it was removed.
    old: its value in the first file, or None if it was added.
    new: its value in the second file, or None if it was removed.
    old_place: where it stands in the first file, or None.
    new_place: where it stands in the second file, or None.
    """

    kind: Kind
    path: KeyPath
    old: Any
    new: Any
    old_place: Place | None
    new_place: Place | None


class Difference(NamedTuple):
    """A change, with all that is known of its two sides."""

    kind: Kind
    old: Meaning | None
    new: Meaning | None

    @property
    def path(self) -> KeyPath:
        side = self.new or self.old
        assert side
        return side.path

    def as_change(self) -> Change:
        old, new = self.old, self.new
        values = clone(old.value) if old else None, clone(new.value) if new else None
        return Change(
            self.kind, self.path, *values, old.place if old else None, new.place if new else None
        )


def compare(old: Version, new: Version) -> list[Difference]:
    """Return the differences between two versions. There are none if they mean the same."""
    before, after = meanings(old, new)
    if sections_are_ignored(old, new):
        for root in (before, after):
            sections = (root.entries or {}).items()
            root.entries = {name: part for name, part in sections if part.entries != {}}
    found = list(_in_tables(before, after))
    if have_one_dialect(old, new):
        found += [Difference("moved", *sides) for sides in moved(before, after, old, new)]
        for directives_of in (includes_of, commands_of):
            olds, news = ([*map(as_meaning, directives_of(version))] for version in (old, new))
            found += _replacements(olds, news, pair_in_order(olds, news))
    return found


def as_meaning(directive: Directive) -> Meaning:
    return Meaning(directive.path, directive.text, directive.place, key=directive.key)


def _between(old: Meaning | None, new: Meaning | None) -> Iterator[Difference]:
    if old and new and old.key == new.key:
        return
    lists = as_lists(old, new)
    found = list(_in_lists(*lists)) if lists else []
    if not lists and old and new and are_tables(old, new):
        found = list(_in_tables(old, new))
    yield from found or [_difference(old, new)]


def _in_tables(old: Meaning, new: Meaning) -> Iterator[Difference]:
    assert old.entries is not None and new.entries is not None
    for name in old.entries | new.entries:
        yield from _between(old.entries.get(name), new.entries.get(name))


def _in_lists(old: list[Meaning], new: list[Meaning]) -> Iterator[Difference]:
    pairs = pair_in_order(old, new)
    taken = set(pairs.values())
    for before, after in pairs.items():
        if before.key != after.key:
            inner = list(_in_tables(before, after)) if are_tables(before, after) else []
            yield from inner or [_difference(before, after)]
    if is_ordered(old, new):
        yield from _replacements(old, new, pairs)
    else:
        yield from (_difference(item, None) for item in old if item not in pairs)
        yield from (_difference(None, item) for item in new if item not in taken)


def _replacements(old: list[Meaning], new: list[Meaning], pairs: Pairs) -> Iterator[Difference]:
    """Yield the items without a partner. A value that takes another's place is one change."""
    matcher = SequenceMatcher(None, [pairs.get(item, item) for item in old], new)
    for tag, start, end, new_start, new_end in matcher.get_opcodes():
        if tag == "equal":
            continue
        for before, after in zip_longest(old[start:end], new[new_start:new_end]):
            if before and after and (before.is_table or after.is_table):
                yield from (_difference(before, None), _difference(None, after))
            else:
                yield _difference(before, after)


def _difference(old: Meaning | None, new: Meaning | None) -> Difference:
    return Difference("added" if not old else "removed" if not new else "changed", old, new)
