"""Validating with a model, and mapping pydantic's errors back to paths in the file."""

import typing
from typing import Any

from pydantic import ValidationError
from pydantic_core.core_schema import ErrorType

from ..._base.errors import SchemaError, quote, quote_path
from ..._base.values import MISSING, KeyPath, Values, has_missing
from ..._kit.reader import Reader
from ..misfits import Misfit
from .shaping import Shaped, Shaping

# These parts of pydantic's messages come from the model, and are safe to show. Any other part could
# reveal the value.
_OF_THE_MODEL = {
    *("gt", "ge", "lt", "le", "multiple_of", "min_length", "max_length", "actual_length"),
    *("expected", "expected_schemes", "expected_version", "pattern", "field_type", "class_name"),
    *("max_digits", "decimal_places", "whole_digits"),
}


def convert_model(values: Values, model: Any, reader: Reader) -> tuple[Any, list[Misfit]]:
    """Return the model's instance and the errors found. The instance is MISSING on failure."""
    shaped = Shaping(model, reader).file(values)
    try:
        return model.model_validate(shaped.value), []
    except ValidationError as error:
        return MISSING, misfits_of(error, shaped, reader)


def convert_model_section(values: Values, model: Any, reader: Reader, path: KeyPath) -> Any:
    """Return the model's instance for the section at a path, or MISSING if it does not fit."""
    shaping = Shaping(model, reader)
    try:
        return model.model_validate(shaping.value(values, shaping.schema.root, path).value)
    except ValidationError:
        return MISSING


def misfits_of(error: Any, shaped: Shaped, reader: Reader) -> list[Misfit]:
    """Return the errors in a `ValidationError`, each once, and without their values."""
    found = {}
    for fault in error.errors(include_url=False):
        if misfit := _misfit(fault, _path_of(fault["loc"], shaped), reader):
            found[misfit.path, misfit.error.message] = misfit
    return [*found.values()]


def _path_of(location: KeyPath, shaped: Shaped) -> KeyPath:
    """Return the path in the file of the nearest value to an error's location."""
    steps = iter(location)
    for step in steps:
        part = shaped.parts.get(next(steps, None) if shaped.is_choice else step)
        if part is None:
            break
        shaped = part
    return shaped.path


def _misfit(fault: Any, path: KeyPath, reader: Reader) -> Misfit | None:
    """Convert one of pydantic's errors. Return None if it is excused or already reported."""
    at, kind = fault["loc"], fault["type"]
    if kind == "missing":
        where = f" in {quote_path(path)}" if path else ""
        error = SchemaError(f"the key {quote(at[-1])} is missing{where}", code="missing-key")
        return None if reader.excuses(str(at[-1])) else Misfit(path, True, error)
    if has_missing(fault["input"]):
        return None
    if kind in ("extra_forbidden", "unexpected_keyword_argument"):
        return Misfit(
            path, True, SchemaError(f"unknown key {quote_path(path)}", code="unknown-key")
        )
    if kind in ("value_error", "assertion_error") or kind not in typing.get_args(ErrorType):
        return Misfit(
            path, False, SchemaError(f"{quote_path(path)} is not valid", code="validator")
        )
    reason = kind.replace("_", " ")
    if set(fault.get("ctx", ())) <= _OF_THE_MODEL:
        reason = fault["msg"]
    elif kind.endswith("_parsing"):
        reason = fault["msg"].partition(",")[0]
    message = f"{quote_path(path)}: {reason[:1].lower()}{reason[1:]}"
    return Misfit(path, False, SchemaError(message, code="type"))
