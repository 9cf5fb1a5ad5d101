"""Choosing an open file's dialect, from its language id, its project and its name."""

from functools import cache

from .._kit.dialect import Dialect
from .._tools.auto.names import confirmed, program_for
from .._tools.auto.pyproject import Choice, dialect_of
from ..dialects import BUILT_IN, find, plug_ins

# These ids are names of dialects, but editors give them to the files of many others.
_GENERIC = {"ini", "properties"}
# The ids that VS Code, Neovim and Helix have for one format, each with a file in that format.
_TYPICAL_FILES = {
    "gitconfig": ".gitconfig",
    "git-config": ".gitconfig",
    "jproperties": "app.properties",
    "java-properties": "app.properties",
    "spring-boot-properties": "app.properties",
    "systemd-unit-file": "app.service",
    "env": ".env",
    "shellscript": "/etc/os-release",
    "sh": "/etc/os-release",
    "bash": "/etc/os-release",
    "samba": "smb.conf",
    "editorconfig": ".editorconfig",
    "sysctl": "/etc/sysctl.conf",
}


def dialect_for(language: str, path: str, text: str, choice: Choice | None) -> str | Dialect:
    """Return a file's dialect, or "auto" if its name or its text is to decide.

    An id that is a dialect's name comes first. The project and the file's name are still used if
    they agree with it, because they also have the options.
    """
    program = program_for(path)
    program = confirmed(program, text) if program else None
    chosen = choice.dialect if choice else program and program.dialect
    if language in _dialect_ids() and language != chosen:
        return language
    if choice:
        return dialect_of(choice)
    if program:
        return "auto"
    typical = program_for(_TYPICAL_FILES.get(language, ""))
    return find(typical.dialect)(**typical.options) if typical and typical.dialect else "auto"


@cache
def _dialect_ids() -> set[str]:
    return {*BUILT_IN, *plug_ins()} - _GENERIC
