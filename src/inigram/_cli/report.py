"""Printing errors and notes on standard error."""

import os
import sys
import unicodedata
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from .._base.errors import Error, printable
from . import redacting

_RED, _YELLOW, _RESET = "\x1b[1;31m", "\x1b[33m", "\x1b[0m"
_ERASE_LINE = "\r\x1b[K"

is_quiet = ContextVar("is_quiet", default=False)
_has_status = ContextVar("has_status", default=False)


def error(problem: Error | OSError) -> None:
    """Print an error, with its source line and a caret if it has a place."""
    if isinstance(problem, OSError):
        where = f"{problem.filename}: " if problem.filename else ""
        reason = problem.strerror or str(problem)
        say(printable(where + reason[:1].lower() + reason[1:]), _RED)
        return
    say(redacting.message(str(problem)), _RED)
    excerpt = redacting.excerpt(problem)
    if excerpt and excerpt[0]:
        line, index = excerpt
        line = line.replace("\t", " ")
        width = sum(map(_width, printable(line[:index])))
        say(f"    {printable(line)}")
        say(f"    {' ' * width}^", _RED)


def note(message: str) -> None:
    """Print a note or a warning, unless `--quiet` was given."""
    if not is_quiet.get():
        say(printable(redacting.message(message)), _YELLOW)


@contextmanager
def quietly(quiet: bool) -> Iterator[None]:
    """Apply `--quiet` within the block, and print Python's warnings as notes."""
    restore = is_quiet.set(quiet)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_: note(f"inigram: {message}")
            yield
    finally:
        is_quiet.reset(restore)


def say(text: str, colour: str = "") -> None:
    """Print a line, in colour if standard error is a terminal."""
    clear_status()
    if colour and sys.stderr.isatty() and not os.environ.get("NO_COLOR"):
        text = colour + text + _RESET
    print(text, file=sys.stderr)


def status(text: str) -> None:
    """Show a line on the terminal until the next one takes its place."""
    print(f"{_ERASE_LINE}{text}", end="", file=sys.stderr, flush=True)
    _has_status.set(bool(text))


def clear_status() -> None:
    """Erase the line that `status` has shown, if there is one."""
    if _has_status.get():
        status("")


def _width(character: str) -> int:
    """Return how many columns of a terminal a character takes."""
    if unicodedata.combining(character):
        return 0
    return 2 if unicodedata.east_asian_width(character) in ("W", "F") else 1
