"""Perl's scalars, and the conversions between their types.

undef is None, a reference is a list or a dict, and false is "". A Python bool acts as 1 or "", but
stays a bool if the expression only passes it through.
"""

import math
import re
from collections.abc import Mapping
from typing import Any

from ..._base.errors import ExpressionError
from ..._base.limits import Budget
from ..._base.truth import FALSE, PerlFalse

Number = int | float
INTEGERS = range(-(2**63), 2**64)

_leading_number = re.compile(
    r"[ \t\n\r\f\v]*([-+]?(?:(?:([0-9]+)(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?|(?i:inf|nan)))"
).match


def from_python(value: Any) -> Any:
    """Convert a Python value to a scalar. Raise `ExpressionError` for an unsupported type."""
    if isinstance(value, bool):
        return value
    if isinstance(value, int):
        return fit(value)
    if isinstance(value, dict):
        # Only the first key is checked, so that using a hash takes constant time.
        first_key = next(iter(value), "")
        if isinstance(first_key, str):
            return value
        return {str(name): item for name, item in value.items()}
    if value is None or isinstance(value, str | float | list):
        return value
    if isinstance(value, tuple):
        return list(value)
    if isinstance(value, Mapping):
        return dict(value)
    raise ExpressionError(f"an expression cannot use a value of the type {type(value).__name__}")


def to_python(value: Any, budget: Budget, depth: int = 0) -> Any:
    """Convert a result to plain data, within the limits. A float is rounded as Perl prints it."""
    value = from_python(value)
    if isinstance(value, list | dict):
        budget.nest(depth + 1)
        budget.spend("values", len(value))
        budget.spend("steps", len(value))
        if isinstance(value, list):
            return [to_python(item, budget, depth + 1) for item in value]
        return {name: to_python(item, budget, depth + 1) for name, item in value.items()}
    if isinstance(value, float):
        return _as_printed(value)
    if isinstance(value, str):
        if depth > 0:  # A list can hold one long string many times over.
            budget.spend("text", len(value))
        return value if isinstance(value, PerlFalse) else str(value)
    return value


def _as_printed(number: float) -> Number:
    number = float(to_text(number))
    if not math.isfinite(number):
        raise ExpressionError("the result is not a finite number")
    if number.is_integer() and abs(number) < 2**63:
        return int(number)
    return number


def boolean(truth: object) -> int | str:
    return 1 if truth else FALSE


def is_true(value: Any) -> bool:
    return value not in (None, "", "0", 0)


def is_string(value: Any) -> bool:
    """Return whether the value is a string. False is not, since operators treat it as a number."""
    return isinstance(value, str) and not isinstance(value, PerlFalse)


def fit(number: int) -> Number:
    """Return the integer, or a float if it needs more than 64 bits, as in Perl."""
    if number in INTEGERS:
        return number
    try:
        return float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf


def to_text(value: Any) -> str:
    if isinstance(value, bool):
        return "1" if value else ""
    if isinstance(value, float):
        text = f"{value + 0:.15g}"  # Adding 0 turns -0.0 into 0.0.
        return text.replace("inf", "Inf").replace("nan", "NaN")
    if isinstance(value, list | dict):
        raise ExpressionError("a list or hash is used as a string or a number")
    return "" if value is None else str(value)


def to_number(value: Any) -> Number:
    if isinstance(value, bool):
        return 1 if value else 0
    if isinstance(value, int | float):
        return value
    match = _leading_number(to_text(value))
    if not match:
        return 0
    number, digits, fraction, exponent = match.groups()
    if digits and not fraction and not exponent and len(number) < 30:
        return fit(int(number))
    return float(number)


def to_integer(value: Any) -> int:
    number = to_number(value)
    if isinstance(number, float) and math.isnan(number):
        return 0
    if number < INTEGERS.start:
        return INTEGERS.start
    if number >= INTEGERS.stop:
        return INTEGERS.stop - 1
    return int(number)


def looks_like_number(text: str) -> bool:
    match = _leading_number(text)
    return match is not None and not text[match.end() :].strip()
