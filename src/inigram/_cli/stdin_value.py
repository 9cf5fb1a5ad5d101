"""Reading the value of `set --stdin`, which keeps a secret off the command line."""

import getpass
import re
import sys

from .._base.errors import Error
from .arguments import UsageError


def read_value(file: str) -> str:
    """Return standard input without its last line end. A terminal gives one line, unechoed."""
    if file == "-":
        raise UsageError("FILE and VALUE cannot both be standard input")
    text = _typed_line() if sys.stdin and sys.stdin.isatty() else _piped_text()
    if not text:  # The command that was to print the secret has probably failed.
        raise Error("standard input is empty; for an empty value, send an empty line")
    return re.sub(r"\r?\n\Z", "", text)


def _typed_line() -> str:
    try:
        return getpass.getpass("Value: ") + "\n"
    except EOFError:
        return ""


def _piped_text() -> str:
    try:
        return sys.stdin.buffer.read().decode() if sys.stdin else ""
    except UnicodeError:
        raise Error("standard input is not valid UTF-8") from None
