"""The command `diff`, which compares what two files mean."""

from argparse import Namespace
from typing import Any

from ..._base.json import spell_json
from ..._edit.comparing import Difference, compare
from ..._edit.meaning import Meaning, Version
from ..._tools.redaction import HIDDEN
from .. import redacting
from ..arguments import UsageError
from ..change_lines import heading, shown_path, side_lines
from ..input_files import open_source
from ..other_files import open_beside, open_in, own_dialect, read_version


def run(arguments: Namespace) -> int:
    if arguments.file == arguments.other == "-":
        raise UsageError("FILE and OTHER cannot both be standard input")
    # Either file may be the one whose name tells the dialect, as in `diff php.ini.orig php.ini`.
    if not own_dialect(arguments.file) and own_dialect(arguments.other):
        new, old = _read_both(arguments, arguments.other, arguments.file)
    else:
        old, new = _read_both(arguments, arguments.file, arguments.other)
    differences = compare(old, new)
    if arguments.format == "json":
        print(spell_json([_as_json(difference) for difference in differences], indent=2))
    else:
        for difference in differences:
            _print(difference)
    return 1 if differences else 0


def _read_both(arguments: Namespace, first: str, second: str) -> tuple[Version, Version]:
    reader, source = open_source(arguments, first)
    open_second = open_beside if arguments.dialect == "auto" else open_in
    return read_version(reader, source), read_version(
        *open_second(arguments, second, reader.dialect)
    )


def _print(difference: Difference) -> None:
    print(heading(difference.kind, difference.path))
    for label, side in (("-", difference.old), ("+", difference.new)):
        for line in side_lines(label, side) if side else ():
            print(line)


def _as_json(difference: Difference) -> dict[str, Any]:
    sides = {"old": difference.old, "new": difference.new}
    found = {name: _side_as_json(side) if side else None for name, side in sides.items()}
    return {"kind": difference.kind, "path": shown_path(difference.path), **found}


def _side_as_json(side: Meaning) -> dict[str, Any]:
    file, line, _ = side.place or (None, None, None)
    value, text = (HIDDEN, HIDDEN) if redacting.is_on() else (side.value, side.text)
    return {"value": value, "text": text, "file": file, "line": line}
