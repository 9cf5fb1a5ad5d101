"""Reading `[tool.inigram]` in pyproject.toml, which assigns dialects to a project's files."""

import os
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from ... import dialects
from ..._base.errors import Error, quote
from ..._kit.dialect import Dialect

_MAY_HAVE_TABLE = rb"""tool["'\s]*\.["'\s]*inigram|inigram["'\s]*(?:\.["'\s]*files|=\s*\{)"""


class Choice(NamedTuple):
    """The dialect and options that a project gives a file."""

    dialect: str
    options: Mapping[str, Any]
    project: str  # The file that says so.


def choice_for(file: str) -> Choice | None:
    """Return the choice of the first matching pattern in the nearest project that has the table."""
    path = os.path.abspath(file)
    folder = os.path.dirname(path)
    while True:
        project = os.path.join(folder, "pyproject.toml")
        if (files := _files_table(project)) is not None:
            relative = os.path.relpath(path, folder).replace(os.sep, "/")
            choices = {key: _choice(value, key, project) for key, value in files.items()}
            return next((choices[key] for key in choices if fits(relative, key)), None)
        if os.path.dirname(folder) == folder:
            return None
        folder = os.path.dirname(folder)


def fits(path: str, pattern: str) -> bool:
    """Whether a relative path matches a pattern.

    `*` and `?` match within one name, and `**` matches any folders. A pattern without a `/` matches
    in every folder.
    """
    wildcards = {"**/": "(?:.*/)?", "**": ".*", "*": "[^/]*", "?": "[^/]"}
    if pattern.endswith("/"):
        pattern += "**"
    if "/" not in pattern:
        pattern = f"**/{pattern}"
    pieces = re.findall(r"\*\*/?|.", pattern.removeprefix("./").removeprefix("/"))
    return bool(re.fullmatch("".join(wildcards.get(p) or re.escape(p) for p in pieces), path))


def _files_table(project: str) -> dict[str, Any] | None:
    """Return `[tool.inigram.files]`, or None if the file has no `[tool.inigram]`."""
    if not os.path.isfile(project) or not os.access(project, os.R_OK):
        return None
    with open(project, "rb") as handle:
        data = handle.read()
    if not re.search(_MAY_HAVE_TABLE, data):
        return None  # Most have none, and then tomllib need not be imported.
    import tomllib

    try:
        table = tomllib.loads(data.decode()).get("tool", {}).get("inigram")
    except (ValueError, AttributeError) as error:
        raise _fault(project, f"this is not valid TOML: {error}") from None
    if table is None:
        return None
    files = table.pop("files", {}) if isinstance(table, dict) else None
    if table or not isinstance(files, dict):
        raise _fault(project, '[tool.inigram] takes only the table "files"')
    return files


def _choice(value: Any, pattern: str, project: str) -> Choice:
    options = dict(value) if isinstance(value, dict) else {"dialect": value}
    dialect = options.pop("dialect", None)
    if not isinstance(dialect, str):
        message = f'{quote(pattern)} needs a dialect\'s name, or a table with the key "dialect"'
        raise _fault(project, f"{message}; a pattern with a dot needs quotes")
    if "[" in pattern or "{" in pattern:
        raise _fault(project, f"{quote(pattern)}: the only wildcards are *, ? and **")
    return Choice(
        dialect, {name.replace("-", "_"): item for name, item in options.items()}, project
    )


def dialect_of(choice: Choice) -> Dialect:
    """Build the chosen dialect. A bad name or option is an error in the project's file."""
    from ..option_types import check_options

    try:
        kind = dialects.find(choice.dialect)
        check_options(kind, choice.options)
        return kind(**choice.options)
    except (TypeError, ValueError) as error:
        raise _fault(choice.project, f"in [tool.inigram]: {error}") from None


def _fault(project: str, message: str) -> Error:
    error = Error(message, code="project")
    error.file = project
    return error
