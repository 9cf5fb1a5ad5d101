"""Statements from text: by the scanner where it can, and otherwise by Lark."""

import re
from collections.abc import Callable, Collection, Generator, Iterator
from contextlib import suppress
from functools import cached_property
from typing import Any, Protocol

from lark import Lark, Token, Transformer, Tree, UnexpectedInput
from lark.parsers.lalr_analysis import Shift

from .._base.limits import Budget
from .._base.source import line_start
from . import table
from .failure import Failure, expected_terminals
from .grammar import Grammar, compiling
from .patterns import can_splice
from .scanner import Scanner, Shape, States

# Fusing a shape takes about as long as it saves on this many statements.
_WORTH_FUSING = 100
_MOST_SHAPES = 8
_LONGEST_SHAPE = 24
# No grammar needs this many stack entries for one level of nesting.
_STATES_PER_LEVEL = 16


class Cursor(Protocol):
    """Whoever is reading: told where each statement starts, and asked what to do on an error."""

    start: int
    budget: Budget
    closers: Collection[str]  # Terminals that end a block, in which parsing can go on.

    def recover(self, failure: Failure) -> tuple[int, Any]:
        """Raise, or give the offset to go on from and a statement to stand in, or None."""


class InnerCursor:
    """The cursor for a value's text, which has no place of its own and ends at its first error."""

    def __init__(self, budget: Budget, error: Callable[[Failure], Exception]) -> None:
        self.start = 0
        self.budget = budget
        self.closers: Collection[str] = ()
        self._error = error

    def recover(self, failure: Failure) -> tuple[int, Any]:
        raise self._error(failure)


class Parser:
    """One grammar with one transformer. All that it keeps is derived from them alone."""

    def __init__(self, grammar: Grammar, transformer: type[Transformer[Any, Any]]) -> None:
        self._grammar = grammar
        self._transformer = transformer()
        self._scanners: dict[bool, Scanner] = {}

    @cached_property
    def lark(self) -> Lark:
        with compiling:
            known: Lark | None = vars(self).get("lark")
            self.lark = known or self._grammar.compile(transformer=self._transformer)
            return self.lark

    @cached_property
    def _table(self) -> table.Table:
        return table.prebuilt(self._grammar) or table.describe(self.lark)

    @cached_property
    def _between(self) -> int | None:
        # Lark numbers its states anew in each run, so a prebuilt table cannot say.
        return table.state_between_statements(self.lark)

    def statements(self, text: str, cursor: Cursor, tokens: bool = False) -> Iterator[Any]:
        """What the transformer makes of `start`'s children, None left out.

        With `tokens`, even the transformer's `bare` terminals keep their positions.
        """
        position: int | None = 0
        if self._table.between is None or not all(map(can_splice, self._table.patterns.values())):
            while position is not None:
                position = yield from self.by_lark(text, position, cursor)
            return
        scanner = self._scanner(tokens)
        left = cursor.budget.left
        seen: dict[Shape, int] = {}
        shapes: frozenset[Shape] = frozenset()
        match_fused, builds = scanner.fused(shapes)
        while position is not None:
            cursor.start = position
            if build := builds.get((match := match_fused(text, position)).lastindex):
                statements, position = build(match, None), match.end()
            elif scanned := _scan(scanner, text, position, cursor.budget):
                statements, position, shape = scanned
                if position and len(shape) <= _LONGEST_SHAPE and len(shapes) < _MOST_SHAPES:
                    seen[shape] = seen.get(shape, 0) + 1
                    if seen[shape] == _WORTH_FUSING:
                        match_fused, builds = scanner.fused(shapes := shapes | {shape})
            else:
                position = yield from self.by_lark(text, position, cursor)
                continue
            for statement in statements:
                if statement is not None:
                    left["values"] = room = left["values"] - 1
                    if room < 0:
                        raise cursor.budget.exceeded("values")
                    yield statement

    def scans(self, text: str, budget: Budget) -> bool:
        """Whether the scanner takes all of the text. Unlike an error, this needs no compiling."""
        position: int | None = 0
        while position is not None:
            if not (scanned := _scan(self._scanner(False), text, position, budget)):
                return False
            position = scanned[1]
        return True

    @cached_property
    def skip_ignored(self) -> Callable[[str, int], Any]:
        """Matches what lies between a statement's start and its first token."""
        ignored = [self._table.patterns[name] for name in self._table.ignored]
        return re.compile("(?:" + "|".join([*ignored, r"[ \t]+"]) + ")*").match

    def _scanner(self, tokens: bool) -> Scanner:
        if tokens not in self._scanners:
            bare = () if tokens else getattr(self._transformer, "bare", ())
            self._scanners.setdefault(tokens, Scanner(self._table, self._transformer, bare))
        return self._scanners[tokens]

    def by_lark(self, text: str, position: int, cursor: Cursor) -> Generator[Any, None, int | None]:
        """Parse one statement. Return where the next begins, or None at the end of the text."""
        parser = self.lark.parse_interactive(text)
        state: Any = parser.parser_state
        counter = state.lexer.state.line_ctr
        counter.char_pos = cursor.start = position
        between = self._between
        deepest = _STATES_PER_LEVEL * (cursor.budget.limits.depth + 2)
        room = cursor.budget.left["values"] + 1000
        while True:
            try:
                for token in _tokens(state):
                    if not state.value_stack:
                        cursor.start = token.start_pos
                    state.feed_token(token)
                    if state.state_stack[1] == between:
                        yield from _children(state.value_stack[0])
                        return int(token.start_pos)
                    if len(state.state_stack) > deepest:
                        raise cursor.budget.exceeded("depth")
                    if (room := room - 1) < 0:
                        raise cursor.budget.exceeded("values")
                yield from _children(state.feed_token(_end(text), is_end=True))
                return None
            except UnexpectedInput as error:
                failure = self._failure(text, error, state)
            if line_start(text, failure.offset) > cursor.start:
                yield from _statement_before_error(text, state)
            counter.char_pos, stand_in = cursor.recover(failure)
            if stand_in is not None:
                yield stand_in
            if counter.char_pos >= len(text) or between is None:
                return None
            if not _unwind_to_block(state, cursor):
                return int(counter.char_pos)

    def _failure(self, text: str, error: UnexpectedInput, state: Any) -> Failure:
        at_end = getattr(getattr(error, "token", None), "type", None) == table.END
        offset = len(text) if at_end else error.pos_in_stream or 0
        recent = (v.children[-3:] if isinstance(v, Tree) else [v] for v in state.value_stack)
        pending = [value for values in recent for value in values if isinstance(value, Token)]
        return Failure(text, offset, expected_terminals(self.lark, state.position), pending)


_parsers: dict[tuple[Grammar, type], Parser] = {}


def parser_for(grammar: Grammar, transformer: type[Transformer[Any, Any]]) -> Parser:
    key = (grammar, transformer)
    return _parsers.get(key) or _parsers.setdefault(key, Parser(grammar, transformer))


def _scan(
    scanner: Scanner, text: str, position: int, budget: Budget
) -> tuple[Any, int | None, Shape] | None:
    """One statement, token by token: its values, where the next begins, and its shape."""
    shape: list[str] = []
    # A statement is whole before its values are counted, so its size needs a bound.
    room = budget.left["values"] + 1000
    then: States | None = scanner.first
    values = None
    while then:
        if not (segment := scanner[then]):
            return None
        match = segment.match(text, position)
        if not (way := segment.exits[match.lastindex]):
            return None
        build, then, terminal = way
        values, position = build(match, values), match.end()
        shape.append(terminal)
        if len(shape) > room:
            raise budget.exceeded("values")
    return values, position if then is None else None, tuple(shape)


def _tokens(state: Any) -> Iterator[Any]:
    """As Lark's own loop, but that one tries every terminal of the grammar to describe an error,
    and some of them would search the whole text each time."""
    lexers = state.lexer.lexer.lexers
    with suppress(EOFError):
        while True:
            yield lexers[state.position].next_token(state.lexer.state, state)


def _end(text: str) -> Token:
    return Token(table.END, "", len(text))


def _children(node: Any) -> Iterator[Any]:
    children = node.children if isinstance(node, Tree) else node
    return (child for child in children if child is not None)


def _statement_before_error(text: str, state: Any) -> Iterator[Any]:
    """Lark hands a statement over only once it sees the next, even if that one is the fault."""
    try:
        whole = state.feed_token(_end(text), is_end=True)
    except UnexpectedInput:
        return
    del state.state_stack[1:], state.value_stack[:]
    yield from _children(whole)


def _unwind_to_block(state: Any, cursor: Cursor) -> bool:
    """Drop the broken statement, down to the block that holds it. False if none does."""
    while state.value_stack:
        actions = state.parse_conf.states[state.position].items()
        if any(action is Shift and name in cursor.closers for name, (action, _) in actions):
            return True
        state.state_stack.pop()
        state.value_stack.pop()
    return False
