"""Writes trees/DIALECT.json. A tree is what plain Lark makes of a case with the grammar."""

import json
from functools import cache
from typing import Any

import lark
import run


@cache
def parser_for(dialect: str) -> lark.Lark:
    return lark.Lark.open(str(run.CASES.parents[1] / "grammar" / f"{dialect}.lark"), parser="lalr")


def tree_of(case: run.Case) -> Any:
    """None if the grammar refuses the case."""
    try:
        return outline_of(parser_for(case.dialect).parse(run.text_of(case)))
    except lark.UnexpectedInput:
        return None


def outline_of(node: Any) -> Any:
    if isinstance(node, lark.Tree):
        return [str(node.data), *map(outline_of, node.children)]
    return None if node is None else f"{node.type} {node}"


if __name__ == "__main__":
    lines: dict[str, list[str]] = {}
    for case in run.find_cases():
        if tree := tree_of(case):
            lines.setdefault(case.dialect, []).append(f'"{case.file.stem}": {json.dumps(tree)}')
    for dialect, entries in lines.items():
        (run.TREES / f"{dialect}.json").write_text("{\n" + ",\n".join(entries) + "\n}\n")
