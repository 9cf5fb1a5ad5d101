"""Opening the further files that `diff` and `merge` compare with FILE."""

import sys
from argparse import Namespace

from .._base.source import Source
from .._edit.meaning import Version
from .._edit.path_index import PathIndex
from .._kit.format import Format
from .._kit.reader import Reader
from .._tools.auto.names import by_name
from .._tools.auto.pyproject import choice_for
from .input_files import open_source, read_values
from .option_values import make_options


def own_dialect(file: str) -> str | None:
    """Return the dialect that a file has by its name, or by its project's settings."""
    choice = choice_for(file) if file != "-" else None
    return choice.dialect if choice else by_name(file)


def open_beside(arguments: Namespace, file: str, dialect: Format) -> tuple[Reader, Source]:
    """Open a file in the dialect of the first one, unless its own name gives it another."""
    own = own_dialect(file)
    if own and own != dialect.name:
        by_its_name = Namespace(**{**vars(arguments), "dialect": "auto", "option": []})
        return open_source(by_its_name, file)
    return open_in(arguments, file, dialect)


def open_in(arguments: Namespace, file: str, dialect: Format) -> tuple[Reader, Source]:
    """Open a file in this dialect, whatever its name."""
    reader = Reader(dialect, make_options(arguments))
    return reader, reader.host.open(sys.stdin.buffer if file == "-" else file)


def read_version(opener: Reader, source: Source) -> Version:
    """Read an opened file with the places of its values."""
    reader = Reader(opener.dialect, opener.options, tracing=True)
    values = read_values(reader, source)
    return Version(values, PathIndex(reader, values))
