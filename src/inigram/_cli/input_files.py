"""Opening and reading the files that a command line names."""

import sys
from argparse import Namespace
from collections.abc import Mapping
from typing import Any

from .._base.errors import Error
from .._base.files.host import File
from .._base.json import parse_json
from .._base.source import Source, require_text
from .._base.values import Values
from .._kit.dialect import Dialect
from .._kit.reader import Reader
from .._tools.auto.pyproject import choice_for, dialect_of
from .._tools.opening import DialectFactory, open_file, read
from . import redacting, report
from .guess_notes import noting_guess_on_error
from .option_values import make_dialect, make_options, option_names, with_perl


def open_source(arguments: Namespace, file: File) -> tuple[Reader, Source]:
    """Open a file, or standard input for "-", in the dialect that the arguments give or imply."""
    given = arguments.option

    def make(name: str, preset: Mapping[str, Any] | None = None) -> Dialect:
        dialect = make_dialect(name, given, preset)
        return with_perl(dialect) if arguments.perl else dialect

    factory = DialectFactory(make, option_names(given))
    dialect = "auto" if arguments.dialect == "auto" else make(arguments.dialect)
    name = file if isinstance(file, str) else getattr(file, "name", "-")
    if dialect == "auto" and name != "-" and (choice := choice_for(name)):
        dialect_of(choice)  # A fault in it is the project's, and not the call's.
        dialect = make(choice.dialect, choice.options)
    target = sys.stdin.buffer if file == "-" else file
    reader, source = open_file(target, dialect, make_options(arguments), factory)
    redacting.watch(reader, source)
    return reader, source


def read_values(reader: Reader, source: Source) -> Values:
    """Read a file's values, and print its warnings."""
    redacting.watch(reader, source)
    with noting_guess_on_error(reader, source):
        values = read(reader, source)
    for warning in reader.warnings:
        report.note(str(warning))
    return values


def load_json(arguments: Namespace, file: str) -> Any:
    """Read a JSON file under the same limits and encoding as any other."""
    reader = Reader(Dialect(), make_options(arguments))
    source = reader.host.open(sys.stdin.buffer if file == "-" else file)
    require_text(source, reader.dialect.code_pages)
    try:
        return parse_json(source.text, reader.budget, tagged_bytes=True)
    except Error as error:
        raise source.locate(error, getattr(error, "offset", 0)) from None
