"""Editing a list in a shell word as it is written, so that its expansions still expand."""

import re
from collections.abc import Hashable, Iterable
from itertools import groupby

from ..._base.separators import Separator
from ..._base.source import line_start
from ..._base.values import KeyPath
from ..._kit.dialect import Dialect
from ..._kit.edit_rules import EditRules
from ..._kit.fragments import statements_in
from ..._kit.trace import Mark, Trace
from .transformer import Node
from .words import Expansion, parts_of, text_of
from .writing import MaskedList, array_of, array_with, array_without, joined


class ShellEditRules(EditRules):
    def meaning_of(self, value: Hashable, mark: Mark, trace: Trace) -> Hashable:
        """What counts is which parts expand, from which lines, and whether the name is exported."""
        is_exported = any(map(_is_exported, trace.marks_at(mark.path)))
        word = self._parse(mark.raw) if mark.raw else None
        if word is None or word.type == "array":
            return value, is_exported
        parts = (part for part in parts_of(word) if part)
        runs = tuple(
            (is_text, "".join(map(_plainly, run)))
            for is_text, run in groupby(parts, lambda part: isinstance(part, str))
        )
        expanded = " ".join(text for is_text, text in runs if not is_text)
        earlier = trace.earlier_values(mark, re.findall(r"\w+", expanded))
        if mark.path in trace.locks:  # Its value may be more than its last line gives.
            return value, runs, earlier, is_exported
        return (runs, earlier, is_exported) if runs else (value, is_exported)

    def with_item(self, path: KeyPath, like: str, item: str, separator: Separator) -> str:
        refuse_carriage_return(self.dialect, path, item + separator.text)
        value = self._parse(like)
        if value.type == "array":
            return array_with(value, item)
        return self._spell_parts(path, MaskedList(value, separator, item).with_item(), like)

    def without_item(self, path: KeyPath, like: str, item: str, separator: Separator) -> str:
        value = self._parse(like)
        if value.type == "array":
            return array_without(value, item)
        return self._spell_parts(path, MaskedList(value, separator, item).without_item(), like)

    def items_of(self, like: str, separator: Separator) -> list[str]:
        value = self._parse(like)
        if value.type == "array":
            return [text_of(word) for word in value.nodes()]
        return MaskedList(value, separator, "").items()

    def with_items(self, path: KeyPath, like: str, items: list[str], separator: Separator) -> str:
        new_text = "".join(items)
        refuse_carriage_return(self.dialect, path, new_text + separator.text)
        value = self._parse(like)
        if value.type == "array":
            return array_of(value, items, separator)
        return self._spell_parts(path, MaskedList(value, separator, new_text).of(items), like)

    def _spell_parts(self, path: KeyPath, parts: list[str | Expansion] | None, like: str) -> str:
        if parts is None:
            return like
        text = joined(parts, like) or '""'
        if _expansions(parts_of(self._parse(text))) != _expansions(parts):
            raise self.dialect.cannot_hold(
                path, text, 'this list without changing what its "~" means'
            )
        return text

    def _parse(self, written: str) -> Node:
        """Return the tree of a value's text."""
        for line in statements_in(f"_={written}", self.dialect):
            if isinstance(line, Node):
                return line.nodes()[0].nodes()[0].nodes()[0].nodes()[0]
        raise self.dialect.cannot_hold((), written, "this list")


def _is_exported(mark: Mark) -> bool:
    text = mark.source.text
    return "export" in text[line_start(text, mark.start) : mark.value[0]].split()


def _plainly(part: str | Expansion) -> str:
    """Return a part's text, with `$name` spelled as `${name}`."""
    return part if isinstance(part, str) else re.sub(r"^\$(\w+)$", r"${\1}", part.text)


def _expansions(parts: Iterable[str | Expansion]) -> list[str]:
    return [part.text for part in parts if isinstance(part, Expansion)]


def refuse_carriage_return(dialect: Dialect, path: KeyPath, text: str) -> None:
    if "\r" in text:
        raise dialect.cannot_hold(path, text, "a carriage return")
