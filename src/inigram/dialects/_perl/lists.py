"""Looking up elements, building hashes, and expanding ranges."""

import re
from itertools import zip_longest
from typing import Any

from ..._base.errors import ExpressionError
from ..._base.limits import Budget
from .scalars import from_python, is_string, looks_like_number, to_integer, to_number, to_text

_WRAPS = {"z": "a", "Z": "A", "9": "0"}


def at_index(container: Any, index: Any) -> Any:
    if container is None:
        return None
    items = expect(container, list)
    position = to_integer(index)
    if -len(items) <= position < len(items):
        return from_python(items[position])
    return None


def at_key(container: Any, key: Any) -> Any:
    if container is None:
        return None
    mapping = expect(container, dict)
    return from_python(mapping.get(to_text(key)))


def expect(value: Any, kind: type) -> Any:
    if not isinstance(value, kind):
        wanted = "a list" if kind is list else "a hash"
        raise ExpressionError(f"this is not a reference to {wanted}")
    return value


def pair_up(items: tuple[Any, ...]) -> dict[str, Any]:
    """Build a hash from alternating keys and values. A last key without a value gets undef."""
    keys = map(to_text, items[::2])
    return dict(zip_longest(keys, items[1::2]))


def span(first: Any, last: Any, budget: Budget) -> tuple[Any, ...]:
    """Evaluate the range operator `..` in list context."""
    if _is_numeric_range(first, last):
        return _numeric_range(first, last, budget)
    return _text_range(to_text(first), to_text(last), budget)


def _is_numeric_range(first: Any, last: Any) -> bool:
    for end in (first, last):
        if end is not None and not is_string(end):
            return True
    if first is None:
        return last is not None and looks_like_number(last)
    if len(first) > 1 and first[0] == "0":  # "01" .. "10" keeps its zeros.
        return False
    return looks_like_number(first) and (last is None or looks_like_number(last))


def _numeric_range(first: Any, last: Any, budget: Budget) -> tuple[int, ...]:
    if not all(abs(to_number(end)) < 2**63 for end in (first, last)):
        raise ExpressionError("the range is outside the integers")
    low, high = to_integer(first), to_integer(last)
    budget.spend("steps", max(0, high - low + 1))
    return tuple(range(low, high + 1))


def _text_range(first: str, last: str, budget: Budget) -> tuple[str, ...]:
    has_successor = first != "" and re.fullmatch("[a-zA-Z]*[0-9]*", first) is not None
    items = []
    text = first
    while len(text) <= len(last):
        budget.spend("steps", 1 + len(text) // 10)
        items.append(text)
        if text == last or not has_successor:
            break
        text = _successor(text)
    return tuple(items)


def _successor(text: str) -> str:
    """Increment a string as Perl's `++` does, so that "az" becomes "ba"."""
    stem = text.rstrip("zZ9")
    wrapped = "".join(_WRAPS[character] for character in text[len(stem) :])
    if stem:
        return stem[:-1] + chr(ord(stem[-1]) + 1) + wrapped
    # Every place wrapped, so there is one more: "99" becomes "100", and "zz" becomes "aaa".
    carry = "1" if wrapped[0] == "0" else wrapped[0]
    return carry + wrapped
