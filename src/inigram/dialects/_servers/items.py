"""A statement on its way from the parser to the values."""

from typing import NamedTuple

from ..._base.forms import Rank
from ..._base.source import Source
from .transformer import Part, Verbatim
from .vocabulary import FOREIGN


class Item(NamedTuple):
    """A statement with its includes pasted in, and the file that it is from."""

    parts: list[Part]
    source: Source
    offset: int  # Where the statement starts, or else the block that holds it.
    rank: Rank
    has_semicolon: bool
    start: int = 0  # The parts before this one have become keys.

    @property
    def left(self) -> int:
        return len(self.parts) - self.start

    @property
    def has_word(self) -> bool:
        """Whether the next part can be a key."""
        return self.start < len(self.parts) and isinstance(self.parts[self.start], (str, Verbatim))

    @property
    def keyword(self) -> str:
        return self.parts[0].lower() if isinstance(self.parts[0], str) else ""

    @property
    def is_foreign(self) -> bool:
        """Whether the block that comes next is a plug-in's. Its keyword may be that of a clause."""
        words = [part.lower() for part in self.parts[: self.start] if isinstance(part, str)]
        return self.keyword in FOREIGN or words[-1:] == ["dnsrps-options"]

    def at(self, start: int) -> "Item":
        """Return the item with this many of its parts taken as keys."""
        parts, source, offset, rank, has_semicolon, _ = self
        return Item(parts, source, offset, rank, has_semicolon, start)
