"""What each command does."""

import re
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module

from .._base.errors import Error
from .._base.files.host import File
from .._base.json import spell_json
from .._base.limits import too_deep_for_python
from .._base.source import Source
from .._base.values import KeyPath, Values
from .._kit.reader import Reader
from .._tools.auto.pyproject import choice_for, dialect_of
from .._tools.opening import Maker, open_file, read
from ..dialects.signs import FALLBACK
from . import report
from .paths import MissingError, follow
from .settings import make_dialect, make_options, option_names

# The commands that need more than reading live apart, so that `load` does not import it.
_ELSEWHERE = {
    "set": "setting",
    "del": "setting",
    "enable": "setting",
    "disable": "setting",
    "merge": "merging",
    "check": "checking",
    "convert": "converting",
    "tree": "grammars",
    "grammar": "grammars",
    "dialects": "listing",
}


def run(arguments: Namespace) -> int:
    module = import_module(f".{_ELSEWHERE.get(arguments.command, 'commands')}", __package__)
    command: Callable[[Namespace], int | None] = getattr(module, f"run_{arguments.command}")
    try:
        with report.quietly(arguments.quiet):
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


def run_lsp(arguments: Namespace) -> None:
    with needing_extra("lsp"):
        from .._server import serve
    serve()


@contextmanager
def needing_extra(extra: str) -> Iterator[None]:
    try:
        yield
    except ModuleNotFoundError as error:
        advice = f"install inigram with its extra, as in pip install '.[{extra}]'"
        raise Error(f"this needs the package {error.name}; {advice}") from None


def run_load(arguments: Namespace) -> None:
    reader, source = open_source(arguments, arguments.file)
    values = read_aloud(reader, source)
    report_doubt(reader, source, ())
    print(spell_json(values, indent=2))


def run_get(arguments: Namespace) -> None:
    reader, source = open_source(arguments, arguments.file)
    values = read_aloud(reader, source)
    try:
        path, value = follow(values, arguments.names, reader)
    except Error as error:
        path, value = tuple(arguments.names), arguments.default
        report_doubt(reader, source, path)
        if value is None or not isinstance(error, MissingError):
            raise
    else:
        if not _is_beyond_doubt(reader, value):
            report_doubt(reader, source, path)
    if arguments.last or arguments.only_names or arguments.format:
        from .formats import formatted

        sys.stdout.writelines(f"{line}\n" for line in formatted(arguments, path, value, reader))
    else:
        print(value if isinstance(value, str) else spell_json(value))


def _is_beyond_doubt(reader: Reader, value: object) -> bool:
    """No line dialect has syntax in such a text, so the others need not be tried."""
    is_plain = isinstance(value, str) and re.fullmatch(r"[\w./@+ -]+", value)
    return bool(is_plain) and reader.dialect.name == FALLBACK and not reader.inherited


def open_source(arguments: Namespace, file: File) -> tuple[Reader, Source]:
    given = arguments.option
    maker = Maker(lambda name, preset: make_dialect(name, given, preset), option_names(given))
    dialect = "auto" if arguments.dialect == "auto" else make_dialect(arguments.dialect, given)
    name = file if isinstance(file, str) else getattr(file, "name", "-")
    if dialect == "auto" and name != "-" and (choice := choice_for(name)):
        dialect_of(choice)  # A fault in it is the project's, and not the call's.
        dialect = make_dialect(choice.dialect, given, choice.options)
    target = sys.stdin.buffer if file == "-" else file
    return open_file(target, dialect, make_options(arguments), maker)


def read_aloud(reader: Reader, source: Source) -> Values:
    with blaming_guess(reader, source):
        values = read(reader, source)
    for warning in reader.warnings:
        report.note(str(warning))
    return values


@contextmanager
def blaming_guess(reader: Reader, source: Source) -> Iterator[None]:
    """A file that cannot be read may only have been taken for the wrong dialect."""
    try:
        yield
    except Error:
        report_guess(reader, source)
        raise


def report_guess(reader: Reader, source: Source) -> None:
    if source.guess:
        from .._tools.auto.doubts import describe_guess

        report.note(f"{describe_guess(reader, source)}; if that is wrong, name the dialect with -d")


def report_doubt(reader: Reader, source: Source, path: KeyPath) -> bool:
    """Say what was guessed, if that decides a value at or under the path. Tells whether it did."""
    if source.guess and not report.is_quiet.get():
        from .._tools.auto.doubts import doubt

        if note := doubt(reader, source, path):
            report.note(note)
            return True
    return False
