"""Markers that add to a schema what its types cannot say. Most are used in `Annotated`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any, TypeAlias, TypeVar
from weakref import WeakSet

from .._base.numbers import SIGNED, UNSIGNED

C = TypeVar("C", bound=type)

# Writing looks here to learn that a dataclass is nested in a relaxed one.
RELAXED_SCHEMAS: WeakSet[type] = WeakSet()


@dataclass(frozen=True)
class Name:
    """Sets a field's name in the file, if it differs from the attribute's. Use it in `Annotated`.

    name: the name of the key or section.
    """

    name: str


@dataclass(frozen=True)
class Comment:
    """Gives a field a comment. Use it in `Annotated`.

    text: what `template`, and `dumps` with `comments`, write above the entry.
    """

    text: str


@dataclass(frozen=True)
class Validator:
    """Validates a field's converted value. Use it in `Annotated`.

    function: takes the value, and rejects it by raising ValueError or returning False. A compiled
    pattern's method, such as `fullmatch`, rejects it by not matching.
    """

    function: Callable[[Any], object]


@dataclass(frozen=True)
class Separator:
    """Splits one value into the items of a list, a tuple or a set. Use it in `Annotated`.

    text: the separator. " " stands for any whitespace.

    Whitespace around an item is removed, and empty items are dropped.
    """

    text: str

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        """Leave a note in a model's core schema, at whatever depth this marker stands."""
        node = handler(source)
        if "ref" in node or node["type"] == "definition-ref":  # Other fields may share it.
            node = {"type": "chain", "steps": [node]}
        return {**node, "metadata": {**node.get("metadata", {}), "inigram_separator": self.text}}


@dataclass(frozen=True)
class Convert:
    """Gives a field of any type its own conversion from and to text. Use it in `Annotated`.

    read: converts the entry's text to a value, and rejects it by raising ValueError.
    write: converts a value back to text.
    """

    read: Callable[[str], Any]
    write: Callable[[Any], str] = str


@dataclass(frozen=True)
class Bounds:
    """Restricts an integer field to a range. `Signed` and `Unsigned` are built on it."""

    allowed: range


Signed: TypeAlias = Annotated[int, Bounds(SIGNED)]
"""An integer field that must fit in 64 bits with a sign: from -2**63 to 2**63 - 1."""

Unsigned: TypeAlias = Annotated[int, Bounds(UNSIGNED)]
"""An integer field that must fit in 64 bits without a sign: from 0 to 2**64 - 1."""


def relaxed(schema: C) -> C:
    """Decorate a dataclass so that it, and those nested in it, ignore unknown keys and sections."""
    schema.__inigram_relaxed__ = True  # type: ignore[attr-defined]
    RELAXED_SCHEMAS.add(schema)
    return schema
