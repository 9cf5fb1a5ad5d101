"""Parsing through Lark's public API alone, for a release whose private API is not recognized.

`Plain` lets Lark build ordinary trees, and transforms each statement once it is complete. The
public API hides the parser's stack, so `_Walk` keeps a copy. It derives the copy from the tokens
that go in and from the trees that come out, which `_Recorder` collects in `_Made`.
"""

import threading
from collections.abc import Callable, Generator, Iterator
from typing import Any, NamedTuple

from lark import Lark, TextSlice, Token, Transformer, Tree, UnexpectedInput

from .._base.source import line_start
from .callbacks import Callbacks, RuleCallback
from .cursor import Cursor, deepest_stack, most_tokens
from .failure import Failure
from .grammar import Grammar
from .lark_errors import RECENT, LarkParseError, error_offset, expected_terminals, pending_tokens
from .table import END, is_terminal

# Each restart after an error costs Lark a pass over all the text before it.
_MOST_ERRORS = 100


class _Entry(NamedTuple):
    """A node on the copy of Lark's stack, with the offset at which it starts."""

    start: int
    node: Token | Tree[Any]


class _Made(threading.local):
    """The trees that Lark has made in this thread, since they were last taken."""

    def __init__(self) -> None:
        self.trees: list[Tree[Any]] = []


class _Recorder(Transformer[Any, Any]):
    """A transformer that builds ordinary trees, and records each one."""

    def __init__(self, made: _Made) -> None:
        super().__init__()
        # The name is mangled so that it cannot collide with that of a rule.
        self.__made = made

    def __default__(self, data: str, children: list[Any], meta: Any) -> Tree[Any]:
        tree = Tree(data, children)
        self.__made.trees.append(tree)
        return tree


class _Walk:
    """One parse of a text, which keeps a copy of Lark's stack."""

    def __init__(self, lark: Lark, made: _Made, text: str, position: int) -> None:
        self.stack: list[_Entry] = []
        self._parser: Any = lark.parse_interactive(TextSlice(text, position, len(text)))
        self._made = made
        self._position = position

    def tokens(self) -> Iterator[Token]:
        """Yield each token just before the parser consumes it."""
        previous = None
        try:
            for token in self._parser.iter_parse():
                self._follow(previous)
                previous = token
                yield token
        except UnexpectedInput as error:
            # If the error is at the last token, the parser rejected that token. A later error is
            # the lexer's, and the token was consumed.
            if previous is not None and error.pos_in_stream == previous.start_pos:
                previous = None
            raise
        finally:
            self._follow(previous)

    def finish(self) -> Tree[Any] | Token:
        try:
            root: Tree[Any] | Token = self._parser.feed_eof()
        finally:
            self._follow(None)
        return root

    def choices(self) -> set[str]:
        return {symbol for symbol in self._parser.choices() if is_terminal(symbol)}

    def _follow(self, taken: Token | None) -> None:
        """Repeat Lark's last step on the copy: apply its reductions, then shift the token."""
        trees, self._made.trees = self._made.trees, []
        for tree in trees:
            start = _start_of(tree, self._position)
            while self.stack and self.stack[-1].start >= start:
                self.stack.pop()
            self.stack.append(_Entry(start, tree))
        if taken is not None:
            self.stack.append(_Entry(taken.start_pos or 0, taken))
            self._position = taken.end_pos or 0


class Plain:
    """The fallback driver. It has the methods of `Stepwise`, but recovers from fewer errors."""

    def __init__(self, grammar: Grammar, callbacks: Callbacks) -> None:
        self._made = _Made()
        self._lark = grammar.compile(transformer=_Recorder(self._made), propagate_positions=True)
        self._callbacks = callbacks
        self._rules: dict[str, RuleCallback] = {}
        # If Lark names its repetitions differently, statements arrive only at the end of the text.
        self._repeats = (f"__{grammar.start}_star_", f"__{grammar.start}_plus_")
        self._openers = self._walk("", 0).choices()

    def statements(
        self, text: str, position: int, cursor: Cursor, tokens: bool
    ) -> Generator[Any, None, None]:
        """Yield all remaining statements. In a grammar with blocks, stop at the first error."""
        for _ in range(_MOST_ERRORS):
            failure = yield from self._up_to_error(text, position, cursor, tokens)
            if failure is None:
                return
            position, stand_in = cursor.recover(failure)
            if stand_in is not None:
                yield stand_in
            can_start_afresh = END in self._openers and not cursor.closers
            if position >= len(text) or not can_start_afresh:
                return

    def whole(self, text: str, on_token: Callable[[], None]) -> Any:
        walk = self._walk(text, 0)
        try:
            for _ in walk.tokens():
                on_token()
            root = walk.finish()
        except UnexpectedInput as error:
            unfinished = [self._transform(entry.node) for entry in walk.stack]
            raise LarkParseError(error_offset(text, error), unfinished) from None
        return self._transform(root)

    def _walk(self, text: str, position: int) -> _Walk:
        return _Walk(self._lark, self._made, text, position)

    def _up_to_error(
        self, text: str, position: int, cursor: Cursor, tokens: bool
    ) -> Generator[Any, None, Failure | None]:
        """Yield statements up to the next syntax error. Return its `Failure`, if there is one."""
        walk = self._walk(text, position)
        cursor.start = position
        try:
            yield from self._all_but_last(walk, cursor, tokens)
            root = walk.finish()
        except UnexpectedInput as error:
            offset = error_offset(text, error)
        else:
            yield from self._last(root, cursor, tokens)
            return None
        yield from self._finished(walk, cursor, tokens)
        choices = walk.choices()
        pending = pending_tokens(self._recent(entry.node) for entry in walk.stack)
        # Lark reduces a statement only when it sees the next token, so an error there would lose
        # it.
        is_between_statements = choices == self._openers
        if is_between_statements or line_start(text, offset) > cursor.start:
            try:
                root = walk.finish()
            except UnexpectedInput:
                pass
            else:
                yield from self._last(root, cursor, tokens)
                if is_between_statements:
                    pending = []
        expected = expected_terminals(self._lark, sorted(choices), self._callbacks)
        return Failure(text, offset, expected, pending)

    def _all_but_last(self, walk: _Walk, cursor: Cursor, tokens: bool) -> Iterator[Any]:
        deepest = deepest_stack(cursor.budget)
        room = most_tokens(cursor.budget)
        for token in walk.tokens():
            if not walk.stack:
                cursor.start = token.start_pos or 0
            if self._has_finished(walk):
                yield from self._finished(walk, cursor, tokens)
                room = most_tokens(cursor.budget)
            if len(walk.stack) > deepest:
                raise cursor.budget.exceeded("depth")
            room -= 1
            if room < 0:
                raise cursor.budget.exceeded("values")

    def _has_finished(self, walk: _Walk) -> bool:
        """Return whether the stack holds finished statements, followed by at most one token."""
        if not walk.stack or len(walk.stack) > 2:
            return False
        first = walk.stack[0].node
        return isinstance(first, Tree) and first.data.startswith(self._repeats)

    def _finished(self, walk: _Walk, cursor: Cursor, tokens: bool) -> Iterator[Any]:
        """Yield the finished statements, and remove them from the start rule's repetition."""
        if not self._has_finished(walk):
            return
        repeat, *begun = walk.stack
        assert isinstance(repeat.node, Tree)
        nodes = list(repeat.node.children)
        repeat.node.children.clear()
        for node in nodes:
            yield from self._statement(node, tokens)
        if begun:
            cursor.start = begun[0].start

    def _last(self, root: Tree[Any] | Token, cursor: Cursor, tokens: bool) -> Iterator[Any]:
        nodes = root.children if isinstance(root, Tree) else [root]
        for node in nodes:
            cursor.start = _start_of(node, cursor.start)
            yield from self._statement(node, tokens)

    def _statement(self, node: Any, tokens: bool) -> Iterator[Any]:
        statement = self._transform(node, tokens)
        if statement is not None:
            yield statement

    def _recent(self, node: Token | Tree[Any]) -> Any:
        """Transform a node for an error message. Of an inlined rule, take the last few children."""
        if isinstance(node, Tree) and node.data.startswith("_"):
            return Tree(node.data, [self._transform(child) for child in node.children[-RECENT:]])
        return self._transform(node)

    def _transform(self, root: Any, tokens: bool = True) -> Any:
        # This does not recurse, because a tree may be deeper than Python's recursion limit.
        order = []
        waiting = [root]
        while waiting:
            node = waiting.pop()
            order.append(node)
            if isinstance(node, Tree):
                waiting += node.children
        values: list[Any] = []
        for node in reversed(order):
            if isinstance(node, Tree):
                first = len(values) - len(node.children)
                values[first:] = [self._rule(node.data)(values[first:])]
            elif isinstance(node, Token):
                values.append(self._terminal(node, tokens))
            else:
                values.append(node)
        return values[0]

    def _terminal(self, token: Token, tokens: bool) -> Any:
        if not tokens and self._callbacks.is_bare(token.type):
            return str(token)
        callback = self._callbacks.for_terminal(token.type)
        return callback(token) if callback else token

    def _rule(self, name: str) -> RuleCallback:
        if name not in self._rules:
            self._rules[name] = self._callbacks.for_rule(name)
        return self._rules[name]


def _start_of(node: Any, otherwise: int) -> int:
    if isinstance(node, Token):
        return node.start_pos or 0
    if isinstance(node, Tree) and not node.meta.empty:
        return node.meta.start_pos
    return otherwise
