"""Mappings and lists that remember how they were written, where that is part of their meaning.

They are equal to plain ones and go into JSON like them. Strings stay plain: what holds one
remembers its quotes.
"""

from collections.abc import Mapping
from typing import Any, Literal, NamedTuple, TypeVar

# In braces; as more words of one statement; as a statement for each item; between commas;
# as a block with more after it.
Shape = Literal["block", "words", "repeats", "series", "clauses"]
Rank = tuple[int, int]  # A block's number, and a statement's position in it.


class Memo(NamedTuple):
    """How one entry was written."""

    name: str
    text: str  # The spelling of its value, if that was one word,
    value: str | None  # and what that read as.
    rank: Rank | None = None


class Form(NamedTuple):
    shape: Shape
    memos: Mapping[Any, Memo] = {}  # By name or position.
    rank: Rank | None = None  # If it ends its statement.
    has_semicolon: bool | None = None
    verbatim: tuple[str, str] | None = None  # Its repr, and the text to write while that holds.


class FormedDict(dict[str, Any]):
    __slots__ = ("form",)
    form: Form


class FormedList(list[Any]):
    __slots__ = ("form",)
    form: Form


F = TypeVar("F", bound=FormedDict | FormedList)


def formed(value: F, form: Form) -> F:
    value.form = form
    return value


def form_of(value: object) -> Form | None:
    form = getattr(value, "form", None)
    return form if isinstance(form, Form) else None


def with_form_of(model: object, copy: Any) -> Any:
    """A copy of a mapping or a list, with the form of what it is a copy of."""
    form = form_of(model)
    if form is None:
        return copy
    if not isinstance(copy, FormedDict | FormedList):
        copy = FormedDict(copy) if isinstance(copy, dict) else FormedList(copy)
    return formed(copy, form)
