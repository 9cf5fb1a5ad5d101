"""The dialects, by name. Each is imported when it is first asked for."""

from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple, cast

if TYPE_CHECKING:
    from .._kit.dialect import Dialect

ENTRY_POINTS = "inigram.dialects"
FALLBACK = "classic"


class BuiltIn(NamedTuple):
    """What is known of a dialect without importing it."""

    class_name: str
    file_names: tuple[str, ...] = ()
    # Syntax that no other dialect has. These only tell files apart; the grammars read them.
    signs: tuple[tuple[str, str], ...] = ()
    line_based: bool = True


BUILT_IN = {
    "iod": BuiltIn(
        "IOD",
        ("*.iod",),
        (
            ("a directive", r"^;?[ \t]*![ \t]*(?:include|merge|noop)(?!\S)"),
            (
                "an encoded value",
                r"^[^;#=\n]*=[ \t]*!(?:j|json|h|hex|base64|e|expr|paths?|none)[ \t]",
            ),
        ),
    ),
    "typed": BuiltIn(
        "Typed", (), (("a link", r"^[^;#=\n]*=[^;\n]*?\$\{[a-zA-Z.:][\w~.: -]*#[\w~.: -]+\}"),)
    ),
    "som": BuiltIn(
        "SOM",
        ("*.som", "ex.ini"),
        (("an escape", r"^[^;#=\n]*=[^\n]*?\^%\w+\^%"),),
    ),
    "scoped": BuiltIn(
        "Scoped",
        (),
        (
            ("a directive", r"^[ \t]*%(?:macro|include|warnings?)[ \t]"),
            ("a block of parameters", r"^[^\[=:#;{}\n]*\{(?:\s|#[^\n]*\n)*[^\s=#;{}]+[ \t]*="),
            ("a hash", r"^[ \t]*\w+[ \t]*=[ \t]*\{\s*\w+[ \t]*=>"),
            ("an empty block", r"^[^\[=:#;{}\n]*\{\s*\}[ \t]*$"),
        ),
        line_based=False,
    ),
    "classic": BuiltIn("Classic", ("setup.cfg", "tox.ini")),
    "isc": BuiltIn(
        "ISC",
        ("named.conf*", "dhcpd*.conf"),
        (
            (
                "a block of statements",
                r'^[^\[=#;{}\n]*\{(?:\s|(?:#|//)[^\n]*\n)*[^\s=#;{}/"\'][^=#;{}"\n]*[;{"]',
            ),
            ("a statement", r"\A(?:\s|(?:#|//)[^\n]*\n)*[a-z][\w-]* [^=:#;{}\n]+;[ \t]*$"),
        ),
        line_based=False,
    ),
}


def find(name: str) -> "type[Dialect]":
    """A built-in dialect, or one that an installed package registered."""
    if name in BUILT_IN:
        module = import_module(f".{name}", __name__)
        return cast("type[Dialect]", getattr(module, BUILT_IN[name].class_name))

    from importlib.metadata import entry_points

    from .._base.errors import suggest

    registered = entry_points(group=ENTRY_POINTS)
    if name not in registered.names:
        names = [*BUILT_IN, *sorted(registered.names)]
        raise ValueError(f"there is no dialect {name!r} ({', '.join(names)}){suggest(name, names)}")
    return cast("type[Dialect]", registered[name].load())
