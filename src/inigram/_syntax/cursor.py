"""The interface between a parser and the code that consumes its statements.

`Cursor` is the protocol, which the reader of a file implements. `InnerCursor` implements it for
text that is nested in a value.
"""

from collections.abc import Callable, Collection
from typing import Any, Protocol

from .._base.limits import Budget
from .failure import Failure

# No grammar needs this many stack entries for one level of nesting.
_ENTRIES_PER_LEVEL = 16


class Cursor(Protocol):
    """The consumer of statements. The parser sets its `start`, and calls `recover` on an error."""

    start: int
    budget: Budget
    closers: Collection[str]  # These terminals end a block. Parsing can resume inside one.
    closes_blocks: bool  # If set, blocks that a broken text leaves open are closed and read.

    def recover(self, failure: Failure) -> tuple[int, Any]:
        """Raise an error, or return the offset to resume at and a substitute statement or None."""


class InnerCursor:
    """A cursor for the text inside a value. It raises at the first syntax error."""

    def __init__(self, budget: Budget, error: Callable[[Failure], Exception]) -> None:
        self.start = 0
        self.budget = budget
        self.closers: Collection[str] = ()
        self.closes_blocks = False
        self._error = error

    def recover(self, failure: Failure) -> tuple[int, Any]:
        raise self._error(failure)


def most_tokens(budget: Budget) -> int:
    """Return the most tokens that one statement may have.

    Values are counted only once a statement is complete, so its size needs a limit of its own.
    """
    return budget.left["values"] + 1000


def deepest_stack(budget: Budget) -> int:
    """Return the deepest parser stack allowed, which limits nesting in an unfinished statement."""
    return _ENTRIES_PER_LEVEL * (budget.limits.depth + 2)
