"""Building an untransformed parse tree, for tools."""

from typing import Any

from lark import Lark, Token, Tree

from .._base.source import Source
from .grammar import Grammar, compiling

_compiled: dict[Grammar, Lark] = {}


def tree_of(source: Source, grammar: Grammar) -> Tree[Any]:
    """Return the parse tree, with lines and columns. The text must be known to be valid."""
    with compiling:
        if grammar not in _compiled:
            _compiled[grammar] = grammar.compile(propagate_positions=True)
    tree: Tree[Any] = _compiled[grammar].parse(source.text)
    if "\r" in source.text:  # Lark counts only LF as a line end.
        for node in tree.iter_subtrees():
            if not node.meta.empty:
                _renumber(node.meta, source)
            for child in node.children:
                if isinstance(child, Token):
                    _renumber(child, source)
    return tree


def _renumber(item: Any, source: Source) -> None:
    _, item.line, item.column = source.place(item.start_pos)
    _, item.end_line, item.end_column = source.place(item.end_pos)
