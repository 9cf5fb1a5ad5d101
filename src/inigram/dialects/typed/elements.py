"""From a value's pieces to its elements, and from their text to their type."""

from typing import Any

from ..._base.numbers import BOOLEANS, SIGNED, UNSIGNED, to_float, to_integer

BLANKS = " \t\f\v"
# Anything else that starts an element makes it a string, which most elements are.
NUMBER_STARTS = frozenset("+-.0123456789")


def is_text(piece: str) -> bool:
    """Whether a piece is neither an escape nor a separator."""
    return piece[0] not in "\\,:"


def group(pieces: list[str]) -> list[list[str]]:
    """The pieces of each element, without the blanks around them."""
    separator = "," if "," in pieces else ":"
    groups: list[list[str]] = [[]]
    for piece in pieces:
        if piece == separator:
            groups.append([])
        elif groups[-1] or piece.strip(BLANKS):
            groups[-1].append(piece)
    for element in groups:
        while element and not element[-1].strip(BLANKS):
            element.pop()
    return groups


def split(pieces: list[str]) -> tuple[list[str], bool]:
    """The text of each element, and whether any has an escape."""
    elements = []
    escaped = False
    for element in group(pieces):
        if element and is_text(element[0]):  # A link may have brought blanks along.
            element[0] = element[0].lstrip(BLANKS)
        if element and is_text(element[-1]):
            element[-1] = element[-1].rstrip(BLANKS)
        for index, piece in enumerate(element):
            if piece.startswith("\\"):
                element[index] = piece[1]
                escaped = True
        elements.append("".join(element))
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
    if element[:1] in NUMBER_STARTS and (found := number(element)) is not None:
        return found
    return BOOLEANS.get(element, element)


def number(element: str) -> int | float | None:
    if (integer := to_integer(element, octal=True)) is not None:
        return integer if SIGNED.start <= integer < UNSIGNED.stop else None
    return None if element.lstrip("+-").isdigit() else to_float(element)
