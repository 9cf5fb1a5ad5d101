"""The command `get`, which prints one value or section."""

import re
import sys
from argparse import Namespace

from ..._base.errors import Error
from ..._base.json import spell_json
from ..._base.source import Source
from ..._kit.reader import Reader
from ..guess_notes import report_doubt
from ..input_files import open_source, read_values
from ..key_paths import MissingError, resolve_path, with_top_section


def run(arguments: Namespace) -> None:
    reader, source = open_source(arguments, arguments.file)
    values = read_values(reader, source)
    names = with_top_section(values, arguments.names, reader.dialect)
    try:
        path, value = resolve_path(values, names, reader.dialect, source)
    except Error as error:
        path, value = tuple(names), arguments.default
        report_doubt(reader, source, path)
        if value is None or not isinstance(error, MissingError):
            raise
    else:
        if not _reads_the_same_in_any_dialect(reader, source, value):
            report_doubt(reader, source, path)
    if arguments.last or arguments.only_names or arguments.format:
        from ..get_formats import formatted

        sys.stdout.writelines(f"{line}\n" for line in formatted(arguments, path, value, reader))
    else:
        print(value if isinstance(value, str) else spell_json(value))


def _reads_the_same_in_any_dialect(reader: Reader, source: Source, value: object) -> bool:
    """Whether the value is plain text that was read as written, so no other dialect need be tried.

    The fallback dialect decodes nothing, and no line dialect has syntax in these characters.
    """
    if not source.guess or not source.guess.is_fallback or reader.inherited:
        return False
    return isinstance(value, str) and bool(re.fullmatch(r"[\w./@+ -]+", value))
