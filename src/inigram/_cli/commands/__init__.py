"""The commands. Each is a module of the command's name, with a function `run`.

`run` takes the parsed arguments, and may return an exit status. Only the module of the command
that was asked for is imported, which keeps start-up short.
"""

from argparse import Namespace
from collections.abc import Callable
from importlib import import_module

from ..._base.errors import Error
from ..._base.limits import too_deep_for_python
from .. import redacting, report

Command = Callable[[Namespace], int | None]


def import_command(name: str) -> Command:
    """Import a command's `run`. `del` is a keyword of Python, so its module is `delete`."""
    module = "delete" if name == "del" else name
    command: Command = import_module(f".{module}", __package__).run
    return command


def run_command(command: Command, arguments: Namespace) -> int:
    """Run a command, print its error if it has one, and return the exit status."""
    with redacting.redacted(getattr(arguments, "redact", False), _names_to_show(arguments)):
        return _run_and_report(command, arguments)


def _names_to_show(arguments: Namespace) -> list[str]:
    """Return the names on the command line that are surely no part of a value."""
    names: list[str] = getattr(arguments, "names", [])
    if arguments.command != "set" or arguments.stdin:
        return names
    # The last word is the value. If that lacks its quotes, it starts after the section and the key.
    return names[:-1][:2]


def _run_and_report(command: Command, arguments: Namespace) -> int:
    try:
        with report.quietly(arguments.quiet):
            return command(arguments) or 0
    except BrokenPipeError:
        raise
    except RecursionError:
        report.error(too_deep_for_python())
    except MemoryError as error:
        error.__traceback__ = None  # Its frames hold the memory that printing needs.
        report.say("inigram: out of memory")
    except (Error, OSError) as error:
        if isinstance(error, Error) and error.file is None:
            error.file = getattr(arguments, "file", None)
        report.error(error)
    return 2 if arguments.command == "diff" else 1  # As with diff(1), 1 means "different".
