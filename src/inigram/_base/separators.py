"""Finding, adding and removing the items of a text such as `a, b`."""

import re
from typing import NamedTuple

from .errors import WriteError
from .items import align_in_place, rejoin
from .values import Span


class Separator(NamedTuple):
    """The text between a list's items. A separator of only spaces stands for any whitespace.

    A separator within double quotes is part of an item. If the list `is_shell_like`, so is one
    within single quotes or after a backslash, and a backslash also escapes a quote.
    """

    text: str
    can_be_escaped: bool = False
    is_shell_like: bool = False

    def items(self, text: str) -> list[str]:
        """Return the list's items."""
        return [text[start:end] for start, end in self._spans(text)]

    def has(self, text: str, item: str) -> bool:
        """Whether the list has the item."""
        return item in self.items(text)

    def with_item(self, text: str, item: str) -> str:
        """Return the list with the item appended, after a separator like the list's last one."""
        self.require_item(item)
        spans = self._spans(text)
        if not spans:
            return item
        end = spans[-1][1]
        return self._checked(
            text[:end] + self._last_joint(text, spans) + item + text[end:],
            [*self.items(text), item],
        )

    def with_items(self, text: str, items: list[str]) -> str:
        """Return the list with these items in place of its own. The separators are reused."""
        spans = self._spans(text)
        if not spans or not items:
            return self._checked(self.text.join(items), items)
        origins, joint = self.origins(self.items(text), items), self._last_joint(text, spans)
        new = rejoin(text, spans, origins, lambda position, _: items[position], joint)
        return self._checked(new, items)

    @staticmethod
    def origins(old: list[str], new: list[str]) -> list[int | None]:
        """Return, for each new item, the index of the old one whose place it takes, or None."""
        return align_in_place(old, new)

    def require_item(self, item: str) -> None:
        """Raise `WriteError` unless the text would read as exactly one item."""
        if self._spans(item) != [(0, len(item))]:
            raise WriteError(
                "an item cannot be empty, hold the separator, or have a blank at an end"
            )

    def without_item(self, text: str, item: str) -> str:
        """Return the list without the item. The other items keep their separators."""
        spans = self._spans(text)
        kept = [at for at, (start, end) in enumerate(spans) if text[start:end] != item]
        if not kept:
            return ""
        return rejoin(text, spans, kept, lambda position, _: text[slice(*spans[kept[position]])])

    def comments(self, text: str) -> set[tuple[str, str]]:
        """Return what looks like a comment at a line's end, each with the item in front of it.

        Where line breaks separate the items, such text is part of one, and goes where that goes.
        """
        marks = "".join(mark for mark in "#;" if mark not in self.text)
        if "\n" in self.text or not marks:
            return set()
        pattern = re.compile(rf"{self._hidden()}|(?<=[ \t])([{marks}]+[ \t].*)")
        comments = set()
        for line in text.splitlines():
            if found := next((found for found in pattern.finditer(line) if found[1]), None):
                before = self.items(line[: found.start()])
                comments.add((before[-1] if before else "", found[1].rstrip(f"{self.text} \t")))
        return comments

    def _last_joint(self, text: str, spans: list[Span]) -> str:
        last = text[spans[-2][1] : spans[-1][0]] if len(spans) > 1 else self.text
        return self.text if "\n\n" in last else last

    def _checked(self, text: str, items: list[str]) -> str:
        """Return a new text of a list, provided that it has these items."""
        for item in items:
            self.require_item(item)
        if self.items(text) != items:
            raise WriteError("a quote or a backslash in an item would join it to another")
        return text

    def _hidden(self) -> str:
        """Return a pattern for the stretches in which nothing separates items."""
        if self.is_shell_like:
            return r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+"|\\."""
        return r'"[^"]*"|\\.' if self.can_be_escaped else r'"[^"]*"'

    def _spans(self, text: str) -> list[Span]:
        """Return where the items are, without the whitespace around them."""
        hidden = self._hidden()
        mark = re.escape(self.text.strip(" ")) or r"\s"
        marks = [found.span() for found in re.finditer(f"{hidden}|({mark})", text) if found[1]]
        spans, start = [], 0
        for end, next_start in [*marks, (len(text), 0)]:
            if item := text[start:end].strip():
                begin = text.index(item, start)
                spans.append((begin, begin + len(item)))
            start = next_start
        return spans
