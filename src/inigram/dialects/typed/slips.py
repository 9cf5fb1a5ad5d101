"""What is valid in the typed INI, but probably not what its author meant."""

import re
from typing import Any

from .elements import group, infer_one, number

# A URL's scheme or a Windows drive, up to the slash after its colon.
_address = re.compile(r"(?<![\w/])(?:[a-zA-Z][\w+.-]{0,30}://|[a-zA-Z]:[/\\])").search


def lost_digits(text: str, value: Any) -> str | None:
    """How a postcode, a version or a telephone number changes when it is taken for a number."""
    if type(value) not in (int, float):
        return None
    if re.fullmatch("[0-9]+[eE][0-9]+", text):
        return 'its "e" is an exponent'
    if re.fullmatch(r"\+[1-9][0-9]{5,}", text):
        return 'its "+" is dropped'
    digits = text.lstrip("+-")
    if not digits.replace(".", "").isdigit():
        return None
    if type(value) is int and re.match("0[0-9]", digits):
        return "a leading 0 means octal"
    if "." not in digits and value != number(text):
        return "beside a float it loses digits"
    if re.fullmatch(r"0[0-9].*|.*\.[0-9]+0", digits):
        return "zeros are dropped"
    return None


def splits_address(pieces: list[str]) -> bool:
    """Whether the colons separate elements, and one of them belongs to a URL or a drive."""
    if "," in pieces or ":" not in pieces:
        return False
    return bool(_address("".join(pieces)))


def loses_backslash(pieces: list[str]) -> bool:
    """Whether a letter is escaped, other than to keep an element from being a boolean."""
    for element in group(pieces):
        for index, piece in enumerate(element):
            if not piece.startswith("\\") or not piece[1].isalnum():
                continue
            text = "".join(element)[1:] if index == 0 else ""
            makes_a_string = text and (text[0].isdigit() or infer_one(text) is not text)
            if not makes_a_string:
                return True
    return False
