"""Running Lark one statement at a time, for what the scanner cannot parse and for all errors."""

from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from typing import Any

from lark import Lark, Token, Tree, UnexpectedInput

from .._base.source import line_start
from .callbacks import Callbacks
from .cursor import Cursor, deepest_stack, most_tokens
from .failure import Failure
from .lark_errors import LarkParseError, error_offset, expected_terminals, pending_tokens
from .lark_internals import Run, literal_text
from .table import is_terminal

_MARKS_PER_ENTRY = 4  # This only caps the attempts, and is more than any block needs.


class Stepwise:
    """Feeds tokens to Lark's parser, yields each finished statement, and recovers from errors."""

    def __init__(self, lark: Lark, start_run: Callable[[str], Run], callbacks: Callbacks) -> None:
        self._callbacks = callbacks
        self._lark = lark
        self._start_run = start_run
        self._expected_in: dict[int, dict[str, str]] = {}

    def statements(
        self, text: str, position: int, cursor: Cursor, tokens: bool
    ) -> Generator[Any, None, int | None]:
        """Parse one statement. Return where the next begins, or None at the end of the text."""
        run = self._start_run(text)
        cursor.start = position
        deepest = deepest_stack(cursor.budget)
        room = most_tokens(cursor.budget)
        has_bare_values = False
        while True:
            run.seek(position)
            try:
                for token in run.tokens():
                    if not run.values:
                        cursor.start = token.start_pos
                    run.feed(token)
                    if run.states[1] == run.between:
                        yield from _children(run.values[0])
                        return int(token.start_pos)
                    if not tokens and self._callbacks.is_bare(token.type):
                        run.values[-1] = str(token)
                        has_bare_values = True
                    if len(run.states) > deepest:
                        raise cursor.budget.exceeded("depth")
                    room -= 1
                    if room < 0:
                        raise cursor.budget.exceeded("values")
                yield from _children(run.finish())
                return None
            except UnexpectedInput as error:
                offset = error_offset(text, error)
            if has_bare_values:
                # Reporting and recovery need every token's position, so parse again.
                return (yield from self.statements(text, position, cursor, tokens=True))
            failure = Failure(text, offset, self._expected(run), pending_tokens(run.values))
            if line_start(text, offset) > cursor.start:
                yield from _statement_before_error(run)
            position, stand_in = cursor.recover(failure)
            if stand_in is not None:
                yield stand_in
            if position >= len(text) and cursor.closes_blocks and cursor.closers:
                yield from self._close_blocks(run, len(text))
            if position >= len(text) or run.between is None:
                return None
            if not self._unwind_to_block(run, cursor):
                return position
            tokens = True  # The rest of the block could not be parsed again.

    def whole(self, text: str, on_token: Callable[[], None]) -> Any:
        """Parse the whole text and return its value. Raise `LarkParseError` at a syntax error."""
        run = self._start_run(text)
        try:
            for token in run.tokens():
                on_token()
                run.feed(token)
            return run.finish()
        except UnexpectedInput as error:
            raise LarkParseError(error_offset(text, error), run.values) from None

    def _expected(self, run: Run) -> dict[str, str]:
        state = run.states[-1]
        if state not in self._expected_in:
            self._expected_in[state] = expected_terminals(
                self._lark, run.choices(), self._callbacks
            )
        return dict(self._expected_in[state])

    def _close_blocks(self, run: Run, end: int) -> Iterator[Any]:
        """Insert the closing punctuation that the text lacks, and drop what cannot be completed."""
        for _ in range(_MARKS_PER_ENTRY * len(run.values)):
            if not run.values:
                return
            try:
                whole = run.finish()
            except UnexpectedInput:
                if not any(self._insert_token(run, mark, end) for mark in "}];"):
                    run.drop()
            else:
                yield from _children(whole)
                return

    def _insert_token(self, run: Run, mark: str, end: int) -> bool:
        """Feed the parser a token that is not in the text. Return whether it was accepted."""
        for terminal in filter(is_terminal, run.choices()):
            if literal_text(self._lark, terminal) == mark:
                with suppress(UnexpectedInput):
                    run.feed(Token(terminal, mark, start_pos=end, end_pos=end))
                    return True
        return False

    def _unwind_to_block(self, run: Run, cursor: Cursor) -> bool:
        """Pop the broken statement off the stack. Return whether an open block remains."""
        is_closed = False  # This is set once the closer of the next block down has been popped.
        while run.values:
            in_block = any(self._callbacks.is_among(s, cursor.closers) for s in run.shifts())
            if in_block and not is_closed:
                return True
            last = run.values[-1]
            if isinstance(last, Token) and self._callbacks.is_among(last.type, cursor.closers):
                is_closed = True
            elif last in ("{", "["):
                is_closed = False
            run.drop()
        return False


def _children(node: Any) -> Iterator[Any]:
    children = node.children if isinstance(node, Tree) else node
    return (child for child in children if child is not None)


def _statement_before_error(run: Run) -> Iterator[Any]:
    """Yield the statement before the error, if it is complete.

    Lark reduces a statement only when it sees the next token, so an error there would lose it.
    """
    try:
        whole = run.finish()
    except UnexpectedInput:
        return
    while run.values:
        run.drop()
    yield from _children(whole)
