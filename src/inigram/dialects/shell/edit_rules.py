"""Editing a list in a shell word as it is written, so that its expansions still expand."""

from collections.abc import Iterable

from ..._base.separators import Separator
from ..._base.values import KeyPath
from ..._kit.dialect import Dialect
from ..._kit.edit_rules import EditRules
from ..._kit.fragments import statements_in
from .transformer import Node
from .words import Expansion, parts_of
from .writing import MaskedList, array_with, array_without, joined


class ShellEditRules(EditRules):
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


def _expansions(parts: Iterable[str | Expansion]) -> list[str]:
    return [part.text for part in parts if isinstance(part, Expansion)]


def refuse_carriage_return(dialect: Dialect, path: KeyPath, text: str) -> None:
    if "\r" in text:
        raise dialect.cannot_hold(path, text, "a carriage return")
