"""The fast path: Lark's own automaton, run many tokens at a time.

A *segment* is a regular expression for the ways forward from one stack of parser states, with
a function for each way that makes its reductions, calling the transformer. Both are derived
from Lark's table. The basic segments take one token. Where the statements of a text keep
having the same *shape*, the same terminals in the same order, one segment is fused for those
shapes, and such a statement then costs a match and a call.

Terminals are tried in the order of Lark's lexer, and every choice ends in an empty alternative.
So a terminal that matched is never taken back, just as in Lark. A match that ends in that
alternative has no exit, and the statement is left to a slower way.
"""

import re
from collections.abc import Callable, Collection
from functools import lru_cache, partial
from itertools import count, takewhile
from typing import Any, NamedTuple

from .._base.limits import Budget
from .callbacks import Callbacks
from .cursor import most_tokens
from .internals import token_maker
from .patterns import rename_groups
from .table import END, Reduction, Table

States = tuple[int, ...]
Shape = tuple[str, ...]
# The Python source of a value on the parser's stack. An inlined rule's has several items.
Slot = tuple[str, ...]

# Nesting makes new stacks without end. Past these bounds, Lark takes over.
_DEEPEST_STACK = 48
_MOST_SEGMENTS = 2000

_token = token_maker()


class Exit(NamedTuple):
    """One way through a segment."""

    build: Callable[[re.Match[str], Any], Any]  # Gives statements, or else the stack's values.
    then: States | None  # None: the statement is complete. Empty: so is the text.
    terminal: str  # The last that it took.


class Segment(NamedTuple):
    match: Callable[[str, int], Any]
    exits: "_Exits"  # By the last group that matched.


class _Step(NamedTuple):
    """The parser after one more terminal. Without slots, it is a dead end."""

    terminal: str
    pattern: str
    states: States | None = ()
    slots: tuple[Slot, ...] = ()


class Scanner(dict[States, Segment | None]):
    """The basic segments of one grammar, each made when it is first needed.

    Unless `tokens` is set, `bare` terminals reach the transformer as plain strings.
    """

    def __init__(self, table: Table, callbacks: Callbacks, tokens: bool) -> None:
        assert table.between is not None
        self.first: States = (table.initial, table.between)
        self.fused = lru_cache(maxsize=64)(self._fused)
        self._table = table
        self._callbacks = callbacks
        self._tokens = tokens
        # What the source of a way's function may name.
        self._scope: dict[str, Any] = {"token": _token, "extend": _extend, "collapse": _collapse}
        for reduction in table.reductions:
            self._scope[f"on_{reduction.callback}"] = callbacks.for_rule(reduction.callback)
        for terminal in table.patterns:
            if method := callbacks.method(terminal):
                self._scope[f"on_{terminal}"] = method

    def statement(
        self, text: str, position: int, budget: Budget
    ) -> tuple[Any, int | None, Shape] | None:
        """One statement, token by token: its values, where the next begins, and its shape."""
        shape: list[str] = []
        room = most_tokens(budget)
        then: States | None = self.first
        values = None
        while then:
            segment = self[then]
            if segment is None:
                return None
            match = segment.match(text, position)
            way = segment.exits[match.lastindex]
            if way is None:
                return None
            build, then, terminal = way
            values = build(match, values)
            position = match.end()
            shape.append(terminal)
            if len(shape) > room:
                raise budget.exceeded("values")
        if then is None:
            return values, position, tuple(shape)
        return values, None, tuple(shape)

    def __missing__(self, states: States) -> Segment | None:
        if len(states) > _DEEPEST_STACK or len(self) > _MOST_SEGMENTS:
            return None
        return self.setdefault(states, self._segment(states, None))

    def _fused(self, shapes: frozenset[Shape]) -> tuple[Any, dict[int | None, Any]]:
        """A pattern's `match` for whole statements of these shapes, and their builders."""
        match, exits = self._segment(self.first, shapes)
        return match, {group: exits[group].build for group in exits.leaves}

    def _segment(self, states: States, shapes: frozenset[Shape] | None) -> Segment:
        slots = tuple((f"{'*' * self._inlined(s)}v[{i}]",) for i, s in enumerate(states[2:]))
        leaves: list[_Step] = []
        groups = (f"t{number}" for number in count())

        def choices(step: _Step, shapes: Collection[Shape] | None) -> str:
            assert step.states
            lexer = self._table.lexers[step.states[-1]]
            ways = []
            for terminal in (*lexer, END):
                rests = [shape[1:] for shape in shapes or () if shape[0] == terminal]
                for way in self._ways(step, terminal, next(groups), shapes is None or bool(rests)):
                    if way.slots and any(rests):
                        ways.append(way.pattern + choices(way, rests))
                    elif way.slots:
                        ways.append(f"{way.pattern}(?P<x{len(leaves)}>)")
                        leaves.append(way)
                    else:
                        ways.append(way.pattern)
            while ways and "(?P<x" not in ways[-1]:
                ways.pop()  # Dead ends matter only where they hide a later terminal.
            return f"{self._skip(lexer, next(groups))}(?:{'|'.join(ways)}|)"

        pattern = re.compile(choices(_Step("", "", states, ((), (), *slots)), shapes))
        exits = {pattern.groupindex[f"x{n}"]: leaf for n, leaf in enumerate(leaves)}
        return Segment(pattern.match, _Exits(exits, partial(self._exit, pattern)))

    def _skip(self, lexer: list[str], group: str) -> str:
        """Where Lark tries ignored terminals first, one of them is passed without an exit."""
        ignored = list(takewhile(self._table.ignored.__contains__, lexer))
        return f"(?:{'|'.join(self._pattern(name, group) for name in ignored)}|)" * bool(ignored)

    def _pattern(self, terminal: str, group: str) -> str:
        pattern = r"\Z" if terminal == END else self._table.patterns[terminal]
        return rename_groups(pattern, group)

    def _ways(self, step: _Step, terminal: str, group: str, wanted: bool) -> list[_Step]:
        assert step.states
        table, pattern = self._table, self._pattern(terminal, group)
        dead_end = _Step(terminal, f"(?:{pattern})")
        if not wanted:
            return [dead_end]
        keywords = table.keywords[step.states[-1]].get(terminal, ())
        to_lark = [_Step(terminal, f"(?={keyword})") for keyword in keywords]
        if terminal in table.ignored:
            return [*to_lark, _Step(terminal, f"(?:{pattern})", step.states, step.slots)]
        states, slots = list(step.states), list(step.slots)
        while (action := table.actions[states[-1]].get(terminal)) is not None and action < 0:
            if ends := self._reduce(table.reductions[~action], states, slots):
                # The terminal belongs to the next statement, so it is only looked at.
                then = () if ends == END else None
                return [*to_lark, _Step(terminal, f"(?={pattern})", then, (slots[0],))]
        if action is None:
            return [dead_end]
        kept = terminal in table.kept
        states.append(action)
        slots.append((self._spell_token(terminal, group) if kept else "None",))
        pattern = f"(?P<{group}>{pattern})" if kept else f"(?:{pattern})"
        return [*to_lark, self._finish(_Step(terminal, pattern, tuple(states), tuple(slots)))]

    def _finish(self, step: _Step) -> _Step:
        """Complete the statement at once, if no terminal that may follow could change it."""
        table, states, slots = self._table, list(step.states or ()), list(step.slots)
        if table.lexers[states[-1]] != table.lexers[self.first[1]]:
            return step
        while len(actions := set(table.actions[states[-1]].values())) == 1 and min(actions) < 0:
            if self._reduce(table.reductions[~actions.pop()], states, slots):
                return step._replace(states=None, slots=(slots[0],))
        return step

    def _reduce(self, reduction: Reduction, states: list[int], slots: list[Slot]) -> str:
        """Apply it. If it ends a statement, put that in slots[0] and say how: "_" or END."""
        base = len(states) - reduction.size
        items = tuple(
            item
            for child in reduction.children
            for item in (("None",) if child is None else slots[base + child])
        )
        if base == 1:
            slots[0] = items
            return "_" if reduction.origin.startswith("_") else END
        if not reduction.origin.startswith("_"):
            callback, children = f"on_{reduction.callback}", _spell_list(items)
            if not reduction.collapses:
                items = (f"{callback}({children})",)
            elif len(items) != 1 or items[0].startswith("*"):
                items = (f"collapse({callback}, {children})",)
        states[base:] = [self._table.actions[states[base - 1]][reduction.origin]]
        slots[base:] = [items]
        return ""

    def _exit(self, pattern: re.Pattern[str], leaf: _Step) -> Exit:
        items = list(leaf.slots[0])
        if leaf.states:
            items = [
                _spell_list(slot) if self._inlined(state) else slot[0]
                for state, slot in zip(leaf.states[2:], leaf.slots[2:], strict=True)
            ]
        source = "".join(f"{item}, " for item in items).format_map(pattern.groupindex)
        # The source holds rule names and group numbers only, never any of the text being read.
        return Exit(eval(f"lambda m, v: ({source})", self._scope), leaf.states, leaf.terminal)

    def _spell_token(self, terminal: str, group: str) -> str:
        number = "{" + group + "}"  # It is known only once the whole pattern is compiled.
        token = f"token({self._callbacks.short_name(terminal)!r}, m, {number})"
        if f"on_{terminal}" in self._scope:
            return f"on_{terminal}({token})"
        if self._callbacks.is_bare(terminal) and not self._tokens:
            return f"m[{number}]"
        return token

    def _inlined(self, state: int) -> bool:
        symbol = self._table.symbols[state]
        return symbol.startswith("_") and symbol not in self._table.patterns


class _Exits(dict[Any, Any]):
    """Most ways are never taken, so each is compiled when it first is."""

    def __init__(self, leaves: dict[int, _Step], make: Callable[[_Step], Exit]) -> None:
        self.leaves = leaves
        self._make = make

    def __missing__(self, group: Any) -> Exit | None:
        found = self[group] = self._make(self.leaves[group]) if group in self.leaves else None
        return found


def _spell_list(items: Slot) -> str:
    if items and items[0].startswith("*"):
        # Growing the list in place keeps a long repeat linear.
        return f"extend({items[0][1:]}, [{', '.join(items[1:])}])" if items[1:] else items[0][1:]
    return f"[{', '.join(items)}]"


def _extend(items: list[Any], more: list[Any]) -> list[Any]:
    items += more
    return items


def _collapse(callback: Callable[[list[Any]], Any], children: list[Any]) -> Any:
    return children[0] if len(children) == 1 else callback(children)
