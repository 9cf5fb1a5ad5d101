"""BIND's named.conf and ISC's dhcpd.conf."""

from dataclasses import dataclass
from typing import Any

from ..._base.values import Values
from ..._kit.blocks import never_closed, skip_statement, unclosed_quote
from ..._kit.format import Style
from ..._kit.reader import Reader
from ..._syntax.failure import Failure, describe_found
from .reading import ISCReading
from .transformer import ISCStatements
from .writing import Writing


@dataclass(frozen=True, kw_only=True)
class ISC(Writing):
    """BIND's named.conf and ISC's dhcpd.conf. It has no options."""

    name = "isc"
    grammar = "isc"
    transformer = ISCStatements
    file_names = ("named.conf*", "dhcpd*.conf")
    top_section = None
    style = Style(assign=" ", terminator=";")
    comment = "#"
    comment_pattern = r"(?:#|//)[^\r\n]*|/\*[\s\S]*?\*/"
    repeats = True
    not_in_values = "quotes, the order of unlike statements, and comments"
    closers = ("RBRACE",)
    trailer = r"(?:\s*;)?(?P<line>[ \t]*(?:(?:#|//)[^\r\n]*|/\*[^\r\n]*?\*/[ \t]*)?)"

    def read(self, reader: Reader) -> Values:
        return ISCReading(reader).run()

    def explain(self, failure: Failure) -> tuple[str, int]:
        rest, offset = failure.rest, failure.offset
        if rest.startswith('"'):
            return unclosed_quote(failure)
        if rest.startswith("/*"):
            return 'the "*/" that closes this comment is missing', offset
        ended = offset >= len(failure.text)
        if ended and (unclosed := never_closed(failure)):
            return unclosed
        if rest.startswith("}") and not failure.unclosed:
            return 'this "}" closes nothing', offset
        if "SEMICOLON" in failure.expected and (ended or rest[:1] == "}" or rest[:1].isalpha()):
            start = max(0, offset - 1000)
            offset = start + len(failure.text[start:offset].rstrip())
            return 'the ";" that ends this statement is missing', offset
        if "LBRACE" in failure.expected and "WORD" not in failure.expected:
            return "a block in braces must follow this condition", offset
        return f"a word or a quoted string must stand here, not {describe_found(failure)}", offset

    def resume(self, failure: Failure) -> tuple[int, Any]:
        endless = failure.rest.startswith(("/*", '"'))
        return len(failure.text) if endless else skip_statement(failure), None
