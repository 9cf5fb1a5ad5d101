"""One item of a value that is a list only by its separators, as `a, b` is."""

import re
from typing import NamedTuple

from .._base.errors import Error
from .._base.items import rejoin
from .._base.values import Span


class Separator(NamedTuple):
    """Within double quotes it parts nothing. Blanks alone stand for any whitespace."""

    text: str
    can_be_escaped: bool = False

    def has(self, text: str, item: str) -> bool:
        return any(text[start:end] == item for start, end in self._spans(text))

    def with_item(self, text: str, item: str) -> str:
        """The new one goes last, after a separator like the others."""
        if self._spans(item) != [(0, len(item))]:
            raise Error("an item cannot be empty, hold the separator, or have a blank at an end")
        spans = self._spans(text)
        if not spans:
            return item
        last = text[spans[-2][1] : spans[-1][0]] if len(spans) > 1 else self.text
        end = spans[-1][1]
        return text[:end] + (self.text if "\n\n" in last else last) + item + text[end:]

    def without_item(self, text: str, item: str) -> str:
        spans = self._spans(text)
        kept = [at for at, (start, end) in enumerate(spans) if text[start:end] != item]
        if not kept:
            return ""
        return rejoin(text, spans, kept, lambda position, _: text[slice(*spans[kept[position]])])

    def _spans(self, text: str) -> list[Span]:
        """Where the items are, without the blanks around them."""
        hidden = r'"[^"]*"|\\.' if self.can_be_escaped else r'"[^"]*"'
        mark = re.escape(self.text.strip(" ")) or r"\s"
        marks = [found.span() for found in re.finditer(f"{hidden}|({mark})", text) if found[1]]
        spans, start = [], 0
        for end, next_start in [*marks, (len(text), 0)]:
            if item := text[start:end].strip():
                begin = text.index(item, start)
                spans.append((begin, begin + len(item)))
            start = next_start
        return spans
