"""The arithmetic and comparison operators, which take evaluated operands."""

import math
import operator
from collections.abc import Callable
from typing import Any

from ..._base.errors import ExpressionError
from .context import unsupported
from .scalars import (
    INTEGERS,
    Number,
    boolean,
    fit,
    looks_like_number,
    to_number,
    to_text,
)


def negate(value: Any) -> Any:
    """Apply unary minus. On a string that is not a number, Perl may add or flip a sign instead."""
    if isinstance(value, str) and value and not looks_like_number(value):
        if value[0] == "+":
            return "-" + value[1:]
        if value[0] == "-":
            return "+" + value[1:]
        if value[0].isidentifier():
            return "-" + value
    number = to_number(value)
    return fit(-number) if isinstance(number, int) else -number


def _whole(value: Any) -> Number:
    """Convert an operand to a number: an integer wherever Perl would compute with one."""
    number = to_number(value)
    if value and isinstance(value, str) and not looks_like_number(value):
        return float(number)
    if isinstance(number, float) and number.is_integer() and abs(number) < 2**53:
        return int(number)
    return number


def _arithmetic(operation: Callable[[Any, Any], Number]) -> Callable[[Any, Any], Number]:
    def apply(left: Any, right: Any) -> Number:
        result = operation(_whole(left), _whole(right))
        return fit(result) if isinstance(result, int) else result

    return apply


def _divide(left: Number, right: Number) -> Number:
    if right == 0:
        raise ExpressionError("division by zero")
    exact = isinstance(left, int) and isinstance(right, int) and left % right == 0
    if exact and abs(left) > 2**53:  # A float would lose digits.
        return left // right
    return float(left) / right


def _modulo(left: Number, right: Number) -> Number:
    if not (abs(left) < INTEGERS.stop and abs(right) < INTEGERS.stop):
        raise unsupported("% on a number of more than 64 bits")
    if int(right) == 0:
        raise ExpressionError("modulus by zero")
    return int(left) % int(right)


def _power(base: Number, exponent: Number) -> Number:
    try:
        result = math.pow(base, exponent)
    except OverflowError:
        if base < 0 and float(exponent) % 2 != 0:
            return -math.inf
        return math.inf
    except ValueError:
        return math.inf if base == 0 else math.nan
    if isinstance(base, int) and isinstance(exponent, int) and exponent >= 0:
        # Perl uses integer arithmetic only if the result is sure to fit. It leaves powers of two to
        # floating point, where they are exact.
        if base.bit_count() > 1 and base.bit_length() * exponent <= 64:
            return int(base**exponent)
        return _whole(result)
    return result


def _compare(left: Any, right: Any) -> int | None:
    if left < right:
        return -1
    if left > right:
        return 1
    if left == right:
        return 0
    return None  # NaN has no order.


def _comparison(test: Callable[[Any, Any], Any], convert: Callable[[Any], Any]) -> Any:
    return lambda left, right: boolean(test(convert(left), convert(right)))


OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": _arithmetic(operator.add),
    "-": _arithmetic(operator.sub),
    "*": _arithmetic(operator.mul),
    "/": _arithmetic(_divide),
    "%": _arithmetic(_modulo),
    "**": _arithmetic(_power),
    "<=>": lambda left, right: _compare(to_number(left), to_number(right)),
    "cmp": lambda left, right: _compare(to_text(left), to_text(right)),
    "==": _comparison(operator.eq, to_number),
    "!=": _comparison(operator.ne, to_number),
    "<": _comparison(operator.lt, to_number),
    ">": _comparison(operator.gt, to_number),
    "<=": _comparison(operator.le, to_number),
    ">=": _comparison(operator.ge, to_number),
    "eq": _comparison(operator.eq, to_text),
    "ne": _comparison(operator.ne, to_text),
    "lt": _comparison(operator.lt, to_text),
    "gt": _comparison(operator.gt, to_text),
    "le": _comparison(operator.le, to_text),
    "ge": _comparison(operator.ge, to_text),
}
