"""The parts of conversion that dataclasses and pydantic models share."""

from collections.abc import Container
from typing import Any, Literal, NamedTuple

from .._base.errors import SchemaError
from .._base.values import KeyPath, Values
from .._kit.format import Format

# Why a model is written.
# "dump" is for `dumps`, and follows `model_dump`. "edit" is for a document that the model will read
# again, so it has the names that validation knows, and no masked secret. "trial" is "edit" with the
# excluded fields, without which the values might not be valid.
Purpose = Literal["dump", "edit", "trial"]


class Misfit(NamedTuple):
    """A schema error with the key path that it concerns, before it has a position in the file."""

    path: KeyPath
    at_name: bool  # If true, the error is about the entry's presence, not its value.
    error: SchemaError


def is_model(schema: object) -> bool:
    """Return whether the schema is a pydantic model, without importing pydantic."""
    bases = schema.__mro__ if isinstance(schema, type) else ()
    return any((base.__module__, base.__name__) == ("pydantic.main", "BaseModel") for base in bases)


def is_validation_error(error: Exception) -> bool:
    """Return whether an error is pydantic's, without importing pydantic."""
    return type(error).__module__.startswith("pydantic_core") and hasattr(error, "errors")


def is_instance(value: object) -> bool:
    """Return whether a value is an instance of a dataclass or of a pydantic model."""
    return hasattr(type(value), "__dataclass_fields__") or is_model(type(value))


def is_false_word(value: Any, dialect: Format) -> bool:
    return isinstance(value, str) and value.lower() in dialect.false_words


def lift(
    values: Values, fields: Container[Any], dialect: Format
) -> tuple[Values, dict[KeyPath, KeyPath]]:
    """Move the top section's keys to the top level, where they match the schema's own fields.

    The top section holds the keys above the first header. Return the new values, and the path in
    the file of each key that moved.
    """
    top = dialect.top_section
    if top is None or top in fields or not isinstance(values.get(top), dict):
        return values, {}
    lifted = {name: value for name, value in values[top].items() if name not in values}
    rest = {name: value for name, value in values[top].items() if name in values}
    values = {**lifted, **values, top: rest}
    if not rest:
        del values[top]
    return values, {(name,): (top, name) for name in lifted}


def split(value: Any, separator: str) -> Any:
    """Split a text, or each text of a repeated key, into items. Return other values unchanged."""
    texts = value if isinstance(value, list) else [value]
    if not all(isinstance(text, str) for text in texts):
        return value
    mark = separator.strip(" ") or None  # A separator of spaces means any whitespace.
    items = [item.strip() for text in texts for item in text.split(mark)]
    return [item for item in items if item]
