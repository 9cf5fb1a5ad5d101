"""The command `convert`, which prints a file's values in another dialect or as JSON."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from itertools import groupby
from typing import Any

from ..._base.errors import WriteError, quote_path
from ..._base.json import BYTES_KEY, spell_json
from ..._base.source import Source
from ..._base.values import KeyPath, Raw, differences, lookup
from ..._edit.copied_values import as_written
from ..._edit.path_index import PathIndex
from ..._kit.dialect import Dialect
from ..._kit.dump import read_back, write
from ..._kit.reader import Reader
from ..._tools.check import find_faults
from .. import report
from ..arguments import UsageError
from ..guess_notes import report_doubt
from ..input_files import load_json, open_source, read_values
from ..option_values import make_dialect

_LOSSES = ("dropped", "text-after-header")


def run(arguments: Namespace) -> None:
    target = None
    if arguments.to != "json":
        target = make_dialect(arguments.to, arguments.to_option)
    if _is_from_json(arguments):
        if arguments.option:
            raise UsageError("JSON has no options; for those of the dialect to write, use -O")
        values = load_json(arguments, arguments.file)
        lost = ""
    else:
        reader, source = open_source(arguments, arguments.file)
        target = target and target.for_file(source.name)
        reader.tracing = keeps_spelling = (
            target == reader.dialect and reader.dialect._copies_value_text
        )
        values = read_values(reader, source)
        if keeps_spelling:
            values = as_written(PathIndex(reader, values), values)
            _report_reordering(reader, source)
        report_doubt(reader, source, ())
        _report_dropped(reader, source)
        lost = reader.dialect.not_in_values
        if target and target._edit_rules().keeps_forms and reader.dialect._edit_rules().keeps_forms:
            lost = "comments"
    if target is None:
        _print_json(values)
    else:
        _print_dialect(values, target, arguments.file)
    if lost:
        report.note(f"{arguments.file}: only values are converted; {lost} are not carried over")


def _report_dropped(reader: Reader, source: Source) -> None:
    """Warn about what the file says but its values leave out, since converting loses it."""
    for fault in find_faults(Reader(reader.dialect, reader.options), source, None):
        if fault.code in _LOSSES and fault not in reader.warnings:
            report.note(str(fault))


def _report_reordering(reader: Reader, source: Source) -> None:
    """Warn if converting reorders lines, by putting the repeats of a key or section together.

    Two names may be one setting to the file's owner, and then their order decides.
    """
    if reader.dialect.repeated_sections != "merge":
        return
    paths = [mark.path for mark in reader.marks if mark.kind == "value"]
    for length in (1, 2):
        runs = [start for start, _ in groupby(path[:length] for path in paths)]
        if len(runs) > len(set(runs)):
            message = "the lines of a key or section that comes again are put together"
            report.note(f"{source.name}: {message}, which may change the one that wins")
            return


def _is_from_json(arguments: Namespace) -> bool:
    file: str = arguments.file
    dialect: str = arguments.dialect
    if dialect == "auto":
        return file.lower().endswith(".json")
    return dialect == "json"


def _print_json(values: Any) -> None:
    path = next(_mappings_like_bytes(values, ()), None)
    if path is not None:
        raise WriteError(f"{quote_path(path)}: in JSON this would be taken for bytes")
    print(spell_json(values, indent=2))


def _print_dialect(values: Any, target: Dialect, file: str) -> None:
    try:
        text = write(values, target)
    except WriteError as error:
        error.message = error.message.replace("(-o ", "(-O ")  # It is the target's option.
        raise
    changed = differences(values, read_back(text, target))
    stringified = [path for path in changed if not isinstance(lookup(values, path), Raw)]
    if stringified:
        report.note(
            f"{file}: {target.name} reads numbers and booleans back as text: "
            f"{len(stringified)} here, the first at {quote_path(stringified[0])}"
        )
    sys.stdout.write(text)


def _mappings_like_bytes(value: Any, path: KeyPath) -> Iterator[KeyPath]:
    """Yield the paths of the mappings that look like JSON's spelling of bytes."""
    if isinstance(value, dict):
        if list(value) == [BYTES_KEY]:
            yield path
            return
        for name, item in value.items():
            yield from _mappings_like_bytes(item, (*path, name))
    elif isinstance(value, list):
        for index, item in enumerate(value):
            yield from _mappings_like_bytes(item, (*path, index))
