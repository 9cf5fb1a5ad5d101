"""A schema's annotations, worked out once."""

import dataclasses
import enum
import pathlib
import types
import typing
from collections.abc import Mapping
from functools import lru_cache
from typing import Annotated, Any, Literal, NamedTuple

from .markers import Bounds, Comment, Name, Validator

Kind = Literal["scalar", "choice", "list", "dict", "record", "any"]


class Shape(NamedTuple):
    kind: Kind
    type: Any = None  # A scalar's or a record's class; the Shape of a list's or a dict's items.
    choices: Mapping[str, Any] = {}  # By their text.
    optional: bool = False
    bounds: range | None = None
    validators: tuple[Validator, ...] = ()


TEXT = Shape("scalar", str)


class Field(NamedTuple):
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
    """By their names in the file."""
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
        shape = _shape(arguments[0], markers, where)
        bounds = next((m.allowed for m in arguments if isinstance(m, Bounds)), shape.bounds)
        validators = tuple(m for m in arguments if isinstance(m, Validator))
        return shape._replace(bounds=bounds, validators=shape.validators + validators)
    if (
        origin in (typing.Union, types.UnionType)
        and len(arguments) == 2
        and type(None) in arguments
    ):
        (inner,) = (argument for argument in arguments if argument is not type(None))
        return _shape(inner, markers, where)._replace(optional=True)
    if origin is Literal:
        choices = {text_of_choice(choice): choice for choice in arguments if choice is not None}
        return Shape("choice", None, choices, optional=None in arguments)
    if origin is list or hint is list:
        return Shape("list", _shape(arguments[0] if arguments else Any, [], where))
    if (origin is dict and arguments[0] is str) or hint is dict:
        return Shape("dict", _shape(arguments[1] if arguments else Any, [], where))
    if hint is Any:
        return Shape("any", optional=True)
    if inner := getattr(hint, "__supertype__", None) or getattr(hint, "__value__", None):
        return _shape(inner, markers, where)  # A NewType, or an alias made with `type`
    if isinstance(hint, type) and origin is None:
        if issubclass(hint, enum.Enum):
            return Shape("choice", hint, {text_of_choice(member): member for member in hint})
        if dataclasses.is_dataclass(hint):
            return Shape("record", hint)
        if hint in (str, bool, int, float, bytes) or issubclass(hint, pathlib.PurePath):
            return TEXT if hint is str else Shape("scalar", hint)
    raise TypeError(f"{where}: a schema cannot use the type {hint!r}")
