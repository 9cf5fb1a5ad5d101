"""Lark's compiled grammar as plain data, from which the scanner and the tokenizer are built."""

from typing import NamedTuple

END = "$END"


def is_terminal(symbol: str) -> bool:
    if "{" in symbol:  # A template is a rule, whatever its arguments are.
        return False
    # Only the end of the name is tested, since an import's prefix may be in lower case.
    return symbol.rstrip("_0123456789")[-1:].isupper()


class Reduction(NamedTuple):
    """One alternative of a rule: how many symbols it pops, and what its callback receives."""

    origin: str
    callback: str
    size: int
    children: list[int | None]  # These index the popped symbols. None is a placeholder.
    collapses: bool  # This is true for a ?rule, which is replaced by its child if it has only one.


class Table(NamedTuple):
    """A grammar's terminals, and the lexer and LALR actions of each parser state."""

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
