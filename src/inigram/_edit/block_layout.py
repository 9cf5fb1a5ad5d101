"""The layout of the formats in which entries nest in brackets, and line ends mean nothing."""

import re

from .._kit.format import Style
from .layout import Layout
from .tree import LINE_ENDS, Node


class BlockLayout(Layout):
    """An entry ends with its terminator or its closing bracket, and may share its line."""

    has_headers = False

    def has_directive(self, gap: str) -> bool:
        if not self.directives:
            return False
        without_comments = re.sub(self.dialect.comment_pattern, "", gap)
        return bool(without_comments.strip(" \t\r\n;,}]"))

    def ending_after_removal(self, node: Node, gap: str) -> str:
        return ""

    def tail_to_keep(self, node: Node) -> str:
        return ""  # It holds the terminator, which the new form may not have.

    def tail_with_comment(self, tail: str, comment: str) -> str:
        if not tail.endswith(LINE_ENDS) or self.comments_in(tail):
            return ""
        eol = tail[len(tail.rstrip("\r\n")) :]
        return f"{tail.rstrip()} {comment}{eol}"

    def runs_into(self, entry: str, following: str, eol: str) -> bool:
        return False

    def _with_terminator_of(self, model: Node, style: Style) -> Style:
        terminator = model.tail.lstrip()[:1]
        return style._replace(terminator=terminator) if terminator in (";", ",") else style
