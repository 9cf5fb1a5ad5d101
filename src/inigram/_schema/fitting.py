"""Applying a schema to a file, and giving each error its position in the file."""

from typing import Any

from .._base.errors import Diagnostic, SchemaError, diagnose, in_order
from .._base.source import Source
from .._base.values import Values
from .._kit.reader import Reader, traced
from .convert import convert
from .misfits import Misfit


def load_with_schema(reader: Reader, source: Source, schema: type[Any]) -> Any:
    """Read a source into an instance of the schema. Raise `SchemaError` if it does not match."""
    reader.as_text = True
    result, errors = fit(reader, reader.read(source), schema)
    if not errors:
        return result
    diagnostics = in_order([*map(diagnose, errors)])
    first = next(error for error in errors if diagnose(error) == diagnostics[0])
    raise schema_error(first, diagnostics)


def fit(reader: Reader, values: Values, schema: type[Any]) -> tuple[Any, list[SchemaError]]:
    """Convert values to an instance of the schema. Return it with the errors, each located."""
    result, misfits = convert(values, schema, reader)
    with_marks = traced(reader) if misfits else reader
    return result, [locate_misfit(with_marks, misfit) for misfit in misfits]


def locate_misfit(reader: Reader, misfit: Misfit) -> SchemaError:
    """Return the misfit's error, located at the entry that is nearest to its path."""
    mark = reader.nearest(misfit.path)
    if mark is None:
        return reader.sources[0].locate(misfit.error, 0)
    has_value = mark.kind == "value" and mark.value[0] < mark.value[1]
    if has_value and not misfit.at_name:
        return mark.source.locate(misfit.error, *mark.value)
    return mark.source.locate(misfit.error, mark.start, mark.names[-1][1] if mark.names else None)


def schema_error(first: SchemaError, diagnostics: list[Diagnostic]) -> SchemaError:
    """Attach all the diagnostics to the first error, and return that error."""
    first.diagnostics = diagnostics
    if len(diagnostics) > 1:
        first.message += f" (and {len(diagnostics) - 1} more, in .diagnostics)"
    return first
