"""Explaining which dialect the command chooses for a file."""

import os
from collections.abc import Mapping
from dataclasses import fields
from typing import Any, NamedTuple

from .._kit.file_names import first_fitting
from .._kit.format import Format
from .._kit.reader import ReadOptions
from .auto.pyproject import choice_for, dialect_of
from .opening import open_file, open_text


class Explanation(NamedTuple):
    """A file's dialect, if it has one, with the options that are not its defaults."""

    dialect: str | None
    options: Mapping[str, Any]
    reason: str


def explain_choice(file: str) -> Explanation:
    """Say what the project, the file's name or its text gives. A missing file counts as empty."""
    if choice := choice_for(file):
        options = _changed_options(dialect_of(choice).for_file(file))
        return Explanation(choice.dialect, options, f"[tool.inigram] in {choice.project} says so")
    exists = os.path.exists(file)
    if exists:
        reader, source = open_file(file, "auto", ReadOptions())
    else:
        reader, source = open_text("", "auto", ReadOptions(), file)
    program, options = source.program, _changed_options(reader.dialect)
    if program and program.dialect is None:
        return Explanation(None, {}, f"it is {program.name}, which no dialect reads or writes")
    if program:
        pattern = first_fitting(file, program.patterns)
        return Explanation(program.dialect, options, f"its name matches {pattern} ({program.name})")
    assert source.guess
    reason = source.guess.reason if exists else "it does not exist"
    return Explanation(source.guess.dialect, options, f"it is not known by its name, and {reason}")


def _changed_options(dialect: Format) -> dict[str, Any]:
    default = type(dialect)()
    values = {field.name: getattr(dialect, field.name) for field in fields(dialect)}
    return {name: value for name, value in values.items() if value != getattr(default, name)}
