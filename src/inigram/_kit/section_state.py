"""What a read knows of one section."""

from dataclasses import dataclass, field

from .._base.lazy import Lazy
from .._base.values import KeyPath, Values


@dataclass(eq=False)
class SectionState:
    """A section while it is being read.

    name: the name in its header.
    path: where it stands in the values.
    keys: its values so far.
    start: the offset of its first header, or None if it has had none.
    """

    name: str
    path: KeyPath
    keys: Values = field(default_factory=dict)
    start: int | None = None
    _starts: dict[str, int] = field(default_factory=dict)  # The offset of each own key.
    _spellings: dict[str, str] = field(default_factory=dict)  # Each folded name's first spelling.

    # Few sections need these, so they are no fields, which each would have to set.
    _lists = Lazy[set[str]](set)  # Keys whose list comes of repeating them.
    _arrays = Lazy[dict[str, int]](dict)  # The next position in each.
    _inner = Lazy[set[str]](set)  # Names that are sections, not keys.
    _sources = Lazy[list["SectionState"]](list)  # What it has inherited from.
    _first_mark = 0
    _is_duplicate = False
