"""Lark's compiled grammar as plain data, which is all that the scanner is made from.

Compiling a grammar takes longer than a whole run of the command, so a wheel carries the
tables of the shipped grammars. One is used only if its grammar has not changed since.
"""

import hashlib
import json
from typing import Any, NamedTuple

from lark import Lark
from lark.grammar import Rule
from lark.parsers.lalr_analysis import Shift

from . import shipped
from .grammar import NAMES, Grammar

END = "$END"


class Reduction(NamedTuple):
    origin: str
    callback: str
    size: int
    children: list[int | None]  # Which symbols the callback gets; None is a placeholder.
    collapses: bool  # A ?rule, which a single child replaces.


class Table(NamedTuple):
    patterns: dict[str, str]
    ignored: list[str]
    kept: list[str]  # Terminals that some rule keeps in the tree.
    lexers: list[list[str]]  # For each state, its terminals in the order that Lark tries them.
    keywords: list[dict[str, list[str]]]  # Literals that Lark picks out of a pattern's matches.
    actions: list[dict[str, int]]  # The state to go to, or ~index of the reduction.
    symbols: list[str]  # For each state, the symbol that leads to it.
    reductions: list[Reduction]
    initial: int
    between: int | None  # The state between two statements, if `start` repeats statements.


def describe(lark: Lark) -> Table:
    (start,) = lark.options.start
    frontend: Any = lark.parser
    parse_table = frontend.parser._parse_table
    states = [parse_table.states[number] for number in range(len(parse_table.states))]
    lexers = [frontend.lexer.lexers[number] for number in range(len(states))]
    index = {rule: number for number, rule in enumerate(lark.rules)}
    symbols = [""] * len(states)
    for state in states:
        for symbol, (action, target) in state.items():
            if action is Shift:
                symbols[target] = str(symbol)
    return Table(
        patterns={terminal.name: terminal.pattern.to_regexp() for terminal in lark.terminals},
        ignored=list(lark.ignore_tokens),
        kept=sorted({s.name for rule in lark.rules for s in rule.expansion if _is_kept(s, rule)}),
        lexers=[[terminal.name for terminal in lexer.scanner.terminals] for lexer in lexers],
        keywords=[
            {
                name: [terminal.pattern.to_regexp() for terminal in unless.scanner.terminals]
                for name, unless in lexer.callback.items()
                if hasattr(unless, "scanner")
            }
            for lexer in lexers
        ],
        actions=[
            {str(s): to if action is Shift else ~index[to] for s, (action, to) in state.items()}
            for state in states
        ],
        symbols=symbols,
        reductions=[_reduction(rule) for rule in lark.rules],
        initial=parse_table.start_states[start],
        between=state_between_statements(lark),
    )


def serialize(grammar: Grammar) -> str:
    return json.dumps([_digest(grammar), describe(grammar.compile())], separators=(",", ":"))


def prebuilt(grammar: Grammar) -> Table | None:
    if grammar.origin not in NAMES:
        return None
    try:
        digest, fields = json.loads(shipped.read_bytes(f"{grammar.origin}.{grammar.start}.json"))
    except OSError:
        return None
    if digest != _digest(grammar):
        return None
    table = Table(*fields)
    return table._replace(reductions=[Reduction(*row) for row in table.reductions])


def _digest(grammar: Grammar) -> str:
    return hashlib.sha256(grammar.text().encode()).hexdigest()


def _is_kept(symbol: Any, rule: Rule) -> bool:
    return not symbol.is_term or rule.options.keep_all_tokens or not symbol.filter_out


def _reduction(rule: Rule) -> Reduction:
    symbols = enumerate(rule.expansion)
    children: list[int | None] = []
    for is_placeholder in rule.options.empty_indices or [False] * len(rule.expansion):
        if is_placeholder:
            children.append(None)
        else:
            position, symbol = next(symbols)
            children += [position] if _is_kept(symbol, rule) else []
    callback = rule.alias or rule.options.template_source or rule.origin.name
    collapses = rule.options.expand1 and not rule.alias
    return Reduction(str(rule.origin.name), str(callback), len(rule.expansion), children, collapses)


def state_between_statements(lark: Any) -> int | None:
    """The state after the `x*` of `start: x* y`, which is as good as a fresh start."""
    (start,) = lark.options.start
    parse_table = lark.parser.parser._parse_table
    expansions = {tuple(s.name for s in r.expansion) for r in lark.rules if r.origin.name == start}
    for name in {expansion[0] for expansion in expansions if expansion}:
        after = {expansion[1:] for expansion in expansions if expansion[:1] == (name,)}
        without = {expansion for expansion in expansions if expansion[:1] != (name,)}
        if name.startswith("__") and after == (without or {()}):
            return int(parse_table.states[parse_table.start_states[start]][name][1])
    return None
