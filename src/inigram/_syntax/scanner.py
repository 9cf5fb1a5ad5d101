"""The fast parser, which runs Lark's LALR automaton with generated regular expressions.

A `Segment` is a regular expression for everything that can follow one stack of parser states. Each
path through it ends in an `Exit`, whose function performs the reductions and calls the transformer.
The `Scanner` derives both from Lark's table, simulating the parser in `_Step`s.

A basic segment consumes one token. A statement's *shape* is its sequence of terminals. Shapes that
recur are `Fused` into one segment, and such a statement then costs one match and one call.

Terminals are tried in the order of Lark's lexer, and every choice ends in an empty alternative. So,
just as in Lark, there is no backtracking over a terminal that matched. A match that ends in the
empty alternative has no exit, and the statement is left to a slower parser.
"""

import re
from collections.abc import Callable, Collection, Iterator
from functools import cached_property, partial
from itertools import count
from typing import Any, Literal, NamedTuple

from .._base.limits import Budget
from .callbacks import Callbacks
from .cursor import most_tokens
from .lark_internals import token_maker
from .patterns import for_line_feeds, rename_groups
from .table import END, Reduction, Table
from .tokens import make_token

States = tuple[int, ...]
Shape = tuple[str, ...]
# The Python source of a value on the parser's stack. An inlined rule's has several items.
Slot = tuple[str, ...]
Completed = Literal["statement", "text"]

# Nesting can produce any number of different stacks. Past these limits, Lark takes over.
_DEEPEST_STACK = 48
_MOST_SEGMENTS = 2000
# After this many tokens, the rest of a statement is counted before it is built.
_LONG_STATEMENT = 100_000


class Exit(NamedTuple):
    """One path through a segment, and the parser's state after it."""

    build: Callable[[re.Match[str], Any], Any]  # It returns statements, or the stack's values.
    then: States | None  # This is None if the statement is complete, and () if the text is.
    terminal: str  # This is the last terminal on the path.


class Segment(NamedTuple):
    """A regular expression for what can follow one stack of states, with its exits."""

    pattern: Any
    exits: "_Exits"  # The key is the last group that matched.


class Group(NamedTuple):
    """The group of a fused pattern that holds a token."""

    terminal: str
    number: int


class Outline(NamedTuple):
    """What the parser would make of a statement of one shape."""

    rules: tuple[str, ...]  # The outermost rules whose methods it would call.
    tokens: tuple[Group, ...]  # All that it would keep, apart from the idle ones.
    cost: int  # The number of values that it would yield.


class Fused:
    """One pattern for whole statements of several shapes. It always matches, but may not exit.

    The key of `builds` and `outlines` is the last group that matched.
    """

    def __init__(self, shapes: frozenset[Shape], pattern: re.Pattern[str]) -> None:
        self.shapes = shapes
        self.pattern = pattern
        self.builds: dict[int | None, Any] = {}
        self.outlines: dict[int, Outline] = {}

    @cached_property
    def line_feed_pattern(self) -> re.Pattern[str]:
        """A faster pattern with the same groups, for a text that has no carriage return."""
        return re.compile(for_line_feeds(self.pattern.pattern))


class _Step(NamedTuple):
    """The simulated parser after one more terminal. A step without slots is a dead end."""

    terminal: str
    pattern: str
    states: States | None = ()
    slots: tuple[Slot, ...] = ()
    is_idle: bool = True  # This is true while all its terminals are idle.
    tokens: tuple[tuple[str, str], ...] = ()  # The terminal and the group of each so far.


class Scanner(dict[States, Segment | None]):
    """Maps each stack of states to its basic segment, which is built on first use.

    Unless `tokens` is set, `bare` terminals reach the transformer as plain strings.
    """

    def __init__(self, table: Table, callbacks: Callbacks, tokens: bool) -> None:
        assert table.between is not None
        self.first: States = (table.initial, table.between)
        self._table = table
        self._callbacks = callbacks
        self._tokens = tokens
        # These are the globals of the generated functions.
        self._scope: dict[str, Any] = {"extend": _extend, "collapse": _collapse}
        for reduction in table.reductions:
            self._scope[f"on_{reduction.callback}"] = callbacks.for_rule(reduction.callback)
        for terminal in table.patterns:
            if method := callbacks.method(terminal):
                self._scope[f"on_{terminal}"] = method

    @cached_property
    def may_end(self) -> bool:
        """Whether the text may end between two statements, without producing another statement."""
        way = self._way(_Step("", "", self.first, ((), ())), END, "")
        return way.states == () and way.slots == ((),)

    def statement(
        self, text: str, position: int, budget: Budget
    ) -> tuple[Any, int | None, Shape] | None:
        """Parse one statement token by token. Return None if Lark has to parse it instead.

        Otherwise return its values, the offset of the next statement (None at the end), and its
        shape.
        """
        shape: list[str] = []
        room = most_tokens(budget)
        then: States | None = self.first
        values = None
        while then:
            segment = self[then]
            if segment is None:
                return None
            match = segment.pattern.match(text, position)
            way = segment.exits[match.lastindex]
            if way is None:
                return None
            build, then, terminal = way
            values = build(match, values)
            position = match.end()
            shape.append(terminal)
            if len(shape) > room:
                raise budget.exceeded("values")
            if len(shape) == _LONG_STATEMENT and self._has_more_tokens(
                text, position, then, room - len(shape)
            ):
                raise budget.exceeded("values")
        if then is not None:
            return values, None, tuple(shape)
        if self._callbacks.idle.issuperset(shape):  # A fused pattern skips these too.
            values = ()
        return values, position, tuple(shape)

    def _has_more_tokens(self, text: str, position: int, then: States | None, room: int) -> bool:
        """Return whether the statement has more than `room` further tokens, without building it."""
        if len(text) - position < room:
            return False
        for _ in range(room + 1):
            segment = self[then] if then else None
            match = segment and segment.pattern.match(text, position)
            way = segment.exits[match.lastindex] if segment and match else None
            if not match or way is None:
                return False
            then, position = way.then, match.end()
        return True

    def __missing__(self, states: States) -> Segment | None:
        if len(states) > _DEEPEST_STACK or len(self) > _MOST_SEGMENTS:
            return None
        return self.setdefault(states, self._segment(states, None))

    def fuse(self, shapes: frozenset[Shape]) -> Fused:
        """Build one pattern that matches a whole statement of any of these shapes."""
        pattern, exits = self._segment(self.first, shapes)
        fused = Fused(shapes, pattern)
        for group, leaf in exits.leaves.items():
            fused.builds[group] = exits[group].build
            fused.outlines[group] = self._outline(pattern, leaf)
        return fused

    def _outline(self, pattern: re.Pattern[str], leaf: _Step) -> Outline:
        short_name = self._callbacks.short_name
        items = [item for item in leaf.slots[0] if item != "None"]
        calls = [item.partition("(")[0] for item in items if item.startswith("on_")]
        rules = [short_name(call.removeprefix("on_")) for call in calls]
        tokens = [
            Group(short_name(terminal), pattern.groupindex[group])
            for terminal, group in leaf.tokens
            if group in pattern.groupindex and terminal not in self._callbacks.idle
        ]
        return Outline(tuple(rules), tuple(tokens), len(items))

    def _idle_run(self, step: _Step, shapes: Collection[Shape], groups: Iterator[str]) -> str:
        """Return a pattern for one idle statement. Unlike `_choices` it can fail, and so repeat."""
        assert step.states
        lexer = self._table.lexers[step.states[-1]]
        alternatives, earlier = [], ""
        for terminal in lexer:
            rests = [shape[1:] for shape in shapes if shape[0] == terminal]
            way = self._way(step, terminal, next(groups)) if rests else None
            if way and way.slots and not self._table.keywords[step.states[-1]].get(terminal):
                onward = self._idle_run(way, rests, groups) if any(rests) else ""
                alternatives.append(f"{earlier}(?>{_uncaptured(way.pattern)}){onward}")
            earlier += f"(?!{self._pattern(terminal, next(groups))})"
        return f"(?>{self._skip(lexer, groups)})(?:{'|'.join(alternatives) or '(?!)'})"

    def _segment(self, states: States, shapes: frozenset[Shape] | None) -> Segment:
        """Build the segment for whole statements of `shapes`, or for one token if it is None."""
        # The first two states are `self.first`, which have no values.
        slots: list[Slot] = [(), ()]
        for index, state in enumerate(states[2:]):
            star = "*" if self._inlined(state) else ""
            slots.append((f"{star}v[{index}]",))
        leaves: list[_Step] = []
        groups = (f"t{number}" for number in count())
        start = _Step("", "", states, tuple(slots))
        text = self._choices(start, shapes, groups, leaves)
        for number, leaf in enumerate(leaves):
            if shapes and leaf.is_idle:  # It also consumes the idle statements after it.
                idle = [shape for shape in shapes if self._callbacks.idle.issuperset(shape)]
                run = self._idle_run(start, idle, groups)
                text = text.replace(f"(?P<x{number}>)", f"(?:{run})*+(?P<x{number}>)")
                leaves[number] = leaf._replace(slots=((),))
        pattern = re.compile(text)
        exits = {pattern.groupindex[f"x{number}"]: leaf for number, leaf in enumerate(leaves)}
        return Segment(pattern, _Exits(exits, partial(self._exit, pattern)))

    def _choices(
        self,
        step: _Step,
        shapes: Collection[Shape] | None,
        groups: Iterator[str],
        leaves: list[_Step],
    ) -> str:
        """Return the pattern for all that may follow a step. Add each path's end to `leaves`."""
        assert step.states
        lexer = self._table.lexers[step.states[-1]]
        alternatives: list[str] = []
        dead_ends: list[str] = []  # They matter only where they hide a later terminal.
        for terminal in (*lexer, END):
            rests = [shape[1:] for shape in shapes or () if shape[0] == terminal]
            if shapes is not None and not rests:
                dead_ends.append(f"(?:{self._pattern(terminal, next(groups))})")
                continue
            for keyword in self._table.keywords[step.states[-1]].get(terminal, ()):
                dead_ends.append(f"(?={keyword})")  # Telling it from a name is left to Lark.
            group = next(groups)
            way = self._way(step, terminal, group)
            if not way.slots:
                dead_ends.append(way.pattern)
                continue
            is_idle = step.is_idle and terminal in self._callbacks.idle
            way = way._replace(is_idle=is_idle, tokens=(*step.tokens, (terminal, group)))
            if any(rests):
                onward = self._choices(way, rests, groups, leaves)
            else:
                onward = f"(?P<x{len(leaves)}>)"
                leaves.append(way)
            alternatives += [*dead_ends, way.pattern + onward]
            dead_ends = []
        return f"{self._skip(lexer, groups)}(?:{'|'.join(alternatives)}|)"

    def _skip(self, lexer: list[str], groups: Iterator[str]) -> str:
        """Return a pattern that skips one ignored terminal, of those that Lark tries first."""
        patterns = []
        for terminal in lexer:
            if terminal not in self._table.ignored:
                break
            patterns.append(self._pattern(terminal, next(groups)))
        if not patterns:
            return ""
        return f"(?:{'|'.join(patterns)}|)"

    def _pattern(self, terminal: str, group: str) -> str:
        if terminal == END:
            return r"\Z"
        return rename_groups(self._table.patterns[terminal], group)

    def _way(self, step: _Step, terminal: str, group: str) -> _Step:
        """Simulate Lark's parser on one terminal: reduce while possible, and then shift."""
        assert step.states
        table = self._table
        pattern = self._pattern(terminal, group)
        if terminal in table.ignored:
            return _Step(terminal, f"(?:{pattern})", step.states, step.slots)
        states = list(step.states)
        slots = list(step.slots)
        action = table.actions[states[-1]].get(terminal)
        while action is not None and action < 0:
            completed = self._reduce(table.reductions[~action], states, slots)
            if completed:
                # The terminal belongs to the next statement, so it is only looked at.
                then = () if completed == "text" else None
                return _Step(terminal, f"(?={pattern})", then, (slots[0],))
            action = table.actions[states[-1]].get(terminal)
        if action is None:
            return _Step(terminal, f"(?:{pattern})")
        states.append(action)
        if terminal in table.kept:
            slots.append((self._spell_token(terminal, group),))
            pattern = f"(?P<{group}>{pattern})"
        else:
            slots.append(("None",))
            pattern = f"(?:{pattern})"
        return self._finish(_Step(terminal, pattern, tuple(states), tuple(slots)))

    def _finish(self, step: _Step) -> _Step:
        """Complete the statement at once, if no terminal that may follow could change it."""
        assert step.states
        states = list(step.states)
        slots = list(step.slots)
        if self._table.lexers[states[-1]] != self._table.lexers[self.first[1]]:
            return step
        while reduction := self._only_reduction(states[-1]):
            if self._reduce(reduction, states, slots):
                return step._replace(states=None, slots=(slots[0],))
        return step

    def _only_reduction(self, state: int) -> Reduction | None:
        """Return the reduction that a state makes whatever comes next, if there is one."""
        actions = set(self._table.actions[state].values())
        if len(actions) != 1:
            return None
        action = actions.pop()
        return self._table.reductions[~action] if action < 0 else None

    def _reduce(
        self, reduction: Reduction, states: list[int], slots: list[Slot]
    ) -> Completed | None:
        """Apply a reduction to the stacks. If it completes a statement, put that in slots[0]."""
        base = len(states) - reduction.size
        items: Slot = ()
        for child in reduction.children:
            if child is None:
                items += ("None",)
            else:
                items += slots[base + child]
        is_inlined = reduction.origin.startswith("_")
        if base == 1:
            slots[0] = items
            return "statement" if is_inlined else "text"
        if not is_inlined:
            items = (_spell_rule(reduction, items),)
        states[base:] = [self._table.actions[states[base - 1]][reduction.origin]]
        slots[base:] = [items]
        return None

    def _exit(self, pattern: re.Pattern[str], leaf: _Step) -> Exit:
        if leaf.states:
            items = [
                _spell_list(slot) if self._inlined(state) else slot[0]
                for state, slot in zip(leaf.states[2:], leaf.slots[2:], strict=True)
            ]
        else:
            items = list(leaf.slots[0])
        source = "".join(f"{item}, " for item in items).format_map(pattern.groupindex)
        if "token(" in source:  # Only now may Lark be needed.
            self._scope["token"] = (
                token_maker() if self._callbacks.needs_lark_tokens else make_token
            )
        # The source holds rule names and group numbers only, never any of the text being read.
        return Exit(eval(f"lambda m, v: ({source})", self._scope), leaf.states, leaf.terminal)

    def _spell_token(self, terminal: str, group: str) -> str:
        number = "{" + group + "}"  # It is known only once the whole pattern is compiled.
        if self._callbacks.is_bare(terminal) and not self._tokens:
            return f"m[{number}]"
        token = f"token({self._callbacks.short_name(terminal)!r}, m, {number})"
        if f"on_{terminal}" in self._scope:
            return f"on_{terminal}({token})"
        return token

    def _inlined(self, state: int) -> bool:
        symbol = self._table.symbols[state]
        return symbol.startswith("_") and symbol not in self._table.patterns


class _Exits(dict[Any, Any]):
    """Maps a group number to its `Exit`. Most are never used, so each is compiled on first use."""

    def __init__(self, leaves: dict[int, _Step], make: Callable[[_Step], Exit]) -> None:
        self.leaves = leaves
        self._make = make

    def __missing__(self, group: Any) -> Exit | None:
        found = None
        if group in self.leaves:
            found = self._make(self.leaves[group])
        self[group] = found
        return found


def _uncaptured(pattern: str) -> str:
    return re.sub(r"\A\(\?P<t[0-9]+>", "(?:", pattern)


def _spell_rule(reduction: Reduction, items: Slot) -> str:
    callback = f"on_{reduction.callback}"
    if not reduction.collapses:
        return f"{callback}({_spell_list(items)})"
    if len(items) == 1 and not items[0].startswith("*"):
        return items[0]
    return f"collapse({callback}, {_spell_list(items)})"


def _spell_list(items: Slot) -> str:
    if not items or not items[0].startswith("*"):
        return f"[{', '.join(items)}]"
    first = items[0].removeprefix("*")
    if len(items) == 1:
        return first
    # Growing the list in place keeps a long repeat linear.
    return f"extend({first}, [{', '.join(items[1:])}])"


def _extend(items: list[Any], more: list[Any]) -> list[Any]:
    items += more
    return items


def _collapse(callback: Callable[[list[Any]], Any], children: list[Any]) -> Any:
    return children[0] if len(children) == 1 else callback(children)
