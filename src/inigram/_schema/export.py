"""Converting an instance of a schema back to plain values, and to a file's text."""

from contextlib import suppress
from dataclasses import is_dataclass
from enum import Enum
from functools import partial
from itertools import repeat
from pathlib import PurePath
from typing import Any

from .._base.errors import Error, WriteError, quote_path
from .._base.values import MISSING, KeyPath, Values, differences
from .._kit.dump import plain, read_back, spell_file, write
from .._kit.format import Format
from .._kit.reader import Reader, ReadOptions
from .convert import convert
from .lists import as_list
from .misfits import Purpose, is_model
from .scalars import SCALARS
from .shapes import Shape, fields_of, is_section, text_of_choice


def write_instance(instance: Any, dialect: Format, file: str) -> str:
    """Return an instance as text. Raise `WriteError` unless the text reads back as equal to it."""
    schema = type(instance)
    values = plain(instance, (), partial(adapt, dialect))
    if not isinstance(values, dict):
        raise WriteError("only a model that is dumped as a mapping can be written as a file")
    values = lower_settings(values, schema, dialect)
    text = spell_file(values, dialect)
    if is_model(schema):
        from .models.dumping import is_dumped_one_way

        if is_dumped_one_way(instance):
            with suppress(Error):  # `write` explains it.
                values = _with_short_lists_as_read(values, read_back(text, dialect, file))
            return write(values, dialect, file)
    try:
        again, misfits = convert(
            read_back(text, dialect, file, as_text=True), schema, Reader(dialect, ReadOptions())
        )
    except Error as error:
        raise WriteError(f"{dialect.name} cannot hold this: {error.message}") from None
    if misfits:
        raise WriteError(f"{dialect.name} cannot hold this: {misfits[0].error.message}")
    if path := next(differences(_comparable(instance), _comparable(again)), None):
        raise WriteError(f"{quote_path(path)}: in {dialect.name} this would read back otherwise")
    return text


def _with_short_lists_as_read(value: Any, read: Any) -> Any:
    """Allow for formats in which only a schema can tell a list of one item, or of none."""
    if isinstance(value, dict) and isinstance(read, dict):
        return {name: _with_short_lists_as_read(v, read.get(name)) for name, v in value.items()}
    if not isinstance(value, list):
        return value
    if isinstance(read, list) and len(read) == len(value):
        return [*map(_with_short_lists_as_read, value, read)]
    if len(value) == 1:
        return _with_short_lists_as_read(value[0], read)
    return {} if not value and read == {} else value


def _comparable(instance: Any) -> Any:
    if is_model(type(instance)):
        from .models.dumping import dump

        return dump(instance)
    return export(instance, Shape("record", type(instance)), None, ())


def export(value: Any, shape: Shape, dialect: Format | None, path: KeyPath) -> Any:
    """Convert a value of this shape to plain data for a dialect.

    Without a dialect, nothing is omitted or reshaped, so that two results can be compared.
    """
    if value is None:
        return "" if dialect and shape.kind != "any" else None
    if shape.kind == "record":
        return {
            name: export(item, field.shape, dialect, (*path, name))
            for name, field in fields_of(shape.type).items()
            # None is written by omitting the entry, unless that would select another default.
            if (item := getattr(value, field.attribute)) is not None
            or not dialect
            or (field.has_default and field.default() is not None)
        }
    if shape.kind == "dict":
        return {k: export(item, shape.type, dialect, (*path, k)) for k, item in value.items()}
    if shape.kind == "list":
        if shape.parts and len(value) != len(shape.parts):
            raise WriteError(f"{quote_path(path)} must have {len(shape.parts)} items")
        pairs = enumerate(zip(value, shape.parts or repeat(shape.type), strict=False))
        items = [export(item, own, dialect, (*path, i)) for i, (item, own) in pairs]
        if isinstance(value, set | frozenset):
            items.sort(key=str)
        return as_list(items, shape, dialect, path) if dialect else items
    if shape.kind == "text":
        return shape.type.write(value)
    if shape.kind == "choice":
        return text_of_choice(value)
    if isinstance(value, PurePath):
        return str(value)
    if isinstance(value, bytes) and dialect and value.decode(errors="ignore").encode() == value:
        return value.decode()
    return float(value) if shape.type is float and isinstance(value, int) else value


def lower_settings(values: Values, schema: type, dialect: Format) -> Values:
    """Move the schema's top-level keys into the dialect's top section. This undoes `lift`."""
    top = dialect.top_section
    if is_model(schema):
        own = {name: value for name, value in values.items() if not _holds_sections(value)}
    else:
        fields = fields_of(schema)
        own = {k: v for k, v in values.items() if not _has_header(fields[k].shape, dialect)}
    if not own or top is None:
        return values
    return {top: own, **{name: value for name, value in values.items() if name not in own}}


def _holds_sections(value: Any) -> bool:
    return isinstance(value[0] if isinstance(value, list) and value else value, dict)


def _has_header(shape: Shape, dialect: Format) -> bool:
    if shape.kind == "list" and dialect.repeated_sections == "list":
        return is_section(shape.type)
    return is_section(shape)


def adapt(
    dialect: Format, value: Any, path: KeyPath, purpose: Purpose = "dump", document: Any = MISSING
) -> Any:
    """Convert a value of any type that schemas support to plain data. Return others unchanged.

    `purpose` and `document`, the values that are being edited, matter only to a pydantic model.
    """
    if is_dataclass(value) and not isinstance(value, type):
        return export(value, Shape("record", type(value)), dialect, path)
    if is_model(type(value)):
        from .models.dumping import Dumping

        return Dumping(type(value), dialect, purpose, document).instance(value, path)
    if hasattr(type(value), "get_secret_value"):
        return value.get_secret_value()
    if isinstance(value, Enum):
        return text_of_choice(value)
    if isinstance(value, PurePath):
        return str(value)
    if isinstance(value, set | frozenset):
        return sorted(value, key=str)
    scalar = SCALARS.get(type(value))
    return scalar.write(value) if scalar else value
