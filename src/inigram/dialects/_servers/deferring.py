"""Reading the outermost blocks of a large file without their forms and marks.

Those take several times the memory of the values, and most uses of a lease file need few of them.
So a deferred block keeps only its place, and is parsed again when one of them is asked for.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from ..._base.forms import F, Form, FormedDict, FormedList, Memo, Shape
from ..._base.source import Source
from ..._base.values import KeyPath
from ..._kit.reader import Reader
from ..._kit.trace import Mark
from .building import Builder
from .items import Item
from .server import Server
from .transformer import Block

# Given a statement's file and offset and its block's number, this parses that statement again.
Reparse = Callable[[Source, int, int], tuple[Reader, Item]]


@dataclass(eq=False, slots=True)
class DeferredBlock:
    """Where the statement of a block is, and what its forms and marks need from outside it."""

    dialect: Server
    reparse: Reparse
    source: Source
    offset: int
    number: int
    has_semicolon: bool = False
    position: int = 0  # That of its statement in the file.
    path: KeyPath = ()
    _forms: list[Form] | None = None

    def forms(self) -> list[Form]:
        """Return the forms of all mappings and lists in the block, in the order of building."""
        if self._forms is None:
            self._forms = [value.form for value in self._expand().built]
        return self._forms

    def marks(self) -> list[Mark]:
        """Return the marks of the entries within the block."""
        return sorted(self._expand().reader.marks[1:], key=lambda mark: mark.start)

    def _expand(self) -> "_Collector":
        reader, item = self.reparse(self.source, self.offset, self.number)
        item = item._replace(rank=(0, self.position), has_semicolon=self.has_semicolon)
        builder = _Collector(self.dialect, reader)
        builder.last_value(item.at(len(item.parts) - 1), self.path)
        return builder


class DeferringBuilder(Builder):
    """Builds a file's values around the blocks that `defer` has built already."""

    def __init__(self, dialect: Server, reader: Reader) -> None:
        super().__init__(dialect, reader)
        self.inner_marks: dict[KeyPath, Callable[[], list[Mark]]] = {}
        self._bare = _BareBuilder(dialect, reader)

    def defer(self, item: Item, deferred: DeferredBlock) -> None:
        """Put the value of an item's last part in the place of that block's statements."""
        *words, block = item.parts
        assert isinstance(block, Block)
        self._bare.deferred, self._bare.count = deferred, 0
        value = self._bare.block(item.at(len(words)), block, tuple(words))
        item.parts[-1] = Block(block.opening, [deferred, value], block.closing)

    def last_value(self, item: Item, path: KeyPath) -> Any:
        match item.parts[-1]:
            case Block(opening, [DeferredBlock() as deferred, value], closing):
                self.note(item, path, item.parts[:-1], [opening, closing], "block")
                deferred.has_semicolon, deferred.position = item.has_semicolon, item.rank[1]
                if self.reader.tracing:
                    deferred.path, self.inner_marks[path] = path, deferred.marks
                return value
        return super().last_value(item, path)


class _BareBuilder(Builder):
    """Builds values alone. Each mapping and list gets only its number in the deferred block."""

    deferred: DeferredBlock
    count: int

    def with_form(self, value: F, shape: Shape, memos: Iterable[tuple[Any, Memo]]) -> F:
        value.defer_form(self.deferred, self.count)
        self.count += 1
        return value

    def amend_form(self, value: FormedDict | FormedList, **fields: Any) -> None:
        pass

    def note(self, *arguments: Any, **keywords: Any) -> None:
        pass


class _Collector(Builder):
    """Lists the mappings and lists in the order in which `_BareBuilder` has numbered them."""

    def __init__(self, dialect: Server, reader: Reader) -> None:
        super().__init__(dialect, reader)
        self.built: list[FormedDict | FormedList] = []

    def with_form(self, value: F, shape: Shape, memos: Iterable[tuple[Any, Memo]]) -> F:
        self.built.append(value)
        return super().with_form(value, shape, memos)
