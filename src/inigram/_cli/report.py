"""What the command says on standard error."""

import os
import sys
import unicodedata

from .._base.errors import Error, printable

_RED, _YELLOW, _RESET = "\x1b[1;31m", "\x1b[33m", "\x1b[0m"


def error(problem: Error | OSError) -> None:
    if isinstance(problem, OSError):
        where = f"{problem.filename}: " if problem.filename else ""
        reason = problem.strerror or str(problem)
        _say(printable(where + reason.lower()), _RED)
        return
    _say(str(problem), _RED)
    if problem._excerpt and problem._excerpt[0]:
        line, index = problem._excerpt
        line = line.replace("\t", " ")
        width = sum(map(_width, printable(line[:index])))
        _say(f"    {printable(line)}")
        _say(f"    {' ' * width}^", _RED)


def note(message: str) -> None:
    _say(printable(message), _YELLOW)


def _say(text: str, colour: str = "") -> None:
    if colour and sys.stderr.isatty() and not os.environ.get("NO_COLOR"):
        text = colour + text + _RESET
    print(text, file=sys.stderr)


def _width(character: str) -> int:
    if unicodedata.combining(character):
        return 0
    return 2 if unicodedata.east_asian_width(character) in ("W", "F") else 1
