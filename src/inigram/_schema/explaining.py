"""Describing a schema's fields in words, for templates and editors."""

from typing import Any, NamedTuple

from .._base.values import KeyPath
from .._kit.format import Format
from .._kit.letter_case import match_names
from .misfits import is_model
from .shapes import Shape, fields_of, is_section

_NAMES = {str: "text", bool: "yes or no", int: "a whole number", float: "a number", bytes: "bytes"}


class Explanation(NamedTuple):
    """The description of a field, and whether the field is a section."""

    text: str
    is_section: bool


def describe(shape: Shape) -> str:
    """Return a phrase for the values that a shape accepts, such as "a whole number"."""
    if shape.kind == "choice":
        return f"one of {', '.join(shape.choices)}"
    if shape.kind == "text":
        return str(shape.type.what)
    if shape.kind == "list":
        return f"a list, each item {describe(shape.type)}"
    if is_section(shape):
        return "a section"
    return _NAMES.get(shape.type, "a path") if shape.kind == "scalar" else "any value"


def explanations(schema: Any, path: KeyPath, dialect: Format) -> dict[str, Explanation]:
    """Return the explanation of each field under a path, by the field's name in the file."""
    shape = Shape("record", schema)
    for depth, step in enumerate(path):
        while shape.kind == "list":
            shape = shape.type
        if isinstance(step, int) or (depth == 0 and step == dialect.top_section):
            continue
        if shape.kind == "dict":
            shape = shape.type
            continue
        fields = _fields(shape)
        name = match_names(dialect, path[:depth], [step], fields)[step]
        shape = fields[name][0] if name in fields else Shape("any")
    fields = _fields(shape.type if shape.kind == "list" else shape)
    return {
        name: Explanation(text, is_section(own.type if own.kind == "list" else own))
        for name, (own, text) in fields.items()
    }


def _fields(shape: Shape) -> dict[str, tuple[Shape, str]]:
    if shape.kind != "record":
        return {}
    if is_model(shape.type):
        return _fields_of_model(shape.type)
    found = {}
    for name, field in fields_of(shape.type).items():
        is_required = not field.has_default and not field.shape.optional
        found[name] = field.shape, _text(field.comment, is_required, describe(field.shape))
    return found


def _fields_of_model(model: Any) -> dict[str, tuple[Shape, str]]:
    from .models.describing import described

    found = {}
    for alias, member, shape in described(model):
        if len(alias) > 1:
            found[str(alias[0])] = Shape("dict", Shape("any")), ""
        else:
            what = "a value" if shape.kind == "any" else describe(shape)
            found[str(alias[0])] = shape, _text(member.description, member.is_required, what)
    return found


def _text(comment: str, is_required: bool, what: str) -> str:
    return f"{comment} {'Required' if is_required else 'Optional'}: {what}.".lstrip()
