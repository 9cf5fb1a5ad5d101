"""What fitting values to a dataclass and to a pydantic model have in common."""

from collections.abc import Container
from typing import Any, NamedTuple

from .._base.errors import SchemaError
from .._base.values import KeyPath, Values
from .._kit.format import Format


class Misfit(NamedTuple):
    path: KeyPath
    at_name: bool  # The fault is the entry's being there, or not, rather than its value.
    error: SchemaError


def is_model(schema: object) -> bool:
    """Whether it is one of pydantic's, which must not be imported just to ask."""
    bases = schema.__mro__ if isinstance(schema, type) else ()
    return any((base.__module__, base.__name__) == ("pydantic.main", "BaseModel") for base in bases)


def is_false_word(value: Any, dialect: Format) -> bool:
    return isinstance(value, str) and value.lower() in dialect.false_words


def lift(
    values: Values, fields: Container[str], dialect: Format
) -> tuple[Values, dict[KeyPath, KeyPath]]:
    """Settings above the first header are the schema's own fields. Also gives where each is."""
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
    """The items of a text, or of each line of a key that repeats."""
    texts = value if isinstance(value, list) else [value]
    if not all(isinstance(text, str) for text in texts):
        return value
    mark = separator.strip(" ") or None  # Blanks alone stand for any whitespace.
    items = [item.strip() for text in texts for item in text.split(mark)]
    return [item for item in items if item]
