"""Turning the text of options into dialects, limits and schemas."""

import argparse
import dataclasses
import os
from collections.abc import Mapping
from typing import Any

from .. import dialects
from .._base.errors import among
from .._base.limits import Limits
from .._kit.dialect import Dialect
from .._kit.reader import ReadOptions
from .arguments import UsageError


def make_dialect(
    name: str, assignments: list[str], preset: Mapping[str, Any] | None = None
) -> Dialect:
    """Build a dialect from its name and the `-o` assignments, which override `preset`."""
    try:
        kind = dialects.find(name)
        names = [field.name for field in dataclasses.fields(kind)]
        options = dict(preset or {})
        for option, text in _pairs(assignments, names, f"{name} has no option"):
            from .._tools.option_types import parse_option  # Most calls give no option.

            options[option] = parse_option(kind, option, text)
        return kind(**options)
    except (ValueError, TypeError) as error:
        raise UsageError(str(error)) from None


def with_perl(dialect: Dialect) -> Dialect:
    """Apply `--perl`. It leaves alone a dialect that hands no code to a function."""
    from .._tools.option_types import takes_function
    from ..dialects.scoped.real_perl import perl

    options: dict[str, Any] = {"evaluate": perl}
    if takes_function(type(dialect), "evaluate"):
        return dataclasses.replace(dialect, **options)
    return dialect


def option_names(assignments: list[str]) -> list[str]:
    """Return the names of the options that the assignments set."""
    return [assignment.partition("=")[0].replace("-", "_") for assignment in assignments]


def make_options(arguments: argparse.Namespace) -> ReadOptions:
    """Build the options of a read from `--encoding`, `--limit` and `--isolated`."""
    try:
        if arguments.encoding:
            "a".encode(arguments.encoding)
    except (LookupError, UnicodeError):
        raise UsageError(f"there is no text encoding {arguments.encoding!r}") from None
    names = [field.name for field in dataclasses.fields(Limits)]
    limits = {}
    for name, text in _pairs(arguments.limit, names, "there is no limit"):
        digits = text.replace("_", "")
        if not digits.isdecimal() or len(text) > 30:
            raise UsageError(f"the limit {name} must be a whole number")
        limits[name] = int(digits)
    return ReadOptions(arguments.encoding, Limits(**limits), arguments.isolated)


def find_schema(reference: str) -> type[Any]:
    """Import the class that `--schema MODULE:CLASS` names."""
    from .._schema.importing import import_schema

    if ":" not in reference:
        raise UsageError("--schema takes MODULE:CLASS")
    try:
        return import_schema(reference, os.getcwd())
    except ValueError as error:
        raise UsageError(str(error)) from None


def list_separator(argument: str) -> str:
    """Return the separator that `--list` names. An empty one stands for whitespace."""
    return as_utf8(argument).replace(r"\n", "\n") or " "


def conditions_of(assignments: list[str]) -> list[tuple[str, str]]:
    """Split each KEY=VALUE of `--where`. Blanks around the "=" do not count, as in a file."""
    conditions = []
    for assignment in assignments:
        key, equals, value = as_utf8(assignment).partition("=")
        if not equals or not key.strip():
            raise UsageError("--where takes KEY=VALUE")
        conditions.append((key.strip(), value.strip()))
    return conditions


def as_utf8(argument: str) -> str:
    """Return an argument's text, decoded as UTF-8 if the locale could not decode it."""
    try:
        argument.encode()
    except UnicodeError:
        try:
            return os.fsencode(argument).decode()
        except UnicodeError:
            raise UsageError("an argument is not valid UTF-8") from None
    return argument


def _pairs(assignments: list[str], known: list[str], complaint: str) -> list[tuple[str, str]]:
    """Split each NAME=VALUE. `complaint` starts the error for a name that is not known."""
    pairs = []
    for assignment in assignments:
        name, equals, text = as_utf8(assignment).partition("=")
        name = name.replace("-", "_")
        if name not in known:
            raise UsageError(f"{complaint} {among(name, known)}")
        if not equals:
            raise UsageError(f"write {name}=VALUE")
        pairs.append((name, text))
    return pairs
