"""The command `check`, which reports every error and warning of some files."""

from argparse import Namespace
from typing import Any

from ..._base.errors import Diagnostic, Error, diagnose
from ..._base.json import spell_json
from ..._tools.check import find_faults
from .. import redacting
from ..guess_notes import report_guess
from ..input_files import open_source
from ..option_values import find_schema


def run(arguments: Namespace) -> int:
    schema = find_schema(arguments.schema) if arguments.schema else None
    found: list[Diagnostic] = []
    for file in arguments.files:
        with redacting.redacted(arguments.redact):  # Each file is forgotten after its turn.
            faults = [_redacted(fault) for fault in _check(arguments, file, schema)]
        if arguments.quiet and not arguments.strict:  # With --strict, warnings are why it fails.
            faults = [fault for fault in faults if fault.severity == "error"]
        found += faults
        if faults and arguments.format == "text":
            print(*faults, sep="\n")
    if arguments.format == "json":
        print(spell_json([_as_json(fault) for fault in found], indent=2))
    for fault in found:
        if arguments.strict or fault.severity == "error":
            return 1
    return 0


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
        reason = (error.strerror or "").lower()
        return [Diagnostic(file, 1, 1, "error", "unreadable", reason)]


def _redacted(fault: Diagnostic) -> Diagnostic:
    shown = fault._replace(message=redacting.message(fault.message))
    shown._end = fault._end
    return shown


def _as_json(fault: Diagnostic) -> dict[str, Any]:
    includes = [place._asdict() for place in fault.includes]
    ends = {"end_line": fault.end_line, "end_column": fault.end_column}
    return {**fault._asdict(), "includes": includes, **ends}
