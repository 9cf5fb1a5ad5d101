"""Parsing text into statements: with the scanner where possible, and otherwise with Lark.

`parser_for` caches one `Parser` for each grammar and transformer. The parser's `_CommonShapes`
counts which token sequences recur, and has the scanner fuse those into one regular expression.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Generator, Iterator
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, Any

from .._base.errors import ParseError
from .._base.limits import Budget
from . import lark_internals, prebuilt
from .callbacks import Callbacks
from .cursor import Cursor, InnerCursor
from .grammar import Grammar, compiling
from .patterns import can_splice, rename_groups
from .runs import NO_FORMS, Forms, PlainStatements, Run, forms_of
from .scanner import Fused, Scanner, Shape
from .table import Table

if TYPE_CHECKING:
    from lark import Lark

    from .lark_driver import Stepwise
    from .lark_fallback import Plain

__all__ = ["Cursor", "InnerCursor", "Parser", "parser_for"]

# Fusing a shape takes about as long as it saves on this many statements.
_WORTH_FUSING = 100
_MOST_SHAPES = 24
_MOST_COUNTED = 1000
_LONGEST_SHAPE = 24


class Parser:
    """Parses text with one grammar and one transformer. Its caches never affect a result."""

    def __init__(self, grammar: Grammar, transformer: type, lark_tokens: bool = True) -> None:
        self._grammar = grammar
        self._callbacks = Callbacks(transformer(), grammar.short_names(), lark_tokens)
        self._scanners: dict[bool, Scanner] = {}
        self._shapes: dict[bool, _CommonShapes] = {}
        self._lark: Lark | None = None

    @property
    def lark(self) -> Lark:
        with compiling:
            if self._lark is None:
                self._lark = self._grammar.compile(transformer=self._callbacks.for_lark())
            return self._lark

    @cached_property
    def _table(self) -> Table | None:
        """The table for the scanner, or None if the scanner cannot safely handle this grammar."""
        if stored := prebuilt.load(self._grammar):
            return stored
        table = lark_internals.describe(self.lark)
        if table is None or not all(map(can_splice, table.patterns.values())):
            return None
        return table

    @cached_property
    def _driver(self) -> Stepwise | Plain:
        # Most runs need neither, so they are imported late.
        start_run = lark_internals.runner(self.lark)
        if start_run is None:
            from .lark_fallback import Plain

            return Plain(self._grammar, self._callbacks)
        from .lark_driver import Stepwise

        return Stepwise(self.lark, start_run, self._callbacks)

    def statements(
        self, text: str, cursor: Cursor, tokens: bool = False, plain: PlainStatements | None = None
    ) -> Iterator[Any]:
        """Yield the transformed children of the start rule, leaving out any that are None.

        With `tokens`, even the transformer's `bare` terminals keep their positions. With `plain`,
        a `Run` may stand for any number of such statements.
        """
        scanner = self._scanner(tokens)
        if scanner is None:
            return self._all_by_lark(text, cursor, tokens)
        return self._by_scanner(scanner, text, cursor, tokens, plain)

    def statement_at(self, text: str, position: int, cursor: Cursor) -> Any:
        """Return the statement that starts at an offset, with all its tokens' positions."""
        scanner = self._scanner(True)
        scanned = None if scanner is None else scanner.statement(text, position, cursor.budget)
        return scanned[0][0] if scanned else next(self.by_lark(text, position, cursor, True))

    def by_lark(
        self, text: str, position: int, cursor: Cursor, tokens: bool
    ) -> Generator[Any, None, int | None]:
        """Parse one statement or more. Return where the next begins, or None at the end."""
        statements = self._driver.statements(text, position, cursor, tokens)
        while True:
            try:
                statement = next(statements)
            except StopIteration as stop:
                resume: int | None = stop.value
                return resume
            cursor.budget.spend("values")
            yield statement

    def whole(self, text: str, on_token: Callable[[], None]) -> Any:
        """Return the start rule's value, using Lark alone. Raise `LarkParseError` at an error."""
        return self._driver.whole(text, on_token)

    def scans(self, text: str, budget: Budget) -> bool:
        """Return whether the scanner accepts the whole text. If there is no scanner, ask Lark.

        This is cheaper than getting a syntax error, for which Lark has to compile the grammar.
        """
        scanner = self._scanner(False)
        if scanner is None:
            return self._parses(text, budget)
        position: int | None = 0
        while position is not None:
            scanned = scanner.statement(text, position, budget)
            if scanned is None:
                return False
            _, position, _ = scanned
        return True

    @cached_property
    def skip_ignored(self) -> Callable[[str, int], Any]:
        """A function that matches the ignored text before a statement's first token."""
        patterns = []
        # Without a table Lark does all the reading, and starts a statement at its first token.
        if self._table is not None:
            for number, name in enumerate(self._table.ignored):
                patterns.append(rename_groups(self._table.patterns[name], f"i{number}"))
        patterns.append(r"[ \t]+")
        return re.compile(f"(?:{'|'.join(patterns)})*").match

    def _scanner(self, tokens: bool) -> Scanner | None:
        if tokens not in self._scanners:
            if self._table is None or self._table.between is None:
                return None
            scanner = Scanner(self._table, self._callbacks, tokens)
            self._shapes.setdefault(tokens, _CommonShapes(scanner))
            self._scanners.setdefault(tokens, scanner)
        return self._scanners[tokens]

    def _by_scanner(
        self,
        scanner: Scanner,
        text: str,
        cursor: Cursor,
        tokens: bool,
        plain: PlainStatements | None,
    ) -> Iterator[Any]:
        shapes, has_returns = self._shapes[tokens], "\r" in text
        position: int | None = 0
        while position is not None:
            fused = shapes.fused
            pattern = fused.pattern if has_returns else fused.line_feed_pattern
            forms = forms_of(fused, plain, tokens) if plain else NO_FORMS
            position = yield from _by_pattern(pattern, fused, forms, text, position, cursor)
            if position == len(text) and scanner.may_end:
                return
            scanned = scanner.statement(text, position, cursor.budget)
            if scanned is None:
                position = yield from self.by_lark(text, position, cursor, tokens)
                continue
            statements, position, shape = scanned
            if position is not None:
                shapes.count(shape)
            for statement in statements:
                if statement is not None:
                    cursor.budget.spend("values")
                    yield statement

    def _all_by_lark(self, text: str, cursor: Cursor, tokens: bool) -> Iterator[Any]:
        position: int | None = 0
        while position is not None:
            position = yield from self.by_lark(text, position, cursor, tokens)

    def _parses(self, text: str, budget: Budget) -> bool:
        # A trial parse gets its own budget, so that it leaves the real read's untouched.
        cursor = InnerCursor(Budget(budget.limits), lambda _: ParseError("it does not parse"))
        try:
            for _ in self._all_by_lark(text, cursor, tokens=True):
                pass
        except ParseError:
            return False
        return True


def _by_pattern(
    pattern: re.Pattern[str], fused: Fused, forms: Forms, text: str, position: int, cursor: Cursor
) -> Generator[Any, None, int]:
    """Yield statements while they have fused shapes. Return the offset of the first other one."""
    left, builds, openers = cursor.budget.left, fused.builds, forms.openers
    matches, next_run, pause = pattern.finditer(text, position), 0, 0
    while True:
        match = next(matches)
        cursor.start = position = match.start()
        if match.lastindex in openers and position >= next_run and left["values"] > 1:
            run = Run(chain((match,), matches), forms, position)
            yield run
            cursor.start = run.end
            if run.end == len(text):
                return run.end
            # Among repeated keys no run takes anything, so the next one is tried ever later.
            pause = 1 if run.end > position else 2 * pause + 1
            matches, next_run = pattern.finditer(text, run.end), run.end + pause
            continue
        build = builds.get(match.lastindex)
        if build is None:
            return position
        for statement in build(match, None):
            if statement is not None:
                # This is `budget.spend`, without the cost of a call.
                left["values"] = room = left["values"] - 1
                if room < 0:
                    raise cursor.budget.exceeded("values")
                yield statement


class _CommonShapes:
    """Counts the shapes of statements across all reads, and fuses the frequent ones.

    This affects only speed, so threads need no lock: `fused` is replaced and never mutated, and a
    count that is lost in a race only delays fusing.
    """

    def __init__(self, scanner: Scanner) -> None:
        self.fused = Fused(frozenset(), re.compile(""))
        self._scanner = scanner
        self._counts: dict[Shape, int] = {}

    def count(self, shape: Shape) -> None:
        chosen = self.fused.shapes
        if len(shape) > _LONGEST_SHAPE or len(chosen) >= _MOST_SHAPES or shape in chosen:
            return
        if len(self._counts) > _MOST_COUNTED:
            self._counts = {}
        count = self._counts[shape] = self._counts.get(shape, 0) + 1
        if count >= _WORTH_FUSING:
            self.fused = self._scanner.fuse(chosen | {shape})


_parsers: dict[tuple[Grammar, type, bool], Parser] = {}


def parser_for(grammar: Grammar, transformer: type, lark_tokens: bool = True) -> Parser:
    """Return the shared parser for a grammar and a transformer class.

    Without `lark_tokens`, a plain class of rules may get a lighter `Token`.
    """
    key = (grammar, transformer, lark_tokens)
    return _parsers.get(key) or _parsers.setdefault(key, Parser(*key))
