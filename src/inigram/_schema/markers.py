"""What a schema can say beyond its types."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any, TypeAlias, TypeVar

from .._base.numbers import SIGNED, UNSIGNED

C = TypeVar("C", bound=type)


@dataclass(frozen=True)
class Name:
    """In `Annotated`: the entry's name in the file, where that is not the field's."""

    name: str


@dataclass(frozen=True)
class Comment:
    """In `Annotated`: what `template`, and `dumps` with `comments`, write above the entry."""

    text: str


@dataclass(frozen=True)
class Validator:
    """In `Annotated`: a function that rejects a value by raising ValueError or returning False."""

    function: Callable[[Any], object]


@dataclass(frozen=True)
class Separator:
    """In `Annotated`: the text that parts the items of a list, a tuple or a set.

    The blanks around an item are dropped, and " " stands for any whitespace.
    """

    text: str


@dataclass(frozen=True)
class Convert:
    """In `Annotated`: functions from an entry's text to a value of any type, and back.

    `read` rejects a text by raising ValueError.
    """

    read: Callable[[str], Any]
    write: Callable[[Any], str] = str


@dataclass(frozen=True)
class Bounds:
    allowed: range


Signed: TypeAlias = Annotated[int, Bounds(SIGNED)]
Unsigned: TypeAlias = Annotated[int, Bounds(UNSIGNED)]


def relaxed(schema: C) -> C:
    """Decorates a dataclass so that it, and those within it, pass over unknown names."""
    schema.__inigram_relaxed__ = True  # type: ignore[attr-defined]
    return schema
