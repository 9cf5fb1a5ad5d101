"""Recording what a transaction does to the values, and undoing it.

A tree of `Patch` objects says what the text must follow. The `Journal` undoes the changes.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

from .._base.values import MISSING, KeyPath

Step = str | int


class Neighbour(NamedTuple):
    """The entry that a new one is to stand beside."""

    path: KeyPath
    is_after: bool  # Whether the new one comes after it.

    def place_beside(self, mapping: dict[str, Any], name: str) -> None:
        """Move a mapping's last name beside this one."""
        names = list(mapping)
        position = names.index(self.path[-1]) + self.is_after
        for later in names[position:]:
            if later != name:
                mapping[later] = mapping.pop(later)


@dataclass(eq=False, slots=True)
class Patch:
    """The changes at or under one value that existed before the transaction."""

    origin: KeyPath  # Its path before the transaction.
    old: Any
    is_whole: bool = False  # Whether its whole text is to be written again.
    must_remain: bool = False  # A mapping was assigned, so it may not vanish if it is empty.
    inner: dict[Step, "Patch"] = field(default_factory=dict)  # By their old steps.
    gone: list[Step] = field(default_factory=list)
    # For a mapping:
    old_names: dict[str, str | None] = field(default_factory=dict)  # None: the name is new.
    order: list[str] | None = None  # The old names, once one of them is taken out.
    # For a list:
    length: int = 0
    old_positions: list[int | None] | None = None  # Once items have moved. None: it is new.
    was_single: bool = False  # Its first item was the value, whose key has now been repeated.

    def old_step(self, step: Step) -> Step | None:
        """Return the name or position that an entry had before, or None if it is new."""
        if isinstance(step, str):
            return self.old_names.get(step, step)
        if self.old_positions is not None:
            return self.old_positions[step]
        return step if step < self.length else None

    def origin_of(self, old_step: Step) -> KeyPath:
        """Return the path that an entry had before the transaction."""
        return self.origin if self.was_single else (*self.origin, old_step)

    def changes(self, value: Any) -> list[tuple[Step, Step | None]]:
        """Return the present and the old step of each entry that is new, renamed or patched."""
        if isinstance(value, dict):
            renamed = set(self.old_names.values())
            kept = [(name, name) for name in self.inner if name not in renamed]
            return [*kept, *self.old_names.items()]
        if self.old_positions is None:
            added = [(position, None) for position in range(self.length, len(value))]
            return [*((position, position) for position in self.inner), *added]
        pairs = enumerate(self.old_positions)
        return [(position, old) for position, old in pairs if old is None or old in self.inner]

    def restore_order(self, mapping: dict[str, Any]) -> None:
        """Put each name that was renamed, or removed and restored, back at its old position."""
        if self.order is not None:
            ranks: dict[Any, int] = {name: rank for rank, name in enumerate(self.order)}
            for name in sorted(
                mapping, key=lambda name: ranks.get(self.old_step(name), len(ranks))
            ):
                mapping[name] = mapping.pop(name)


class Journal:
    """Makes changes to objects, dicts and lists, and can undo them in reverse order."""

    def __init__(self) -> None:
        self._undo: list[Callable[[], object]] = []

    def __len__(self) -> int:
        return len(self._undo)

    def on_undo(self, step: Callable[..., object], *arguments: Any) -> None:
        self._undo.append(partial(step, *arguments))

    def undo(self, length: int = 0) -> None:
        """Undo the changes since the journal had this length."""
        while len(self._undo) > length:
            self._undo.pop()()

    def take_over(self, other: "Journal") -> None:
        """Become the journal that undoes the other's changes so far."""
        self._undo += other._undo
        other._undo.clear()

    def set(self, target: object, **attributes: Any) -> None:
        for name, value in attributes.items():
            self.on_undo(setattr, target, name, getattr(target, name))
            setattr(target, name, value)

    def put(self, holder: Any, step: Any, value: Any) -> None:
        old = holder.get(step, MISSING) if isinstance(holder, dict) else holder[step]
        if old is MISSING:
            self.on_undo(holder.pop, step)
        else:
            self.on_undo(holder.__setitem__, step, old)
        holder[step] = value

    def insert(self, items: list[Any], position: int, item: Any) -> None:
        items.insert(position, item)
        self.on_undo(items.pop, position)

    def pop(self, holder: Any, step: Any) -> Any:
        value = holder.pop(step)
        self.on_undo(holder.insert if isinstance(holder, list) else holder.__setitem__, step, value)
        return value
