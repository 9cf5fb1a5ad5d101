"""The commands `tree` and `grammar`."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from lark import Token, Tree

from .._base.json import spell_json
from .._base.values import Values
from .._kit.reader import Reader
from .._syntax.grammar import NAMES, Grammar
from .._syntax.trees import tree_of
from .commands import blaming_guess, open_source
from .settings import make_dialect

_POSITIONS = ("line", "column", "end_line", "end_column", "start_pos", "end_pos")


def run_grammar(arguments: Namespace) -> None:
    name = arguments.dialect
    grammar = Grammar(name) if name in NAMES else make_dialect(name, [])._syntax()
    sys.stdout.write(grammar.text())


def run_tree(arguments: Namespace) -> None:
    reader, source = open_source(arguments, arguments.file)
    with blaming_guess(reader, source):
        reader.read(source, _parse_only)
    tree = tree_of(source, reader.dialect._syntax())
    if arguments.format == "json":
        print(spell_json(_as_json(tree), indent=2))
    else:
        print(*_as_lines(tree, ""), sep="\n")


def _parse_only(reader: Reader) -> Values:
    """Only syntax errors matter for a tree, but they should be in the dialect's words."""
    for _ in reader.statements():
        pass
    return {}


def _as_json(node: Tree[Any] | Token | None) -> dict[str, Any] | None:
    if node is None:
        return None
    if isinstance(node, Token):
        return {"terminal": node.type, "text": str(node), **_positions(node)}
    children = [_as_json(child) for child in node.children]
    return {"rule": str(node.data), **_positions(node.meta), "children": children}


def _as_lines(node: Tree[Any] | Token, indent: str) -> Iterator[str]:
    if isinstance(node, Token):
        yield f"{indent}{node.type}{_span(node)} {spell_json(str(node))}"
        return
    yield f"{indent}{node.data}{_span(node.meta)}"
    for child in node.children:
        if child is not None:
            yield from _as_lines(child, indent + "  ")


def _span(item: object) -> str:
    positions = _positions(item)
    if not positions["line"]:
        return ""
    return " {line}:{column}-{end_line}:{end_column}".format_map(positions)


def _positions(item: object) -> dict[str, int | None]:
    return {name: getattr(item, name, None) for name in _POSITIONS}
