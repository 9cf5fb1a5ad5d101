"""What the statements of named.conf and dhcpd.conf read as. docs/isc.md has the rules."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from ..._base.source import Source
from ..._base.values import KeyPath, Values
from ..._kit.reader import Reader
from ..._kit.statements import unhandled
from ..._kit.trace import Mark
from .transformer import Block, Include, Part, Series, Statement, ends, text_of
from .vocabulary import CLAUSES, DECLARATIONS, FIRST_BLOCK, holds_list


class _Item(NamedTuple):
    """A statement with its includes pasted in, and the file that it is from."""

    parts: list[Part]
    source: Source
    offset: int  # Where the statement starts, or else the block that holds it.
    start: int = 0  # The parts before this one have become keys.

    @property
    def word(self) -> str | None:
        """The next part, if it can be a key."""
        part = self.parts[self.start] if self.start < len(self.parts) else None
        return text_of(part) if isinstance(part, str) else None

    @property
    def left(self) -> int:
        return len(self.parts) - self.start

    def advance(self) -> "_Item":
        return _Item(self.parts, self.source, self.offset, self.start + 1)


class ISCReading:
    """The state of one read."""

    def __init__(self, reader: Reader) -> None:
        self.reader = reader

    def run(self) -> Values:
        reader, top = self.reader, self.reader.source
        items = list(self.gather(reader.statements(), 1))
        for item in items:
            if item.word is None:
                reader.source = item.source
                reader.fault(
                    "a statement starts with a name", ends(item.parts[0])[0], code="syntax"
                )
        values = self.mapping([item for item in items if item.word is not None], ())
        reader.source = top
        reader.marks.sort(key=_file_order)
        return values

    def gather(self, statements: Iterable[Any], depth: int) -> Iterator[_Item]:
        reader = self.reader
        for statement in statements:
            if isinstance(statement, Include):
                reader.note_directive(statement.keyword)
                yield from self.gather(reader.include(statement.path, statement.keyword), depth)
            elif isinstance(statement, Statement):
                parts = statement.parts
                reader.budget.spend("values", len(parts) - 1)
                if reader.checking:
                    self.check_semicolons(parts)
                parts[:] = [self.paste(p, depth) if isinstance(p, Block) else p for p in parts]
                yield _Item(parts, reader.source, reader.start)
            elif not isinstance(statement, str | None):  # A token alone is a spare semicolon.
                raise unhandled(reader.dialect, statement)

    def check_semicolons(self, parts: list[Part]) -> None:
        """Without its semicolon a statement runs into the next, and that is still valid syntax."""
        reader, text = self.reader, self.reader.source.text
        margin = None
        for before, word in pairwise(parts):
            if isinstance(before, Block) or not isinstance(word, str) or not word[0].isalpha():
                continue
            end, start = reader.offset(ends(before)[1]) + len(ends(before)[1]), reader.offset(word)
            if "\n" in text[end:start] or "\r" in text[end:start]:
                margin = margin or reader.source.place(reader.offset(ends(parts[0])[0])).column
                if reader.source.place(start).column <= margin:
                    message = 'the statement goes on in the next line; is a ";" missing here?'
                    reader.warn(message, end, code="missing-semicolon")

    def paste(self, block: Block, depth: int) -> Block:
        self.reader.budget.nest(depth)
        self.reader.budget.spend("values", len(block.statements))
        return block._replace(statements=list(self.gather(block.statements, depth + 1)))

    def mapping(self, items: list[_Item], path: KeyPath) -> Values:
        groups: dict[str, list[_Item]] = {}
        for item in items:
            groups.setdefault(item.word or "", []).append(item.advance())
        return {name: self.group(group, (*path, name)) for name, group in groups.items()}

    def group(self, items: list[_Item], path: KeyPath) -> Any:
        """What stands under one key: the rest of each statement that has come this way."""
        if len(path) > 3 * self.reader.budget.limits.depth:
            self.reader.source = items[0].source
            self.reader.fault(self.reader.budget.exceeded("depth"), items[0].offset)
        if all(item.left > 1 and item.word is not None for item in items):
            return self.mapping(items, path)
        if len(items) > 1:
            return [self.group([item], (*path, i)) for i, item in enumerate(items)]
        (item,) = items
        if item.left > 1:
            self.note(item, path, *item.parts[item.start :])
            return self.clauses(item, path)
        if not item.left:
            self.note(item, path)
            return None
        self.note(item, path, item.parts[-1])
        return self.value(item, path)

    def clauses(self, item: _Item, path: KeyPath) -> Values:
        """A block or a series with more after it. An edit replaces all of it at once."""
        tracing, self.reader.tracing = self.reader.tracing, False
        after = _Item(item.parts[item.start + 1 :], item.source, item.offset)
        values = {FIRST_BLOCK: self.value(item, path)}
        if after.word in (None, FIRST_BLOCK):
            values[""] = self.group([after], (*path, ""))
        else:
            values |= self.mapping([after], path)
        self.reader.tracing = tracing
        return values

    def value(self, item: _Item, path: KeyPath) -> Any:
        part = item.parts[item.start]
        if isinstance(part, Series):
            return [text_of(word) for word in part.words]
        if not isinstance(part, Block):
            return text_of(part)
        if not _is_list(item.parts[0], part.statements):
            return self.mapping(part.statements, path)
        return [self.group([inner], (*path, i)) for i, inner in enumerate(part.statements)]

    def note(self, item: _Item, path: KeyPath, *value: Part) -> None:
        reader = self.reader
        if not reader.tracing:
            return
        reader.source = item.source
        names, start = item.parts[: item.start], ends(item.parts[0])[0]
        match value:
            case [Block() as block]:
                reader.note(path, names, ends(block), kind="block", start=start)
            case [Series(words)]:
                reader.note(path, names, words, start=start, items=[[word] for word in words])
            case _:
                reader.note(path, names, [*_tokens(value, item.source)], start=start)


def _tokens(parts: Iterable[Part], source: Source) -> Iterator[str]:
    for part in parts:
        if isinstance(part, Series):
            yield from part.words
        elif isinstance(part, Block):
            yield part.opening
            for item in part.statements:
                if item.source is source:
                    yield from _tokens(item.parts, source)
            yield part.closing
        else:
            yield part


def _is_list(keyword: Part, items: list[_Item]) -> bool:
    name = keyword if isinstance(keyword, str) else ""
    if any(item.word is None or item.word.startswith("!") for item in items) or holds_list(name):
        return True
    if name in DECLARATIONS or name in CLAUSES or name.startswith("els") or not items:
        return not name
    return not name or all(item.left == 1 for item in items)


def _file_order(mark: Mark) -> list[tuple[int, ...]]:
    return [place[1:] for place in (*mark.source.includes[::-1], mark.source.place(mark.start))]
