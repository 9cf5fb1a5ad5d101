"""Mappings and lists that remember how they were written, where that is part of their meaning.

They are equal to plain ones and go into JSON like them. Strings stay plain: what holds one
remembers its quotes.
"""

from collections.abc import Mapping
from typing import Any, Literal, NamedTuple, Protocol, TypeVar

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


class FormSource(Protocol):
    """What can make the forms of some values later."""

    def forms(self) -> list[Form]: ...


class _HasForm:
    """The attribute `form`, which may be made only when it is first asked for."""

    __slots__ = ()
    _form: Form | FormSource
    _number: int

    @property
    def form(self) -> Form:
        form = self._form
        return form if isinstance(form, Form) else form.forms()[self._number]

    @form.setter
    def form(self, form: Form) -> None:
        self._form = form  # type: ignore[misc]

    def defer_form(self, source: FormSource, number: int) -> None:
        """Take the form of this number from a source, once it is needed."""
        self._form, self._number = source, number  # type: ignore[misc]

    def __getstate__(self) -> tuple[None, dict[str, Form]] | None:
        """A copy or a pickle has the form itself, and not the file that it comes from."""
        return (None, {"form": self.form}) if hasattr(self, "_form") else None


class FormedDict(_HasForm, dict[str, Any]):
    __slots__ = ("_form", "_number")


class FormedList(_HasForm, list[Any]):
    __slots__ = ("_form", "_number")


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
