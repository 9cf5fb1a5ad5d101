"""Escapes and case modifiers in double-quoted strings."""

import re
from collections.abc import Callable, Iterable
from typing import Any

from lark import Token, Transformer

from ..._base.errors import ExpressionError
from ..._base.source import unify_line_ends

_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "f": "\f", "b": "\b", "a": "\a", "e": "\x1b"}


def upper_first(text: str) -> str:
    return text[:1].title() + text[1:]


def lower_first(text: str) -> str:
    return text[:1].lower() + text[1:]


_MODIFIERS: dict[str, Callable[[str], str]] = {
    "U": str.upper,
    "L": str.lower,
    "F": str.casefold,
    "Q": lambda text: re.sub(r"[^\w\x80-\U0010ffff]", r"\\\g<0>", text),
    "u": upper_first,
    "l": lower_first,
}


class StringParts(Transformer[Any, Any]):
    """The transformer that turns a string's text into a flat list of tokens."""

    def escape(self, children: list[Token]) -> Token:
        return children[0]


def unescape(token: Token) -> str:
    """Return the text that an escape, or a run of plain characters, stands for."""
    body = token[2:].strip("{}").strip(" \t").replace("_", "")
    match token.type:
        case "CHARACTERS":
            return unify_line_ends(token)
        case "CONTROL_ESCAPE":
            return chr(ord(token[2].upper()) ^ 64)
        case "HEX_ESCAPE":
            return character(int(body or "0", 16))
        case "OCTAL_ESCAPE":
            digits = body if token[1] == "o" else token[1:]
            return character(int(digits, 8))
        case "NAMED_ESCAPE":
            return _named(body)
    return _ESCAPES.get(token[1], unify_line_ends(token[1:]))


def character(code: int) -> str:
    if not 0 <= code <= 0x10FFFF or 0xD800 <= code <= 0xDFFF:
        raise ExpressionError("this number is not that of a Unicode character")
    return chr(code)


def join_parts(parts: Iterable[tuple[bool, str]], spend: Callable[[str], str]) -> str:
    """Join texts, obeying the modifiers among them: \\U, \\L, \\F and \\Q last until \\E."""
    groups = _CaseGroups(spend)
    for is_modifier, text in parts:
        if not is_modifier:
            groups.texts[-1].append(text)
        elif text == "E":
            groups.end()
        else:
            groups.begin(text)
    return groups.finish()


class _CaseGroups:
    """A stack of the open case modifiers, with the text collected within each."""

    def __init__(self, spend: Callable[[str], str]) -> None:
        self.spend = spend
        self.modifiers: list[str] = []
        self.texts: list[list[str]] = [[]]  # The first is outside every modifier.

    def begin(self, modifier: str) -> None:
        # Perl reads \L\u as \u\L, and \U\l as \l\U.
        follows_a_modifier = self.modifiers and not self.texts[-1]
        if follows_a_modifier and self.modifiers[-1] + modifier in ("Lu", "Ul"):
            self.modifiers.insert(-1, modifier)
            self.texts.append([])
            return
        if modifier in "ULF":  # These do not nest: each ends the one before.
            while any(other in "ULF" for other in self.modifiers):
                self._close()
        self.modifiers.append(modifier)
        self.texts.append([])
        if len(self.modifiers) >= 100:
            raise ExpressionError("too many case modifiers are open at once")

    def end(self) -> None:
        while self.modifiers:
            closed = self._close()
            if closed not in "ul":  # \u and \l have no \E of their own.
                break

    def finish(self) -> str:
        while self.modifiers:
            self._close()
        return "".join(self.texts[0])

    def _close(self) -> str:
        modifier = self.modifiers.pop()
        text = self.spend("".join(self.texts.pop()))
        self.texts[-1].append(_MODIFIERS[modifier](text))
        return modifier


def _named(name: str) -> str:
    import unicodedata

    try:
        if name.startswith("U+"):
            return character(int(name[2:], 16))
        return unicodedata.lookup(name)
    except (KeyError, ValueError):
        raise ExpressionError("no Unicode character has this name") from None
