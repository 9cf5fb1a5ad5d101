"""What each command does."""

import sys
from argparse import Namespace
from collections.abc import Callable
from importlib import import_module
from typing import Any

from .._base.errors import Error, quote, quote_path, suggest
from .._base.json import spell_json
from .._base.limits import too_deep_for_python
from .._base.source import Source
from .._base.values import KeyPath, Values
from .._kit.dialect import Dialect
from .._kit.format import Format, match_names
from .._kit.reader import Reader
from .._tools.opening import open_file, read
from . import report
from .settings import as_typed, make_dialect, make_options

# The commands that need more than reading live apart, so that `load` does not import it.
_ELSEWHERE = {
    "set": "editing",
    "del": "editing",
    "check": "checking",
    "convert": "converting",
    "tree": "grammars",
    "grammar": "grammars",
}


def run(arguments: Namespace) -> int:
    module = import_module(f".{_ELSEWHERE.get(arguments.command, 'commands')}", __package__)
    command: Callable[[Namespace], int | None] = getattr(module, f"run_{arguments.command}")
    try:
        return command(arguments) or 0
    except BrokenPipeError:
        raise
    except RecursionError:
        report.error(too_deep_for_python())
    except (Error, OSError) as error:
        if isinstance(error, Error) and error.file is None:
            error.file = getattr(arguments, "file", None)
        report.error(error)
    return 1


def run_load(arguments: Namespace) -> None:
    print(spell_json(read_aloud(*open_source(arguments, arguments.file)), indent=2))


def run_get(arguments: Namespace) -> None:
    reader, source = open_source(arguments, arguments.file)
    _, value = follow(read_aloud(reader, source), arguments.names, reader.dialect)
    print(value if isinstance(value, str) else spell_json(value))


def open_source(arguments: Namespace, file: str, announce: bool = True) -> tuple[Reader, Source]:
    reasons = []

    def make(name: str, reason: str | None = None) -> Dialect:
        reasons.append(reason)
        return make_dialect(name, arguments.option)

    dialect = "auto" if arguments.dialect == "auto" else make(arguments.dialect)
    target = sys.stdin.buffer if file == "-" else file
    reader, source = open_file(target, dialect, make_options(arguments), make)
    if reasons[0] and announce:
        from .guess import describe

        report.note(describe(reader, source, reasons[0]))
    return reader, source


def read_aloud(reader: Reader, source: Source) -> Values:
    values = read(reader, source)
    for warning in reader.warnings:
        report.note(str(warning))
    return values


def follow(
    values: Values, names: list[str], dialect: Format, create: bool = False
) -> tuple[KeyPath, Any]:
    """The path that the names mean, and its value. In a list, a name is a position."""
    path: KeyPath = ()
    value: Any = values
    for name in map(as_typed, names):
        if isinstance(value, dict) and name not in value:
            name = match_names(dialect, path, [name], value)[name]
        if isinstance(value, list) and name.isascii() and name.isdigit() and len(name) < 19:
            if int(name) >= len(value):
                raise Error(f"{quote_path(path)} has no item {name}; they count from 0")
            path, value = (*path, int(name)), value[int(name)]
        elif not isinstance(value, dict):
            kind = "a list" if isinstance(value, list) else "a single value"
            raise Error(f"{quote_path(path)} is {kind}, so it has no {quote(name)}")
        elif name in value or create:
            path, value = (*path, name), value.get(name, {})
        else:
            where = f" in {quote_path(path)}" if path else ""
            raise Error(f"there is no {quote(name)}{where}{suggest(name, [*value])}")
    return path, value
