"""Numbers and booleans as the typed INI spells them. Schemas read the same spellings."""

import math
import re

SIGNED = range(-(2**63), 2**63)
UNSIGNED = range(2**64)

BOOLEANS = {
    **dict.fromkeys(("0", "f", "n", "off", "no", "disabled"), False),
    **dict.fromkeys(("1", "t", "y", "on", "yes", "enabled"), True),
}

_integer = re.compile(r"[-+]?(?:0[xX][0-9a-fA-F]+|0[bB][01]+|(?P<padded>0[0-9]+)|[0-9]+)").fullmatch
_float = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?").fullmatch


def to_integer(text: str, *, octal: bool) -> int | None:
    """With `octal`, a leading zero means base 8."""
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
    except ValueError:  # An 8 or 9 in an octal number, or more digits than Python converts.
        return None


def to_float(text: str) -> float | None:
    if not _float(text):
        return None
    number = float(text)
    return number if math.isfinite(number) else None
