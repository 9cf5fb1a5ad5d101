"""The table of programs: which files each one owns, and in which dialect it reads them.

The rows are in one module for each field. They import no dialect, so "auto" loads only the one
that it chooses.
"""

from typing import Any

from ..._base.program import Program
from . import desktop, development, other_formats, python, servers, system, systemd
from .development import EDITORCONFIG
from .servers import PHP_INI, SAMBA
from .systemd import NETWORKD

__all__ = [
    "EDITORCONFIG",
    "NETWORKD",
    "PHP_INI",
    "PROGRAMS",
    "SAMBA",
    "file_names_of",
    "file_options_of",
]

# Patterns that name a folder and a suffix are tried before the others. Among equals the first row
# wins, so the rows that take any suffix come last.
PROGRAMS = (
    *python.ROWS,
    *development.ROWS,
    *servers.ROWS,
    *desktop.ROWS,
    *system.ROWS,
    *systemd.ROWS,
    *other_formats.ROWS,
    Program("dotenv", ".env .env.* *.env", "dotenv", "python-dotenv"),
    Program(
        "Defaults of init scripts",
        "etc/default/* etc/default/grub.d/*.cfg sysconfig/**/*",
        "shell",
        "sh(1)",
    ),
)


def file_names_of(dialect: str) -> tuple[str, ...]:
    """Return the path patterns of all programs that use a dialect."""
    return tuple(pattern for row in PROGRAMS if row.dialect == dialect for pattern in row.patterns)


def file_options_of(dialect: str) -> dict[str, dict[str, Any]]:
    """Return the options for those of a dialect's path patterns that have any."""
    rows = [row for row in PROGRAMS if row.dialect == dialect and row.options]
    return {pattern: dict(row.options) for row in rows for pattern in row.patterns}
