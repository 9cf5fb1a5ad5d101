"""Perl's sprintf."""

import math
import re
from collections.abc import Sequence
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


def sprintf(budget: Budget, template: Any, *arguments: Any) -> str:
    remaining = iter(arguments)

    def size(text: str | None) -> int | None:
        return None if text is None else to_integer(next(remaining, 0) if text == "*" else text)

    def convert(match: re.Match[str]) -> str:
        budget.spend("steps")
        if match[0] == "%%":
            return "%"
        width, precision = size(match["width"]) or 0, size(match["precision"])
        if precision is not None and precision < 0:
            precision = None
        value = _nth(arguments, match["index"]) if match["index"] else next(remaining, None)
        budget.spend("text", abs(width) + (0 if match["type"] == "s" else precision or 0))
        flags = match["flags"] + "-" * (width < 0)
        prefix, body = _spell(match["type"], value, flags, precision)
        budget.spend("text", len(body))
        if "-" in flags:
            return (prefix + body).ljust(abs(width))
        if "0" in flags and (precision is None or match["type"] in "scefgEFG"):
            return prefix + body.rjust(width - len(prefix), "0")
        return (prefix + body).rjust(width)

    return _CONVERSION.sub(convert, to_text(template))


def _nth(arguments: Sequence[Any], index: str) -> Any:
    return arguments[int(index) - 1] if int(index) <= len(arguments) else None


def _spell(kind: str, value: Any, flags: str, precision: int | None) -> tuple[str, str]:
    """The sign or base prefix, and the digits or text, which padding may come between."""
    if kind == "s":
        return "", to_text(value)[:precision]
    if kind == "c":
        return "", character(to_integer(value))[:precision]
    if not kind or kind not in "diuxXobBefgEFG":
        raise unsupported(f'the sprintf format "%{kind}"')
    number = to_number(value)
    if not math.isfinite(number):
        raise unsupported("formatting a number that is not finite")
    plus = "+" if "+" in flags else " " if " " in flags else ""
    if kind in "efgEFG":
        digits = 6 if precision is None else precision
        body = format(abs(number), f"{'#' * ('#' in flags)}.{digits}{kind}")
        return "-" if math.copysign(1, number) < 0 else plus, body
    whole = to_integer(number) % 2**64
    if kind in "di":
        whole -= 2**64 * (whole >= 2**63)
        prefix, body = "-" if whole < 0 else plus, str(abs(whole))
    else:
        prefix = _PREFIXES.get(kind, "") if "#" in flags and whole else ""
        body = format(whole, {"u": "d", "B": "b"}.get(kind, kind))
    if precision is not None:
        body = (body if whole else "").zfill(precision)
    return ("" if kind == "o" and body.startswith("0") else prefix), body
