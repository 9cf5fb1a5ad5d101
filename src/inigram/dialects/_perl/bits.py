"""The bitwise operators, which work on unsigned 64-bit integers."""

import operator
from collections.abc import Callable
from typing import Any

from .context import unsupported
from .scalars import is_string, looks_like_number, to_integer

_WIDTH = 64
_MASK = (1 << _WIDTH) - 1


def complement(value: Any) -> int:
    if is_string(value) and not looks_like_number(value):
        raise unsupported("~ on a string")
    return _unsigned(value) ^ _MASK


def _unsigned(value: Any) -> int:
    return to_integer(value) & _MASK


def _shifted_left(value: Any, count: int) -> int:
    """Return the value shifted left by `count` bits, or right if that is negative."""
    if abs(count) >= _WIDTH:
        return 0
    if count < 0:
        return _unsigned(value) >> -count
    return (_unsigned(value) << count) & _MASK


def _bitwise(sign: str, operation: Callable[[int, int], int]) -> Callable[[Any, Any], int]:
    def apply(left: Any, right: Any) -> int:
        # Perl would combine their characters, unless one had been used as a number before.
        if all(side is None or is_string(side) for side in (left, right)):
            raise unsupported(f"{sign} on two strings (for numbers, add 0 to one of them)")
        return operation(_unsigned(left), _unsigned(right))

    return apply


OPERATORS: dict[str, Callable[[Any, Any], int]] = {
    "<<": lambda left, right: _shifted_left(left, to_integer(right)),
    ">>": lambda left, right: _shifted_left(left, -to_integer(right)),
    "&": _bitwise("&", operator.and_),
    "|": _bitwise("|", operator.or_),
    "^": _bitwise("^", operator.xor),
}
