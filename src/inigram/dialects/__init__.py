"""The dialects, by name. Each is imported when it is first asked for."""

import os
import sys
from importlib import import_module
from typing import cast

from .._base.errors import suggest
from .._kit.dialect import Dialect

ENTRY_POINTS = "inigram.dialects"
# The name of each built-in dialect's class. Its module has the dialect's name.
BUILT_IN = {
    "iod": "IOD",
    "typed": "Typed",
    "som": "SOM",
    "scoped": "Scoped",
    "classic": "Classic",
    "isc": "ISC",
    "named": "Named",
    "dhcpd": "DHCPD",
    "git": "Git",
    "systemd": "Systemd",
    "desktop": "Desktop",
    "php": "PHP",
    "mysql": "MySQL",
    "krb5": "Krb5",
    "configobj": "ConfigObj",
    "properties": "Properties",
    "postgresql": "PostgreSQL",
    "shell": "Shell",
    "dotenv": "Dotenv",
    "ini": "INI",
}


def find(name: str) -> type[Dialect]:
    """A built-in dialect, or one that an installed package registered."""
    if name in BUILT_IN:
        module = import_module(f".{name}", __name__)
        return cast(type[Dialect], getattr(module, BUILT_IN[name]))

    from importlib.metadata import entry_points

    registered = entry_points(group=ENTRY_POINTS)
    if name not in registered.names:
        names = [*BUILT_IN, *sorted(registered.names)]
        raise ValueError(f"there is no dialect {name!r} ({', '.join(names)}){suggest(name, names)}")
    return cast(type[Dialect], registered[name].load())


def plug_ins() -> list[str]:
    """The names of the dialects that installed packages have registered."""
    if not _may_have_plug_ins():
        return []
    from importlib.metadata import entry_points

    return sorted(entry_points(group=ENTRY_POINTS).names.difference(BUILT_IN))


def _may_have_plug_ins() -> bool:
    """Importing `importlib.metadata` takes longer than all the rest of a guess. So its files are
    looked at first, if they can be only in plain folders."""
    finders = [finder for finder in sys.meta_path if hasattr(finder, "find_distributions")]
    if "importlib.metadata" in sys.modules or len(finders) > 1:
        return True
    for folder in sys.path:
        try:
            names = os.listdir(folder or ".")
        except FileNotFoundError:
            continue
        except OSError:  # It may be an archive.
            return True
        packages = [name for name in names if name.lower().endswith((".dist-info", "egg-info"))]
        if any(_names_the_group(os.path.join(folder, name)) for name in packages):
            return True
    return False


def _names_the_group(metadata: str) -> bool:
    try:
        with open(os.path.join(metadata, "entry_points.txt"), "rb") as handle:
            return ENTRY_POINTS.encode() in handle.read()
    except OSError:
        return False
