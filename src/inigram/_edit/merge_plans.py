"""Working out the edits of a merge from the trees of its versions, without making them.

"Ours" is the file that is edited, "theirs" the one that is merged in, and "base" the one that both
came from.
"""

from collections import Counter
from collections.abc import Hashable, Sequence, Set
from dataclasses import dataclass, field
from typing import NamedTuple

from .._base.values import KeyPath
from .meaning import Meaning
from .pairing import are_tables, as_lists, is_ordered, matches, pair, pair_in_order


class Put(NamedTuple):
    """Set a path of ours to a value of theirs."""

    path: KeyPath
    new: Meaning
    is_added: bool


class Delete(NamedTuple):
    path: KeyPath


class Splice(NamedTuple):
    """Delete and insert items of a list, or repeats of a key or a section."""

    old: Meaning
    deleted: list[Meaning]
    inserted: list[tuple[Meaning | None, Meaning]]  # The item that each follows, and the new one.


class Clash(NamedTuple):
    """A value that both sides have changed, in different ways. A side that lacks it has None."""

    base: Meaning | None
    ours: Meaning | None
    theirs: Meaning | None


@dataclass
class Plan:
    """The edits, inner ones first, so that none changes the path of a later one."""

    edits: list[Put | Delete | Splice] = field(default_factory=list)
    clashes: list[Clash] = field(default_factory=list)

    def add_missing(self, ours: Meaning, theirs: Meaning) -> None:
        """Plan to add the keys and sections that only theirs has."""
        assert ours.entries is not None and theirs.entries is not None
        for name, new in theirs.entries.items():
            old = ours.entries.get(name)
            if old is None:
                self.edits.append(Put((*ours.holder, new.path[-1]), new, is_added=True))
            elif sections := _repeated_sections(old, new):
                pairs = pair(*sections)
                for before, after in pairs.items():
                    self.add_missing(before, after)
                taken, last = set(pairs.values()), sections[0][-1]
                self._splice(old, [], [(last, item) for item in sections[1] if item not in taken])
            elif are_tables(old, new):
                self.add_missing(old, new)

    def prune(self, ours: Meaning, theirs: Meaning, spared: Set[Meaning]) -> None:
        """Plan to delete the keys and sections that only ours has, except the spared keys."""
        assert ours.entries is not None and theirs.entries is not None
        for name, old in ours.entries.items():
            new = theirs.entries.get(name)
            if new is None:
                self._delete(old, spared)
            elif sections := _repeated_sections(old, new):
                pairs = pair(*sections)
                for before, after in pairs.items():
                    self.prune(before, after, spared)
                self._splice(old, [item for item in sections[0] if item not in pairs], [])
            elif are_tables(old, new):
                self.prune(old, new, spared)

    def _delete(self, old: Meaning, spared: Set[Meaning]) -> None:
        if spared.isdisjoint(old.walk()):
            self.edits.append(Delete(old.path))
        elif old not in spared:
            for part in reversed(old.parts):
                self._delete(part, spared)

    def apply_changes(self, base: Meaning | None, ours: Meaning, theirs: Meaning) -> None:
        """Plan to make in a table of ours the changes from base to theirs."""
        assert ours.entries is not None and theirs.entries is not None
        old_entries = (base.entries if base else None) or {}
        for name in old_entries | theirs.entries:
            sides = old_entries.get(name), ours.entries.get(name), theirs.entries.get(name)
            self._change_entry(ours.holder, *sides)

    def _change_entry(
        self, holder: KeyPath, base: Meaning | None, ours: Meaning | None, theirs: Meaning | None
    ) -> None:
        if _are_equal(base, theirs) or _are_equal(ours, theirs):
            return
        if ours is None and theirs and base is None:
            self.edits.append(Put((*holder, theirs.path[-1]), theirs, is_added=True))
        elif ours and theirs is None and _are_equal(base, ours):
            self.edits.append(Delete(ours.path))
        elif lists := as_lists(base, ours, theirs):
            self._change_list(holder, Clash(base, ours, theirs), *lists)
        elif ours and theirs:
            self._change_value(base, ours, theirs)
        elif base and are_tables(base, ours, theirs) and not base.is_block:
            self._change_statements(holder, base, ours, theirs)
        else:
            self.clashes.append(Clash(base, ours, theirs))

    def _change_value(self, base: Meaning | None, ours: Meaning, theirs: Meaning) -> None:
        if _are_equal(base, theirs) or _are_equal(ours, theirs):
            return
        if are_tables(base, ours, theirs):
            self.apply_changes(base, ours, theirs)
        elif _are_equal(base, ours):
            self.edits.append(Put(ours.path, theirs, is_added=False))
        else:
            self.clashes.append(Clash(base, ours, theirs))

    def _change_statements(
        self, holder: KeyPath, base: Meaning, ours: Meaning | None, theirs: Meaning | None
    ) -> None:
        """Merge the statements that start with one word, such as `zone`, if a side has none."""
        path = (*holder, base.path[-1])
        empty = Meaning(path, {}, entries={}, holder=path, is_whole=False)
        self.apply_changes(base, ours or empty, theirs or empty)

    def _change_list(
        self,
        holder: KeyPath,
        whole: Clash,
        base: list[Meaning],
        ours: list[Meaning],
        theirs: list[Meaning],
    ) -> None:
        to_ours, to_theirs = pair_in_order(base, ours), pair_in_order(base, theirs)
        for item in base:
            mine, other = to_ours.get(item), to_theirs.get(item)
            if mine and other:
                self._change_value(item, mine, other)
            elif (mine or other) and not _are_equal(item, mine or other):
                self.clashes.append(Clash(item, mine, other))
        if is_ordered(base, ours, theirs) and whole.theirs is None and len(to_ours) < len(ours):
            edit = None  # Ours has added to what theirs has deleted.
        elif is_ordered(base, ours, theirs):
            edit = _merged_in_order(base, ours, theirs, to_ours, to_theirs)
        else:
            edit = self._merged_in_any_order(ours, theirs, to_ours, to_theirs)
        if edit is None or (whole.ours is None and edit.inserted and is_ordered(theirs)):
            self.clashes.append(whole)
        elif whole.ours:
            self._splice(whole.ours, *edit)
        elif whole.theirs and edit.inserted:
            added = [item for _, item in edit.inserted]
            new = added[0] if len(added) == 1 else Meaning((), [], items=added, is_whole=False)
            self.edits.append(Put((*holder, whole.theirs.path[-1]), new, is_added=True))

    def _merged_in_any_order(
        self,
        ours: list[Meaning],
        theirs: list[Meaning],
        to_ours: dict[Meaning, Meaning],
        to_theirs: dict[Meaning, Meaning],
    ) -> "_ListEdit":
        known = {*to_ours.values(), *to_theirs.values()}
        added = [item for item in theirs if item not in known]
        twins = pair(added, [item for item in ours if item not in known])
        for other, mine in twins.items():
            self._change_value(None, mine, other)
        last = ours[-1] if ours else None
        return _ListEdit(
            [mine for item, mine in to_ours.items() if item not in to_theirs],
            [(last, item) for item in added if item not in twins],
        )

    def _splice(
        self, old: Meaning, deleted: list[Meaning], inserted: list[tuple[Meaning | None, Meaning]]
    ) -> None:
        if deleted or inserted:
            self.edits.append(Splice(old, deleted, inserted))


class _ListEdit(NamedTuple):
    deleted: list[Meaning]
    inserted: list[tuple[Meaning | None, Meaning]]


def _merged_in_order(
    base: list[Meaning],
    ours: list[Meaning],
    theirs: list[Meaning],
    to_ours: dict[Meaning, Meaning],
    to_theirs: dict[Meaning, Meaning],
) -> _ListEdit | None:
    """Merge the runs between the items that both sides have kept. Return None for a conflict."""
    kept = [item for item in base if item in to_ours and item in to_theirs]
    runs = zip(
        [None, *(to_ours[item] for item in kept)],
        _runs(base, set(kept)),
        _runs(ours, {to_ours[item] for item in kept}),
        _runs(theirs, {to_theirs[item] for item in kept}),
        strict=True,
    )
    edit = _ListEdit([], [])
    for previous, *sides in runs:
        part = _merged_run(previous, *sides)
        if part is None:
            return None
        edit.deleted.extend(part.deleted)
        edit.inserted.extend(part.inserted)
    # An item that the two sides have put in different places must not end up in both.
    result = Counter(_keys(ours)) + Counter(item.key for _, item in edit.inserted)
    surplus = result - Counter(_keys(edit.deleted)) - Counter(_keys(ours))
    in_ours, in_theirs = Counter(_keys(ours)), Counter(_keys(theirs))
    is_doubled = any(in_ours[key] + count > in_theirs[key] for key, count in surplus.items())
    return None if is_doubled else edit


def _merged_run(
    previous: Meaning | None, base: list[Meaning], ours: list[Meaning], theirs: list[Meaning]
) -> _ListEdit | None:
    """Merge one run of items, which follows the item `previous` of ours."""
    old, mine, other = _keys(base), _keys(ours), _keys(theirs)
    if other in (old, mine):
        return _ListEdit([], [])
    stayed = dict(matches(old, other))
    gone = Counter(key for at, key in enumerate(old) if at not in stayed)
    kept = set(stayed.values())
    added = [key for at, key in enumerate(other) if at not in kept]
    if not added:
        doomed = [ours[at] for before, at in matches(old, mine) if before not in stayed]
        return _ListEdit(doomed, [])
    if _start_of(other, mine) is not None or (
        _start_of(added, mine) is not None and gone.keys().isdisjoint(mine)
    ):
        return _ListEdit([], [])
    if (old or not mine) and (start := _start_of(old, mine)) is not None:
        replaced = ours[start : start + len(old)]
        return _replacing(ours[start - 1] if start else previous, replaced, theirs)
    if old and (start := _start_of(old, other)) is not None:
        before = [(previous, item) for item in theirs[:start]]
        last = ours[-1] if ours else previous
        return _ListEdit([], before + [(last, item) for item in theirs[start + len(old) :]])
    return None


def _replacing(previous: Meaning | None, old: list[Meaning], new: list[Meaning]) -> _ListEdit:
    """Return the edit that turns some items into others, and keeps those that are in both."""
    stayed = {after: old[before] for before, after in matches(_keys(old), _keys(new))}
    inserted = []
    for position, item in enumerate(new):
        previous = stayed.get(position, previous)
        if position not in stayed:
            inserted.append((previous, item))
    kept = set(stayed.values())
    return _ListEdit([item for item in old if item not in kept], inserted)


def _runs(items: list[Meaning], separators: set[Meaning]) -> list[list[Meaning]]:
    runs: list[list[Meaning]] = [[]]
    for item in items:
        if item in separators:
            runs.append([])
        else:
            runs[-1].append(item)
    return runs


def _start_of(part: list[Hashable], keys: list[Hashable]) -> int | None:
    starts = range(len(keys) - len(part) + 1)
    return next((at for at in starts if keys[at : at + len(part)] == part), None)


def _keys(items: Sequence[Meaning]) -> list[Hashable]:
    return [item.key for item in items]


def _are_equal(one: Meaning | None, other: Meaning | None) -> bool:
    return one.key == other.key if one and other else one is other


def _repeated_sections(ours: Meaning, theirs: Meaning) -> list[list[Meaning]] | None:
    """Return the repeats of a section or a block on each side. Any other list is one value."""
    lists = as_lists(ours, theirs)
    if lists and all(lists) and all(item.is_table for items in lists for item in items):
        return lists if all(item.is_block for item in lists[0]) else None
    return None
