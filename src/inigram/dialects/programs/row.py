"""One row of the table of programs."""

from collections.abc import Mapping
from typing import Any, NamedTuple


class Program(NamedTuple):
    """A program, the paths of its files, and how it reads them."""

    name: str
    files: str  # Path patterns, separated by spaces.
    dialect: str
    source: str  # The manual page or parser that the dialect and its options come from.
    options: Mapping[str, Any] = {}

    @property
    def patterns(self) -> list[str]:
        return self.files.split()
