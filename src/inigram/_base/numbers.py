"""Parsing numbers and booleans in the notation of the typed INI, which schemas also accept."""

import math
import re

SIGNED = range(-(2**63), 2**63)
"""The range of a signed 64-bit integer."""

UNSIGNED = range(2**64)
"""The range of an unsigned 64-bit integer."""

BOOLEANS = {
    **dict.fromkeys(("0", "f", "n", "off", "no", "disabled"), False),
    **dict.fromkeys(("1", "t", "y", "on", "yes", "enabled"), True),
}
"""Maps each of the typed INI's words for a boolean, such as "on" and "no", to its value."""

_integer = re.compile(r"[-+]?(?:0[xX][0-9a-fA-F]+|0[bB][01]+|(?P<padded>0[0-9]+)|[0-9]+)").fullmatch
_float = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?").fullmatch


def to_integer(text: str, *, octal: bool) -> int | None:
    """Parse a decimal, `0x` or `0b` integer. Return None if the text is not one.

    With `octal`, a leading zero means base 8.
    """
    match = _integer(text)
    if not match:
        return None
    if not match["padded"]:
        base = 0  # Python reads the prefix, if there is one.
    elif octal:
        base = 8
    else:
        base = 10
    try:
        return int(text, base)
    except ValueError:  # An octal number has an 8 or a 9, or there are too many digits.
        return None


def to_float(text: str) -> float | None:
    """Parse a decimal number. Return None if the text is not one, or if it overflows."""
    if not _float(text):
        return None
    number = float(text)
    return number if math.isfinite(number) else None
