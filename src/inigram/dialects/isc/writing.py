"""How named.conf and dhcpd.conf spell values: the reverse of the rules for reading."""

import re
from typing import Any

from ..._base.values import KeyPath, as_text
from ..._kit.dialect import Dialect
from ..._kit.format import Style
from .vocabulary import (
    BEFORE_EXPRESSION,
    CLAUSES,
    DECLARATIONS,
    FIRST_BLOCK,
    REPEATING,
    WITH_COMMAS,
    holds_list,
    keyword,
    needs_list,
    takes_string,
)

_is_bare = re.compile(r"!?(?:[\w.:*+@%-]+|[0-9a-fA-F.:]+/[0-9]+)", re.ASCII).fullmatch
# How many words come between a keyword and its block.
_NAMES_BEFORE_BLOCK = {
    **dict.fromkeys(("zone", "view", "key", "server", "acl", "channel", "category", "tls"), 1),
    **dict.fromkeys(("primaries", "masters", "dnssec-policy", "dns64", "http", "dlz"), 1),
    **dict.fromkeys(("host", "shared-network", "class", "subnet6", "lease", "on", "switch"), 1),
    **dict.fromkeys(("if", "elsif", "else if"), 1),
    **dict.fromkeys(("subclass", "failover"), 2),
    **dict.fromkeys(("options", "logging", "controls", "statistics-channels", "rate-limit"), 0),
    **dict.fromkeys(("trust-anchors", "managed-keys", "trusted-keys", "catalog-zones"), 0),
    **dict.fromkeys(("group", "pool", "pool6", "else"), 0),
    "subnet": 3,
}
_CLASSES = ("IN", "in", "CH", "CHAOS", "chaos", "HS", "hesiod")
# These are followed by words, never by a block of statements.
_INLINE = frozenset(
    {"option", "hardware", "range", "range6", "prefix6", "file", "inet", "unix", "severity"}
    | {"grant", "deny", "allow", "ignore", "peer", "load", "set", "host-identifier"}
    | {"query-source", "query-source-v6", "check-names", "transfer-source", "notify-source"}
)


class Writing(Dialect):
    def spell_name(self, path: KeyPath) -> str:
        return word(path[-1], keyword(path[:-1]))

    def spell_value(self, path: KeyPath, value: Any, like: str, style: Style) -> str:
        words = tuple(step for step in path if isinstance(step, str))
        words = words[-2:] if words[-2:-1] == ("option",) else words[-1:]
        if needs_statements(words, value, like) and not isinstance(path[-1], int):
            raise self.cannot_hold(path, value, "this in one statement")
        return Speller(self, path, style).value(words, value, like, style.indent)

    def spell_item(self, path: KeyPath, item: Any, like: str, style: Style) -> str:
        if not isinstance(item, str | int | float):
            raise self.cannot_hold(path, item, "this between commas")
        return word(as_text(item), keyword(path), like)

    def spell_entry(self, path: KeyPath, value: Any, depth: int, style: Style) -> str:
        speller = Speller(self, path, style)
        if isinstance(path[-1], int):
            return f"{style.indent}{speller.item(value, style.indent)};\n"
        return speller.statements(path[depth:], value, style.indent if depth else "")


def word(text: str, after: str = "", like: str = "") -> str:
    if after in BEFORE_EXPRESSION:
        return text
    quoted = like.startswith('"') if like else _wants_quotes(text, after)
    if _is_bare(text) and not quoted:
        return text
    return '"' + re.sub(r'"|\\(?=["\\]|\Z)', r"\\\g<0>", text) + '"'


def _wants_quotes(text: str, after: str) -> bool:
    if len(text) > 30 and text.isalnum():  # A digest
        return True
    return bool(takes_string(after)) and text not in ("none", "unlimited", "hostname")


def needs_statements(words: tuple[str, ...], value: Any, like: str) -> bool:
    """Whether the value cannot simply take the place of `like`."""
    if like.startswith("{") or not words:
        return False
    return isinstance(value, dict) or (isinstance(value, list) and _repeats(words, value))


class Speller:
    """Spells statements as `words`, the keys so far, and `value`, what stands under them."""

    def __init__(self, dialect: Dialect, path: KeyPath, style: Style) -> None:
        self.dialect = dialect
        self.step = style.step
        self.path = path

    def statements(self, words: tuple[str, ...], value: Any, indent: str) -> str:
        if isinstance(value, dict) and value and FIRST_BLOCK not in value:
            if not _opens_block(words, value):
                return "".join(self.statements((*words, k), v, indent) for k, v in value.items())
        elif isinstance(value, list) and words and _repeats(words, value):
            return "".join(self.statements(words, item, indent) for item in value)
        is_declaration = _first(words) in DECLARATIONS and isinstance(value, dict)
        end = "" if is_declaration else ";"
        return f"{indent}{self.phrase(words, value, indent)}{end}\n"

    def phrase(self, words: tuple[str, ...], value: Any, indent: str) -> str:
        spelled = [
            text if text in BEFORE_EXPRESSION or text == "!" else word(text, after)
            for after, text in zip(("", *words), words, strict=False)
        ]
        if words[:1] == ("class",) and len(words) == 2 and isinstance(value, dict):
            spelled[1] = word(words[1], like='"')
        elif words[:2] == ("failover", "peer") and len(words) > 2:
            spelled[2] = word(words[2], like='"')
        if value is not None:
            spelled.append(self.value(words, value, "", indent))
        return " ".join(spelled)

    def value(self, words: tuple[str, ...], value: Any, like: str, indent: str) -> str:
        after = keyword(words)
        if isinstance(value, str | int | float):
            if len(words) == 1 and needs_list(after) and not isinstance(self.path[-1], int):
                raise self.dialect.cannot_hold(self.path, value, f"one value in {after}, a list")
            like = '"' if words == ("failover", "peer") else like
            return word(as_text(value), after, "" if like.startswith("{") else like)
        if isinstance(value, list):
            commas = _first(words) in WITH_COMMAS or ("," in like and not like.startswith("{"))
            if commas and len(value) > 1 and all(isinstance(i, str | int) for i in value):
                return ", ".join(word(as_text(item), after, like) for item in value)
            items = [self.item(item, indent) for item in value]
            return f"{{ {''.join(f'{item}; ' for item in items)}}}"
        if not isinstance(value, dict):
            raise self.dialect.cannot_hold((*self.path, *words[len(self.path) :]), value)
        if FIRST_BLOCK in value:
            rest = {name: item for name, item in value.items() if name != FIRST_BLOCK}
            first = self.value(words, value[FIRST_BLOCK], "", indent)
            return f"{first} {self.item(rest.get('', rest), indent)}"
        inner = "".join(self.statements((k,), v, indent + self.step) for k, v in value.items())
        return f"{{\n{inner}{indent}}}" if inner else "{ }"

    def item(self, value: Any, indent: str) -> str:
        """One statement, without its semicolon: a chain of single keys is a row of words."""
        words: tuple[str, ...] = ()
        while isinstance(value, dict) and len(value) == 1 and FIRST_BLOCK not in value:
            if _first(words) in ("else", "elsif", "else if") and _opens_block(words, value):
                break
            ((name, value),) = value.items()
            words += (name,)
        return self.phrase(words, value, indent)


def _first(words: tuple[str, ...]) -> str:
    return words[0] if words else ""


def _opens_block(words: tuple[str, ...], value: dict[str, Any]) -> bool:
    """Whether a mapping is a block, and not more words of the same statement."""
    if not words or words[0] in _INLINE or words[-1] in BEFORE_EXPRESSION or "=" in value:
        return False
    if (names := _NAMES_BEFORE_BLOCK.get(words[0])) is not None and not holds_list(words[0]):
        classed = len(words) == 2 and words[0] in ("zone", "view") and next(iter(value)) in _CLASSES
        unnamed = len(words) == names == 1 and not all(
            isinstance(v, dict | list) for v in value.values()
        )
        return (len(words) > names and not classed) or unnamed
    if holds_list(words[0]) or not words[0][:1].isalpha():
        return False
    # Without a known keyword either form reads back the same, unless each is a lone word.
    return len(words) == 1 and any(item is not None for item in value.values())


def _repeats(words: tuple[str, ...], items: list[Any]) -> bool:
    if len(items) < 2:
        return False
    if holds_list(words[0]):
        statements = (type(i) is list or (type(i) is dict and "port" in i) for i in items)
        return words[0].startswith("listen-on") and all(statements)
    if words[0] in REPEATING or words[0] in DECLARATIONS or words[0] in CLAUSES:
        return True
    return not all(isinstance(item, str | int | float) for item in items)
