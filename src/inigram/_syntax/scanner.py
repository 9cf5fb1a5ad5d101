"""The fast path: Lark's own automaton, run many tokens at a time.

From a stack of parser states, every way forward is followed through the table. The terminals
on the way are fused into one regular expression, in the order that Lark's lexer would try
them. The reductions on each way are fused into one function that calls the transformer.
Together they are a *segment*. A plain line is one segment, so it costs a match and a call.

Every choice in the expression ends in an empty alternative, so a terminal that matched is
never taken back, just as in Lark. To end in that alternative means: leave this to Lark.
"""

import re
from collections import deque
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

from lark import Token, Transformer

from .table import END, Reduction, Table

States = tuple[int, ...]
# The Python source of a value on the parser's stack. An inlined rule's has several items.
Slot = tuple[str, ...]

# Nesting makes new stacks without end. Past these bounds, Lark takes over.
_DEEPEST_STACK = 48
_MOST_SEGMENTS = 2000


class Exit(NamedTuple):
    """One way through a segment."""

    build: Callable[[re.Match[str], Any], Any]  # Gives statements, or else the stack's values.
    then: States | None  # None: the statement is complete. Empty: so is the text.


class Segment(NamedTuple):
    match: Callable[[str, int], Any]
    exits: dict[int | None, Exit]  # By the last group that matched.


@dataclass(eq=False)
class _Step:
    pattern: str
    states: States | None
    slots: tuple[Slot, ...]
    branches: list["_Step"] = field(default_factory=list)


class Scanner(dict[States, Segment | None]):
    """The segments of one grammar, each made when it is first needed.

    `bare` terminals reach the transformer as plain strings, the others as tokens. `reach` is
    about how many characters of pattern are fused: more runs faster and compiles slower.
    """

    def __init__(
        self, table: Table, transformer: Transformer[Any, Any], bare: Collection[str], reach: int
    ) -> None:
        assert table.between is not None
        self.first: States = (table.initial, table.between)
        self._table = table
        self._bare = bare
        self._reach = reach
        self._names: dict[str, Any] = {"token": _token, "extend": _extend, "collapse": _collapse}
        for reduction in table.reductions:
            self._names[f"on_{reduction.callback}"] = _callback(transformer, reduction.callback)
        for terminal in table.kept:
            if terminal.isupper() and hasattr(transformer, terminal):
                self._names[f"on_{terminal}"] = getattr(transformer, terminal)

    def __missing__(self, states: States) -> Segment | None:
        if len(states) > _DEEPEST_STACK or len(self) > _MOST_SEGMENTS:
            return None
        slots = tuple((f"{'*' * self._inlined(s)}v[{i}]",) for i, s in enumerate(states[2:]))
        root = _Step("", states, ((), (), *slots))
        self._explore(root, self._reach if states == self.first else self._reach // 5)
        leaves: list[_Step] = []
        pattern = re.compile(self._fuse(root, leaves))
        exits = _Exits(
            {pattern.groupindex[f"x{n}"]: leaf for n, leaf in enumerate(leaves)},
            partial(self._exit, pattern),
        )
        return self.setdefault(states, Segment(pattern.match, exits))

    def _explore(self, root: _Step, room: int) -> None:
        """Shortest ways first. A stack that was met before ends the segment, and so ends loops."""
        queue, seen, count = deque([root]), {root.states}, 0
        while queue and (room > 0 or not count):
            step = queue.popleft()
            assert step.states
            for terminal in (*self._table.lexers[step.states[-1]], END):
                count += 1
                for branch in self._branches(step, terminal, f"t{count}"):
                    step.branches.append(branch)
                    room -= len(branch.pattern)
                    if branch.states and branch.slots and branch.states not in seen:
                        seen.add(branch.states)
                        queue.append(branch)

    def _branches(self, step: _Step, terminal: str, group: str) -> list[_Step]:
        assert step.states
        table, state = self._table, step.states[-1]
        pattern = r"\Z" if terminal == END else table.patterns[terminal]
        pattern = re.sub(r"(\(\?(?:P<|P=|\())(\w+)", rf"\1{group}_\2", pattern)
        to_lark = [_Step(f"(?={w})", (), ()) for w in table.keywords[state].get(terminal, ())]
        if terminal in table.ignored:
            return [*to_lark, _Step(f"(?:{pattern})", step.states, step.slots)]
        states, slots = list(step.states), list(step.slots)
        while (action := table.actions[states[-1]].get(terminal)) is not None and action < 0:
            if ends := self._reduce(table.reductions[~action], states, slots):
                # The terminal belongs to the next statement, so it is only looked at.
                return [*to_lark, _Step(f"(?={pattern})", None if ends == "_" else (), (slots[0],))]
        if action is None:
            return [] if terminal == END else [_Step(f"(?={pattern})", (), ())]
        kept = terminal in table.kept
        pattern = f"(?P<{group}>{pattern})" if kept else f"(?:{pattern})"
        states.append(action)
        slots.append((self._spell_token(terminal, group) if kept else "None",))
        return [*to_lark, self._finish(pattern, states, slots)]

    def _finish(self, pattern: str, states: list[int], slots: list[Slot]) -> _Step:
        """Complete the statement at once, if no terminal that may follow could change it."""
        table, unfinished = self._table, _Step(pattern, tuple(states), tuple(slots))
        if table.lexers[states[-1]] != table.lexers[self.first[1]]:
            return unfinished
        while len(actions := set(table.actions[states[-1]].values())) == 1 and min(actions) < 0:
            if self._reduce(table.reductions[~actions.pop()], states, slots):
                return _Step(pattern, None, (slots[0],))
        return unfinished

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

    def _fuse(self, step: _Step, leaves: list[_Step]) -> str:
        if not step.branches:
            if not step.slots:
                return step.pattern
            leaves.append(step)
            return f"{step.pattern}(?P<x{len(leaves) - 1}>)"
        # Where Lark tries an ignored terminal first, one of them is skipped without leaving.
        skipped = []
        for branch in step.branches:
            if branch.slots is not step.slots:
                break
            skipped.append(branch.pattern)
        skip = f"(?:{'|'.join(skipped)}|)" if skipped and "(?P" not in "".join(skipped) else ""
        choices = "|".join(self._fuse(branch, leaves) for branch in step.branches)
        return f"{step.pattern}{skip}(?:{choices}|)"

    def _exit(self, pattern: re.Pattern[str], leaf: _Step) -> Exit:
        items = list(leaf.slots[0])
        if leaf.states:
            items = [
                _spell_list(slot) if self._inlined(state) else slot[0]
                for state, slot in zip(leaf.states[2:], leaf.slots[2:], strict=True)
            ]
        source = "".join(f"{item}, " for item in items).format_map(pattern.groupindex)
        # The source holds rule names and group numbers only, never any of the text being read.
        return Exit(eval(f"lambda m, v: ({source})", self._names), leaf.states)

    def _spell_token(self, terminal: str, group: str) -> str:
        if f"on_{terminal}" in self._names:
            return f"on_{terminal}(token({terminal!r}, m, {{{group}}}))"
        return (
            f"m[{{{group}}}]" if terminal in self._bare else f"token({terminal!r}, m, {{{group}}})"
        )

    def _inlined(self, state: int) -> bool:
        symbol = self._table.symbols[state]
        return symbol.startswith("_") and symbol not in self._table.patterns


class _Exits(dict[Any, Any]):
    """Most ways are never taken, so each is compiled when it first is."""

    def __init__(self, leaves: dict[int, _Step], make: Callable[[_Step], Exit]) -> None:
        self._leaves = leaves
        self._make = make

    def __missing__(self, group: Any) -> Exit | None:
        found = self[group] = self._make(self._leaves[group]) if group in self._leaves else None
        return found


def _spell_list(items: Slot) -> str:
    if items and items[0].startswith("*"):
        # Growing the list in place keeps a long repeat linear.
        return f"extend({items[0][1:]}, [{', '.join(items[1:])}])" if items[1:] else items[0][1:]
    return f"[{', '.join(items)}]"


def _callback(transformer: Transformer[Any, Any], name: str) -> Callable[[list[Any]], Any]:
    method: Any = getattr(transformer, name, None)
    if method is None:
        return lambda children: transformer.__default__(name, children, None)  # type: ignore[no-untyped-call]
    if wrapper := getattr(method, "visit_wrapper", None):
        return lambda children: wrapper(method, name, children, None)
    return method  # type: ignore[no-any-return]


def _token(terminal: str, match: re.Match[str], group: int) -> Token:
    # Token's constructor costs more than the rest of a statement.
    text = match[group]
    token = str.__new__(Token, text)
    token.type = terminal
    token.value = text
    token.start_pos, token.end_pos = match.span(group)
    token.line = token.column = token.end_line = token.end_column = None
    return token


def _extend(items: list[Any], more: list[Any]) -> list[Any]:
    items += more
    return items


def _collapse(callback: Callable[[list[Any]], Any], children: list[Any]) -> Any:
    return children[0] if len(children) == 1 else callback(children)
