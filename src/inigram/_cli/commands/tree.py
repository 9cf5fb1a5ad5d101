"""The command `tree`, which prints a file's parse tree."""

from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from lark import Token, Tree

from ..._base.json import spell_json
from ..._base.source import Source
from ..._base.values import Values
from ..._kit.reader import Reader
from ..._syntax.trees import tree_of
from ..guess_notes import noting_guess_on_error
from ..input_files import open_source

_POSITIONS = ("line", "column", "end_line", "end_column", "start_pos", "end_pos")


def run(arguments: Namespace) -> None:
    reader, source = open_source(arguments, arguments.file)
    with noting_guess_on_error(reader, source):
        reader.read(source, _parse_only)
    tree = tree_of(source, reader.dialect._syntax())
    if arguments.comments:
        _add_comments(tree, source, reader)
    if arguments.format == "json":
        print(spell_json(_as_json(tree), indent=2))
    else:
        print(*_as_lines(tree, ""), sep="\n")


def _add_comments(tree: Tree[Any], source: Source, reader: Reader) -> None:
    """Add the comments that the grammar ignores, each to the innermost rule around it."""
    from ..._kit.lexemes import is_comment, lexemes_of

    present = {token.start_pos for token in tree.scan_values(lambda v: isinstance(v, Token))}
    for lexeme in lexemes_of(source.text, reader.dialect):
        if is_comment(lexeme.terminal) and lexeme.start not in present:
            start, end = lexeme.start, lexeme.end
            place = source.span(start, end)
            positions = (start, place.line, place.column, place.end_line, place.end_column, end)
            _insert(tree, Token(lexeme.terminal, source.text[start:end], *positions))


def _insert(tree: Tree[Any], comment: Token) -> None:
    offset, index = comment.start_pos or 0, len(tree.children)
    while index > 0:
        child = tree.children[index - 1]
        where = _positions(getattr(child, "meta", child))
        if where["start_pos"] is not None and where["start_pos"] < offset:
            if isinstance(child, Tree) and offset < (where["end_pos"] or 0):
                _insert(child, comment)
                return
            break
        index -= 1
    tree.children.insert(index, comment)


def _parse_only(reader: Reader) -> Values:
    """Parse the file without giving it a meaning, so that only syntax errors are raised."""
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
