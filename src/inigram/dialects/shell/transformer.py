"""The tree of a line of shell. It keeps every token, so that any part can be given as written."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..._kit.statements import Rules


@dataclass(slots=True)
class Node:
    """One rule of the grammar, with its tokens and inner nodes. `str` gives its text."""

    type: str  # The rule's name. A token has its terminal's name in the same attribute.
    children: list[Any]
    start_pos: int
    end_pos: int

    def __str__(self) -> str:
        return "".join([str(child) for child in self.children])

    def nodes(self) -> list["Node"]:
        """Return the children that are not tokens."""
        return [child for child in self.children if isinstance(child, Node)]


def _node(rule: str) -> Callable[[Any, list[Any]], Node]:
    def build(self: Any, children: list[Any]) -> Node:
        present = [child for child in children if child is not None]
        return Node(rule, present, present[0].start_pos, present[-1].end_pos)

    return build


class ShellRules(Rules):
    idle = ("COMMENT", "BLANKS", "NEWLINE")

    line = _node("line")
    chain = _node("chain")
    simple = _node("simple")
    compound = _node("compound")
    function = _node("function")
    assignment = _node("assignment")
    value = _node("value")
    array = _node("array")
    word = _node("word")
    double_quoted = _node("double_quoted")
    expansion = _node("expansion")
    quoted_expansion = _node("quoted_expansion")
