"""The dialect of ISC's servers, and its syntax errors."""

from dataclasses import dataclass
from typing import Any

from ..._base.values import KeyPath, Values
from ..._kit.blocks import never_closed, skip_statement, unclosed_quote
from ..._kit.dialect import Dialect, Style
from ..._kit.reader import Reader
from ..._syntax.failure import Failure, describe_found
from .reading import Reading
from .transformer import ISCStatements
from .vocabulary import keyword
from .writing import Speller, needs_statements, word


@dataclass(frozen=True, kw_only=True)
class ISC(Dialect):
    """BIND's named.conf and ISC's dhcpd.conf. See docs/isc.md."""

    name = "isc"
    grammar = "isc"
    transformer = ISCStatements
    style = Style(assign=" ", terminator=";")
    comment = "#"
    repeats = True
    not_in_values = "quotes, the order of unlike statements, and comments"
    closers = ("RBRACE",)
    trailer = r"(?:\s*;)?(?P<line>[ \t]*(?:(?:#|//)[^\r\n]*|/\*[^\r\n]*?\*/[ \t]*)?)"

    @property
    def top_section(self) -> None:
        return None

    def read(self, reader: Reader) -> Values:
        return Reading(reader).run()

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

    def spell_name(self, path: KeyPath) -> str:
        return word(path[-1], keyword(path[:-1]))

    def spell_value(self, path: KeyPath, value: Any, like: str, style: Style) -> str:
        words = tuple(step for step in path if isinstance(step, str))
        words = words[-2:] if words[-2:-1] == ("option",) else words[-1:]
        if needs_statements(words, value, like) and not isinstance(path[-1], int):
            raise self.cannot_hold(path, value, "this in one statement")
        return Speller(self, path, style).value(words, value, like, style.indent)

    def spell_entry(self, path: KeyPath, value: Any, depth: int, style: Style) -> str:
        speller = Speller(self, path, style)
        if isinstance(path[-1], int):
            return f"{style.indent}{speller.item(value, style.indent)};\n"
        return speller.statements(path[depth:], value, style.indent * bool(depth))

    def resume(self, failure: Failure) -> tuple[int, Any]:
        endless = failure.rest.startswith(("/*", '"'))
        return len(failure.text) if endless else skip_statement(failure), None
