"""GLib's key files, of which .desktop entries are the best known."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from .._base.errors import quote
from .._base.values import KeyPath
from .._kit.format import Style
from .._kit.fragments import statements_in
from .._kit.owned import OwnedDialect
from .._kit.reader import Reader
from .._kit.sections import Reading
from .._kit.statements import Setting, TextRules
from .._syntax.runs import PlainStatements
from .programs import file_names_of

_ESCAPES = {r"\s": " ", r"\n": "\n", r"\t": "\t", r"\r": "\r", "\\\\": "\\"}
_SPELLINGS = str.maketrans({"\n": r"\n", "\t": r"\t", "\r": r"\r", "\\": "\\\\"})


class _Listed(str):
    """A value with its items. Its text alone could not tell `a\\\\;b` from `a\\;b`."""

    items: list[str]


class DesktopRules(TextRules):
    bare = ("NAME", "SECTION_NAME", "TEXT", "ESCAPE", "SEPARATOR", "COMMENT")


class DesktopReading(Reading):
    def __init__(self, reader: Reader) -> None:
        super().__init__(reader)
        if "Encoding" in reader.source.text:  # The value of this old key must be checked.
            self.plain_statements = None

    def value(self, name: str, setting: Setting) -> Any:
        reader, tokens = self.reader, setting.tokens()
        value = self.dialect.decode_value(setting.value)
        if name in self.section.keys:
            reader.warn(
                f"{quote(name)} is set again, which drops its earlier value", code="dropped"
            )
        if name == "Encoding" and self.section is self.sections()[0] and not _is_utf_8(tokens):
            reader.fault("a key file's Encoding must be UTF-8", code="encoding")
        if reader.checking and "\\" in tokens:
            message = r"GLib knows only \s, \n, \t, \r, \; and \\; write a plain backslash as \\"
            reader.warn(message, tokens[tokens.index("\\")], code="unknown-escape")
        if reader.as_text and value == _text(tokens) and "\\;" in value:
            value = _Listed(value)
            value.items = _items(tokens)
        return value


@dataclass(frozen=True, kw_only=True)
class Desktop(OwnedDialect):
    """GLib's key files: .desktop entries, icon themes and NetworkManager's profiles."""

    name = "desktop"
    grammar = "desktop"
    statement_rules = DesktopRules
    plain_statements = PlainStatements(texts=("TEXT", "SEPARATOR"))
    reading = DesktopReading
    file_names = file_names_of(name)
    style = Style(assign="=")
    comment = "#"
    comment_pattern = r"(?m)^[ \t]*#.*"
    top_section = None
    repeated_keys = "last"
    byte_order_marks = ()
    is_text_plain = False  # A key that comes again must be seen.
    faults = (
        ("SECTION_NAME", "a group's name is missing, or has a bracket or a control character"),
        ("_CLOSE", 'a "]" must close the group\'s name, which may hold no "["'),
        (r"\[", "only a locale, as in Name[de], may stand in brackets after a key"),
        ("_EQUALS", 'this line has no "="; write "Key=value", or start a comment with "#"'),
        ("=", 'the key has no name before its "="'),
        ("", "nothing may follow a header on its line"),
    )

    def decode_value(self, value: Any) -> str:
        return _text(value) if isinstance(value, list) else str(value or "")

    def elements(self, text: str) -> list[str]:
        return text.items if isinstance(text, _Listed) else _items(re.split("(;)", text), False)

    def from_elements(self, items: list[Any]) -> str:
        texts = [super(Desktop, self).spell_value((), item, "", self.style) for item in items]
        return "".join(text.replace(";", r"\;") + ";" for text in texts)

    def spell_value(self, path: KeyPath, value: Any, like: str, style: Style) -> str:
        text = super().spell_value(path, value, like, style).translate(_SPELLINGS)
        if r"\\;" in text and self._escapes_semicolons(path, text, like):
            text = text.replace(r"\\;", r"\;")
        return r"\s" + text[1:] if text.startswith(" ") else text

    def _escapes_semicolons(self, path: KeyPath, text: str, like: str) -> bool:
        """In a list, a backslash before a `;` is its escape. The old text may show otherwise."""
        old = [token for line in statements_in(f"key={like}", self) for token in line.tokens()]
        had_escaped = r"\;" in old
        backslashes = list(pairwise(old)).count(("\\\\", ";"))
        if backslashes and (had_escaped or text.count(r"\\;") > backslashes):
            raise self.cannot_hold(path, text, r"both \; and \\; unless they are given raw (--raw)")
        if backslashes or path[-1:] == ("Exec",):
            return False
        return had_escaped or text.endswith(";")


def _text(tokens: Sequence[str]) -> str:
    return "".join([_ESCAPES.get(token, token) for token in tokens])


def _is_utf_8(tokens: Sequence[str]) -> bool:
    return _text(tokens).upper() == "UTF-8"


def _items(tokens: Sequence[str], has_escapes: bool = True) -> list[str]:
    """The last item needs no `;` after it."""
    escapes = {**_ESCAPES, r"\;": ";"} if has_escapes else {}
    items = [""]
    for token in tokens:
        if token == ";":
            items.append("")
        else:
            items[-1] += escapes.get(token, token)
    return items if items[-1] else items[:-1]
