"""The command `check`, which reports every error and warning of files and folders."""

import os
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from ..._base.errors import Diagnostic, Error, diagnose
from ..._base.json import spell_json
from ..._tools.check import find_faults
from ..._tools.check_folder import check_folder, unreadable
from .. import redacting, report
from ..guess_notes import report_guess
from ..input_files import open_source
from ..option_values import find_schema
from ..progress import Progress


def run(arguments: Namespace) -> int:
    schema = find_schema(arguments.schema) if arguments.schema else None
    found: list[Diagnostic] = []
    try:
        for fault in _faults(arguments, schema):
            # With --strict, warnings are why it fails.
            if fault.severity == "error" or arguments.strict or not arguments.quiet:
                found.append(fault)
                if arguments.format == "text":
                    report.clear_status()
                    print(fault)
    finally:
        report.clear_status()
    if arguments.format == "json":
        print(spell_json([_as_json(fault) for fault in found], indent=2))
    for fault in found:
        if arguments.strict or fault.severity == "error":
            return 1
    return 0


def _faults(arguments: Namespace, schema: type[Any] | None) -> Iterator[Diagnostic]:
    """Yield the diagnostics of each file and folder, as they are found."""
    progress = Progress()

    def check_file(file: str) -> list[Diagnostic]:
        with redacting.redacted(arguments.redact):  # Each file is forgotten after its turn.
            return [_redacted(fault) for fault in _check(arguments, file, schema)]

    for path in arguments.files:
        if path != "-" and os.path.isdir(path):
            yield from check_folder(path, check_file, progress.advance)
        else:
            progress.advance(path)
            yield from check_file(path)


def _check(arguments: Namespace, file: str, schema: type[Any] | None) -> list[Diagnostic]:
    try:
        reader, source = open_source(arguments, file)
        faults = find_faults(reader, source, schema)
        if reader.errors:
            report_guess(reader, source)
        return faults
    except Error as error:
        return [diagnose(error)]
    except OSError as error:
        return [unreadable(file, error)]


def _redacted(fault: Diagnostic) -> Diagnostic:
    shown = fault._replace(message=redacting.message(fault.message))
    shown._end = fault._end
    return shown


def _as_json(fault: Diagnostic) -> dict[str, Any]:
    includes = [place._asdict() for place in fault.includes]
    ends = {"end_line": fault.end_line, "end_column": fault.end_column}
    return {**fault._asdict(), "includes": includes, **ends}
