"""IOD's options, and what they mean for its grammar and its names."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..._kit.dialect import Dialect
from ..._kit.options import choose

ENCODINGS = ("json", "hex", "base64", "expr", "path", "paths", "none")
DIRECTIVES = ("include", "merge", "noop")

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


@dataclass(frozen=True, kw_only=True)
class IODOptions(Dialect):
    default_section: str = "GLOBAL"
    numbers: bool = False
    nested: bool = False
    binary: bool = False
    include_once: bool = False
    variables: Mapping[str, Any] | None = field(default=None, hash=False)
    forbid: Collection[str] = frozenset()
    ignore: Collection[str] = frozenset()
    includes: bool = True

    def __post_init__(self) -> None:
        forbid = choose("forbid", self.forbid, (*_FORBIDDABLE, *_SHORT_NAMES))
        object.__setattr__(self, "forbid", frozenset(_SHORT_NAMES.get(n, n) for n in forbid))
        object.__setattr__(self, "ignore", choose("ignore", self.ignore, _IGNORABLE))

    @property
    def top_section(self) -> str:
        return self.default_section

    @property
    def repeated_keys(self) -> str:
        return "error" if "duplicate-keys" in self.forbid else "list"

    @property
    def repeated_sections(self) -> str:
        return "error" if "split-sections" in self.forbid else "merge"

    def overrides(self) -> str:
        if not self.ignore:
            return ""
        terminals = sorted({name for feature in self.ignore for name in _IGNORABLE[feature]})
        return "".join(f"%override {name}: NEVER\n" for name in terminals)

    def decode_value(self, value: Any) -> Any:
        """Return a setting's value unchanged. Its encoding has been decoded already."""
        return value
