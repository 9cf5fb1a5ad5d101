"""Converting a file's values, which are mostly still text, to an instance of a schema."""

import re
from collections.abc import Callable
from typing import Any

from .._base.errors import Remedy, SchemaError, quote, quote_path, suggest
from .._base.numbers import BOOLEANS, to_float, to_integer
from .._base.respelling import respelling
from .._base.truth import PerlFalse, unmarked
from .._base.values import MISSING, KeyPath, Values, as_text, has_missing
from .._kit.letter_case import match_names
from .._kit.reader import Reader
from .misfits import Misfit, is_false_word, is_model, is_validation_error, lift, split
from .shapes import TEXT, Shape, fields_of, is_section

_BOOLEANS = {**BOOLEANS, "true": True, "false": False}
_FOUND: dict[type, str] = {list: "a list", dict: "a section", bytes: "bytes"}
_WANTED = {
    bool: "yes or no (or true, false, on, off, 1, 0)",
    int: "a whole number",
    float: "a number",
}


def convert(values: Values, schema: type, reader: Reader) -> tuple[Any, list[Misfit]]:
    """Return the instance and the errors found. The instance is unusable if there are errors."""
    if is_model(schema):
        from .models.validating import convert_model

        return convert_model(values, schema, reader)
    conversion = _Conversion(reader)
    values, conversion.paths = lift(values, fields_of(schema), reader.dialect)
    return conversion.record(values, schema, (), relaxed=False), conversion.misfits


def convert_section(
    values: Values, schema: type, reader: Reader, path: KeyPath, relaxed: bool
) -> Any:
    """Return the instance for the section at a path, or MISSING if the section does not fit."""
    if is_model(schema):
        from .models.validating import convert_model_section

        return convert_model_section(values, schema, reader, path)
    conversion = _Conversion(reader)
    instance = conversion.record(values, schema, path, relaxed)
    return MISSING if conversion.misfits else instance


class _Conversion:
    """Converts values to a dataclass instance, collecting every error in `misfits`.

    A value that cannot be converted becomes MISSING, and so does the record that contains it.
    """

    def __init__(self, reader: Reader) -> None:
        self.reader = reader
        self.octal = reader.dialect.leading_zero_is_octal
        self.misfits: list[Misfit] = []
        # This maps each lifted key to its path in the file.
        self.paths: dict[KeyPath, KeyPath] = {}

    def reject(
        self,
        path: KeyPath,
        code: str,
        message: str,
        at_name: bool = False,
        remedy: Remedy | None = None,
    ) -> Any:
        """Record an error at a path, and return MISSING."""
        error = SchemaError(message, code=code)
        error._remedy = remedy
        self.misfits.append(Misfit(self.in_file(path), at_name, error))
        return MISSING

    def in_file(self, path: KeyPath) -> KeyPath:
        return self.paths.get(path[:1], path[:1]) + path[1:]

    def value(self, value: Any, shape: Shape, path: KeyPath, relaxed: bool) -> Any:
        """Convert one value to its shape, and run its validators."""
        if value is MISSING:  # Its error has been reported.
            return MISSING
        kind = shape.kind
        is_repeat = isinstance(value, list) and value and self.reader.dialect.last_counts
        if is_repeat and kind not in ("list", "any"):
            # Taking only the last section would lose the keys of the others.
            if isinstance(value[-1], dict):
                return self.reject((*path, 1), "type", f"{quote_path(path)} must stand once", True)
            return self.value(value[-1], shape, (*path, len(value) - 1), relaxed)
        if shape.type is bool and is_false_word(value, self.reader.dialect):
            value = "false"
        if shape.optional and kind != "any" and _means_none(value, shape):
            return None
        if kind in ("scalar", "choice", "text"):
            result = self.scalar(value, shape, path)
        elif kind == "list":
            result = self.collection(value, shape, path, relaxed)
        elif kind == "any":
            result = unmarked(value)
        elif not isinstance(value, dict):
            return self.reject(path, "type", f"{quote_path(path)} must be a section, not a value")
        elif kind == "record":
            result = self.record(value, shape.type, path, relaxed)
        else:
            result = {k: self.value(v, shape.type, (*path, k), relaxed) for k, v in value.items()}
        if shape.validators and not has_missing(result):
            self.validate(result, shape, path)
        return result

    def validate(self, value: Any, shape: Shape, path: KeyPath) -> None:
        for validator in shape.validators:
            try:
                reason = None if _passes(validator.function, value) else ""
            except ValueError as error:
                reason = f": {error}"
            if reason is not None:
                self.reject(path, "validator", f"{quote_path(path)} is not valid{reason}")
                return

    def collection(self, value: Any, shape: Shape, path: KeyPath, relaxed: bool) -> Any:
        items = self.items(value, shape, path)
        if shape.parts and len(items) != len(shape.parts):
            return self.reject(
                path, "type", f"{quote_path(path)} must have {len(shape.parts)} items"
            )
        shapes = shape.parts or [shape.type] * len(items)
        pairs = zip(items, shapes, strict=True)
        result = [self.value(item, own, at, relaxed) for (at, item), own in pairs]
        return MISSING if has_missing(result) else shape.collection(result)

    def items(self, value: Any, shape: Shape, path: KeyPath) -> list[tuple[KeyPath, Any]]:
        """Return a list's items, each with the path at which to report its errors."""
        dialect = self.reader.dialect
        is_empty_braces = value == {} and not dialect._lists_are_repeats
        if isinstance(value, list) or is_empty_braces:
            items = [((*path, position), item) for position, item in enumerate(value)]
        elif isinstance(value, str) and shape.separator is None:
            elements = dialect.elements(value)
            if len(elements) != 1:
                return self.items(elements, shape, path)
            items = [(path, elements[0])]
        else:
            items = [(path, value)]
        if shape.separator is None:
            return items
        return [(at, part) for at, item in items for part in split([item], shape.separator)]

    def record(self, values: Values, schema: type, path: KeyPath, relaxed: bool) -> Any:
        """Build a dataclass instance from a section, reporting unknown and missing keys."""
        fields, reader = fields_of(schema), self.reader
        relaxed = relaxed or hasattr(schema, "__inigram_relaxed__")
        arguments, unknown = {}, []
        spellings = {}  # This has the file's spelling of each field, if case is ignored.
        if reader.dialect.case_blind:
            names = self.match_fields(values, fields, path)
            spellings = {names[name]: name for name in values}
            values = {names[name]: value for name, value in values.items()}
        for name, value in values.items():
            if (field := fields.get(name)) is None:
                unknown.append(name)
            elif field.shape is TEXT and type(value) is str:
                arguments[field.attribute] = value
            else:
                here = (*path, spellings.get(name, name))
                arguments[field.attribute] = self.value(value, field.shape, here, relaxed)
        absent = []
        if len(arguments) < len(fields):
            absent = [name for name in fields if name not in values]
        hints = ""
        for name in unknown:
            # An inherited key is not reported, since it may be meant for other sections.
            if not relaxed and name not in reader.inherited:
                hints += self.unknown(name, values[name], path, absent)
        for name in absent:
            if not fields[name].has_default:
                misspelled = quote(name) in hints
                arguments[fields[name].attribute] = self.absent(name, schema, path, misspelled)
        if (self.misfits or reader.errors) and has_missing(arguments):
            return MISSING
        try:
            return schema(**arguments)
        except ValueError as error:
            if is_validation_error(error):
                return self.reject_for_pydantic(error, schema, path, spellings)
            return self.reject(path, "validator", f"{quote_path(path)} is not valid: {error}", True)

    def reject_for_pydantic(
        self, error: ValueError, schema: type, path: KeyPath, spellings: dict[str, str]
    ) -> Any:
        """Record the errors of a pydantic dataclass, whose own message shows the values."""
        from .models.shaping import Shaped
        from .models.validating import misfits_of

        parts = {
            field.attribute: Shaped(None, self.in_file((*path, spellings.get(name, name))))
            for name, field in fields_of(schema).items()
        }
        self.misfits += misfits_of(error, Shaped(None, self.in_file(path), parts), self.reader)
        return MISSING

    def match_fields(self, values: Values, fields: Any, path: KeyPath) -> dict[str, str]:
        """Map each name to the schema's spelling. Lifted keys match as in the top section."""
        dialect = self.reader.dialect
        names = match_names(dialect, self.in_file(path), values, fields)
        if not path and self.paths:
            lifted = [name for (name,) in self.paths]
            names |= match_names(dialect, (dialect.top_section,), lifted, fields)
        return names

    def unknown(self, name: str, value: Any, path: KeyPath, absent: list[str]) -> str:
        """Report an unknown key or section, and return the "did you mean" hint that was given."""
        if isinstance(value, dict) and (*path, name) in self.reader.shared:
            return ""
        what = "section" if isinstance(value, dict) else "key"
        hint = suggest(name, absent)
        message = f"unknown {what} {quote(name)}{' in ' + quote_path(path) if path else ''}{hint}"
        self.reject((*path, name), f"unknown-{what}", message, True, respelling(name, absent))
        return hint

    def absent(self, name: str, schema: type, path: KeyPath, misspelled: bool) -> Any:
        """Return the value for an absent field without a default, or report it as missing."""
        shape = fields_of(schema)[name].shape
        if shape.optional:
            return None
        if misspelled or self.reader.excuses(name):
            return MISSING
        if shape.kind == "record" and all(f.has_default for f in fields_of(shape.type).values()):
            return self.value({}, shape, (*path, name), False)
        what = "section" if is_section(shape) else "key"
        message = f"the {what} {quote(name)} is missing{' in ' + quote_path(path) if path else ''}"
        return self.reject(path, f"missing-{what}", message, True)

    def scalar(self, value: Any, shape: Shape, path: KeyPath) -> Any:
        kind = shape.type
        if kind is bytes and isinstance(value, bytes | str):
            return value if isinstance(value, bytes) else value.encode(errors="surrogateescape")
        if value is None and kind is bool:
            return True  # A key without a value is a flag.
        if not isinstance(value, str | int | float):
            found = _FOUND.get(type(value), "nothing")
            return self.reject(path, "type", f"{quote_path(path)} must be one value, not {found}")
        text = value if type(value) is str else as_text(value)
        if shape.kind == "choice":
            return self.choice(value, text, shape, path)
        if shape.kind == "text":
            try:
                return kind.read(text)
            except (ValueError, ArithmeticError):  # Its message could reveal the value.
                return self.reject(path, "type", f"{quote_path(path)} must be {kind.what}")
        result: Any
        if kind is int:
            result = to_integer(text, octal=self.octal)
        elif kind is bool:
            result = _to_boolean(value, text)
        elif kind is float:
            whole = to_integer(text, octal=self.octal)
            result = to_float(text if whole is None or abs(whole) > 2**64 else str(whole))
        else:
            return kind(text)
        if result is None:
            return self.reject(path, "type", f"{quote_path(path)} must be {_WANTED[kind]}")
        if (bounds := shape.bounds) and result not in bounds:
            message = f"{quote_path(path)} must be from {bounds.start} to {bounds.stop - 1}"
            return self.reject(path, "range", message)
        return result

    def choice(self, value: Any, text: str, shape: Shape, path: KeyPath) -> Any:
        if text in shape.choices:
            return shape.choices[text]
        number = to_integer(text, octal=self.octal)
        for choice in shape.choices.values():
            plain = getattr(choice, "value", choice)
            read = _to_boolean(value, text) if isinstance(plain, bool) else number
            if text == getattr(choice, "name", None) or (read is not None and read == plain):
                return choice
        names = [*shape.choices]
        message = f"{quote_path(path)} must be one of {', '.join(names)}{suggest(text, names)}"
        return self.reject(path, "choice", message, remedy=respelling(text, names))


def _to_boolean(value: Any, text: str) -> bool | None:
    if isinstance(value, PerlFalse):
        return False
    return _BOOLEANS.get(text.lower())


def _takes_booleans(shape: Shape) -> bool:
    plain = [getattr(choice, "value", choice) for choice in shape.choices.values()]
    return shape.type is bool or any(isinstance(choice, bool) for choice in plain)


def _passes(function: Callable[[Any], object], value: Any) -> bool:
    """Return whether a validator accepts the value.

    A result of None is a pass, since a validator may reject by raising. The exception is a method
    of a compiled pattern, for which None means no match.
    """
    if isinstance(getattr(function, "__self__", None), re.Pattern):
        return bool(function(value))
    return function(value) is not False


def _means_none(value: Any, shape: Shape) -> bool:
    """Return whether the value stands for None in an optional field.

    An empty or absent value does, except that "" is a valid str and a key alone is a true bool.
    """
    if value is None:
        return shape.type is not bool
    if isinstance(value, PerlFalse) and _takes_booleans(shape):
        return False
    return value == "" and shape.type is not str
