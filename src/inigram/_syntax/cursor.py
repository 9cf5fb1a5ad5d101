"""Whoever asks for statements, as the parsers see them."""

from collections.abc import Callable, Collection
from typing import Any, Protocol

from .._base.limits import Budget
from .failure import Failure

# No grammar needs this many stack entries for one level of nesting.
_ENTRIES_PER_LEVEL = 16


class Cursor(Protocol):
    """Whoever is reading: told where each statement starts, and asked what to do on an error."""

    start: int
    budget: Budget
    closers: Collection[str]  # Terminals that end a block, in which parsing can go on.
    closes_blocks: bool  # Whether the blocks that a broken text leaves open are read as well.

    def recover(self, failure: Failure) -> tuple[int, Any]:
        """Raise, or give the offset to go on from and a statement to stand in, or None."""


class InnerCursor:
    """The cursor for a value's text, which has no place of its own and ends at its first error."""

    def __init__(self, budget: Budget, error: Callable[[Failure], Exception]) -> None:
        self.start = 0
        self.budget = budget
        self.closers: Collection[str] = ()
        self.closes_blocks = False
        self._error = error

    def recover(self, failure: Failure) -> tuple[int, Any]:
        raise self._error(failure)


def most_tokens(budget: Budget) -> int:
    """A statement is whole before its values are counted, so its size needs a bound."""
    return budget.left["values"] + 1000


def deepest_stack(budget: Budget) -> int:
    """The same goes for its depth."""
    return _ENTRIES_PER_LEVEL * (budget.limits.depth + 2)
