"""The command `check`."""

from argparse import Namespace
from typing import Any

from .._base import json
from .._base.errors import Diagnostic, Error, diagnose
from .._tools.check import find_faults
from .commands import open_source
from .settings import import_schema


def run_check(arguments: Namespace) -> int:
    schema = import_schema(arguments.schema) if arguments.schema else None
    found: list[Diagnostic] = []
    for file in arguments.files:
        found += (faults := _check(arguments, file, schema))
        if faults and arguments.format == "text":
            print(*faults, sep="\n")
    if arguments.format == "json":
        print(json.spell([_as_json(fault) for fault in found], indent=2))
    return int(any(arguments.strict or fault.severity == "error" for fault in found))


def _check(arguments: Namespace, file: str, schema: type[Any] | None) -> list[Diagnostic]:
    try:
        return find_faults(*open_source(arguments, file), schema)
    except Error as error:
        return [diagnose(error)]
    except OSError as error:
        return [Diagnostic(file, 1, 1, "error", "unreadable", (error.strerror or "").lower())]


def _as_json(fault: Diagnostic) -> dict[str, Any]:
    return {**fault._asdict(), "includes": [place._asdict() for place in fault.includes]}
