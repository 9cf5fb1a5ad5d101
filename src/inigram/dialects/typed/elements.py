"""From a value's pieces to its elements, and from their text to their type."""

from typing import Any

from ..._base.numbers import BOOLEANS, SIGNED, UNSIGNED, to_float, to_integer

# Anything else that starts an element makes it a string, which most elements are.
NUMBER_STARTS = frozenset("+-.0123456789")


def split(pieces: list[str]) -> tuple[list[str], bool]:
    """The elements, and whether any has an escape."""
    separator = "," if "," in pieces else ":"
    elements: list[str] = []
    parts: list[str] = []
    escaped = False
    protected = 0  # How many of the parts are safe from trimming, being or preceding an escape.
    for piece in (*pieces, separator):
        if piece == separator:
            kept, rest = "".join(parts[:protected]), "".join(parts[protected:])
            elements.append(kept + rest.rstrip(" \t"))
            parts, protected = [], 0
        elif piece[0] == "\\":
            parts.append(piece[1])
            escaped, protected = True, len(parts)
        elif parts:
            parts.append(piece)
        elif trimmed := piece.lstrip(" \t"):
            parts.append(trimmed)
    return elements, escaped


def infer(elements: list[str]) -> list[Any]:
    """Give all elements the first type that fits them all."""
    if elements[0][:1] in NUMBER_STARTS:
        numbers = [number(element) for element in elements]
        if None not in numbers:
            if all(type(each) is int for each in numbers):
                return numbers
            return [float(each) for each in numbers if each is not None]
    if all(element in BOOLEANS for element in elements):
        return [BOOLEANS[element] for element in elements]
    return elements


def infer_one(element: str) -> Any:
    if element[0] in NUMBER_STARTS and (found := number(element)) is not None:
        return found
    return BOOLEANS.get(element, element)


def number(element: str) -> int | float | None:
    if (integer := to_integer(element, octal=True)) is not None:
        return integer if SIGNED.start <= integer < UNSIGNED.stop else None
    return None if element.lstrip("+-").isdigit() else to_float(element)
