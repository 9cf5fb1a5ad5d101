"""How IOD spells sections and values."""

import re
from typing import Any

from ..._base.errors import WriteError, quote_path
from ..._base.json import spell_json
from ..._base.json_text import respell_json
from ..._base.values import KeyPath
from ..._kit.edit_rules import EditRules
from ..._kit.format import Style
from ..._kit.options import advise
from .encodings import as_number
from .options import IODOptions

_needs_encoding = re.compile(r'^[\s"\[{~!]|[;#\r\n\0]|\s$').search
# The feature by which a value that starts with this is JSON without a prefix.
_IMPLICIT_JSON = {'"': "quotes", "[": "brackets", "{": "braces"}
_JSON_PREFIXES = ("!j", "!json")
_HEX_PREFIXES = ("!h", "!hex")


class _IODEditRules(EditRules):
    include_keywords = ("!include", ";!include")

    def include_spellings(self, keyword: str, file: str) -> list[str]:
        return [f";!include {file}", f";!include {spell_json(file)}"]


class IODWriting(IODOptions):
    _edit_rules_class = _IODEditRules

    @property
    def written_as_text(self) -> tuple[type, ...]:
        return () if self.numbers else (int, float)

    def spell_header(self, path: KeyPath) -> str:
        return f"[{'.'.join(path)}]"

    def is_subsection(self, path: KeyPath, value: Any) -> bool:
        return self.nested and isinstance(value, dict) and _is_section_name(path[-1])

    def spell_reference(self, target: KeyPath, holder: KeyPath) -> str | None:
        if len(target) == 1:
            name = spell_json(target[0]) if " " in target[0] else target[0]
            return None if target == holder else f";!merge {name}"
        return f"val({spell_json('.'.join(map(str, target)))})"

    def spell_value(self, path: KeyPath, value: Any, like: str, style: Style) -> str:
        prefix = like.split(None, 1)[0] if like.startswith("!") else ""
        if isinstance(value, bytes):
            return self._spell_bytes(path, value, prefix)
        if prefix in _JSON_PREFIXES:
            return f"{prefix} {self.spell_item(path, value, like[len(prefix) :].lstrip(), style)}"
        if isinstance(value, str):
            text = self._spell_text(path, value, prefix)
            if text is not None and not like.startswith('"'):
                return text
        text = self.spell_item(path, value, like if self._is_implicit_json(like) else "", style)
        if type(value) in (int, float) or self._is_implicit_json(text):
            return text
        return f"!json {text}"

    def spell_item(self, path: KeyPath, item: Any, like: str, style: Style) -> str:
        if _has_bytes(item):
            raise self.cannot_hold(path, item, "bytes within JSON")
        try:
            return respell_json(like, item) if like.startswith(("[", "{")) else spell_json(item)
        except TypeError:
            raise self.cannot_hold(path, item, "a Raw within JSON; give the whole value") from None
        except ValueError:
            raise self.cannot_hold(path, item, "a number that is not finite") from None

    def _is_implicit_json(self, text: str) -> bool:
        feature = _IMPLICIT_JSON.get(text[:1])
        return feature is not None and feature not in self.ignore

    def _spell_text(self, path: KeyPath, text: str, prefix: str) -> str | None:
        """None if only JSON can hold it."""
        if prefix in (*_HEX_PREFIXES, "!base64") and not self.binary and text.isprintable():
            return self._spell_bytes(path, text.encode(), prefix)
        if prefix == "!none" and not _needs_encoding(text.lstrip('"[{~!')):
            return f"!none {text}".rstrip()
        would_be_number = self.numbers and as_number(text) != text
        return None if would_be_number or _needs_encoding(text) else text

    def _spell_bytes(self, path: KeyPath, value: bytes, prefix: str) -> str:
        import base64

        if not prefix and not self.binary and value.decode(errors="ignore").encode() == value:
            raise WriteError(
                f"{quote_path(path)}: these bytes would read back as text; "
                f"set {advise('binary', True)}"
            )
        if prefix in _HEX_PREFIXES:
            return f"{prefix} {value.hex()}".rstrip()
        return f"!base64 {base64.b64encode(value).decode()}".rstrip()


def _has_bytes(value: Any) -> bool:
    if isinstance(value, dict):
        return any(map(_has_bytes, value.values()))
    if isinstance(value, list):
        return any(map(_has_bytes, value))
    return isinstance(value, bytes)


def _is_section_name(name: str) -> bool:
    if not name or name != name.strip():
        return False
    return name.isprintable() and "." not in name and "]" not in name
