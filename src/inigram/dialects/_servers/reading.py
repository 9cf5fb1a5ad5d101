"""Gathering the servers' statements into items, with their includes pasted in."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import pairwise
from typing import Any

from ..._base.errors import Remedy
from ..._base.forms import Rank
from ..._base.source import Source
from ..._base.values import Values
from ..._kit.format import is_foreign
from ..._kit.reader import Reader, ReadOptions
from ..._kit.statements import is_discarded, unhandled
from ..._kit.trace import Mark
from .building import Builder
from .deferring import DeferredBlock, DeferringBuilder
from .items import Item
from .server import Server
from .transformer import Block, Include, Part, Statement, ends

_SPARE_SEMICOLON = 'this ";" ends no statement; remove it'
# From this many characters on, the memory of a file's forms and marks is worth a second parse.
_WORTH_DEFERRING = 1_000_000


class ServerReading:
    """The state of one read."""

    def __init__(self, dialect: Server, reader: Reader) -> None:
        self.dialect = dialect
        self.reader = reader
        self.directory: str | None = None
        self.block_count = 0
        self.include_count = 0
        self.spare_semicolons: list[tuple[Source, int]] = []
        self.deferring_builder: DeferringBuilder | None = None
        self.reparse = partial(_reparse, dialect, reader.options)

    def run(self) -> Values:
        reader, top = self.reader, self.reader.source
        # A third party's code may not give the same statement twice.
        may_defer = not reader.checking and not is_foreign(type(self.dialect))
        if may_defer and len(top.text) >= _WORTH_DEFERRING:
            self.deferring_builder = DeferringBuilder(self.dialect, reader)
        items = self.gather(reader.statements(), ())
        for item in items:
            if not item.has_word:
                reader.source = item.source
                message = "a statement starts with a name"
                reader.fault(message, ends(item.parts[0])[0], code="syntax")
        builder = self.deferring_builder or Builder(self.dialect, reader)
        values = builder.mapping([item for item in items if item.has_word], (), "block")
        reader.source = top
        _sort_as_read(reader.marks, reader.sources)
        if self.deferring_builder and reader.tracing:
            reader._defer_inner_marks(self.deferring_builder.inner_marks)
        if self.spare_semicolons:
            self.warn_of_spare_semicolons()
        return values

    def gather(self, statements: Iterable[Any], within: tuple[str, ...]) -> list[Item]:
        """The items of one block. `within` has the keyword of each block around it, which is
        "plugin" for every kind of plug-in."""
        items: list[Item] = []
        block = self.block_count
        self.block_count += 1
        make_item = self.deferred_item if self.deferring_builder and not within else self.item
        for statement in self.paste_includes(statements):
            if isinstance(statement, Statement):
                items.append(make_item(statement, within, (block, len(items))))
            elif not isinstance(statement, str | None) and not is_discarded(statement):
                raise unhandled(self.dialect, statement)
            elif statement == ";":
                self.check_lone_semicolon(statement, items, within)
                if items:
                    items[-1] = items[-1]._replace(has_semicolon=True)
        return items

    def check_lone_semicolon(self, token: str, above: list[Item], within: tuple[str, ...]) -> None:
        """The servers take one only after the block of dhcpd's `key`, and in a plug-in's text."""
        if self.dialect._allows_spare_semicolons or "plugin" in within:
            return
        if above and above[-1].keyword == "key" and not above[-1].has_semicolon:
            return
        reader = self.reader
        if reader.checking:
            reader.fault(_SPARE_SEMICOLON, token, code="syntax")
        else:
            self.spare_semicolons.append((reader.source, reader.offset(token)))

    def warn_of_spare_semicolons(self) -> None:
        """Report the first and count the rest, so that no number of them exceeds a limit."""
        reader = self.reader
        if not reader.tracing:  # Positions cost time, so only such a file is read again for them.
            again = Reader(self.dialect, reader.options, tracing=True)
            again.read(reader.source, lambda tracer: ServerReading(self.dialect, tracer).run())
            reader.warnings += again.warnings
            return
        top, others = reader.source, len(self.spare_semicolons) - 1
        reader.source, offset = self.spare_semicolons[0]
        more = f", and {others} more like it" if others else ""
        reader.warn(_SPARE_SEMICOLON + more, offset, code="spare-semicolon")
        reader.source = top

    def paste_includes(self, statements: Iterable[Any]) -> Iterator[Any]:
        reader, dialect = self.reader, self.dialect
        for statement in statements:
            if not isinstance(statement, Include):
                yield statement
                continue
            self.include_count += 1
            reader.note_directive(statement.keyword)
            reader._note_include(statement.path, statement.keyword, statement.path)
            # A subclass may have a field of its own with this name, such as a list.
            if dialect.includes is not False:
                name = dialect._text_of(statement.path)
                for path in dialect._find_includes(reader, name, self.directory):
                    yield from self.paste_includes(reader.include_path(path, statement.keyword))

    def deferred_item(self, statement: Statement, within: tuple[str, ...], rank: Rank) -> Item:
        """Make an item, and defer its block if that follows only words and includes no file."""
        number, include_count = self.block_count, self.include_count
        item = self.item(statement, within, rank)
        *words, last = item.parts
        is_declaration = isinstance(last, Block) and all(isinstance(word, str) for word in words)
        has_include = self.include_count > include_count
        if self.deferring_builder and is_declaration and words and not has_include:
            deferred = DeferredBlock(self.dialect, self.reparse, item.source, item.offset, number)
            self.deferring_builder.defer(item, deferred)
        return item

    def item(self, statement: Statement, within: tuple[str, ...], rank: Rank) -> Item:
        reader, parts = self.reader, statement.parts
        item = Item(parts, reader.source, reader.start, rank, statement.has_semicolon)
        reader.budget.spend("values", len(parts) - 1)
        if reader.checking:
            self.check_semicolons(parts)
        if isinstance(parts[-1], Block) and item.keyword in self.dialect._only_after_if:
            message = f'the "{item.keyword}" of this block does not follow the block of an "if"'
            reader.fault(message, parts[-1].opening, code="syntax")
        if within == ("options",) and item.keyword == "directory" and isinstance(parts[-1], str):
            self.directory = self.dialect._text_of(parts[-1])
        for index, part in enumerate(parts):
            if isinstance(part, Block):
                reader.budget.nest(len(within) + 1)
                reader.budget.spend("values", len(part.statements))
                keyword = "plugin" if item.at(index).is_foreign else item.keyword
                inner = self.gather(part.statements, (*within, keyword))
                parts[index] = part._replace(statements=inner)
        return item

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
                    reader.warnings[-1]._remedy = Remedy(";")


def _reparse(
    dialect: Server, options: ReadOptions, source: Source, offset: int, block_number: int
) -> tuple[Reader, Item]:
    """Parse one outermost statement again, with positions."""
    reader = Reader(dialect, options, tracing=True)
    reading = ServerReading(dialect, reader)
    reading.block_count = block_number
    return reader, reading.item(reader._statement_at(source, offset), (), (0, 0))


def _sort_as_read(marks: list[Mark], sources: list[Source]) -> None:
    """Put marks in the order of the text, with each included file in the place of its include."""
    # The files of a wildcard have one include, so only their numbers tell them apart.
    numbers = {(source.includes, source.name): number for number, source in enumerate(sources)}

    def order(mark: Mark) -> list[tuple[int, ...]]:
        places = (mark.source.place(mark.start), *mark.source.includes)
        steps: list[tuple[int, ...]] = []
        for level, (file, line, column) in enumerate(places, 1):
            steps.insert(0, (numbers[places[level:], file], line, column))
        return steps

    marks.sort(key=order if len(sources) > 1 else lambda mark: mark.start)
