"""The base of the servers' dialects, which ties their reading and spelling to the kit."""

from dataclasses import dataclass
from typing import Any

from ..._base.errors import Remedy
from ..._base.forms import Memo, form_of
from ..._base.values import KeyPath, Values
from ..._kit.block_errors import never_closed, skip_statement, unclosed_quote
from ..._kit.format import Style
from ..._kit.reader import Reader
from ..._syntax.failure import Failure, describe_found
from .edit_rules import ServerEditRules
from .reading import ServerReading
from .server import Server
from .transformer import ServerStatements
from .writing import Speller, Spot


@dataclass(frozen=True, kw_only=True)
class ServerDialect(Server):
    transformer = ServerStatements
    top_section = None
    style = Style(assign=" ", terminator=";")
    comment = "#"
    comment_pattern = r"(?:#|//)[^\r\n]*|/\*[\s\S]*?\*/"
    repeats = True
    not_in_values = "quotes, the order of unlike statements, and comments"
    closers = ("RBRACE",)
    trailer = r"(?:\s*;(?:[ \t]*;)*)?(?P<line>[ \t]*(?:(?:#|//)[^\r\n]*|/\*[^\r\n]*?\*/[ \t]*)?)"
    case_blind = True
    quotes_count = True
    _edit_rules_class = ServerEditRules

    def read(self, reader: Reader) -> Values:
        return ServerReading(self, reader).run()

    def fold_name(self, path: KeyPath) -> str:
        """The servers read keywords and domains in any case. Other names are left as they are."""
        name: str = path[-1]
        if self._is_strict and path[-2:-1] == ("zone",):
            return name.lower()
        return name.lower() if not name.islower() and self._is_keyword(name) else name

    def explain(self, failure: Failure) -> tuple[str, int]:
        rest, offset = failure.rest, failure.offset
        if rest.startswith('"') and "STRING" in failure.expected:
            return unclosed_quote(failure)
        if rest.startswith("/*"):
            return 'the "*/" that closes this comment is missing', offset
        ended = offset >= len(failure.text)
        if ended and (unclosed := never_closed(failure)):
            return unclosed
        if rest.startswith("}") and not failure.unclosed:
            return 'this "}" closes nothing', offset
        if _lacks_semicolon(failure):
            start = max(0, offset - 1000)
            offset = start + len(failure.text[start:offset].rstrip())
            return 'the ";" that ends this statement is missing', offset
        if "LBRACE" in failure.expected and "WORD" not in failure.expected:
            return "a block in braces must follow this condition", offset
        return f"a word or a quoted string must stand here, not {describe_found(failure)}", offset

    def _remedy_for(self, failure: Failure) -> Remedy | None:
        is_in_open_block = failure.offset >= len(failure.text) and failure.unclosed
        return Remedy(";") if _lacks_semicolon(failure) and not is_in_open_block else None

    def resume(self, failure: Failure) -> tuple[int, Any]:
        endless = failure.rest.startswith(("/*", '"'))
        return len(failure.text) if endless else skip_statement(failure), None

    def spell_name(self, path: KeyPath) -> str:
        return self.respell_name(path, "")

    def spell_value(self, path: KeyPath, value: Any, like: str, style: Style) -> str:
        if value is None:
            raise self.cannot_hold(path, value)
        was_block = like.startswith("{") and path[-1] != "="  # A record type has braces too.
        if was_block and isinstance(value, dict) and not form_of(value):
            return Speller(self, style.step).block(self._spot(path, style), value)
        spot = self._spot(path, style)._replace(words=("",))
        memo = Memo("", "" if was_block else like, None)
        return Speller(self, style.step).rest(spot, value, memo)

    def spell_item(self, path: KeyPath, item: Any, like: str, style: Style) -> str:
        return Speller(self, style.step).word(self._spot(path, style), item, Memo("", like, None))

    def spell_entry(self, path: KeyPath, value: Any, depth: int, style: Style) -> str:
        speller = Speller(self, style.step)
        indent = style.indent if depth else ""
        outer = Spot(path[:depth], self._top().find(path[:depth]), indent)
        spot = outer._replace(expected=outer.expected.inside()) if depth else outer
        if isinstance(path[-1], int):
            return f"{indent}{speller.row(spot._replace(path=path), value)};\n"
        if depth:
            speller.require_inside(outer, str(path[depth]))
        for name in path[depth:]:
            spot = speller.enter(spot, name)
        return speller.join(speller.lines(spot, value), indent)

    def respell_name(self, path: KeyPath, like: str) -> str:
        expected = self._top().find(path[:-1])
        if expected.takes_statements and not expected.after(path[-1]).is_known:
            expected = expected.inside()
        elif expected.takes_list:
            expected = expected.to(
                [*expected.ways, *expected.inside().ways, *expected.after_block().ways]
            )
        spot = Spot(path, expected, "")
        return Speller(self, "").word(spot, path[-1], Memo("", like, None), is_last=False)

    def _spot(self, path: KeyPath, style: Style) -> Spot:
        names = [step for step in path if isinstance(step, str)]
        keyword = next((name.lower() for name in reversed(names) if self._is_keyword(name)), "")
        return Spot(path, self._top().find(path), style.indent, (), keyword)


def _lacks_semicolon(failure: Failure) -> bool:
    following = failure.text[failure.offset : failure.offset + 1]
    return "SEMICOLON" in failure.expected and (following in ("", "}") or following.isalnum())
