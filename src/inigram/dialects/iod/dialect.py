"""IOD's options, its syntax errors, and how it spells values."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..._base import json
from ..._base.errors import WriteError, quote_path
from ..._base.values import KeyPath, Values
from ..._kit.dialect import Dialect, Style
from ..._kit.options import choose
from ..._kit.reader import Reader
from ..._syntax.failure import Failure
from .reading import DIRECTIVES, ENCODINGS, Reading, as_number
from .transformer import IODStatements

_FORBIDDABLE = (*ENCODINGS, *DIRECTIVES, "bang-only", "duplicate-keys", "split-sections")
_SHORT_NAMES = {"j": "json", "h": "hex", "e": "expr"}
# The terminals that each ignored feature takes out of the grammar.
_IGNORABLE = {
    "encodings": ("JSON_PREFIX", "EXPR_PREFIX", "ENCODING"),
    "expr": ("EXPR_PREFIX",),
    "quotes": ("JSON_STRING",),
    "brackets": ("JSON_ARRAY",),
    "braces": ("JSON_OBJECT",),
    "tilde": ("HOME_PATH",),
    "directives": ("BANG",),
    "unknown-directives": (),
}
_needs_encoding = re.compile(r'^[\s"\[{~!]|\s\Z|[;#\r\n\0]').search


@dataclass(frozen=True, kw_only=True)
class IOD(Dialect):
    """IOD 0.9.12. See docs/iod.md for the options."""

    default_section: str = "GLOBAL"
    numbers: bool = False
    nested: bool = False
    binary: bool = False
    include_once: bool = False
    variables: Mapping[str, Any] | None = field(default=None, hash=False)
    forbid: Collection[str] = frozenset()
    ignore: Collection[str] = frozenset()

    name = "iod"
    grammar = "iod"
    transformer = IODStatements
    repeats = True

    def __post_init__(self) -> None:
        forbid = choose("forbid", self.forbid, (*_FORBIDDABLE, *_SHORT_NAMES))
        object.__setattr__(self, "forbid", frozenset(_SHORT_NAMES.get(n, n) for n in forbid))
        object.__setattr__(self, "ignore", choose("ignore", self.ignore, _IGNORABLE))

    @property
    def top_section(self) -> str:
        return self.default_section

    @property
    def written_as_text(self) -> tuple[type, ...]:
        return () if self.numbers else (int, float)

    def overrides(self) -> str:
        terminals = sorted({name for feature in self.ignore for name in _IGNORABLE[feature]})
        return "".join(f"%override {name}: NEVER\n" for name in terminals)

    def read(self, reader: Reader) -> Values:
        return Reading(self, reader).run()

    def explain(self, failure: Failure) -> tuple[str, int]:
        expected, line = failure.expected, failure.line.lstrip(" \t")
        last = failure.pending[-1].type if failure.pending else ""
        if "SECTION_NAME" in expected:
            message = 'the section has no name; write "[name]"'
        elif "RSQB" in expected:
            message = 'the "]" that closes the section\'s name is missing'
        elif last == "RSQB" or line.startswith("["):
            message = 'only a comment may follow a section\'s "]"; start it with ";"'
        elif "EQUAL" in expected and line.startswith("!"):
            return "a directive must not be indented", failure.pending[-1].start_pos or 0
        elif "EQUAL" in expected:
            message = 'this line has no "="; write "name = value", or start a comment with ";"'
        elif last in ("JSON_PREFIX", "EXPR_PREFIX"):
            message = f"a value must follow {failure.pending[-1]}"
        elif failure.rest.startswith("="):
            message = 'the key has no name before its "="'
        elif "WORD" in expected:
            message = "this argument's quotes are unbalanced; it must be one JSON string"
        else:
            return super().explain(failure)
        return message, failure.offset

    def spell_header(self, path: KeyPath) -> str:
        return f"[{'.'.join(path)}]"

    def spell_entry(self, path: KeyPath, value: Any, depth: int, style: Style) -> str:
        if depth or not self.nested or not isinstance(value, dict):
            return super().spell_entry(path, value, depth, style)
        inner = {k: v for k, v in value.items() if isinstance(v, dict) and _is_section_name(k)}
        keys = {name: item for name, item in value.items() if name not in inner}
        own = [f"{self.spell_header(path)}\n{self._spell_settings(path, keys, style)}"]
        below = (self.spell_entry((*path, name), item, 0, style) for name, item in inner.items())
        return "\n".join([*(own if keys or not inner else []), *below])

    def spell_value(self, path: KeyPath, value: Any, like: str, style: Style) -> str:
        prefix = like.split(None, 1)[0] if like.startswith("!") else ""
        if isinstance(value, bytes):
            return self._spell_bytes(path, value, prefix)
        if isinstance(value, str):
            if prefix in ("!h", "!hex", "!base64") and not self.binary and value.isprintable():
                return self._spell_bytes(path, value.encode(), prefix)
            if prefix == "!none" and not _needs_encoding(value.lstrip('"[{~!')):
                return f"!none {value}".rstrip()
            plain = not _needs_encoding(value) and not (self.numbers and as_number(value) != value)
            if plain and not like.startswith(('"', "!j")):
                return value
        elif type(value) in (int, float) and not like.startswith("!j"):
            return self._spell_json(path, value)
        text = self._spell_json(path, value)
        feature = {'"': "quotes", "[": "brackets", "{": "braces"}.get(text[0])
        if feature and feature not in self.ignore and not like.startswith("!j"):
            return text
        return f"{prefix if prefix.startswith('!j') else '!json'} {text}"

    def _spell_json(self, path: KeyPath, value: Any) -> str:
        try:
            return json.spell(value)
        except ValueError:
            raise self.cannot_hold(path, value, "a number that is not finite") from None

    def _spell_bytes(self, path: KeyPath, value: bytes, prefix: str) -> str:
        import base64

        if not prefix and not self.binary and value.decode(errors="ignore").encode() == value:
            raise WriteError(
                f"{quote_path(path)}: these bytes would read back as text; use the binary option"
            )
        if prefix in ("!h", "!hex"):
            return f"{prefix} {value.hex()}".rstrip()
        return f"!base64 {base64.b64encode(value).decode()}".rstrip()


def _is_section_name(name: str) -> bool:
    return name.isprintable() and name == name.strip() != "" and not {".", "]"} & set(name)
