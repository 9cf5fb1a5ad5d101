"""Spelling values as statements: as they were read, or else as the keyword tables have them."""

from collections.abc import Iterator, Sized
from itertools import groupby
from typing import Any, NamedTuple

from ..._base.errors import WriteError, quote_path
from ..._base.forms import Memo, Rank, Shape, form_of
from ..._base.source import unify_line_ends
from ..._base.values import Edited, KeyPath, Raw, as_text
from .entries import words_of
from .expectations import Expectation
from .expressions import among_comments
from .server import Server
from .signatures import Table, Word
from .vocabulary import FIRST_BLOCK, FOREIGN
from .words import as_before

_NO_MEMO = Memo("", "", None)
_EXACTLY = "to write it exactly as you give it, use inigram.Raw (--raw)"


class Spot(NamedTuple):
    """How far a statement has come."""

    path: KeyPath
    expected: Expectation
    indent: str
    words: tuple[str, ...] = ()  # As they are spelled.
    keyword: str = ""
    is_row: bool = False  # All that follows must be this one statement, as in a list's item.


class Line(NamedTuple):
    """One statement, which may have a block of several lines."""

    text: str  # Without its indentation and its semicolon.
    keyword: str
    rank: Rank | None
    has_semicolon: bool = True


class Speller:
    def __init__(self, dialect: Server, step: str) -> None:
        self.dialect = dialect
        self.step = step

    def lines(self, spot: Spot, value: Any, memo: Memo = _NO_MEMO) -> list[Line]:
        """The statements that put a value at a spot."""
        if spot.words == ("include",) and isinstance(value, str | Raw):
            raise self.dialect.cannot_hold(
                spot.path, value, "an include as a value; use add() or --add"
            )
        shape = self.shape(spot, value)
        if shape == "words":
            if self.dialect._stands_once(spot.keyword):
                self.require_repeating(spot, value)
            return _in_order([self.entry(spot, value, name) for name in value])
        if shape == "repeats":
            self.require_repeating(spot, value)
            return _in_order([self.lines(*item) for item in self.items(spot, spot.expected, value)])
        text = " ".join(filter(None, [*spot.words, self.rest(spot, value, memo)]))
        form = form_of(value)
        if shape not in ("block", "clauses") or not text.endswith("}"):
            return [Line(text, spot.keyword, form.rank if form else memo.rank)]
        has_semicolon = form.has_semicolon if form and not self.dialect._is_strict else None
        if has_semicolon is None:
            has_semicolon = self.dialect._needs_semicolon(spot.keyword)
        return [Line(text, spot.keyword, form.rank if form else None, has_semicolon)]

    def rest(self, spot: Spot, value: Any, memo: Memo = _NO_MEMO) -> str:
        """The text of a value that ends its statement."""
        shape = self.shape(spot, value)
        if shape == "series":
            items = self.items(spot, spot.expected, value)
            return ", ".join(self.word(at, item, memo) for at, item, memo in items)
        if shape == "block":
            return self.block(spot, value)
        if shape == "clauses":
            return self.clauses(spot, value)
        if shape is not None:
            raise self.dialect.cannot_hold(spot.path, value, "this in one statement")
        if value is not None:
            return self.word(spot, value, memo)
        was_so = memo.rank is not None and not memo.text
        if (
            spot.expected.is_known
            and not (spot.expected.may_end or was_so)
            and self.dialect._is_strict
        ):
            raise self.misfit(spot)
        return ""

    def word(self, spot: Spot, value: Any, memo: Memo = _NO_MEMO, is_last: bool = True) -> str:
        if isinstance(value, Raw):
            return value.text
        if not isinstance(value, str | int | float):
            raise self.dialect.cannot_hold(spot.path, value)
        text, expected = as_text(value), spot.expected
        if memo.value == text and self.reads_as(memo.text, text):
            return unify_line_ends(memo.text)
        steps = [
            step for step, rest in expected.steps if not is_last or expected.to([rest]).may_end
        ]
        if text.lower() in steps:
            return text
        for step in steps:
            if isinstance(step, Word) and step.type.fits(text):
                return self.typed_word(spot, step, text, memo.text)
        is_keyword = any(isinstance(step, Table) for step in steps)
        needs_list = is_last and expected.takes_list and not self.takes_word(steps)
        if needs_list or (expected.is_known and not is_keyword and self.dialect._is_strict):
            raise self.misfit(spot)
        if is_keyword and not is_last and as_before(text, ""):
            self.refuse_quoted_keyword(spot)
        return self.quoted(spot, text) if as_before(text, memo.text) else text

    def refuse_quoted_keyword(self, spot: Spot) -> None:
        """The servers take none. In a plug-in's block or an unknown one, it may be no keyword."""
        outer = spot.path[:-1]
        if not self.dialect._is_strict or not FOREIGN.isdisjoint(words_of(outer)):
            return
        if self.dialect._top().find(outer).is_known:
            message = f"{self.dialect.name} takes a keyword here, which is one plain word"
            raise WriteError(f"{quote_path(spot.path)}: {message}; give each word as its own name")

    def takes_word(self, steps: list[Any]) -> bool:
        return any(isinstance(step, str | Word | Table) for step in steps)

    def typed_word(self, spot: Spot, step: Word, text: str, like: str) -> str:
        if step.name == "EXPRESSION":
            return among_comments(text, unify_line_ends(like))
        has_quotes = step.type.quotes(text, like)
        if has_quotes is None and self.dialect._is_strict:
            message = f"{self.dialect.name} reads this differently with quotes and without"
            raise WriteError(f"{quote_path(spot.path)}: {message}; {_EXACTLY}")
        if has_quotes is None:
            has_quotes = as_before(text, like)
        if has_quotes:
            return self.quoted(spot, text)
        negation = self.dialect._negation(unify_line_ends(like))
        return negation + text[1:] if negation and text.startswith("!") else text

    def quoted(self, spot: Spot, text: str) -> str:
        inner = self.dialect._quote(text)
        if inner is None:
            raise self.dialect.cannot_hold(spot.path, text, "a backslash before a quote or the end")
        return f'"{inner}"'

    def reads_as(self, spelled: str, text: str) -> bool:
        """A backslash may have been read by another dialect, in another way."""
        return "\\" not in spelled or spelled == text or self.dialect._text_of(spelled) == text

    def enter(self, spot: Spot, name: str, spelled: str = "") -> Spot:
        """One more word of a statement."""
        here = spot._replace(path=(*spot.path, name))
        word = self.word(here, name, Memo("", spelled, name if spelled else None), is_last=False)
        expected = spot.expected.after(name)
        if not expected.is_known:
            expected = spot.expected.after(name, loosely=True)
        keyword = spot.keyword or name.lower()
        return here._replace(expected=expected, words=(*spot.words, word), keyword=keyword)

    def entry(self, spot: Spot, mapping: dict[str, Any], name: str) -> list[Line]:
        memo = _memo_of(mapping, name)
        return self.lines(self.enter(spot, name, memo.name), mapping[name], memo)

    def items(
        self, spot: Spot, expected: Expectation, items: list[Any]
    ) -> Iterator[tuple[Spot, Any, Memo]]:
        """Each item with its memo, which a word that has moved finds by its value."""
        form = form_of(items)
        memos = form.memos if form else {}
        by_value = {memo.value: memo for memo in memos.values() if memo.value is not None}
        for position, item in enumerate(items):
            memo = memos.get(position, _NO_MEMO)
            if isinstance(item, str) and memo.value != item and item in by_value:
                memo = by_value[item]._replace(rank=memo.rank)
            yield spot._replace(path=(*spot.path, position), expected=expected), item, memo

    def block(self, spot: Spot, value: Any) -> str:
        form = form_of(value)
        if form and form.verbatim and form.verbatim[0] == repr(value):
            return unify_line_ends(form.verbatim[1])
        if isinstance(value, list):
            items = self.items(
                Spot(spot.path, spot.expected, spot.indent), spot.expected.inside(), value
            )
            return "{ " + "".join(f"{self.row(*item)}; " for item in items) + "}"
        if not value:
            return "{ }"
        for name in value:
            self.require_inside(spot, name)
        inside = Spot(spot.path, spot.expected.inside(), spot.indent + self.step)
        return f"{{\n{self.statements(inside, value)}{spot.indent}}}"

    def statements(self, spot: Spot, mapping: dict[str, Any]) -> str:
        return self.join(self.in_order(spot, mapping), spot.indent)

    def file(self, spot: Spot, mapping: dict[str, Any]) -> str:
        """A blank line comes before each new keyword."""
        runs = groupby(self.in_order(spot, mapping), key=lambda line: line.keyword)
        return "\n".join(self.join(list(lines), "") for _, lines in runs)

    def in_order(self, spot: Spot, mapping: dict[str, Any]) -> list[Line]:
        keywords = [name.lower() for name in mapping if self.dialect._is_keyword(name)]
        if len(set(keywords)) < len(keywords) and not form_of(mapping):
            path = (*spot.path, max(keywords, key=keywords.count))
            what = "a keyword in two spellings, since a mapping loses their order"
            raise self.dialect.cannot_hold(path, mapping, what)
        lines = _in_order([self.entry(spot, mapping, name) for name in mapping])
        return self.in_tiers(_by_rank(lines))

    def join(self, lines: list[Line], indent: str) -> str:
        return "".join(f"{indent}{x.text}{';' if x.has_semicolon else ''}\n" for x in lines)

    def in_tiers(self, lines: list[Line]) -> list[Line]:
        """A new statement goes above those that it must come before."""
        if not any(self.dialect.placement_tier(line.keyword) for line in lines):
            return lines
        ordered: list[Line] = []
        tiers: list[int] = []
        for line in lines:
            tier, position = self.dialect.placement_tier(line.keyword), len(ordered)
            if line.rank is None and tier is not None and max(tiers, default=0) > tier:
                position = next(at for at, other in enumerate(tiers) if other > tier)
            ordered.insert(position, line)
            tiers.insert(position, tier or 0)
        return ordered

    def row(self, spot: Spot, value: Any, memo: Memo = _NO_MEMO) -> str:
        """A value as exactly one statement, without its semicolon."""
        lines = self.lines(spot._replace(is_row=True), value, memo)
        if len(lines) != 1:
            raise self.dialect.cannot_hold(spot.path, value, "this in one statement")
        return lines[0].text

    def clauses(self, spot: Spot, value: dict[str, Any]) -> str:
        first = spot._replace(path=(*spot.path, FIRST_BLOCK), words=(), is_row=False)
        text = self.rest(first, value[FIRST_BLOCK])
        after = Spot(spot.path, spot.expected.after_block(), spot.indent, (), spot.keyword, True)
        names = [name for name in value if name != FIRST_BLOCK]
        if names == [""]:
            return f"{text} {self.row(after, value[''], _memo_of(value, ''))}"
        lines = [line for name in names for line in self.entry(after, value, name)]
        if len(lines) != 1:
            raise self.dialect.cannot_hold(spot.path, value, "this in one statement")
        return f"{text} {lines[0].text}"

    def shape(self, spot: Spot, value: Any) -> Shape | None:
        """How a mapping or a list is written. None for any other value."""
        if not isinstance(value, dict | list):
            return None
        if isinstance(value, dict) and FIRST_BLOCK in value:
            return "clauses"
        form = form_of(value)
        if form and form.shape != "clauses" and (value or form.shape == "block"):
            return form.shape
        if isinstance(value, dict):
            return self.shape_of_mapping(spot, value)
        return self.shape_of_list(spot, value)

    def shape_of_mapping(self, spot: Spot, value: dict[str, Any]) -> Shape:
        expected = spot.expected
        if spot.keyword == "switch" and expected.takes_statements:
            what = "a switch that was not read from a file, since a mapping loses its order"
            raise self.dialect.cannot_hold(spot.path, value, what)
        if not expected.is_known:
            if spot.is_row:
                return "words" if len(value) == 1 else "block"
            if value and not self.dialect._has_other_blocks:
                return "words"
            # Either form reads back the same, unless each name is a word alone.
            has_values = any(item is not None for item in value.values())
            return "block" if not value or (len(spot.words) == 1 and has_values) else "words"
        if value and all(expected.after_literal(name).is_known for name in value):
            return "words"
        if expected.takes_statements and any(map(self.dialect._is_keyword, value)):
            return "block"  # As in a group without a name.
        names_blocks = all(isinstance(item, dict | list) for item in value.values())
        if expected.takes_statements and not (value and names_blocks and self.takes_name(expected)):
            return "block"
        only_words = expected.takes_words and not expected.takes_list
        if value and (only_words or self.takes_name(expected)):
            # Without the name that its keyword has in BIND, it is some other program's block.
            is_unnamed = len(spot.words) == 1 and not names_blocks and self.needs_block(expected)
            return "block" if is_unnamed and not self.dialect._is_strict else "words"
        if expected.takes_list or not self.dialect._is_strict:
            return "block"
        raise self.misfit(spot)

    def takes_name(self, expected: Expectation) -> bool:
        return any(isinstance(step, Word) and step.name != "FOREIGN" for step, _ in expected.steps)

    def needs_block(self, expected: Expectation) -> bool:
        after = expected.after("name", loosely=True)
        return after.takes_statements and not after.may_end

    def shape_of_list(self, spot: Spot, items: list[Any]) -> Shape:
        expected = spot.expected
        are_words = all(isinstance(item, str | int | float | Raw) for item in items)
        if expected.takes_series and are_words and items:
            return "series"
        may_repeat = len(items) > 1 and not spot.is_row and not _is_item(spot.path)
        if not expected.is_known:
            return "repeats" if may_repeat and not are_words else "block"
        if expected.takes_list:
            are_statements = all(self.is_statement(expected, item) for item in items)
            is_repeated = may_repeat and are_statements and self.dialect._may_repeat(spot.keyword)
            return "repeats" if is_repeated else "block"
        if may_repeat or (isinstance(items, Edited) and items):
            return "repeats"
        if not self.dialect._is_strict:
            return "block"
        raise self.misfit(spot)

    def is_statement(self, expected: Expectation, item: Any) -> bool:
        """Whether an item could be all that follows the keyword, as in a second `listen-on`."""
        if isinstance(item, dict):
            return not expected.takes_words or all(
                expected.after_literal(key).is_known for key in item
            )
        return isinstance(item, list)

    def require_repeating(self, spot: Spot, items: Sized) -> None:
        if len(items) > 1 and not form_of(items) and not self.dialect._may_repeat(spot.keyword):
            raise WriteError(f"{quote_path(spot.path)}: {self.dialect.name} takes this only once")

    def require_inside(self, block: Spot, name: str) -> None:
        """A zone's class, or an `else`, would read back alike from within the braces."""
        expectations = (block.expected, block.expected.after_block())
        is_outside = any(expected.after_literal(name).is_known for expected in expectations)
        if is_outside and self.dialect._is_strict and not self.dialect._is_keyword(name):
            message = f"in {self.dialect.name}, this word cannot stand in the block, but beside it"
            raise WriteError(
                f"{quote_path((*block.path, name))}: {message}; set the whole statement"
            )

    def misfit(self, spot: Spot) -> WriteError:
        message = f"{self.dialect.name} takes {spot.expected.describe()} here"
        return WriteError(f"{quote_path(spot.path)}: {message}; {_EXACTLY}")


def _memo_of(mapping: dict[str, Any], name: str) -> Memo:
    form = form_of(mapping)
    return form.memos.get(name, _NO_MEMO) if form else _NO_MEMO


def _is_item(path: KeyPath) -> bool:
    return bool(path) and isinstance(path[-1], int)


def _in_order(groups: list[list[Line]]) -> list[Line]:
    """The lines of some entries. If the entries were put in another order, that one holds."""
    lines = [line for group in groups for line in group]
    firsts = [min(ranks) for group in groups if (ranks := [x.rank for x in group if x.rank])]
    if firsts == sorted(firsts) and len({block for block, _ in firsts}) <= 1:
        return lines
    in_turn = iter(sorted(line.rank for line in lines if line.rank))
    return [line._replace(rank=next(in_turn)) if line.rank else line for line in lines]


def _by_rank(lines: list[Line]) -> list[Line]:
    """In the order in which they were read. A new one stays after the one before it."""
    ranked = []
    rank: Rank = (-1, -1)
    for line in lines:
        rank = line.rank or rank
        ranked.append((rank, line))
    return [line for _, line in sorted(ranked, key=lambda pair: pair[0])]
