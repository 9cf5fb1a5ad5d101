"""Perl's quotes: escapes, and the case modifiers."""

import re
from collections.abc import Callable, Iterable
from typing import Any

from lark import Token, Transformer

from ..._base.errors import ExpressionError
from ..._base.source import unify_line_ends

_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "f": "\f", "b": "\b", "a": "\a", "e": "\x1b"}
_MODIFIERS: dict[str, Callable[[str], str]] = {
    "U": str.upper,
    "L": str.lower,
    "F": str.casefold,
    "Q": lambda text: re.sub(r"[^\w\x80-\U0010ffff]", r"\\\g<0>", text),
    "u": lambda text: text[:1].title() + text[1:],
    "l": lambda text: text[:1].lower() + text[1:],
}


class StringParts(Transformer[Any, Any]):
    def escape(self, children: list[Token]) -> Token:
        return children[0]


def unescape(token: Token) -> str:
    body = token[2:].strip("{}").strip(" \t").replace("_", "")
    match token.type:
        case "CHARACTERS":
            return unify_line_ends(token)
        case "CONTROL_ESCAPE":
            return chr(ord(token[2].upper()) ^ 64)
        case "HEX_ESCAPE":
            return character(int(body or "0", 16))
        case "OCTAL_ESCAPE":
            return character(int(body if token[1] == "o" else token[1:], 8))
        case "NAMED_ESCAPE":
            return _named(body)
    return _ESCAPES.get(token[1], unify_line_ends(token[1:]))


def character(code: int) -> str:
    if not 0 <= code <= 0x10FFFF or 0xD800 <= code <= 0xDFFF:
        raise ExpressionError("this number is not that of a Unicode character")
    return chr(code)


def join_parts(parts: Iterable[tuple[bool, str]], spend: Callable[[str], str]) -> str:
    """Join texts, obeying the modifiers among them: \\U, \\L, \\F and \\Q last until \\E."""
    groups: list[tuple[str, list[str]]] = [("", [])]

    def close() -> str:
        modifier, texts = groups.pop()
        groups[-1][1].append(_MODIFIERS[modifier](spend("".join(texts))))
        return modifier

    for is_modifier, text in parts:
        if not is_modifier:
            groups[-1][1].append(text)
        elif text == "E":
            while len(groups) > 1 and close() in "ul":
                pass
        elif groups[-1] + (text,) in (("L", [], "u"), ("U", [], "l")):
            groups.insert(-1, (text, []))  # Perl reads \L\u as \u\L.
        else:
            while text in "ULF" and any(modifier in ("U", "L", "F") for modifier, _ in groups):
                close()
            groups.append((text, []))
            if len(groups) > 100:
                raise ExpressionError("too many case modifiers are open at once")
    while len(groups) > 1:
        close()
    return "".join(groups[0][1])


def _named(name: str) -> str:
    import unicodedata

    try:
        return character(int(name[2:], 16)) if name[:2] == "U+" else unicodedata.lookup(name)
    except (KeyError, ValueError):
        raise ExpressionError("no Unicode character has this name") from None
