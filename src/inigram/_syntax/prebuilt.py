"""Storing and loading the precompiled tables of the shipped grammars, which a wheel includes.

Compiling a grammar takes longer than a whole run of the command. A stored table is used only if its
grammar has not changed since.
"""

import json
import zlib

from . import lark_internals, shipped
from .grammar import NAMES, Grammar, compiling
from .patterns import can_splice
from .table import Reduction, Table


def table_of(grammar: Grammar) -> Table | None:
    """Return the stored table, or compile one. None if this release of Lark hides its table."""
    with compiling:
        return load(grammar) or lark_internals.describe(grammar.compile())


def serialize(grammar: Grammar) -> str | None:
    """Return the grammar's text and table as JSON, or None if the scanner cannot use the table."""
    table = lark_internals.describe(grammar.compile())
    if table is None or not all(map(can_splice, table.patterns.values())):
        return None
    return json.dumps([grammar.text(), table], separators=(",", ":"))


def file_name(grammar: Grammar) -> str:
    """Return the name of a grammar's table. Options that change the syntax add a checksum."""
    variant = f".{zlib.crc32(ascii(grammar.overrides).encode()):08x}" if grammar.overrides else ""
    return f"{grammar.origin}.{grammar.start}{variant}.json"


def load(grammar: Grammar) -> Table | None:
    """Return the grammar's stored table, or None if there is none or it is stale."""
    if grammar.origin not in NAMES:
        return None
    try:
        text, fields = json.loads(shipped.read_bytes(file_name(grammar)))
    except OSError:
        return None
    if text != grammar.text():
        return None
    table = Table(*fields)
    return table._replace(reductions=[Reduction(*row) for row in table.reductions])
