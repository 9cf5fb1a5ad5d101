"""Checking a folder: choosing the settings files below it, and reporting those out of reach."""

from collections.abc import Callable, Iterator

from .._base.errors import Diagnostic, Error, diagnose
from .._base.files.paths import reason_for
from .._base.files.walking import files_below
from .._kit.dialect import Dialect
from .auto.names import confirmed, program_for
from .auto.pyproject import choice_for, dialect_of

_SAMPLE = 1 << 20  # So many bytes show whether a file is what its name says.


def check_folder(
    folder: str,
    check_file: Callable[[str], list[Diagnostic]],
    on_file: Callable[[str], None] = lambda _: None,
) -> Iterator[Diagnostic]:
    """Yield the diagnostics of each settings file below a folder, each of them once.

    `on_file` is told of every file, whether or not it is checked.
    """
    seen = set()  # A bad pyproject.toml would otherwise be reported for each file near it.
    for found in files_below(folder):
        if isinstance(found, OSError):
            faults = [unreadable(found.filename, found)]
        else:
            on_file(found)
            faults = _check_if_known(found, check_file)
        for fault in faults:
            if fault not in seen:
                seen.add(fault)
                yield fault


def dialect_in_project(file: str, dialect: str | Dialect) -> str | Dialect:
    """Replace "auto" with the dialect that pyproject.toml gives a file, if it gives one."""
    choice = choice_for(file) if dialect == "auto" else None
    return dialect_of(choice) if choice else dialect


def unreadable(file: str, error: OSError) -> Diagnostic:
    """Return the diagnostic for a file or a folder that cannot be opened."""
    return Diagnostic(file, 1, 1, "error", "unreadable", reason_for(error))


def _check_if_known(file: str, check_file: Callable[[str], list[Diagnostic]]) -> list[Diagnostic]:
    try:
        is_known = choice_for(file) or file.lower().endswith(".ini") or _is_known_by_name(file)
        return check_file(file) if is_known else []
    except Error as error:
        return [diagnose(error)]
    except OSError as error:
        return [unreadable(file, error)]


def _is_known_by_name(file: str) -> bool:
    """Whether a file's name gives it a dialect, and its text is not plainly something else."""
    program = program_for(file)
    if not program or not program.dialect:
        return False
    with open(file, "rb") as handle:
        program = confirmed(program, handle.read(_SAMPLE).decode("utf-8-sig", "replace"))
    return bool(program and program.dialect)
