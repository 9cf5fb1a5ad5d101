"""Files of shell assignments, such as those in /etc/default. Nothing in them is ever run."""

from dataclasses import dataclass
from typing import Any

from ..._base.source import next_line
from ..._base.values import KeyPath
from ..._kit.format import Style
from ..._kit.owned import OwnedDialect
from ..._syntax.failure import Failure
from ..._syntax.runs import PlainStatements
from ..programs import file_names_of
from .edit_rules import ShellEditRules, refuse_carriage_return
from .effects import is_name
from .reading import ShellReading
from .transformer import ShellRules
from .words import text_of
from .writing import quoted


@dataclass(frozen=True, kw_only=True)
class Shell(OwnedDialect):
    """Files of shell assignments: /etc/default/*, /etc/sysconfig/* and os-release."""

    name = "shell"
    grammar = "shell"
    file_names = file_names_of(name)
    statement_rules = ShellRules
    plain_statements = PlainStatements(
        texts=("TEXT", "QUOTED_TEXT", "VARIABLE"),
        marks=("EQUALS",),
        quotes=("QUOTE",),
        setting="line",
    )
    reading = ShellReading
    has_sections = False
    repeated_keys = "last"
    quotes_count = True
    byte_order_marks = ()
    style = Style(assign="=")
    comment = "#"
    not_in_values = "commands and comments"
    _edit_rules_class = ShellEditRules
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
        refuse_carriage_return(self, path, text)
        return quoted(text, like)
