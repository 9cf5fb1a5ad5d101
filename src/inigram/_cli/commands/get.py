"""The command `get`, which prints one value or section."""

import re
import sys
from argparse import Namespace

from ..._base.errors import Error
from ..._base.json import spell_json
from ..._base.source import Source
from ..._base.values import Values
from ..._kit.key_paths import MissingError, may_lack_section, resolve_path, with_top_section
from ..._kit.reader import Reader
from ..guess_notes import report_doubt
from ..input_files import open_source, read_values
from ..option_values import as_utf8, conditions_of


def run(arguments: Namespace) -> None:
    reader, source = open_source(arguments, arguments.file)
    values = read_values(reader, source)
    names = [as_utf8(name) for name in arguments.names]
    try:
        names = _full_names(names, arguments.where, values, reader, source)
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


def _full_names(
    names: list[str], where: list[str], values: Values, reader: Reader, source: Source
) -> list[str]:
    """Return the names with the section that `--where` picks, or that they leave out."""
    if where:
        from ..._kit.picking import Selection

        selection = Selection(values, names, conditions_of(where), reader.dialect, source)
        return selection.names_to(selection.one())
    if may_lack_section(values, names, reader.dialect, source):
        from ..._edit.key_sections import with_section
        from ..._edit.transaction import DocumentState

        state = DocumentState(Reader(reader.dialect, reader.options, tracing=True), source)
        names = with_section(state, names)
    return with_top_section(values, names, reader.dialect)


def _reads_the_same_in_any_dialect(reader: Reader, source: Source, value: object) -> bool:
    """Whether the value is plain text that was read as written, so no other dialect need be tried.

    The fallback dialect decodes nothing, and no line dialect has syntax in these characters.
    """
    if not source.guess or not source.guess.is_fallback or reader.inherited:
        return False
    return isinstance(value, str) and bool(re.fullmatch(r"[\w./@+ -]+", value))
