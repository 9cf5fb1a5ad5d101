"""Telling where quotes change what PHP makes of a value."""

import re
from collections.abc import Hashable
from typing import Any

from ..._kit.fragments import statements_in
from .reading import KEYWORDS, kind_of
from .transformer import Assignment, Expression, tokens_of

# Which constants exist depends on the extensions. Nearly all have an underscore, as E_ALL has.
_may_be_constant = re.compile(r"[A-Z][A-Z0-9]*_\w*|INF|NAN").fullmatch


def meaning_of(value: Hashable, text: str, dialect: Any) -> Hashable:
    """Return a value together with the keywords, constants, variables and operators in its text."""
    if text.lower() in KEYWORDS:
        return "keyword", KEYWORDS[text.lower()], text.lower() == "null"
    found = [each for each in statements_in(f"k={text}\n", dialect) if isinstance(each, Assignment)]
    if not found:
        return value, text
    expression = found[0].value
    tokens = tokens_of(expression)
    if isinstance(expression, Expression) and expression.rule != "text":
        return "expression", tuple(token.strip() for token in tokens if token.strip())
    active = tuple(str(token) for token in tokens if _is_replaced(token, dialect))
    return (value, active) if active else value


def _is_replaced(token: Any, dialect: Any) -> bool:
    if kind_of(token) in ("WORD", "FALLBACK_TEXT"):
        return bool(_may_be_constant(token)) or token in (dialect.constants or {})
    return kind_of(token).startswith("VARIABLE")
