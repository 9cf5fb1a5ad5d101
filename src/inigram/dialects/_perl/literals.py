"""Evaluating literals: numbers, words, lists and hashes."""

from typing import Any

from lark import Token

from .context import unsupported
from .functions import KEYWORDS, now
from .lists import pair_up
from .quotes import q_quoted, single_quoted, words_of
from .scalars import Number, fit, to_number
from .syntax import Node
from .variables import OwnHash, OwnList
from .walker import Walker, list_or_last

_BASES = {"0x": 16, "0b": 2, "0o": 8}


def on_number(perl: Walker, many: bool, token: Token) -> Number:
    text = token.replace("_", "").lower()
    prefix = text[:2]
    if prefix in _BASES:
        digits = text[2:] or "0"  # 0x_ has none.
        return fit(int(digits, _BASES[prefix]))
    if text[0] == "0" and text.isdigit():
        return fit(int(text, 8))
    return to_number(perl.charge_scan(text))


def on_single_quoted(perl: Walker, many: bool, token: Token) -> str:
    if token.type == "Q":
        return perl.charge_text(q_quoted(token))
    return perl.charge_text(single_quoted(token))


def on_words(perl: Walker, many: bool, token: Token) -> Any:
    words = words_of(perl.charge_text(token))
    perl.budget.spend("steps", len(words))
    return list_or_last(words, many)


def on_bareword(perl: Walker, many: bool, token: Token) -> str | int:
    # `time` takes no argument, so it parses as a bareword.
    if token.type == "BAREWORD" and token == "time":
        return now()
    if token.type == "VERSION":
        raise unsupported("a version without quotes")
    if token.type == "BAREWORD" and token in KEYWORDS:
        raise unsupported(f'"{token}"')
    return str(token)


def on_pattern(perl: Walker, many: bool, _: Token) -> Any:
    raise unsupported("matching a pattern")


def on_list(perl: Walker, many: bool, inner: Node | None = None) -> Any:
    if inner is None:
        return () if many else None
    return perl.value(inner, many)


def on_array(perl: Walker, many: bool, *inner: Node) -> list[Any]:
    return OwnList(perl.flatten(inner))


def on_hash(perl: Walker, many: bool, *inner: Node) -> dict[str, Any]:
    return OwnHash(pair_up(perl.flatten(inner)))
