"""Lark's compiled grammar as plain data, which is all that the scanner is made from."""

from typing import NamedTuple

END = "$END"


def is_terminal(symbol: str) -> bool:
    if "{" in symbol:  # A template, whatever its arguments are.
        return False
    # Only the end of a name tells, since an import's prefix may be in small letters.
    return symbol.rstrip("_0123456789")[-1:].isupper()


class Reduction(NamedTuple):
    origin: str
    callback: str
    size: int
    children: list[int | None]  # Which symbols the callback gets; None is a placeholder.
    collapses: bool  # A ?rule, which a single child replaces.


class Table(NamedTuple):
    patterns: dict[str, str]
    ignored: list[str]
    kept: list[str]  # Symbols that some rule keeps in the tree.
    lexers: list[list[str]]  # For each state, its terminals in the order that Lark tries them.
    keywords: list[dict[str, list[str]]]  # Literals that Lark picks out of a pattern's matches.
    actions: list[dict[str, int]]  # The state to go to, or ~index of the reduction.
    symbols: list[str]  # For each state, the symbol that leads to it.
    reductions: list[Reduction]
    initial: int
    between: int | None  # The state between two statements, if `start` repeats statements.
