"""The command `convert`."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from .._base import json
from .._base.errors import Error, WriteError, quote_path
from .._base.values import KeyPath, differences
from .._kit.dialect import Dialect
from .._kit.reader import Reader
from .._kit.writing import read_back, write
from . import report
from .arguments import UsageError
from .commands import open_source, read_aloud
from .settings import make_dialect, make_options


def run_convert(arguments: Namespace) -> None:
    target = None if arguments.to == "json" else make_dialect(arguments.to, arguments.to_option)
    by_name = arguments.dialect == "auto" and arguments.file.lower().endswith(".json")
    from_json = arguments.dialect == "json" or by_name
    if from_json:
        values, lost = _load_json(arguments), ""
    else:
        reader, source = open_source(arguments, arguments.file)
        values, lost = read_aloud(reader, source), reader.dialect.not_in_values
    if target is None:
        for path in _lookalikes(values, ()):
            raise WriteError(f"{quote_path(path)}: in JSON this would be taken for bytes")
        print(json.spell(values, indent=2))
    else:
        text = write(values, target)
        if loosened := list(differences(values, read_back(text, target))):
            report.note(
                f"{arguments.file}: {target.name} reads numbers and booleans back as text: "
                f"{len(loosened)} here, the first at {quote_path(loosened[0])}"
            )
        sys.stdout.write(text)
    if lost:
        report.note(f"{arguments.file}: only values are converted; {lost} are not carried over")


def _load_json(arguments: Namespace) -> Any:
    if arguments.option:
        raise UsageError("JSON has no options; for those of the dialect to write, use -O")
    reader = Reader(Dialect(), make_options(arguments))
    source = reader.host.open(sys.stdin.buffer if arguments.file == "-" else arguments.file)
    try:
        return json.parse(source.text, reader.budget, tagged_bytes=True)
    except Error as error:
        raise source.locate(error, getattr(error, "offset", 0)) from None


def _lookalikes(value: Any, path: KeyPath) -> Iterator[KeyPath]:
    if isinstance(value, dict) and [*value] == [json.BYTES_KEY]:
        yield path
    elif isinstance(value, dict | list):
        for step, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _lookalikes(item, (*path, step))
