"""The `inigram` command.

`arguments` parses the command line, and `commands/` has a module for each command. The other
modules are what commands share. A command only calls the library, and prints the result.
"""

import gc
import os
import sys
from collections.abc import Sequence

from .arguments import UsageError, build_parser

_OBJECTS_PER_COLLECTION = 50_000


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line, and return the exit status."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    parser, arguments = build_parser(sys.argv[1:] if argv is None else argv)
    try:
        # Importing makes many objects and no garbage, so collecting meanwhile is time lost.
        gc.disable()
        from .commands import import_command, run_command

        command = import_command(arguments.command)
        gc.freeze()
        # With Python's threshold, collecting would take half of the time to read a large file.
        gc.set_threshold(_OBJECTS_PER_COLLECTION)
        gc.enable()
        status = run_command(command, arguments)
        sys.stdout.flush()
    except UsageError as error:
        parser.error(str(error))
    except BrokenPipeError:
        # Python flushes again on exit, and would complain there.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except KeyboardInterrupt:
        return 130
    return status
