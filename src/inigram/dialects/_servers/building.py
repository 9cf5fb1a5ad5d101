"""Turning items into values. docs/dialects/isc.md has the rules.

Each mapping and list is given the `Form` that it was written in, for writing it again.
"""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from ..._base.forms import F, Form, FormedDict, FormedList, Memo, Shape, formed
from ..._base.values import KeyPath
from ..._kit.reader import Reader
from ..._kit.trace import Kind
from .items import Item
from .server import Server
from .transformer import Block, Part, Series, Verbatim, ends
from .vocabulary import CLAUSES, DECLARATIONS, FIRST_BLOCK, holds_list


class Builder:
    """Makes the values of items, with their forms and their marks."""

    def __init__(self, dialect: Server, reader: Reader) -> None:
        self.reader = reader
        self.longest_path = 3 * reader.budget.limits.depth
        # Words recur, so this saves both the decoding and a copy of the text.
        self.text_of_word = lru_cache(maxsize=1024)(dialect._text_of)

    def mapping(self, items: list[Item], path: KeyPath, shape: Shape) -> FormedDict:
        groups: dict[str, list[Item]] = {}
        for item in items:
            groups.setdefault(self.text(item.parts[item.start]), []).append(item.at(item.start + 1))
        values = FormedDict()
        for name, group in groups.items():
            values[name] = self.group(group, (*path, name))
        memos = ((name, _memo(group[0], values[name])) for name, group in groups.items())
        return self.with_form(values, shape, memos)

    def sequence(self, items: list[Item], path: KeyPath, shape: Shape) -> FormedList:
        values = [self.group([item], (*path, index)) for index, item in enumerate(items)]
        return self.with_form(FormedList(values), shape, enumerate(map(_memo, items, values)))

    def group(self, items: list[Item], path: KeyPath) -> Any:
        """What stands under one key: the rest of each statement that has come this way."""
        if len(path) > self.longest_path:
            self.reader.source = items[0].source
            self.reader.fault(self.reader.budget.exceeded("depth"), items[0].offset)
        if len(items) > 1:
            if all(item.left > 1 and item.has_word for item in items):
                return self.mapping(items, path, "words")
            return self.sequence(items, path, "repeats")
        (item,) = items
        left = item.left
        if left == 0:
            self.note(item, path, item.parts, [])
            return None
        if left == 1:
            return self.last_value(item, path)
        if item.has_word:
            return self.mapping(items, path, "words")
        return self.ending_statement(self.clauses(item, path), item)

    def last_value(self, item: Item, path: KeyPath) -> Any:
        """The value of the part with which a statement ends."""
        value = self.value(item, path, item.parts[: item.start])
        return value if isinstance(value, str) else self.ending_statement(value, item)

    def clauses(self, item: Item, path: KeyPath) -> FormedDict:
        """A block or a series with more after it."""
        edges = [ends(item.parts[item.start])[0], ends(item.parts[-1])[1]]
        self.note(item, path, item.parts[: item.start], edges, "phrase")
        values = FormedDict({FIRST_BLOCK: self.value(item, (*path, FIRST_BLOCK), [])})
        after = item._replace(parts=item.parts[item.start + 1 :], start=0)
        name = self.text(after.parts[0]) if after.has_word else FIRST_BLOCK
        if name == FIRST_BLOCK:
            name = ""
        else:
            after = after.at(1)
        values[name] = self.group([after], (*path, name))
        return self.with_form(values, "clauses", [(name, _memo(after, values[name]))])

    def value(self, item: Item, path: KeyPath, names: list[Part]) -> Any:
        part = item.parts[item.start]
        if isinstance(part, Block):
            self.note(item, path, names, ends(part), "block")
            return self.block(item, part, path)
        if isinstance(part, Series):
            self.note(item, path, names, part.words, items=[[word] for word in part.words])
            texts = [self.text(word) for word in part.words]
            memos = [Memo("", str(w), text) for w, text in zip(part.words, texts, strict=True)]
            return self.with_form(FormedList(texts), "series", enumerate(memos))
        self.note(item, path, names, part.tokens if isinstance(part, Verbatim) else [part])
        return self.text(part)

    def block(self, item: Item, block: Block, path: KeyPath) -> FormedDict | FormedList:
        value: FormedDict | FormedList
        if self.is_list(item.keyword, block.statements):
            value = self.sequence(block.statements, path, "block")
        else:
            value = self.mapping(block.statements, path, "block")
        if item.is_foreign:
            start, end = self.reader.offset(block.opening), self.reader.offset(block.closing) + 1
            text = item.source.text[start:end]
            self.amend_form(value, verbatim=(repr(value), text))
            counted = re.sub(r"(?s)\\.", "", text)
            if counted.count("{") != counted.count("}"):
                self.reader.source = item.source
                message = "in a plug-in's block, BIND counts the braces in comments and quotes too"
                self.reader.fault(f"{message}, and these do not pair up", start, code="syntax")
        return value

    def text(self, part: Part) -> str:
        if isinstance(part, str):
            return self.text_of_word(part)
        assert isinstance(part, Verbatim)
        return part.text

    def is_list(self, keyword: str, items: list[Item]) -> bool:
        if not keyword or holds_list(keyword):
            return True
        if any(not item.has_word or self.text(item.parts[0]).startswith("!") for item in items):
            return True
        if keyword in DECLARATIONS or keyword in CLAUSES or keyword.startswith("els") or not items:
            return False
        return all(item.left == 1 for item in items)

    def ending_statement(self, value: F, item: Item) -> F:
        """Let a value's form say that the item's statement ends with it."""
        self.amend_form(value, rank=item.rank, has_semicolon=item.has_semicolon)
        return value

    # What is recorded besides the values

    def with_form(self, value: F, shape: Shape, memos: Iterable[tuple[Any, Memo]]) -> F:
        return formed(value, Form(shape, dict(memos)))

    def amend_form(self, value: FormedDict | FormedList, **fields: Any) -> None:
        value.form = value.form._replace(**fields)

    def note(
        self,
        item: Item,
        path: KeyPath,
        names: list[Part],
        tokens: Iterable[Any],
        kind: Kind = "value",
        items: Iterable[list[Any]] = (),
    ) -> None:
        if self.reader.tracing:
            self.reader.source = item.source
            value = list(tokens)
            start = ends(names[0])[0] if names else value[0]
            self.reader.note(path, names, value, kind=kind, start=start, items=list(items))


def _memo(item: Item, value: Any) -> Memo:
    """How the name before an item's rest is spelled, and that rest if it is one word."""
    name = _spelling(item.parts[item.start - 1]) if item.start else ""
    if isinstance(value, str):
        return Memo(name, _spelling(item.parts[-1]), value, item.rank)
    return Memo(name, "", None, item.rank)


def _spelling(part: Part) -> str:
    return part.text if isinstance(part, Verbatim) else str(part)
