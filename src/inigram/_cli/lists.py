"""One item of a value that is a list only by its separators, as `a, b` is."""

import re

from .._base.errors import Error
from .._base.items import rejoin
from .._base.values import Span


def has_item(text: str, separator: str, item: str) -> bool:
    return any(text[start:end] == item for start, end in _spans(text, separator))


def with_item(text: str, separator: str, item: str) -> str:
    """The new one goes last, after a separator like the others."""
    if _spans(item, separator) != [(0, len(item))]:
        raise Error("an item cannot be empty, hold the separator, or have a blank at an end")
    spans = _spans(text, separator)
    if not spans:
        return item
    end = spans[-1][1]
    if len(spans) > 1:
        separator = text[spans[-2][1] : spans[-1][0]]
    return text[:end] + separator + item + text[end:]


def without_item(text: str, separator: str, item: str) -> str:
    spans = _spans(text, separator)
    kept = [at for at, (start, end) in enumerate(spans) if text[start:end] != item]
    if not kept:
        return ""
    return rejoin(text, spans, kept, lambda position, _: text[slice(*spans[kept[position]])])


def _spans(text: str, separator: str) -> list[Span]:
    """Where the items are, without the blanks around them. Blanks alone part at any whitespace."""
    mark = re.escape(separator.strip(" ")) or r"\s"
    spans, start = [], 0
    for end, next_start in [*(found.span() for found in re.finditer(mark, text)), (len(text), 0)]:
        if item := text[start:end].strip():
            begin = text.index(item, start)
            spans.append((begin, begin + len(item)))
        start = next_start
    return spans
