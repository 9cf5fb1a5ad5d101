"""Files of shell assignments, such as those in /etc/default. Nothing in them is ever run."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ..._base.separators import Separator
from ..._base.source import next_line
from ..._base.values import KeyPath
from ..._kit.format import Style
from ..._kit.fragments import statements_in
from ..._kit.owned import OwnedDialect
from ..._syntax.failure import Failure
from ..programs import file_names_of
from .effects import is_name
from .reading import ShellReading
from .transformer import Node, ShellRules
from .words import Expansion, parts_of, text_of
from .writing import MaskedList, array_with, array_without, joined, quoted


@dataclass(frozen=True, kw_only=True)
class Shell(OwnedDialect):
    """Files of shell assignments: /etc/default/*, /etc/sysconfig/* and os-release."""

    name = "shell"
    grammar = "shell"
    file_names = file_names_of(name)
    statement_rules = ShellRules
    reading = ShellReading
    has_sections = False
    repeated_keys = "last"
    quotes_count = True
    byte_order_marks = ()
    style = Style(assign="=")
    comment = "#"
    not_in_values = "commands and comments"
    faults = (
        (r"\r", "the shell takes a carriage return for text; save the file with LF line ends"),
        ("<<", 'this here-document has no end, or more than words and "|" follow its tag'),
        (r"\$?['`]", "this quote is never closed, or holds a carriage return"),
        ("QUOTED_TEXT", "a double quote is never closed, or holds an unfinished expansion"),
        ("CLOSE_PARAMETER", 'the "}" that closes a "${" is missing'),
        (r"\\(?![\s\S])", "the file ends in a backslash"),
        (r"(?![\s\S])", 'this command never ends; a "fi", "done", "}" or ")" may be missing'),
        ("", "the shell does not allow this here; if it is part of a value, put that in quotes"),
    )

    def explain(self, failure: Failure) -> tuple[str, int]:
        message, offset = super().explain(failure)
        if offset == len(failure.text) and failure.pending:
            offset = min(token.start_pos or 0 for token in failure.pending)
        return message, offset

    def resume(self, failure: Failure) -> tuple[int, Any]:
        if failure.text.startswith(("<<", "\r"), failure.offset):  # All else would follow from it.
            return len(failure.text), None
        return next_line(failure.text, failure.offset), None

    def decode_value(self, value: Any) -> str:
        return text_of(value) if value else ""

    def spell_name(self, path: KeyPath) -> str:
        if len(path) > 1 and not is_name(str(path[-1])):
            what = 'a name that has more than letters, digits and "_", or starts with a digit'
            raise self.cannot_hold(path, path[-1], what)
        return str(path[-1])

    def spell_value(self, path: KeyPath, value: Any, like: str, style: Style) -> str:
        text = super().spell_value(path, value, like, style)
        self._refuse_carriage_return(path, text)
        return quoted(text, like)

    def spell_with_item(self, path: KeyPath, like: str, item: str, separator: Separator) -> str:
        self._refuse_carriage_return(path, item + separator.text)
        value = self._parse(like)
        if value.type == "array":
            return array_with(value, item)
        return self._spell_parts(path, MaskedList(value, separator, item).with_item(), like)

    def spell_without_item(self, path: KeyPath, like: str, item: str, separator: Separator) -> str:
        value = self._parse(like)
        if value.type == "array":
            return array_without(value, item)
        return self._spell_parts(path, MaskedList(value, separator, item).without_item(), like)

    def _refuse_carriage_return(self, path: KeyPath, text: str) -> None:
        if "\r" in text:
            raise self.cannot_hold(path, text, "a carriage return")

    def _spell_parts(self, path: KeyPath, parts: list[str | Expansion] | None, like: str) -> str:
        if parts is None:
            return like
        text = joined(parts, like) or '""'
        if _expansions(parts_of(self._parse(text))) != _expansions(parts):
            raise self.cannot_hold(path, text, 'this list without changing what its "~" means')
        return text

    def _parse(self, written: str) -> Node:
        """Return the tree of a value's text."""
        for line in statements_in(f"_={written}", self):
            if isinstance(line, Node):
                return line.nodes()[0].nodes()[0].nodes()[0].nodes()[0]
        raise self.cannot_hold((), written, "this list")


def _expansions(parts: Iterable[str | Expansion]) -> list[str]:
    return [part.text for part in parts if isinstance(part, Expansion)]
