"""Perl's guess whether the { that starts a statement opens a hash or a block."""

import re

from .syntax import Node

# The rules whose text starts with that of their first child.
_STARTS_WITH_CHILD = frozenset(
    {
        "conditional",
        "logical",
        "comma",
        "assignment",
        "ternary",
        "range",
        "binary",
        "repeat",
        "arrow",
    }
)
_STRINGS = ("single_quoted", "double_quoted")
_word = re.compile(r"[A-Za-z0-9_]+").fullmatch
_separator = re.compile(r"\s*(,|=>)").match


def starts_with_bare_block(statement: Node, code: str) -> bool:
    """Whether Perl sees a block where the grammar has seen a hash."""
    first = statement
    while first.data in _STARTS_WITH_CHILD:
        first = first.children[0]
    return first.data == "hash" and not _reads_as_hash(first, code)


def _reads_as_hash(node: Node, code: str) -> bool:
    """Perl looks only for one word or string, and a comma or => right after it."""
    if not node.children:
        return True
    (inner,) = node.children
    if inner.data != "comma":
        return False
    key = inner.children[0]
    if key.data not in (*_STRINGS, "bareword", "number"):
        return False
    (token,) = key.children
    if key.data not in _STRINGS and not _word(token):
        return False
    separator = _separator(code, token.end_pos)
    if not separator:
        return False
    # A word in lower case might be a function. Perl exempts q, for the sake of q() and qq().
    may_be_function = token[0].islower() and token[0] != "q"
    return separator[1] == "=>" or not may_be_function
