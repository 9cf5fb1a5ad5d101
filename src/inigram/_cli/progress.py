"""A line on the terminal that shows how far a slow command has got."""

import shutil
import sys
from time import monotonic

from .._base.errors import printable
from . import report

_FIRST_PAUSE = 1.0  # Seconds
_PAUSE = 0.1


class Progress:
    """Counts files. After a second, it shows the count and the current file, if on a terminal."""

    def __init__(self) -> None:
        self._is_wanted = sys.stderr.isatty() and not report.is_quiet.get()
        self._due = monotonic() + _FIRST_PAUSE
        self._count = 0

    def advance(self, file: str) -> None:
        """Count one more file."""
        self._count += 1
        if self._is_wanted and (now := monotonic()) >= self._due:
            self._due = now + _PAUSE
            # Only in ASCII is each character sure to take one column.
            name = printable(file).encode("ascii", "replace").decode()
            line = f"file {self._count:,}: {name}"
            report.status(line[: shutil.get_terminal_size().columns - 1])
