"""Resolving references that may point forward, once the whole file has been read."""

from collections.abc import Callable
from typing import Any

from .._base.errors import Error
from .reader import Reader
from .sections import ReportedError

Address = tuple[str, str]  # A section's name and a key's.


class Links:
    """Resolves references: computes each value once, finds cycles, and enforces the depth limit.

    reader: the reader of the file.
    expand: returns a key's value, and calls `resolve` for each key that it refers to.
    cycle: returns the error for a chain of keys whose last is its first.
    """

    def __init__(
        self,
        reader: Reader,
        expand: Callable[[str, str], Any],
        cycle: Callable[[list[Address]], Error],
    ) -> None:
        self._reader = reader
        self._expand = expand
        self._cycle = cycle
        self._chain: list[Address] = []
        self._results: dict[Address, Any] = {}
        self._failures: dict[Address, Exception] = {}
        self._depths: dict[Address, int] = {}  # The longest chain of references from each.

    def resolve(self, section: str, name: str) -> Any:
        """Return the value of a key, with its references expanded."""
        address, chain = (section, name), self._chain
        if chain:
            self._reader.refer(address, by=chain[-1])
        if address in chain:
            raise self._cycle([*chain[chain.index(address) :], address])
        if address in self._failures:
            raise self._failures[address].with_traceback(None)
        if address not in self._results:
            self._work_out(address)
        if chain:
            depth = max(self._depths[chain[-1]], self._depths[address] + 1)
            self._reader.budget.nest(depth)
            self._depths[chain[-1]] = depth
        return self._results[address]

    def _work_out(self, address: Address) -> None:
        self._reader.budget.nest(len(self._chain))
        self._chain.append(address)
        self._depths[address] = 0
        try:
            self._results[address] = self._expand(*address)
        except (Error, ReportedError) as error:
            self._failures[address] = error  # So that one fault is reported once, at its own key.
            raise
        finally:
            self._chain.pop()
