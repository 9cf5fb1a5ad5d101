"""How the typed INI spells names and values."""

import re
from typing import Any

from ..._base.errors import WriteError, quote_path
from ..._base.values import KeyPath, as_text
from ..._kit.format import Style
from .elements import BLANKS, infer, infer_one
from .options import TypedOptions

_BASE = re.compile(r"(0[xXbB]|0(?=[0-7]+$))[0-9a-fA-F]+")
_BOOLEAN_PAIRS = (("no", "yes"), ("off", "on"), ("disabled", "enabled"), ("f", "t"), ("n", "y"))


class TypedWriting(TypedOptions):
    @property
    def written_as_text(self) -> tuple[type, ...]:
        return () if self.infer else (int, float, bool)

    def spell_name(self, path: KeyPath) -> str:
        special = r"[\\;\]]" if len(path) == 1 else r"[\\;=]|^\["
        return _escape(path[-1], special)

    def spell_value(self, path: KeyPath, value: Any, like: str, style: Style) -> str:
        items = value if isinstance(value, list) else [value]
        if isinstance(value, list) and len(items) < 2:
            raise self.cannot_hold(path, value, "a list of fewer than two elements")
        if self.infer and len(set(map(type, items))) > 1:
            raise WriteError(f"{quote_path(path)}: a list's elements must all have one type")
        texts = [self.spell_item(path, item, like, style) for item in items]
        if self.infer and isinstance(items[0], str) and infer(texts) is not texts:
            texts[0] = "\\" + texts[0]  # One escape makes all elements strings.
        unescaped = re.sub(r"\\.|\$\{[^}]*\}", "", like)
        separator = re.search(r",[ \t]*", unescaped) or re.search(r":[ \t]*", unescaped)
        text = (separator[0] if separator else ", ").join(texts)
        return text if texts[-1] else text.rstrip(" \t")

    def spell_item(self, path: KeyPath, item: Any, like: str, style: Style) -> str:
        if isinstance(item, bool) and self.infer:
            no, yes = next((pair for pair in _BOOLEAN_PAIRS if like in pair), _BOOLEAN_PAIRS[0])
            return yes if item else no
        if type(item) is int and item >= 0 and self.infer and (base := _BASE.fullmatch(like)):
            prefix = base[1]
            return prefix + format(item, prefix[1:].lower() or "o")
        if isinstance(item, int | float):
            return as_text(item)
        if not isinstance(item, str):
            raise self.cannot_hold(path, item, "lists in lists" if isinstance(item, list) else "")
        if "\n" in item or "\r" in item:
            raise self.cannot_hold(path, item, "a line break")
        text = _escape(item, r"[\\,:;]|\$(?=\{)")
        was_made_a_string = like.startswith("\\")
        if self.infer and was_made_a_string and text and infer_one(text) is not text:
            return "\\" + text
        return text

    def spell_reference(self, target: KeyPath, holder: KeyPath) -> str | None:
        return f"${{{target[0]}#{target[1]}}}" if len(target) == 2 else None

    def from_elements(self, items: list[Any]) -> Any:
        if len(items) > 1:
            return items
        return items[0] if items else ""


def _escape(text: str, special: str) -> str:
    """Put a backslash before what is special, and before a blank at either end."""
    return re.sub(rf"{special}|^[{BLANKS}]|[{BLANKS}]\Z", r"\\\g<0>", text)
