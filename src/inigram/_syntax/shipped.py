"""Reading the grammars and tables that inigram ships, from a folder or from an archive."""

import os
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pathlib import Path

NAMES = (
    "iod",
    "typed",
    "som",
    "scoped",
    "classic",
    "isc",
    "named",
    "dhcpd",
    "git",
    "systemd",
    "desktop",
    "php",
    "mysql",
    "krb5",
    "configobj",
    "properties",
    "postgresql",
    "shell",
    "dotenv",
    "ini",
    "expression",
    "common",
)

_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
_CHECKOUT = os.path.dirname(os.path.dirname(_PACKAGE))


def _find_folder() -> str:
    """Return the grammars' folder: inside the package in a wheel, or at the root of a checkout."""
    inside = os.path.join(_PACKAGE, "grammar")
    at_root = os.path.join(_CHECKOUT, "grammar")
    if os.path.isdir(inside):
        return inside
    if os.path.isdir(_PACKAGE) and os.path.isdir(at_root):
        return at_root
    return inside


# In an archive this is no real folder, but the package's loader can read from it.
FOLDER = _find_folder()


def read_bytes(file_name: str) -> bytes:
    """Return the bytes of a shipped file. Raise OSError if there is no such file."""
    # `importlib.resources` asks the same loader, but importing it would slow every start.
    data: bytes = __spec__.loader.get_data(os.path.join(FOLDER, file_name))  # type: ignore[union-attr]
    return data


def read_grammar(name: str) -> str:
    return read_bytes(f"{name}.lark").decode("utf-8").replace("\r\n", "\n")


def grammar_path(name: str) -> "Path":
    """Return the path of a .lark file that inigram ships. Raise ValueError for an unknown name.

    name: the grammar's name without the suffix, such as "ini".

    If inigram runs from an archive, the path is that of a copy, which lasts until the program ends.
    """
    from pathlib import Path

    if name not in NAMES:
        raise ValueError(f"there is no grammar {name!r}; there are {', '.join(NAMES)}")
    if os.path.isdir(FOLDER):
        return Path(FOLDER, f"{name}.lark")
    return Path(_unpacked_folder(), f"{name}.lark")


@cache
def _unpacked_folder() -> str:
    """Copy the grammars to a temporary folder. All are copied, because they import each other."""
    import atexit
    import shutil
    import tempfile

    home = tempfile.mkdtemp(prefix="inigram-")
    owner = os.getpid()

    @atexit.register
    def remove() -> None:
        if os.getpid() == owner:  # A forked child must leave its parent's copy.
            shutil.rmtree(home, ignore_errors=True)

    folder = os.path.join(home, "grammar")
    os.mkdir(folder)
    for name in NAMES:
        with open(os.path.join(folder, f"{name}.lark"), "wb") as handle:
            handle.write(read_bytes(f"{name}.lark"))
    return folder
