"""From a schema's objects back to plain values, and to a file."""

from pathlib import PurePath
from typing import Any

from .._base.errors import Error, WriteError, quote_path
from .._base.values import KeyPath, Values, differences
from .._kit.dialect import Dialect
from .._kit.reader import Options, Reader
from .._kit.writing import plain, read_back, spell_file
from .convert import convert
from .shapes import Shape, fields_of, is_section, text_of_choice


def write_instance(instance: Any, dialect: Dialect, file: str) -> str:
    schema = type(instance)
    values = export(instance, Shape("record", schema), dialect, ())
    text = spell_file(lower_settings(plain(values), schema, dialect), dialect)
    try:
        again, misfits = convert(
            read_back(text, dialect, file, as_text=True), schema, Reader(dialect, Options())
        )
    except Error as error:
        raise WriteError(f"{dialect.name} cannot hold this: {error.message}") from None
    if misfits:
        raise WriteError(f"{dialect.name} cannot hold this: {misfits[0].error.message}")
    shape = Shape("record", schema)
    wanted, got = export(instance, shape, None, ()), export(again, shape, None, ())
    if path := next(differences(wanted, got), None):
        raise WriteError(f"{quote_path(path)}: in {dialect.name} this would read back otherwise")
    return text


def export(value: Any, shape: Shape, dialect: Dialect | None, path: KeyPath) -> Any:
    """Without a dialect, nothing is left out or reshaped, so that two results can be compared."""
    if value is None:
        return "" if dialect and shape.kind != "any" else None
    if shape.kind == "record":
        return {
            name: export(item, field.shape, dialect, (*path, name))
            for name, field in fields_of(shape.type).items()
            # None is said by leaving the entry out, unless that would mean its default.
            if (item := getattr(value, field.attribute)) is not None
            or not dialect
            or (field.has_default and field.default() is not None)
        }
    if shape.kind == "dict":
        return {k: export(item, shape.type, dialect, (*path, k)) for k, item in value.items()}
    if shape.kind == "list":
        items = [export(item, shape.type, dialect, (*path, i)) for i, item in enumerate(value)]
        if dialect and dialect.last_counts and not items and not is_section(shape.type):
            return ""  # No line at all would mean the field's default.
        try:
            return dialect.from_elements(items) if dialect else items
        except WriteError:
            raise WriteError(f"{quote_path(path)}: only a list of scalars fits here") from None
    if shape.kind == "choice":
        return text_of_choice(value)
    if isinstance(value, PurePath):
        return str(value)
    if isinstance(value, bytes) and dialect and value.decode(errors="ignore").encode() == value:
        return value.decode()
    return float(value) if shape.type is float and isinstance(value, int) else value


def lower_settings(values: Values, schema: type, dialect: Dialect) -> Values:
    """Put the schema's own fields, those that are not sections, into the top section."""
    fields, top = fields_of(schema), dialect.top_section
    own = {k: v for k, v in values.items() if not _has_header(fields[k].shape, dialect)}
    if not own or top is None:
        return values
    return {top: own, **{name: value for name, value in values.items() if name not in own}}


def _has_header(shape: Shape, dialect: Dialect) -> bool:
    if shape.kind == "list" and dialect.repeated_sections == "list":
        return is_section(shape.type)
    return is_section(shape)
