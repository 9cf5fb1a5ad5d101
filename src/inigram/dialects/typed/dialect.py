"""The typed INI's options, its syntax errors, and how it spells values."""

import re
from dataclasses import dataclass
from typing import Any

from ..._base.errors import WriteError, quote_path
from ..._base.values import KeyPath, Values, as_text
from ..._kit.dialect import Dialect, Style
from ..._kit.reader import Reader
from ..._syntax.failure import Failure
from .elements import infer
from .reading import Reading
from .transformer import TypedStatements

_BASE = re.compile(r"(0[xb]|0(?=[0-7]+$))[0-9a-fA-F]+")
_BOOLEAN_PAIRS = (("no", "yes"), ("off", "on"), ("disabled", "enabled"), ("f", "t"), ("n", "y"))


@dataclass(frozen=True, kw_only=True)
class Typed(Dialect):
    """The INI whose elements have types. See docs/typed.md for the options."""

    infer: bool = True
    any_names: bool = False

    name = "typed"
    grammar = "typed"
    transformer = TypedStatements
    _leading_zero_is_octal = True

    @property
    def top_section(self) -> None:
        return None

    @property
    def written_as_text(self) -> tuple[type, ...]:
        return () if self.infer else (int, float, bool)

    def read(self, reader: Reader) -> Values:
        return Reading(self, reader).run()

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

    def spell_name(self, path: KeyPath) -> str:
        special = r"[\\;\]]" if len(path) == 1 else r"[\\;=]|^\["
        return _escape(path[-1], special)

    def spell_value(self, path: KeyPath, value: Any, like: str, style: Style) -> str:
        items = value if isinstance(value, list) else [value]
        if isinstance(value, list) and len(items) < 2:
            raise self.cannot_hold(path, value, "a list of fewer than two elements")
        if self.infer and len(set(map(type, items))) > 1:
            raise WriteError(f"{quote_path(path)}: a list's elements must all have one type")
        texts = [self._spell_element(path, item, like) for item in items]
        if self.infer and isinstance(items[0], str) and infer(texts) is not texts:
            texts[0] = "\\" + texts[0]
        unescaped = re.sub(r"\\.|\$\{[^}]*\}", "", like)
        separator = re.search(r",[ \t]*", unescaped) or re.search(r":[ \t]*", unescaped)
        return (
            (separator[0] if separator else ", ").join(texts).rstrip(" \t" if not texts[-1] else "")
        )

    def _spell_element(self, path: KeyPath, item: Any, like: str) -> str:
        if isinstance(item, bool) and self.infer:
            return next((pair for pair in _BOOLEAN_PAIRS if like in pair), _BOOLEAN_PAIRS[0])[item]
        if type(item) is int and item >= 0 and self.infer and (base := _BASE.fullmatch(like)):
            return base[1] + format(item, base[1][1:].lower() or "o")
        if isinstance(item, int | float):
            return as_text(item)
        if not isinstance(item, str):
            raise self.cannot_hold(path, item, "lists in lists" if isinstance(item, list) else "")
        if "\n" in item or "\r" in item:
            raise self.cannot_hold(path, item, "a line break")
        return _escape(item, r"[\\,:;]|\$(?=\{)")

    def from_elements(self, items: list[Any]) -> Any:
        return items if len(items) > 1 else items[0] if items else ""


def _escape(text: str, special: str) -> str:
    """Put a backslash before what is special, and before a blank at either end."""
    return re.sub(rf"{special}|^[ \t]|[ \t]\Z", r"\\\g<0>", text)
