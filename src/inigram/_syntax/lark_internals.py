"""All uses of Lark's private API.

Another release of Lark may lack any part of it. So each function here tests what it needs, and
returns None, or a slower equivalent, if something is missing. Lark is imported late, because
reading a valid file may not need it at all.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from typing import TYPE_CHECKING, Any

from .table import END, Reduction, Table

if TYPE_CHECKING:
    from lark import Lark, Token

# These are raised when a private part of Lark is missing or has changed.
_MISSING = (AttributeError, ImportError, LookupError, TypeError, ValueError)

TokenMaker = Callable[[str, re.Match[str], int], "Token"]


def describe(lark: Lark) -> Table | None:
    """Return a compiled grammar's `Table`, or None if it cannot be extracted."""
    try:
        return _describe(lark)
    except _MISSING:
        return None
    except re.error:
        # Lark compiles a state's terminals only on reaching it, so the grammar may still work.
        return None


def _describe(lark: Any) -> Table:
    (start,) = lark.options.start
    shift = _shift()
    parse_table = lark.parser.parser._parse_table
    numbers = range(len(parse_table.states))
    lexers = [lark.parser.lexer.lexers[number] for number in numbers]
    rule_numbers = {rule: number for number, rule in enumerate(lark.rules)}
    actions: list[dict[str, int]] = [{} for _ in numbers]
    symbols = ["" for _ in numbers]
    for number in numbers:
        for symbol, (action, target) in parse_table.states[number].items():
            if action is shift:
                actions[number][str(symbol)] = target
                symbols[target] = str(symbol)
            else:
                actions[number][str(symbol)] = ~rule_numbers[target]
    kept = {s.name for rule in lark.rules for s in rule.expansion if _is_kept(s, rule)}
    return Table(
        patterns={terminal.name: terminal.pattern.to_regexp() for terminal in lark.terminals},
        ignored=list(lark.ignore_tokens),
        kept=sorted(kept),
        # Reading `scanner` also creates the callbacks that hold the lexer's keywords.
        lexers=[[terminal.name for terminal in lexer.scanner.terminals] for lexer in lexers],
        keywords=[_keywords(lexer) for lexer in lexers],
        actions=actions,
        symbols=symbols,
        reductions=[_reduction(rule) for rule in lark.rules],
        initial=parse_table.start_states[start],
        between=_state_between_statements(lark),
    )


def _shift() -> object:
    from lark.parsers.lalr_analysis import Shift

    return Shift


def _keywords(lexer: Any) -> dict[str, list[str]]:
    return {
        name: [terminal.pattern.to_regexp() for terminal in unless.scanner.terminals]
        for name, unless in lexer.callback.items()
    }


def _is_kept(symbol: Any, rule: Any) -> bool:
    if not symbol.is_term or rule.options.keep_all_tokens:
        return True
    return not symbol.filter_out


def _reduction(rule: Any) -> Reduction:
    children: list[int | None] = []
    position = 0
    for is_placeholder in rule.options.empty_indices or [False for _ in rule.expansion]:
        if is_placeholder:
            children.append(None)
            continue
        if _is_kept(rule.expansion[position], rule):
            children.append(position)
        position += 1
    callback = rule.alias or rule.options.template_source or rule.origin.name
    collapses = rule.options.expand1 and not rule.alias
    return Reduction(str(rule.origin.name), str(callback), len(rule.expansion), children, collapses)


def _state_between_statements(lark: Any) -> int | None:
    """Return the state after the `x*` of `start: x* y`, which is equivalent to a fresh start."""
    (start,) = lark.options.start
    parse_table = lark.parser.parser._parse_table
    first_state = parse_table.states[parse_table.start_states[start]]
    rules = [rule for rule in lark.rules if rule.origin.name == start]
    expansions = {tuple(symbol.name for symbol in rule.expansion) for rule in rules}
    for name in {expansion[0] for expansion in expansions if expansion}:
        if not name.startswith("__"):
            continue
        after = {expansion[1:] for expansion in expansions if expansion[:1] == (name,)}
        without = {expansion for expansion in expansions if expansion[:1] != (name,)}
        if not without:  # As in `start: x+`.
            without = {()}
        if after == without:
            _, target = first_state[name]
            return int(target)
    return None


class Run:
    """One run of Lark's parser over a text, with access to its stacks and its position."""

    def __init__(self, lark: Lark, text: str, between: int | None) -> None:
        # Each part is looked up here, so that none is found missing halfway through a text.
        state: Any = lark.parse_interactive(text).parser_state
        self.between = between
        self.states: list[int] = state.state_stack
        self.values: list[Any] = state.value_stack
        self.feed: Callable[[Token], None] = state.feed_token
        self._state = state
        self._length = len(text)
        self._actions = state.parse_conf.states
        self._lexers = state.lexer.lexer.lexers
        self._lexer_state = state.lexer.state
        self._counter = state.lexer.state.line_ctr
        self._shift = _shift()

    def seek(self, position: int) -> None:
        self._counter.char_pos = position

    def tokens(self) -> Iterator[Any]:
        """Yield the tokens from the current position on."""
        # Lark's own loop tries every terminal of the grammar to describe an error, and some of
        # them would search the whole text each time.
        with suppress(EOFError):
            while True:
                yield self._lexers[self.states[-1]].next_token(self._lexer_state, self._state)

    def finish(self) -> Any:
        """Feed the end of the input, and return the start rule's value."""
        from lark import Token

        return self._state.feed_token(Token(END, "", self._length), True)

    def choices(self) -> list[str]:
        """Return the symbols that may come next."""
        return list(self._actions[self.states[-1]])

    def shifts(self) -> list[str]:
        """Return the symbols that can be shifted now, without a reduction first."""
        actions = self._actions[self.states[-1]]
        return [symbol for symbol, (action, _) in actions.items() if action is self._shift]

    def drop(self) -> None:
        """Pop the last symbol off the stacks."""
        self.states.pop()
        self.values.pop()

    def _try_parts(self) -> None:
        self.seek(self._counter.char_pos)
        list(self.tokens())
        self.shifts()


def runner(lark: Lark) -> Callable[[str], Run] | None:
    """Return a function that starts a `Run` on a text, or None if this Lark does not allow it."""
    try:
        # Lark's state numbers differ between processes, so a prebuilt table's cannot be used.
        between = _state_between_statements(lark)
        Run(lark, "", between)._try_parts()
    except _MISSING:
        return None
    return lambda text: Run(lark, text, between)


def literal_text(lark: Any, terminal: str) -> str:
    """Return the text of a terminal that is a string literal, and otherwise ""."""
    with suppress(*_MISSING):
        pattern = lark.get_terminal(terminal).pattern
        if pattern.type == "str":
            return str(pattern.value)
    return ""


def rule_callback(method: Any, rule: str) -> Callable[[list[Any]], Any] | None:
    """Return a method as a function of the children, honouring `v_args`, or None if unable to."""
    wrapper = getattr(method, "visit_wrapper", None)
    if wrapper is not None:
        return lambda children: wrapper(method, rule, children, None)
    if not _can_detect_v_args():
        return None
    return method  # type: ignore[no-any-return]


@cache
def _can_detect_v_args() -> bool:
    from lark import v_args

    return hasattr(v_args(inline=True)(lambda: None), "visit_wrapper")


@cache
def token_maker() -> TokenMaker:
    """Return a function that makes a token from a match's group, with offsets but no line."""
    with suppress(*_MISSING):
        shortcut = _token_shortcut()
        match = re.search("b", "ab")
        assert match
        if _traits(shortcut("B", match, 0)) == _traits(_constructed_token("B", match, 0)):
            return shortcut
    return _constructed_token


def _token_shortcut() -> TokenMaker:
    """Return a maker that skips Token's constructor, the largest cost of a statement."""
    from lark import Token

    class LeanToken(Token):
        __slots__ = ()
        line = column = end_line = end_column = None
        value = property(str)

    def make(terminal: str, match: re.Match[str], group: int) -> Token:
        token = str.__new__(LeanToken, match[group])
        token.type = terminal
        token.start_pos, token.end_pos = match.span(group)
        return token

    return make


def _constructed_token(terminal: str, match: re.Match[str], group: int) -> Token:
    from lark import Token

    return Token(terminal, match[group], start_pos=match.start(group), end_pos=match.end(group))


def _traits(token: Token) -> tuple[object, ...]:
    return token, repr(token), token.value, token.start_pos, token.end_pos, token.update(value="")
