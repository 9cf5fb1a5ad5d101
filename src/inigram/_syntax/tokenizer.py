"""Every token of a text, with those that a tree leaves out, and past any error.

It drives the grammar's table as Lark would, but builds nothing.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from .._base.source import line_end
from .table import Table

ERROR = "$ERROR"
_DEEPEST = 500  # Each level names its rule in all its tokens, which must stay linear.
_WORD = re.compile(r"\s+|[^\s{};]+|\S")


@dataclass(slots=True)
class Lexeme:
    terminal: str
    start: int
    end: int
    is_kept: bool = False  # Whether a tree has it.
    rules: list[str] = field(default_factory=list)  # Those that it is in, the innermost first.


class Lexer:
    def __init__(self, table: Table) -> None:
        self._table = table
        self._matchers = {name: re.compile(text).match for name, text in table.patterns.items()}
        self._names = {text: name for name, text in table.patterns.items()}

    def lex(self, text: str, start: int, has_blocks: bool) -> list[Lexeme]:
        """After an error it goes on at the next line; among blocks, at the next word."""
        table = self._table
        lexemes: list[Lexeme] = []
        states, firsts = [table.initial], [0]  # And where the lexemes of each state begin.
        position = start
        while position < len(text):
            terminal, end = self._next(text, position, states[-1])
            if terminal in table.ignored:
                lexemes.append(Lexeme(terminal, position, end))
            elif terminal and self._shift(terminal, states, firsts, lexemes):
                lexemes.append(Lexeme(terminal, position, end, terminal in table.kept))
            else:
                word = _WORD.match(text, position)
                end = word.end() if has_blocks and word else line_end(text, position)
                end = max(end, position + 1)
                lexemes.append(Lexeme(ERROR, position, end))
                if not has_blocks:
                    states, firsts = [table.initial], [len(lexemes)]
            position = end
        self._shift("$END", states, firsts, lexemes)
        return lexemes

    def _next(self, text: str, position: int, state: int) -> tuple[str, int]:
        for terminal in self._table.lexers[state]:
            if found := self._matchers[terminal](text, position):
                return next(self._keywords(state, terminal, found[0]), terminal), found.end()
        return "", position

    def _keywords(self, state: int, terminal: str, text: str) -> Iterator[str]:
        for pattern in self._table.keywords[state].get(terminal, ()):
            if re.fullmatch(pattern, text):
                yield self._names[pattern]

    def _shift(
        self, terminal: str, states: list[int], firsts: list[int], lexemes: list[Lexeme]
    ) -> bool:
        actions = self._table.actions
        while (action := actions[states[-1]].get(terminal)) is not None and action < 0:
            reduction = self._table.reductions[~action]
            base = len(states) - reduction.size
            first = firsts[base] if reduction.size else len(lexemes)
            if not reduction.origin.startswith("_") and len(states) < _DEEPEST:
                self._enclose(lexemes, first, reduction.callback)
            target = actions[states[base - 1]].get(reduction.origin)
            if target is None:  # It is the start rule.
                return False
            states[base:], firsts[base:] = [target], [first]
        if action is not None:
            states.append(action)
            firsts.append(len(lexemes))
        return action is not None

    def _enclose(self, lexemes: list[Lexeme], first: int, rule: str) -> None:
        """What was ignored after a rule's last token is not in it."""
        last = len(lexemes)
        while last > first and lexemes[last - 1].terminal in self._table.ignored:
            last -= 1
        for lexeme in lexemes[first:last]:
            lexeme.rules.append(rule)
