"""The dialects, by name. Each is imported when it is first asked for."""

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
    from importlib.metadata import entry_points

    return sorted(entry_points(group=ENTRY_POINTS).names.difference(BUILT_IN))
