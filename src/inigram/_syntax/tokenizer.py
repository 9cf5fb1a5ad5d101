"""Splitting a text into all its tokens, including ignored ones and those after an error.

`Lexer` runs the grammar's table as Lark would, but builds no tree. Instead, each `Lexeme` lists the
rules that enclose it.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from .._base.source import line_end
from .table import Table

ERROR = "$ERROR"
_DEEPEST = 500  # Rules deeper than this are not recorded, which keeps the time linear.
_WORD = re.compile(r"\s+|[^\s{};]+|\S")


@dataclass(slots=True)
class Lexeme:
    """One token, with its position and the rules that enclose it."""

    terminal: str
    start: int
    end: int
    is_kept: bool = False  # This is true if a parse tree would keep the token.
    rules: list[str] = field(default_factory=list)  # The innermost rule comes first.


class Lexer:
    """Tokenizes text with a grammar's table, tracking the parser's state to choose terminals."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._matchers = {name: re.compile(text).match for name, text in table.patterns.items()}
        self._names = {text: name for name, text in table.patterns.items()}

    def lex(self, text: str, start: int, has_blocks: bool) -> list[Lexeme]:
        """Return the text's lexemes from `start` on.

        After an error, lexing resumes at the end of the line, or with `has_blocks`, after the word.
        """
        table = self._table
        lexemes: list[Lexeme] = []
        states, firsts = [table.initial], [0]  # `firsts` has each state's first lexeme.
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
        """Reduce while possible, then shift the terminal. Return whether it was shifted."""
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
        """Add the rule to its lexemes, except the ignored ones after its last token."""
        last = len(lexemes)
        while last > first and lexemes[last - 1].terminal in self._table.ignored:
            last -= 1
        for lexeme in lexemes[first:last]:
            lexeme.rules.append(rule)
