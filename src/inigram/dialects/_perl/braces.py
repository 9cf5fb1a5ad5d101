"""Detecting whether Perl would read a `{` at the start of a statement as a hash or a block."""

import re
from collections.abc import Sequence

from lark import Token

from .context import unsupported
from .syntax import Node
from .walker import Walker, start_of

# The text of these rules starts with that of their first child.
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
_GAP = r"(?:\s|#[^\r\n]*[\r\n])*"
_empty_first_statement = re.compile(rf"{_GAP}(?:\({_GAP})?\{{{_GAP};").match
starts_with_pair = re.compile(rf"""{_GAP}(?:\w+|'[^'\\]*'|"[^"\\]*")\s*=>""").match


def refuse_bare_blocks(perl: Walker, statements: Sequence[Node]) -> None:
    """Raise if a statement starts with a bare block, where its author probably meant a hash."""
    for statement in statements:
        if _starts_with_bare_block(statement, perl.code):
            raise perl.locate(unsupported("a bare block (for a hash, write +{...})"), statement)


def refuse_bare_blocks_in_call(perl: Walker, name: Token, block: Node) -> None:
    """Refuse bare blocks in a function's block. A `{` right at its start is always a hash."""
    if _empty_first_statement(perl.code, start_of(name) + len(name)):
        refuse_bare_blocks(perl, block.children)
    else:
        refuse_bare_blocks(perl, block.children[1:])


def _starts_with_bare_block(statement: Node, code: str) -> bool:
    """Return whether Perl sees a block where the grammar parsed a hash."""
    first = statement
    while first.data in _STARTS_WITH_CHILD:
        first = first.children[0]
    return first.data == "hash" and not _reads_as_hash(first, code)


def _reads_as_hash(node: Node, code: str) -> bool:
    """Return whether Perl sees a hash: empty braces, or a word or string before `,` or `=>`."""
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
