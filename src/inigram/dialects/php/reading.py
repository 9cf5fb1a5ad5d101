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
_CONSTANTS = {f"E_{name}": 2**bit for bit, name in enumerate(_LEVELS.split())} | {"E_ALL": 32767}
_KEYWORDS = dict.fromkeys(("true", "on", "yes"), "1")
_KEYWORDS |= dict.fromkeys(("false", "off", "no", "none", "null"), "")
_OPERATORS = {"&": operator.and_, "|": operator.or_, "^": operator.xor}


class PHPReading(Reading):
    def __init__(self, reader: Reader) -> None:
        super().__init__(reader)
        self.is_text_plain = self.is_text_plain and not self.dialect.evaluate

    def section_name(self, token: str) -> str:
        name = _unquoted(token)
        section = self.find(name)
        if self.dialect.evaluate and section and section.keys and section is not self.top:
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
        self.is_text_plain = False  # From now on, a key may replace an array.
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
            return _KEYWORDS.get(value.lower(), self.constant(value))
        if value.rule == "text":
            return unify_line_ends("".join(map(self.piece, value.children)))
        if not self.dialect.evaluate:
            return unify_line_ends("".join(tokens_of(value)))
        return self.compute(value)

    def piece(self, token: Token) -> str:
        kind = getattr(token, "type", "WORD")  # A gap is like a word that is no constant.
        if kind in ("OPENING_QUOTE", "CLOSING_QUOTE"):
            return ""
        if kind == "ESCAPE":
            return token[1]
        if kind == "RAW":
            return token[1:-1]
        if kind == "WORD" and self.dialect.evaluate:
            return self.constant(token)
        if kind == "VARIABLE":
            self.reader.link("variable", token[2:-1].strip(" "), None, token)
        if kind == "VARIABLE" and self.dialect.evaluate:
            given, name = self.dialect.variables, token[2:-1].strip(" ")
            if given is None:
                return self.reader.host.variable(name) or ""
            return _as_php_text(given.get(name, ""))
        return token

    def constant(self, word: str) -> str:
        return _as_php_text((self.dialect.constants or {}).get(word, _CONSTANTS.get(word, word)))

    def compute(self, expression: Expression) -> str:
        first, *rest = expression.children
        if expression.rule == "group":
            return self.text_of(rest[0])
        if expression.rule == "negation":
            number = _to_int(self.text_of(rest[0]))
            if first.startswith("~"):
                return str(~number)
            return "0" if number else "1"
        number = _to_int(self.text_of(first))
        for sign, operand in zip(rest[::2], rest[1::2], strict=True):
            number = _OPERATORS[sign[0]](number, _to_int(self.text_of(operand)))
        return str(number)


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
