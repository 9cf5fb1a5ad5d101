"""Parsing and writing JSON, with the same limits and errors as the dialects."""

import io
import json
import math
import re
from typing import Any, NoReturn

from .errors import ParseError, quote
from .limits import Budget
from .values import measure

BYTES_KEY = "$base64"


class JSONError(ParseError):
    """A text is not acceptable JSON. `offset` is the index of a syntax error in it, or else 0."""

    code = "json"
    offset = 0


def parse_json(text: str, budget: Budget, *, tagged_bytes: bool = False) -> Any:
    """Parse JSON, and charge its values to the budget.

    Unlike `json.loads`, this raises `JSONError` for duplicate names, numbers that are not finite,
    and unpaired surrogates. With `tagged_bytes`, an object `{"$base64": "..."}` becomes bytes.
    """
    # Commas give an estimate first, because an exact count comes only after the memory is used.
    room = budget.left["values"]
    if len(text) > room and _commas_outside_strings(text) > room:
        raise budget.exceeded("values")
    decoder = _TAGGED_DECODER if tagged_bytes else _DECODER
    try:
        value = decoder.decode(text)
    except json.JSONDecodeError as cause:
        reason = cause.msg.removesuffix(" at").removesuffix(" starting")
        error = JSONError(f"this is not valid JSON: {reason[0].lower()}{reason[1:]}")
        error.offset = cause.pos
        raise error from None
    except RecursionError:
        raise budget.exceeded("depth") from None
    except JSONError:
        raise
    except ValueError:
        raise JSONError("this JSON number has too many digits; put it in quotes") from None
    if type(value) is not str:
        count, depth = measure(value)
        budget.nest(depth)
        budget.spend("values", count - 1)
    if "\\u" in text and re.search("[\ud800-\udfff]", json.dumps(value, **_PLAIN)):
        raise JSONError("this JSON has half of a surrogate pair, which is not a character")
    return value


def spell_json(value: Any, indent: int | None = None) -> str:
    """Return a value as JSON text. Bytes are written as `{"$base64": "..."}`."""
    encoder = json.JSONEncoder(indent=indent, allow_nan=False, **_PLAIN)
    if indent is None:
        return encoder.encode(value)
    # With an indent, `encode` would hold all its tiny pieces at once, which takes much memory.
    text = io.StringIO()
    text.writelines(encoder.iterencode(value))
    return text.getvalue()


def _commas_outside_strings(text: str) -> int:
    # With the escaped quotes gone, every second piece between quotes is a string.
    pieces = text.replace("\\\\", "").replace('\\"', "").split('"')
    return "".join(pieces[::2]).count(",")


def _tag_bytes(value: object) -> dict[str, str]:
    import base64

    if not isinstance(value, bytes):
        raise TypeError(f"JSON cannot hold a {type(value).__name__}")
    return {BYTES_KEY: base64.b64encode(value).decode()}


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping = dict(pairs)
    if len(mapping) < len(pairs):
        seen: set[str] = set()
        for name, _ in pairs:
            if name in seen:
                raise JSONError(f"the name {quote(name)} is in this JSON object twice")
            seen.add(name)
    return mapping


def _object_or_bytes(pairs: list[tuple[str, Any]]) -> Any:
    import base64

    if len(pairs) != 1 or pairs[0][0] != BYTES_KEY:
        return _object(pairs)
    try:
        return base64.b64decode(pairs[0][1], validate=True)
    except (TypeError, ValueError):
        raise JSONError(f'the value of "{BYTES_KEY}" is not Base64') from None


def _float(text: str) -> float:
    number = float(text)
    if not math.isfinite(number):
        raise JSONError("this JSON number is too large; put it in quotes")
    return number


def _constant(name: str) -> NoReturn:
    raise JSONError(f"JSON has no {name}; put it in quotes")


_PLAIN: dict[str, Any] = {"ensure_ascii": False, "default": _tag_bytes}
_STRICT: dict[str, Any] = {"parse_float": _float, "parse_constant": _constant}
_DECODER = json.JSONDecoder(object_pairs_hook=_object, **_STRICT)
_TAGGED_DECODER = json.JSONDecoder(object_pairs_hook=_object_or_bytes, **_STRICT)
