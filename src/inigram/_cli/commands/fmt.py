"""The command `fmt`, which evens out the whitespace of files."""

import sys
from argparse import Namespace
from typing import Any

from ..._base.errors import Error
from ..._base.files.saving import replace_file
from ..._base.files.validating import validate_copy
from ..._edit.document import encode_like
from ..._tools.auto.owner_rules import refuse_without_dialect
from ..._tools.formatting import format_source
from .. import report
from ..checker import checker_for
from ..guess_notes import noting_guess_on_error
from ..input_files import open_source
from ..text_diff import print_diff


def run(arguments: Namespace) -> int:
    """Format each file. A file that cannot be read does not stop the others."""
    status = 0
    for file in arguments.files:
        try:
            has_changed = _format_file(arguments, file)
        except (Error, OSError) as error:
            if isinstance(error, Error) and error.file is None:
                error.file = file
            report.error(error)
            status = 1
            continue
        if has_changed and arguments.check:
            report.note(f"{file}: this file is not formatted")
            status = 1
    return status


def _format_file(arguments: Namespace, file: str) -> bool:
    """Format one file as the arguments ask. Return whether that changes its text."""
    reader, source = open_source(arguments, file)
    refuse_without_dialect(source.program)
    dialect: Any = reader.dialect
    with noting_guess_on_error(reader, source):
        text = format_source(source, dialect, reader.options, arguments.sort)
    has_changed = text != source.text
    data = source.mark + encode_like(text, source)
    if has_changed and arguments.validate is not None:
        with checker_for(arguments.validate, source.name) as checker:
            validate_copy("" if file == "-" else file, data, checker)
    if arguments.diff:
        print_diff(source.name, source.text, text, dialect)
    elif file == "-" and not arguments.check:
        sys.stdout.buffer.write(data)
    elif has_changed and not arguments.check:
        lock_file = dialect._edit_rules().has_lock_file
        replace_file(file, data, expected=source.data, lock_file=lock_file)
    return has_changed
