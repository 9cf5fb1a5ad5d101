"""Analyzing a dataclass's annotations, once for each class.

`fields_of` returns a `Field` for each attribute. A field's `Shape` describes its type in the terms
that conversion needs, with the markers from `Annotated` already applied.
"""

import dataclasses
import enum
import operator
import pathlib
import types
import typing
from collections.abc import Mapping
from functools import lru_cache, reduce
from typing import Annotated, Any, Literal, NamedTuple

from .markers import Bounds, Comment, Convert, Name, Separator, Validator
from .scalars import SCALARS, Scalar

# A "text" is read and written by the functions of its `Scalar`.
Kind = Literal["scalar", "text", "choice", "list", "dict", "record", "any"]


class Shape(NamedTuple):
    """A field's type, reduced to one of a few kinds, with its constraints."""

    kind: Kind
    # This is the class of a scalar or record, the `Scalar` of a text, or the `Shape` of a list's or
    # dict's items.
    type: Any = None
    choices: Mapping[str, Any] = {}  # The keys are the choices as text.
    optional: bool = False
    bounds: range | None = None
    validators: tuple[Validator, ...] = ()
    collection: Any = list  # This type holds a list's items.
    parts: tuple["Shape", ...] = ()  # A fixed-length tuple has a shape for each position.
    separator: str | None = None


TEXT = Shape("scalar", str)


class Field(NamedTuple):
    """A dataclass's field, with its shape and its comment."""

    attribute: str
    shape: Shape
    comment: str
    declared: dataclasses.Field[Any]

    @property
    def has_default(self) -> bool:
        unset = dataclasses.MISSING
        return self.declared.default is not unset or self.declared.default_factory is not unset

    def default(self) -> Any:
        factory = self.declared.default_factory
        return self.declared.default if factory is dataclasses.MISSING else factory()


@lru_cache(maxsize=1024)
def fields_of(schema: type) -> Mapping[str, Field]:
    """Return the fields by their names in the file. Raise TypeError for an unusable schema."""
    if not (isinstance(schema, type) and dataclasses.is_dataclass(schema)):
        raise TypeError(f"a schema must be a dataclass, not {schema!r}")
    hints = typing.get_type_hints(schema, include_extras=True)
    found: dict[str, Field] = {}
    for field in dataclasses.fields(schema):
        if field.init:
            markers: list[Any] = []
            shape = _shape(hints[field.name], markers, f"{schema.__name__}.{field.name}")
            name = next((m.name for m in markers if isinstance(m, Name)), field.name)
            if name in found:
                raise TypeError(f"{schema.__name__} has two fields with the name {name!r}")
            comment = "\n".join(m.text for m in markers if isinstance(m, Comment))
            found[name] = Field(field.name, shape, comment, field)
    return found


def is_section(shape: Shape) -> bool:
    return shape.kind in ("record", "dict")


def text_of_choice(choice: Any) -> str:
    if isinstance(choice, enum.Enum):
        return choice.value if isinstance(choice.value, str) else choice.name
    return str(choice).lower() if isinstance(choice, bool) else str(choice)


def _shape(hint: Any, markers: list[Any], where: str) -> Shape:
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if origin is Annotated:
        markers += arguments[1:]
        shape = _annotated(arguments[0], arguments[1:], markers, where)
        bounds = next((m.allowed for m in arguments if isinstance(m, Bounds)), shape.bounds)
        validators = tuple(m for m in arguments if isinstance(m, Validator))
        return shape._replace(bounds=bounds, validators=shape.validators + validators)
    if origin in (typing.Union, types.UnionType) and type(None) in arguments:
        others = [argument for argument in arguments if argument is not type(None)]
        return _shape(reduce(operator.or_, others), markers, where)._replace(optional=True)
    if scalar := next((scalar for known, scalar in SCALARS.items() if known == hint), None):
        return Shape("text", scalar)
    if origin is Literal:
        choices = {text_of_choice(choice): choice for choice in arguments if choice is not None}
        return Shape("choice", None, choices, optional=None in arguments)
    if (origin or hint) in (list, tuple, set, frozenset):
        return _collection(origin or hint, arguments, where)
    if (origin is dict and arguments[0] is str) or hint is dict:
        return Shape("dict", _shape(arguments[1] if arguments else Any, [], where))
    if hint is Any:
        return Shape("any", optional=True)
    if inner := getattr(hint, "__supertype__", None) or getattr(hint, "__value__", None):
        return _shape(inner, markers, where)  # It is a NewType or a `type` alias.
    if isinstance(hint, type) and origin is None:
        if issubclass(hint, enum.Enum):
            return Shape("choice", hint, {text_of_choice(member): member for member in hint})
        if dataclasses.is_dataclass(hint):
            return Shape("record", hint)
        if hint in (str, bool, int, float, bytes) or issubclass(hint, pathlib.PurePath):
            return TEXT if hint is str else Shape("scalar", hint)
    raise TypeError(f"{where}: a schema cannot use the type {hint!r}")


def _annotated(hint: Any, own: tuple[Any, ...], markers: list[Any], where: str) -> Shape:
    if convert := next((marker for marker in own if isinstance(marker, Convert)), None):
        scalar = Scalar("in a form that its converter takes", convert.read, convert.write)
        return Shape("text", scalar, optional=type(None) in typing.get_args(hint))
    shape = _shape(hint, markers, where)
    if separator := next((marker for marker in own if isinstance(marker, Separator)), None):
        if shape.kind != "list":
            raise TypeError(f"{where}: a Separator needs a list, a tuple or a set")
        return shape._replace(separator=separator.text)
    return shape


def _collection(kind: type, arguments: tuple[Any, ...], where: str) -> Shape:
    shapes = [_shape(argument, [], where) for argument in arguments or [Any] if argument is not ...]
    has_parts = kind is tuple and bool(arguments) and ... not in arguments
    return Shape("list", shapes[0], collection=kind, parts=tuple(shapes) if has_parts else ())
