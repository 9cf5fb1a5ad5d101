"""A grammar's table, for the tools that drive it themselves."""

from . import internals, prebuilt
from .grammar import Grammar, compiling
from .table import Table


def table_of(grammar: Grammar) -> Table | None:
    """None with a release of Lark whose table cannot be had."""
    with compiling:
        return prebuilt.load(grammar) or internals.describe(grammar.compile())
