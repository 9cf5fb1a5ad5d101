"""Perl's ranges, and how it finds an element."""

import re
from typing import Any

from ..._base.errors import ExpressionError
from ..._base.limits import Budget
from .scalars import from_python, looks_like_number, to_integer, to_number, to_text

_WRAPS = {"z": "a", "Z": "A", "9": "0"}


def element(container: Any, key: Any, is_index: bool) -> Any:
    if container is None:
        return None
    if not is_index:
        return from_python(expect(container, dict).get(to_text(key)))
    items, index = expect(container, list), to_integer(key)
    return from_python(items[index]) if -len(items) <= index < len(items) else None


def expect(value: Any, kind: type) -> Any:
    if not isinstance(value, kind):
        raise ExpressionError(
            f"this is not a reference to {'a list' if kind is list else 'a hash'}"
        )
    return value


def pair_up(items: tuple[Any, ...]) -> dict[str, Any]:
    return dict(zip(map(to_text, items[::2]), (*items[1::2], None), strict=False))


def span(first: Any, last: Any, budget: Budget) -> tuple[Any, ...]:
    """The operator `..` in list context."""
    if _is_numeric_range(first, last):
        if not all(abs(to_number(end)) < 2**63 for end in (first, last)):
            raise ExpressionError("the range is outside the integers")
        low, high = to_integer(first), to_integer(last)
        budget.spend("steps", max(0, high - low + 1))
        return tuple(range(low, high + 1))
    text, last = to_text(first), to_text(last)
    counts = re.fullmatch("[a-zA-Z]*[0-9]*", text) and text
    items = []
    while len(text) <= len(last):
        budget.spend("steps", 1 + len(text) // 10)
        items.append(text)
        if text == last or not counts:
            break
        text = _successor(text)
    return tuple(items)


def _is_numeric_range(first: Any, last: Any) -> bool:
    if any(not isinstance(end, str | None) for end in (first, last)):
        return True
    if first is None:
        return last is not None and looks_like_number(last)
    padded = len(first) > 1 and first[0] == "0"
    return looks_like_number(first) and not padded and (last is None or looks_like_number(last))


def _successor(text: str) -> str:
    stem = text.rstrip("zZ9")
    wrapped = "".join(_WRAPS[character] for character in text[len(stem) :])
    if stem:
        return stem[:-1] + chr(ord(stem[-1]) + 1) + wrapped
    return wrapped[0].replace("0", "1") + wrapped
