"""One row of the table of programs, which is in `dialects/programs`."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from .values import KeyPath, Values


class Interpolation(NamedTuple):
    """How a program expands `%` in its values."""

    reference: str  # Matches a reference. Any other "%" must be doubled.
    raw_keys: tuple[str, ...] = ()  # The keys whose values it does not expand.


class Fault(NamedTuple):
    """Something in a file that its program refuses or misreads."""

    path: KeyPath
    text: str  # It tells this fault from others, even when its key is renamed.
    reason: str


class Program(NamedTuple):
    """A program, the paths of its files, and how it reads them.

    name: the program's name, or the format's if it has no dialect.
    files: path patterns, separated by spaces.
    dialect: None if no dialect reads the format as the program does.
    source: the manual page or parser that the dialect and its options come from.
    marker: for a name that other files have too, a pattern that the text must contain.
    allows_arrows: whether a value may start with ">", so that `=>` is no mistake.
    is_ordered: whether the order of different keys has a meaning, so that they are never sorted.
    has_free_keys: whether users choose the keys, so that two may differ only in letter case.
    faults: takes a file's values and text, and finds what an edit must not add.
    """

    name: str
    files: str
    dialect: str | None
    source: str = ""
    options: Mapping[str, Any] = {}
    marker: str = ""
    interpolation: Interpolation | None = None
    allows_arrows: bool = False
    has_free_keys: bool = False
    is_ordered: bool = False
    faults: Callable[[Values, str], Iterable[Fault]] | None = None

    @property
    def patterns(self) -> list[str]:
        return self.files.split()
