"""Support for a user's grammar that extends a shipped one with `%import`.

Lark adds a prefix to every name that is not imported explicitly. But a dialect's transformer, its
overrides and its other start rules all use the original names. `short_names` strips the prefixes
again, and `arrange` rewrites the grammar so that the overrides and start rules still resolve.
"""

import os
import re
from collections.abc import Callable
from typing import NamedTuple

from . import shipped
from .notation import Statement, defined_by, imports_of, statements_of, visible_in

_INNER_PREFIXES = re.compile(r"^(?:[a-z]\w*?__)+(?=\w)")


class Arrangement(NamedTuple):
    """A grammar's rewritten text, and the lines to append to each shipped grammar it imports."""

    text: str
    additions: dict[str, str]


class _Base(NamedTuple):
    """A shipped grammar that another builds on."""

    name: str
    names: set[str]
    is_direct: bool


def short_names(text: str, start: str) -> Callable[[str], str]:
    """Return a function that maps a symbol to its name in the grammar that defines it."""
    statements = statements_of(text)
    visible = visible_in(statements)
    imports = imports_of(statements)
    # The grammar that supplies the start rule is the one being extended. Any other is then a
    # library, whose names may match the transformer's methods by chance.
    extended = [found for found in imports if found.names & {"start", start}]
    prefixes = sorted({found.prefix for found in extended or imports}, key=len, reverse=True)

    def short(symbol: str) -> str:
        if symbol in visible:
            return symbol
        underscore = "_" if symbol.startswith("_") else ""
        for prefix in prefixes:
            if symbol.startswith(underscore + prefix):
                rest = symbol.removeprefix(underscore + prefix)
                return underscore + _INNER_PREFIXES.sub("", rest)
        return symbol

    return short


def arrange(text: str, file: str | None, start: str, overrides: str) -> Arrangement:
    """Place each override where its names are in scope, and import the start rule if needed."""
    statements = statements_of(text)
    bases = _bases(statements, file, set())
    if not bases:
        return Arrangement(text + overrides, {})
    changes = statements_of(overrides)
    new = [change for change in changes if change.directive not in ("%override", "%extend")]
    visible = visible_in(statements + new)
    own = _own_names(statements + new)
    additions: dict[str, str] = {}
    for change in changes:
        # Lark expands a terminal's parts before importing it. So the override of a part must go
        # into the part's own grammar, to affect the terminals that are built from it.
        home = next((base for base in bases if change.names <= base.names - own), None)
        if home and change not in new:
            additions[home.name] = additions.get(home.name, "") + change.text
            continue
        for name in sorted(change.names - visible):
            text += _import_line(name, bases, to_change=name in change.defined)
        text += change.text
        visible |= change.names
        own |= change.defined
    if start not in visible:
        text += _import_line(start, bases, to_change=False)
    return Arrangement(text, additions)


def _own_names(statements: list[Statement]) -> set[str]:
    """Return the names that may mean something else here than in a shipped grammar."""
    own = defined_by(statements)
    for found in imports_of(statements):
        if _shipped_name(found.module):
            own |= found.renamed
        else:
            own |= found.names
    return own


def _import_line(name: str, bases: list[_Base], to_change: bool) -> str:
    """Return the `%import` line for a name. If no base has it, return "" and let Lark report it."""
    for base in bases:
        # A direct import from an indirect base makes a copy, so changing it would have no effect.
        if to_change and not base.is_direct:
            continue
        if name in base.names:
            return f"%import grammar.{base.name} ({name})\n"
    return ""


def _bases(statements: list[Statement], file: str | None, seen: set[str]) -> list[_Base]:
    """Return the shipped grammars that are imported, directly or through the user's own files."""
    bases = []
    imports = imports_of(statements)
    with_start = [found for found in imports if "start" in found.names]
    # The grammar that supplies the start rule is searched for a name first.
    for module in dict.fromkeys(found.module for found in with_start + imports):
        if name := _shipped_name(module):
            names = visible_in(statements_of(shipped.read_grammar(name)))
            bases.append(_Base(name, names, is_direct=True))
        elif file and module.startswith("."):
            path = os.path.join(os.path.dirname(file), *module[1:].split(".")) + ".lark"
            bases += _bases_of_file(path, seen)
    return bases


def _bases_of_file(path: str, seen: set[str]) -> list[_Base]:
    if path in seen or not os.path.isfile(path):
        return []
    seen.add(path)
    with open(path, encoding="utf-8") as handle:
        statements = statements_of(handle.read())
    return [base._replace(is_direct=False) for base in _bases(statements, path, seen)]


def _shipped_name(module: str) -> str | None:
    package, _, name = module.partition(".")
    if package == "grammar" and name in shipped.NAMES:
        return name
    return None
