"""A grammar that is built on another by `%import`.

Lark hides the names that are not imported, behind a prefix. But a dialect's transformer, its
options and its other start rules were all written for those names.
"""

import os
import re
from collections.abc import Callable
from typing import NamedTuple

from . import shipped
from .notation import Statement, defined_by, imports_of, statements_of, visible_in

_INNER_PREFIXES = re.compile(r"^(?:[a-z]\w*?__)+(?=\w)")


class Arrangement(NamedTuple):
    text: str
    additions: dict[str, str]  # Lines for the end of shipped grammars, when they are imported.


class _Base(NamedTuple):
    """A shipped grammar that another builds on."""

    name: str
    names: set[str]
    is_direct: bool


def short_names(text: str, start: str) -> Callable[[str], str]:
    """What gives a symbol the name that it has in the grammar that defines it."""
    statements = statements_of(text)
    visible = visible_in(statements)
    imports = imports_of(statements)
    # A grammar that lends its start rule is the one being extended. Any other is then a
    # library, whose names may match the transformer's methods by mere chance.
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
    """Put the overrides where their names are known, and import the start rule."""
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
        # Lark builds a terminal from its parts before it is imported. So only within its own
        # grammar does the override of a part reach the terminals that are made of it.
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
    """The names that may mean something else here than in a shipped grammar."""
    own = defined_by(statements)
    for found in imports_of(statements):
        if _shipped_name(found.module):
            own |= found.renamed
        else:
            own |= found.names
    return own


def _import_line(name: str, bases: list[_Base], to_change: bool) -> str:
    """Nothing, if no base has the name. Lark will then say that it is unknown."""
    for base in bases:
        # Importing past the grammar in between makes a copy, which it is no use to change.
        if to_change and not base.is_direct:
            continue
        if name in base.names:
            return f"%import grammar.{base.name} ({name})\n"
    return ""


def _bases(statements: list[Statement], file: str | None, seen: set[str]) -> list[_Base]:
    bases = []
    imports = imports_of(statements)
    lenders = [found for found in imports if "start" in found.names]
    # The grammar that lends the start rule has the first claim on a name.
    for module in dict.fromkeys(found.module for found in lenders + imports):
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
