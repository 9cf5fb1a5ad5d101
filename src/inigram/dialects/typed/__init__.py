"""The typed-element INI."""

from dataclasses import dataclass
from functools import cached_property

from ..._syntax.failure import Failure
from ..._syntax.runs import PlainStatements
from .elements import infer_one
from .reading import TypedReading
from .transformer import TypedRules, unescape
from .writing import TypedWriting


@dataclass(frozen=True, kw_only=True)
class Typed(TypedWriting):
    """The INI whose elements have types.

    infer: elements get their types; off, all are strings.
    any_names: names may hold any character that the syntax can carry.
    """

    name = "typed"
    grammar = "typed"
    statement_rules = TypedRules
    reading = TypedReading
    top_section = None
    repeated_sections = "error"
    leading_zero_is_octal = True

    @cached_property
    def plain_statements(self) -> PlainStatements:
        return PlainStatements(
            key="OPTION_IDENTIFIER",
            section="SECTION_IDENTIFIER",
            setting="option",
            decode_name=unescape,
            decode_text=infer_one if self.infer else None,
        )

    def explain(self, failure: Failure) -> tuple[str, int]:
        expected, line = failure.expected, failure.line.lstrip(" \t")
        if link := next((t for t in failure.pending if t.type == "LINK_START"), None):
            message = 'a link is written "${section#option}"; for a plain "${", write "\\${"'
            if failure.pending[-1].type == "LINK_OPTION":
                message = 'the "}" that closes this link is missing'
            return message, link.start_pos or 0
        if failure.rest == "\\":
            message = 'a backslash needs a character after it; for a backslash, write "\\\\"'
        elif "SECTION_NAME" in expected:
            message = 'the section has no name; write "[name]"'
        elif "RSQB" in expected:
            message = 'the "]" that closes the section\'s name is missing'
        elif line.startswith("["):
            message = 'only a comment may follow a section\'s "]"; start it with ";"'
        elif "EQUAL" in expected:
            message = 'this line has no "="; write "name = value", or start a comment with ";"'
        elif failure.rest.startswith("="):
            message = 'the option has no name before its "="'
        else:
            return super().explain(failure)
        return message, failure.offset
