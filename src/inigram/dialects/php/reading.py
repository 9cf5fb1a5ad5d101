"""What php.ini's statements read as: as they are written, or as parse_ini_file has them."""

from __future__ import annotations

import operator
import re
from typing import TYPE_CHECKING, Any

from ..._base.errors import quote
from ..._base.source import unify_line_ends
from ..._base.values import Repeats
from ..._kit.reader import Reader
from ..._kit.sections import Reading
from ..._kit.statements import Flag, Setting
from ..._kit.trace import Extent
from .options import REPEATING
from .transformer import Element, Expression, tokens_of

if TYPE_CHECKING:
    from lark import Token

_LEVELS = """ERROR WARNING PARSE NOTICE CORE_ERROR CORE_WARNING COMPILE_ERROR COMPILE_WARNING
    USER_ERROR USER_WARNING USER_NOTICE STRICT RECOVERABLE_ERROR DEPRECATED USER_DEPRECATED"""
_CONSTANTS = {f"E_{name}": 2**bit for bit, name in enumerate(_LEVELS.split())}
_CONSTANTS["E_ALL"] = sum(_CONSTANTS.values()) - _CONSTANTS["E_STRICT"]
KEYWORDS = dict.fromkeys(("true", "on", "yes"), "1")
KEYWORDS |= dict.fromkeys(("false", "off", "no", "none", "null"), "")
_OPERATORS = {"&": operator.and_, "|": operator.or_, "^": operator.xor}
_looks_like_constant = re.compile("[A-Z][A-Z0-9_]*").fullmatch


class PHPReading(Reading):
    def __init__(self, reader: Reader) -> None:
        super().__init__(reader)
        self.is_text_plain = False  # Any key may replace an array, which `value` must see.
        if self.dialect.evaluate:
            self.plain_statements = None

    def section_name(self, token: str) -> str:
        name = _unquoted(token)
        section = self.find(name) if self.dialect.evaluate else None
        if section and section.keys and section is not self.top:
            self.warn_of_loss(name)  # Unlike PHP's own start-up, parse_ini_file begins anew.
            self.clear(section)
        return name

    def value(self, name: str, setting: Setting) -> Any:
        if self.is_array(name):
            self.warn_of_loss(name)
        return self.dialect.decode_value(self.text_of(setting.value))

    def flag(self, flag: Flag) -> None:
        if self.dialect.evaluate:  # PHP passes over a key alone.
            return
        if self.is_array(flag.name):
            self.warn_of_loss(flag.name)
        super().flag(flag)

    def entry(self, element: Any) -> bool:
        if not isinstance(element, Element):
            return False
        name, offset = str(element.name), element.offset
        if name in self.section.keys and not self.is_array(name):
            self.warn_of_loss(name)
        written = offset.lstrip(" ")[1:-1].lstrip(" \t")
        key = _unquoted(written)
        if self.dialect.evaluate and key == written:
            key = self.constant(key)
        names: list[Any] = [element.name, offset]
        if not key and self.reader.tracing:
            end = self.reader.offset(offset) + len(offset)
            names = [Extent(self.reader.offset(element.name), end)]
        value = self.dialect.decode_value(self.text_of(element.value))
        self.assign_item(name, key or None, value, names, tokens_of(element.value))
        return True

    def start_list(self, name: str, values: list[Any]) -> list[Any]:
        """A plain list would be written back as an array, which PHP reads otherwise."""
        return values if name in REPEATING else Repeats(values)

    def warn_of_loss(self, name: str) -> None:
        message = f"{quote(name)} starts anew here, which drops what it held"
        self.reader.warn(message, code="dropped")

    def text_of(self, value: Any) -> str:
        if not isinstance(value, Expression):
            if not value or value == "''":
                return ""
            if not self.dialect.evaluate:
                return str(value)
            return KEYWORDS.get(value.lower(), self.constant(value))
        if value.rule == "text":
            return unify_line_ends(self.join(value.children))
        if not self.dialect.evaluate:
            return unify_line_ends("".join(tokens_of(value)))
        return self.compute(value)

    def join(self, tokens: list[Token]) -> str:
        """Return the text of pieces that stand side by side."""
        pieces: list[str] = []
        fallbacks: list[tuple[str, int]] = []  # Of each open one: its variable and its first piece.
        for token in tokens:
            kind = kind_of(token)
            if kind == "VARIABLE":
                self.reader.link("variable", _variable_name(token), None, token)
            elif kind == "VARIABLE_START":
                self.reader.link("variable", _variable_name(token), None, token)
                fallbacks.append((_variable_name(token), len(pieces)))
            is_as_written = fallbacks and not self.dialect.evaluate
            pieces.append(token if is_as_written else self.piece(token))
            if kind == "VARIABLE_END":
                name, first = fallbacks.pop()
                if self.dialect.evaluate and (value := self.variable(name)) is not None:
                    pieces[first:] = [value]
        return "".join(pieces)

    def piece(self, token: Token) -> str:
        kind = kind_of(token)
        if kind in ("OPENING_QUOTE", "CLOSING_QUOTE", "VARIABLE_START", "VARIABLE_END"):
            return ""
        if kind == "ESCAPE":
            return token[1]
        if kind == "RAW":
            return token[1:-1]
        if kind in ("WORD", "FALLBACK_TEXT") and self.dialect.evaluate:
            return self.constant(token)
        if kind == "VARIABLE" and self.dialect.evaluate:
            return self.variable(_variable_name(token)) or ""
        return token

    def variable(self, name: str) -> str | None:
        given = self.dialect.variables
        if given is None:
            return self.reader.host.variable(name)
        return _as_php_text(given[name]) if name in given else None

    def constant(self, word: str) -> str:
        return _as_php_text((self.dialect.constants or {}).get(word, _CONSTANTS.get(word, word)))

    def compute(self, expression: Expression) -> str:
        first, *rest = expression.children
        if expression.rule == "group":
            return self.text_of(rest[0])
        if expression.rule == "negation":
            number = self.number(rest[0])
            if first.startswith("~"):
                return str(~number)
            return "0" if number else "1"
        number = self.number(first)
        for sign, operand in zip(rest[::2], rest[1::2], strict=True):
            number = _OPERATORS[sign[0]](number, self.number(operand))
        return str(number)

    def number(self, operand: Any) -> int:
        """Return an operand's number. Other text counts as 0, but PHP may know it as a constant."""
        text = self.text_of(operand)
        name = text.strip()
        if _looks_like_constant(name):
            for token in tokens_of(operand):
                if token == name and kind_of(token) in ("WORD", "FALLBACK_TEXT"):
                    advice = "give its value in the option constants"
                    message = f"the constant {quote(name)} is unknown, so it counts as 0; {advice}"
                    self.reader.warn(message, token, code="unknown-constant")
        return _to_int(text)


def kind_of(token: Token) -> str:
    return getattr(token, "type", "WORD")  # A gap is like a word that is no constant.


def _variable_name(token: str) -> str:
    """Return the name in `${NAME}` or `${NAME:-`."""
    return token.removeprefix("${").removesuffix("}").removesuffix(":-").strip(" ")


def _unquoted(name: str) -> str:
    return name[1:-1] if name.startswith(('"', "'")) else str(name)


def _as_php_text(value: object) -> str:
    if isinstance(value, bool) or value is None:
        return "1" if value else ""
    return str(value)


def _to_int(text: str) -> int:
    """As C's atoi, which stops at 64 bits and then keeps 32 of them."""
    found = re.match(r"\s*([+-]?)0*([0-9]{0,20})", text, re.ASCII)
    number = int(found[1] + found[2]) if found and found[2] else 0
    number = max(-(2**63), min(2**63 - 1, number))
    return (number + 2**31) % 2**32 - 2**31
