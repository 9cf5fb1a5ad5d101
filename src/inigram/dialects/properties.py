"""Java's .properties files."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from .._base.values import KeyPath
from .._kit.edit_rules import EditRules
from .._kit.format import Style
from .._kit.owned import OwnedDialect
from .._kit.statements import Setting, TextRules
from .._kit.trace import Extent
from .._syntax.runs import PlainStatements
from .programs import file_names_of

_CONTROLS = {"t": "\t", "n": "\n", "f": "\f", "r": "\r"}
_SPELLINGS = {character: "\\" + letter for letter, character in _CONTROLS.items()}
_CONTINUATION_OR_PAIR = re.compile(r"\\(?:\r\n?|\n|\Z)[ \t\f]*|(\\\\)")
_ESCAPE = re.compile(r"((?:\\u[0-9A-Fa-f]{4})+)|\\(.)")
# After a name and a blank, a leading = or : would be taken for the delimiter.
_SPECIAL_IN_VALUE = re.compile(r"[\\\x00-\x1f\x7f]|\A[ =:]")
_SPECIAL_IN_NAME = re.compile(r"[\\\x00-\x1f\x7f =:]|\A[#!]")
_NON_ASCII = re.compile(r"[^\x00-\x7f]+")
_ESCAPED_NON_ASCII = re.compile(
    r"\\u(?i:d[89ab][0-9a-f]{2})\\u(?i:d[c-f][0-9a-f]{2})|\\u(?i:(?!00[0-7]|d[89a-f])[0-9a-f]{4})"
)


def _unescape(text: str) -> str:
    """Join continued lines, and then replace the escapes, since one may span two lines."""
    if "\\" not in text:
        return str(text)
    return _ESCAPE.sub(_decode_escape, _CONTINUATION_OR_PAIR.sub(r"\1", text))


def _decode_escape(found: re.Match[str]) -> str:
    code_units, character = found.groups()
    if code_units:
        return bytes.fromhex(code_units.replace("\\u", "")).decode("utf-16-be")
    return _CONTROLS.get(character, character)


@dataclass(slots=True)
class EmptySetting(Setting):
    """A setting that ends with its delimiter, after which an edit puts the value."""

    delimiter: Any

    def tokens(self) -> Sequence[Any]:
        return [Extent(self.delimiter.end_pos, self.delimiter.end_pos)]


class PropertiesRules(TextRules):
    bare = ("NAME", "ASSIGN", "BARE_ASSIGN", "TEXT", "ESCAPE", "CONTINUATION", "COMMENT")

    def setting(self, children: list[Any]) -> Setting:
        name, delimiter, value = children
        if delimiter and value is None:
            return EmptySetting(name, None, delimiter)
        return Setting(name, value)

    def nameless_setting(self, children: list[Any]) -> Setting:
        return self.setting(["", *children])


class PropertiesEditRules(EditRules):
    delimiter_is_optional = True

    def escape_non_ascii(self, text: str) -> str:
        return _NON_ASCII.sub(lambda found: _as_code_units(found[0]), text)

    def unescape_comment(self, text: str) -> str:
        return _ESCAPED_NON_ASCII.sub(lambda found: _unescape(found[0]), text)


@dataclass(frozen=True, kw_only=True)
class Properties(OwnedDialect):
    """Java's .properties files, as java.util.Properties reads them from UTF-8."""

    name = "properties"
    grammar = "properties"
    statement_rules = PropertiesRules
    plain_statements = PlainStatements(marks=("ASSIGN",), decode_name=_unescape)
    file_names = file_names_of(name)
    has_sections = False
    repeated_keys = "last"
    repeats = False
    last_counts = False
    style = Style(assign="=")
    comment = "#"
    comment_pattern = r"(?m)^[ \t\f]*[#!].*"
    byte_order_marks = ()
    code_pages = "latin-1, which older Java programs use"
    _edit_rules_class = PropertiesEditRules
    faults = (
        (r"\\u[Dd][89A-Fa-f][0-9A-Fa-f]{2}", "this is half of a surrogate pair, and no character"),
        (r"\\u", r"\u needs four hexadecimal digits; write a plain backslash as \\"),
    )

    def decode_name(self, token: str) -> str:
        return _unescape(token)

    def decode_value(self, value: Any) -> str:
        return _unescape(super().decode_value(value))

    def spell_name(self, path: KeyPath) -> str:
        return _SPECIAL_IN_NAME.sub(_escape, str(path[-1]))

    def spell_value(self, path: KeyPath, value: Any, like: str, style: Style) -> str:
        return _SPECIAL_IN_VALUE.sub(_escape, super().spell_value(path, value, like, style))


def _escape(found: re.Match[str]) -> str:
    character = found[0]
    if character.isprintable():
        return "\\" + character
    return _SPELLINGS.get(character) or _as_code_units(character)


def _as_code_units(text: str) -> str:
    r"""Return a `\uXXXX` for each of the text's UTF-16 code units."""
    units = text.encode("utf-16-be", "surrogatepass").hex(" ", 2).upper().split()
    return "".join("\\u" + unit for unit in units)
