"""Perl's sprintf."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Any

from ..._base.limits import Budget
from .context import unsupported
from .scalars import to_integer, to_number, to_text
from .strings import character

_CONVERSION = re.compile(
    r"%(?:(?P<index>[1-9][0-9]{0,8})\$)?(?P<flags>[-+ 0#]*)(?P<width>[0-9]+|\*)?"
    r"(?:\.(?P<precision>\*|[0-9]*))?(?:ll|[lqL])?(?P<type>.?)",
    re.DOTALL,
)
_PREFIXES = {"x": "0x", "X": "0X", "b": "0b", "B": "0B", "o": "0"}
_PYTHON_TYPES = {"i": "d", "u": "d", "B": "b"}


def sprintf(budget: Budget, template: Any, *arguments: Any) -> str:
    remaining = iter(arguments)

    def convert(match: re.Match[str]) -> str:
        budget.spend("steps")
        if match[0] == "%%":
            return "%"
        kind, flags = match["type"], match["flags"]
        width = _size(match["width"], remaining) or 0
        if width < 0:
            flags += "-"
            width = -width
        precision = _size(match["precision"], remaining)
        if precision is not None and precision < 0:
            precision = None
        value = _nth(arguments, int(match["index"])) if match["index"] else next(remaining, None)

        budget.spend("text", width)
        if precision is not None and kind != "s":  # A precision only ever shortens a string.
            budget.spend("text", precision)
        prefix, body = _spell(kind, value, flags, precision)
        budget.spend("text", len(body))
        if "-" in flags:
            return (prefix + body).ljust(width)
        if "0" in flags and (precision is None or kind in "scefgEFG"):
            return prefix + body.rjust(width - len(prefix), "0")
        return (prefix + body).rjust(width)

    return _CONVERSION.sub(convert, to_text(template))


def _size(text: str | None, remaining: Iterator[Any]) -> int | None:
    """Return a width or a precision. A star takes it from the next argument."""
    if text is None:
        return None
    if text == "*":
        return to_integer(next(remaining, 0))
    return to_integer(text)


def _nth(arguments: Sequence[Any], position: int) -> Any:
    return arguments[position - 1] if position <= len(arguments) else None


def _spell(kind: str, value: Any, flags: str, precision: int | None) -> tuple[str, str]:
    """Return the sign or base prefix and the body separately, since zeros may pad between them."""
    if kind == "s":
        return "", to_text(value)[:precision]
    if kind == "c":
        return "", character(to_integer(value))[:precision]
    if not kind or kind not in "diuxXobBefgEFG":
        raise unsupported(f'the sprintf format "%{kind}"')
    number = to_number(value)
    if not math.isfinite(number):
        raise unsupported("formatting a number that is not finite")
    if kind in "efgEFG":
        return _spell_float(kind, number, flags, precision)
    return _spell_integer(kind, to_integer(number), flags, precision)


def _spell_float(kind: str, number: float, flags: str, precision: int | None) -> tuple[str, str]:
    if precision is None:
        precision = 6
    alternate = "#" if "#" in flags else ""
    digits = format(abs(number), f"{alternate}.{precision}{kind}")
    is_negative = math.copysign(1, number) < 0  # -0.0 too
    return _sign(is_negative, flags), digits


def _spell_integer(kind: str, number: int, flags: str, precision: int | None) -> tuple[str, str]:
    number %= 2**64
    prefix = ""
    if kind in "di":
        if number >= 2**63:  # These read the top bit as the sign.
            number -= 2**64
        prefix = _sign(number < 0, flags)
    elif "#" in flags and number != 0:
        prefix = _PREFIXES.get(kind, "")
    digits = format(abs(number), _PYTHON_TYPES.get(kind, kind))
    if precision == 0 and number == 0:
        digits = ""
    elif precision is not None:
        digits = digits.zfill(precision)
    if kind == "o" and digits.startswith("0"):  # The padding already marks it as octal.
        prefix = ""
    return prefix, digits


def _sign(is_negative: bool, flags: str) -> str:
    if is_negative:
        return "-"
    if "+" in flags:
        return "+"
    if " " in flags:
        return " "
    return ""
