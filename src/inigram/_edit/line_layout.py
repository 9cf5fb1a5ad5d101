"""The layout of the formats in which entries stand on lines below section headers."""

from .._kit.format import Style
from .._kit.fragments import statements_in
from .._kit.trace import beginning
from .layout import Layout
from .tree import LINE_ENDS, Node


class LineLayout(Layout):
    """An entry ends with its line, unless its value goes on in the lines below."""

    has_headers = True

    def has_directive(self, gap: str) -> bool:
        if not self.directives:
            return False
        return any(beginning(line.lstrip()) in self.directives for line in gap.splitlines())

    def ending_after_removal(self, node: Node, gap: str) -> str:
        return self.missing_ending(node, gap)

    def tail_to_keep(self, node: Node) -> str:
        return node.tail if node.tail.strip() else ""

    def tail_with_comment(self, tail: str, comment: str) -> str:
        return ""

    def runs_into(self, entry: str, following: str, eol: str) -> bool:
        if not entry.endswith(LINE_ENDS):  # What follows is on its line, and must stay there.
            return False
        joined = statements_in(entry + following, self.dialect)
        apart = statements_in(entry + eol + following, self.dialect)
        return _count(joined) != _count(apart)

    def _with_terminator_of(self, model: Node, style: Style) -> Style:
        return style


def _count(statements: list[object]) -> int:
    """Count statements, without the line ends and blanks that some grammars keep."""
    return sum(not (isinstance(each, str) and each.isspace()) for each in statements)
