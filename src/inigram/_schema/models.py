"""Using pydantic models as schemas.

pydantic does the validation. Beforehand, `Preparation` reshapes the file's values into what the
model expects. Afterwards, pydantic's errors are mapped back to paths in the file.
"""

import re
import types
import typing
from collections.abc import Collection, Iterator, Mapping
from typing import Any

from pydantic import AliasChoices, BaseModel, ValidationError
from pydantic_core.core_schema import ErrorType

from .._base.errors import SchemaError, quote, quote_path
from .._base.truth import unmarked
from .._base.values import MISSING, KeyPath, Values, has_missing
from .._kit.format import Format
from .._kit.letter_case import match_names
from .._kit.reader import Reader
from .markers import Separator
from .misfits import Misfit, is_false_word, lift, split

# These parts of pydantic's messages come from the model, and are safe to show. Any other part could
# reveal the value.
_OF_THE_MODEL = {
    *("gt", "ge", "lt", "le", "multiple_of", "min_length", "max_length", "actual_length"),
    *("expected", "expected_schemes", "expected_version", "pattern", "field_type", "class_name"),
    *("max_digits", "decimal_places", "whole_digits"),
}
_is_octal = re.compile("[-+]?0[0-7]+").fullmatch


def convert_model(values: Values, model: Any, reader: Reader) -> tuple[Any, list[Misfit]]:
    """Return the model's instance and the errors found. The instance is MISSING on failure."""
    preparation = Preparation(reader.dialect)
    prepared = preparation.top(values, model)
    try:
        return model.model_validate(prepared), []
    except ValidationError as error:
        faults = error.errors(include_url=False)
    misfits = [_misfit(fault, preparation, reader) for fault in faults]
    return MISSING, [misfit for misfit in misfits if misfit]


def convert_model_section(values: Values, model: Any, reader: Reader, path: KeyPath) -> Any:
    """Return the model's instance for the section at a path, or MISSING if it does not fit."""
    preparation = Preparation(reader.dialect)
    preparation.paths[()] = path
    try:
        return model.model_validate(preparation.record(values, model, ()))
    except ValidationError:
        return MISSING


def names_of(model: Any) -> dict[str, Any]:
    """Return the model's fields, under each name that a file may use for them."""
    return {name: field for own, field in model.model_fields.items() for name in _names(own, field)}


def model_in(hint: Any) -> Any:
    """Return the model that an annotation names, or None."""
    hint = _bare(hint)
    return hint if isinstance(hint, type) and issubclass(hint, BaseModel) else None


class Preparation:
    """Reshapes a file's values for a pydantic model, and records where each one came from."""

    def __init__(self, dialect: Format) -> None:
        self.dialect = dialect
        self.paths: dict[KeyPath, KeyPath] = {(): ()}  # This maps pydantic's paths to the file's.

    def top(self, values: Values, model: Any) -> Any:
        """Return a whole file's values, prepared for the model."""
        values, lifted = lift(values, names_of(model), self.dialect)
        return self.record(values, model, (), lifted)

    def record(self, values: Values, model: Any, at: KeyPath, lifted: Any = None) -> Values:
        fields, path, result = names_of(model), self.paths[at], {}
        for name, value in values.items():
            here = (lifted or {}).get((name,), (*path, name))
            own = match_names(self.dialect, here[:-1], [name], fields)[name]
            self.paths[(*at, own)] = here
            field = fields.get(own)
            marks = [m for m in field.metadata if isinstance(m, Separator)] if field else []
            if marks:
                value = split(value, marks[0].text)
            result[own] = self.value(value, field.annotation if field else Any, (*at, own))
        return result

    def value(self, value: Any, hint: Any, at: KeyPath) -> Any:
        bare = _bare(hint)
        kind, arguments = typing.get_origin(bare) or bare, typing.get_args(bare)
        if bare is Any or not isinstance(kind, type) or value is MISSING:
            return unmarked(value)
        is_repeat = isinstance(value, list) and value and not isinstance(value[-1], dict)
        if is_repeat and self.dialect.last_counts and not _is_list(kind):
            self.paths[at], value = (*self.paths[at], len(value) - 1), value[-1]
        if isinstance(value, str):
            value = self.respell(value, kind)
        if value == "" and bare is not str and type(None) in typing.get_args(hint):
            return None
        if _is_list(kind):
            return self.items(value, arguments, at)
        if isinstance(value, dict) and model_in(bare):
            return self.record(value, bare, at)
        if isinstance(value, dict) and issubclass(kind, Mapping) and arguments:
            return {name: self.part(item, arguments[-1], at, name) for name, item in value.items()}
        return True if value is None and kind is bool else unmarked(value)

    def respell(self, text: str, kind: type) -> str | int:
        """Translate the dialect's false words and octal numbers, which pydantic does not know."""
        if kind is bool and is_false_word(text, self.dialect):
            return "false"
        if kind in (int, float) and self.dialect.leading_zero_is_octal and _is_octal(text):
            return int(text, 8)
        return text

    def items(self, value: Any, arguments: tuple[Any, ...], at: KeyPath) -> list[Any]:
        hint = arguments[0] if len(arguments) == 1 or ... in arguments else Any
        if isinstance(value, list):
            return [self.part(item, hint, at, position) for position, item in enumerate(value)]
        elements = self.dialect.elements(value) if isinstance(value, str) else [value]
        self.paths |= {(*at, position): self.paths[at] for position in range(len(elements))}
        return [self.value(item, hint, (*at, position)) for position, item in enumerate(elements)]

    def part(self, value: Any, hint: Any, at: KeyPath, step: str | int) -> Any:
        self.paths[(*at, step)] = (*self.paths[at], step)
        return self.value(value, hint, (*at, step))


def _names(own: str, field: Any) -> Iterator[str]:
    alias = field.validation_alias or own
    choices = alias.choices if isinstance(alias, AliasChoices) else [alias]
    return (choice for choice in choices if isinstance(choice, str))


def _is_list(kind: type) -> bool:
    return issubclass(kind, Collection) and not issubclass(kind, str | bytes | Mapping)


def _bare(hint: Any) -> Any:
    """Strip `Annotated` and `| None` from a type. Other unions become Any, left to pydantic."""
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if origin is typing.Annotated:
        return _bare(arguments[0])
    if origin is typing.Literal:
        return str
    if origin in (typing.Union, types.UnionType):
        others = [argument for argument in arguments if argument is not type(None)]
        return _bare(others[0]) if len(others) == 1 else Any
    return hint


def _misfit(fault: Any, preparation: Preparation, reader: Reader) -> Misfit | None:
    """Convert one of pydantic's errors. Return None if it is excused or already reported."""
    at, kind = tuple(fault["loc"]), fault["type"]
    known = next(at[:n] for n in range(len(at), -1, -1) if at[:n] in preparation.paths)
    path = preparation.paths[known]
    if kind == "missing":
        where = f" in {quote_path(path)}" if path else ""
        error = SchemaError(f"the key {quote(at[-1])} is missing{where}", code="missing-key")
        return None if reader.excuses(str(at[-1])) else Misfit(path, True, error)
    if has_missing(fault["input"]):
        return None
    if kind == "extra_forbidden":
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
