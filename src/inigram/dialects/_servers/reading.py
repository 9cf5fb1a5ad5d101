"""What the servers' statements read as. docs/dialects/isc.md has the rules.

Each mapping and list is given the `Form` that it was written in, for writing it again.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import count, pairwise
from typing import Any, NamedTuple

from ..._base.errors import Remedy
from ..._base.forms import Form, FormedDict, FormedList, Memo, Rank, Shape, formed
from ..._base.source import Source
from ..._base.values import KeyPath, Values
from ..._kit.reader import Reader
from ..._kit.statements import is_discarded, unhandled
from ..._kit.trace import Kind, Mark
from .server import Server
from .transformer import Block, Include, Part, Series, Statement, Verbatim, ends
from .vocabulary import CLAUSES, DECLARATIONS, FIRST_BLOCK, FOREIGN, holds_list

_SPARE_SEMICOLON = 'this ";" ends no statement; remove it'


class _Item(NamedTuple):
    """A statement with its includes pasted in, and the file that it is from."""

    parts: list[Part]
    source: Source
    offset: int  # Where the statement starts, or else the block that holds it.
    rank: Rank
    has_semicolon: bool
    start: int = 0  # The parts before this one have become keys.

    @property
    def left(self) -> int:
        return len(self.parts) - self.start

    @property
    def has_word(self) -> bool:
        """Whether the next part can be a key."""
        return self.left > 0 and isinstance(self.parts[self.start], str | Verbatim)

    @property
    def keyword(self) -> str:
        return self.parts[0].lower() if isinstance(self.parts[0], str) else ""

    def advance(self) -> "_Item":
        parts, source, offset, rank, has_semicolon, start = self
        return _Item(parts, source, offset, rank, has_semicolon, start + 1)


class ServerReading:
    """The state of one read."""

    def __init__(self, dialect: Server, reader: Reader) -> None:
        self.dialect = dialect
        self.reader = reader
        self.directory: str | None = None
        self.block_numbers = count()
        self.spare_semicolons: list[tuple[Source, int]] = []

    def run(self) -> Values:
        reader, top = self.reader, self.reader.source
        items = self.gather(reader.statements(), ())
        for item in items:
            if not item.has_word:
                reader.source = item.source
                message = "a statement starts with a name"
                reader.fault(message, ends(item.parts[0])[0], code="syntax")
        values = self.mapping([item for item in items if item.has_word], (), "block")
        reader.source = top
        reader.marks.sort(key=_file_order)
        if self.spare_semicolons:
            self.warn_of_spare_semicolons()
        return values

    # From statements to items

    def gather(self, statements: Iterable[Any], within: tuple[str, ...]) -> list[_Item]:
        """The items of one block. `within` has the keyword of each block around it, which is
        "plugin" for every kind of plug-in."""
        items: list[_Item] = []
        block = next(self.block_numbers)
        for statement in self.paste_includes(statements):
            if isinstance(statement, Statement):
                items.append(self.item(statement, within, (block, len(items))))
            elif not isinstance(statement, str | None) and not is_discarded(statement):
                raise unhandled(self.dialect, statement)
            elif statement == ";":
                self.check_lone_semicolon(statement, items, within)
                if items:
                    items[-1] = items[-1]._replace(has_semicolon=True)
        return items

    def check_lone_semicolon(self, token: str, above: list[_Item], within: tuple[str, ...]) -> None:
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
            reader.note_directive(statement.keyword)
            reader._note_include(statement.path, statement.keyword, statement.path)
            # A subclass may have a field of its own with this name, such as a list.
            if dialect.includes is not False:
                name = dialect._text_of(statement.path)
                for path in dialect._find_includes(reader, name, self.directory):
                    yield from self.paste_includes(reader.include_path(path, statement.keyword))

    def item(self, statement: Statement, within: tuple[str, ...], rank: Rank) -> _Item:
        reader, parts = self.reader, statement.parts
        item = _Item(parts, reader.source, reader.start, rank, statement.has_semicolon)
        reader.budget.spend("values", len(parts) - 1)
        if reader.checking:
            self.check_semicolons(parts)
        if item.keyword in self.dialect._only_after_if and isinstance(parts[-1], Block):
            message = f'the "{item.keyword}" of this block does not follow the block of an "if"'
            reader.fault(message, parts[-1].opening, code="syntax")
        if within == ("options",) and item.keyword == "directory" and isinstance(parts[-1], str):
            self.directory = self.dialect._text_of(parts[-1])
        for index, part in enumerate(parts):
            if isinstance(part, Block):
                reader.budget.nest(len(within) + 1)
                reader.budget.spend("values", len(part.statements))
                is_foreign = _is_foreign(item._replace(start=index))
                keyword = "plugin" if is_foreign else item.keyword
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

    # From items to values

    def mapping(self, items: list[_Item], path: KeyPath, shape: Shape) -> FormedDict:
        groups: dict[str, list[_Item]] = {}
        for item in items:
            groups.setdefault(self.text(item.parts[item.start]), []).append(item.advance())
        values, memos = FormedDict(), {}
        for name, group in groups.items():
            value = values[name] = self.group(group, (*path, name))
            memos[name] = _memo(group[0], value)
        values.form = Form(shape, memos)
        return values

    def sequence(self, items: list[_Item], path: KeyPath, shape: Shape) -> FormedList:
        values = [self.group([item], (*path, index)) for index, item in enumerate(items)]
        memos = dict(enumerate(map(_memo, items, values)))
        return formed(FormedList(values), Form(shape, memos))

    def group(self, items: list[_Item], path: KeyPath) -> Any:
        """What stands under one key: the rest of each statement that has come this way."""
        if len(path) > 3 * self.reader.budget.limits.depth:
            self.reader.source = items[0].source
            self.reader.fault(self.reader.budget.exceeded("depth"), items[0].offset)
        if all(item.left > 1 and item.has_word for item in items):
            return self.mapping(items, path, "words")
        if len(items) > 1:
            return self.sequence(items, path, "repeats")
        (item,) = items
        names = item.parts[: item.start]
        if item.left == 0:
            self.note(item, path, names, [])
            return None
        value = self.clauses(item, path) if item.left > 1 else self.value(item, path, names)
        if not isinstance(value, str):
            value.form = value.form._replace(rank=item.rank, has_semicolon=item.has_semicolon)
        return value

    def clauses(self, item: _Item, path: KeyPath) -> FormedDict:
        """A block or a series with more after it."""
        edges = [ends(item.parts[item.start])[0], ends(item.parts[-1])[1]]
        self.note(item, path, item.parts[: item.start], edges, "phrase")
        values = FormedDict({FIRST_BLOCK: self.value(item, (*path, FIRST_BLOCK), [])})
        after = item._replace(parts=item.parts[item.start + 1 :], start=0)
        if after.has_word and self.text(after.parts[0]) != FIRST_BLOCK:
            rest = self.mapping([after], path, "words")
            values.update(rest)
            return formed(values, Form("clauses", rest.form.memos))
        values[""] = self.group([after], (*path, ""))
        return formed(values, Form("clauses", {"": _memo(after, values[""])}))

    def value(self, item: _Item, path: KeyPath, names: list[Part]) -> Any:
        part = item.parts[item.start]
        if isinstance(part, Series):
            self.note(item, path, names, part.words, items=[[word] for word in part.words])
            texts = [self.text(word) for word in part.words]
            memos = [Memo("", str(w), text) for w, text in zip(part.words, texts, strict=True)]
            return formed(FormedList(texts), Form("series", dict(enumerate(memos))))
        if not isinstance(part, Block):
            self.note(item, path, names, part.tokens if isinstance(part, Verbatim) else [part])
            return self.text(part)
        self.note(item, path, names, ends(part), "block")
        value: FormedDict | FormedList
        if self.is_list(item.keyword, part.statements):
            value = self.sequence(part.statements, path, "block")
        else:
            value = self.mapping(part.statements, path, "block")
        if _is_foreign(item):
            start, end = self.reader.offset(part.opening), self.reader.offset(part.closing) + 1
            text = item.source.text[start:end]
            value.form = value.form._replace(verbatim=(repr(value), text))
            counted = re.sub(r"(?s)\\.", "", text)
            if counted.count("{") != counted.count("}"):
                self.reader.source = item.source
                message = "in a plug-in's block, BIND counts the braces in comments and quotes too"
                self.reader.fault(f"{message}, and these do not pair up", start, code="syntax")
        return value

    def text(self, part: Part) -> str:
        if isinstance(part, Verbatim):
            return part.text
        assert isinstance(part, str)
        return self.dialect._text_of(part)

    def is_list(self, keyword: str, items: list[_Item]) -> bool:
        if not keyword or holds_list(keyword):
            return True
        if any(not item.has_word or self.text(item.parts[0]).startswith("!") for item in items):
            return True
        if keyword in DECLARATIONS or keyword in CLAUSES or keyword.startswith("els") or not items:
            return False
        return all(item.left == 1 for item in items)

    def note(
        self,
        item: _Item,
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


def _is_foreign(item: _Item) -> bool:
    """Whether the block that comes next is a plug-in's. Its keyword may be that of a clause."""
    words = [part.lower() for part in item.parts[: item.start] if isinstance(part, str)]
    return item.keyword in FOREIGN or words[-1:] == ["dnsrps-options"]


def _memo(item: _Item, value: Any) -> Memo:
    """How the name before an item's rest is spelled, and that rest if it is one word."""
    name = _spelling(item.parts[item.start - 1]) if item.start else ""
    if isinstance(value, str):
        return Memo(name, _spelling(item.parts[-1]), value, item.rank)
    return Memo(name, "", None, item.rank)


def _spelling(part: Part) -> str:
    return part.text if isinstance(part, Verbatim) else str(part)


def _file_order(mark: Mark) -> list[tuple[int, ...]]:
    return [*(place[1:] for place in mark.source.includes[::-1]), mark.source.place(mark.start)[1:]]
