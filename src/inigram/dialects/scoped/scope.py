"""Lexical scopes: the parameters, macros and warnings in force at one point of a file."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from ..._base.limits import Budget
from ..._kit.trace import Mark

_WARNING_NAMES = {
    "decl": "declaration",
    "param": "parameter",
    "mac": "macro",
    "perm": "permissions",
    "dig": "digests",
}
BUILT_IN_WARNINGS = tuple(_WARNING_NAMES.values())
ALL = "all"
_UNDEFINED = object()

# The validation methods belong to a frozen dialect that threads share, so they ask here.
current: ContextVar["Scope | None"] = ContextVar("scope", default=None)


@contextmanager
def within(scope: "Scope | None") -> Iterator[None]:
    """None hides an outer read from one that its hook has started."""
    restore = current.set(scope)
    try:
        yield
    finally:
        current.reset(restore)


def is_built_in(name: str) -> bool:
    return name.lower() == ALL or warning_name(name) in BUILT_IN_WARNINGS


def warning_name(name: str) -> str:
    folded = name.lower()
    return next((full for start, full in _WARNING_NAMES.items() if folded.startswith(start)), name)


def switch(warnings: Mapping[str, bool], name: str, on: bool) -> dict[str, bool]:
    return {ALL: on} if name.lower() == ALL else {**warnings, warning_name(name): on}


def is_on(warnings: Mapping[str, bool], name: str) -> bool:
    return warnings.get(warning_name(name), warnings.get(ALL, True))


class Scope:
    """Blocks change these tables in place and undo it when they end, so none is ever copied."""

    def __init__(self, warnings: Mapping[str, bool]) -> None:
        self.warnings = warnings
        self.parameters: dict[str, Any] = {}
        self.origins: dict[str, Mark] = {}
        self.macros: dict[str, str] = {}
        self._macro_lengths: dict[str, list[int]] = {}  # By first character, longest first.
        self._undo: list[list[tuple[dict[str, Any], str, Any]]] = []

    @contextmanager
    def block(self, *, inherits: bool = True) -> Iterator[None]:
        outer = self.warnings, self.parameters, self.origins
        if not inherits:
            self.parameters, self.origins = {}, {}
        self._undo.append([])
        try:
            yield
        finally:
            for table, name, value in reversed(self._undo.pop()):
                if value is _UNDEFINED:
                    del table[name]
                else:
                    table[name] = value
            self.warnings, self.parameters, self.origins = outer

    def define(self, table: dict[str, Any], name: str, value: Any) -> None:
        if self._undo:
            self._undo[-1].append((table, name, table.get(name, _UNDEFINED)))
        table[name] = value

    def define_macro(self, name: str, value: str) -> None:
        self.define(self.macros, name, value)
        lengths = self._macro_lengths.setdefault(name[0], [])
        if len(name) not in lengths:
            lengths[:] = sorted([*lengths, len(name)], reverse=True)

    def expand(self, text: str, start: int, budget: Budget) -> tuple[str, Callable[[int], int]]:
        """Replace macros in one pass. Also gives the way from an index back to the file."""
        parts: list[str] = []
        indexes, offsets = [0], [start]
        done = 0
        for index, name in self.occurrences(text, budget):
            value = self.macros[name]
            budget.spend("text", len(value))
            parts += (text[done:index], value)
            indexes.append(indexes[-1] + index - done + len(value))
            done = index + len(name)
            offsets.append(start + done)

        def offset(index: int) -> int:
            run = bisect_right(indexes, index) - 1
            end = offsets[run + 1] - 1 if run + 1 < len(offsets) else start + len(text)
            return min(offsets[run] + index - indexes[run], end)

        return "".join([*parts, text[done:]]), offset

    def occurrences(self, text: str, budget: Budget) -> Iterator[tuple[int, str]]:
        # A regular expression of all names would have to be compiled again after each %macro.
        if not self.macros:
            return
        done = 0
        for index, character in enumerate(text):
            if index < done or character not in self._macro_lengths:
                continue
            lengths = self._macro_lengths[character]
            if len(lengths) > 4 or lengths[0] > 100:
                budget.spend("text", sum(lengths))  # A long search costs, even if it finds nothing.
            for length in lengths:
                name = text[index : index + length]
                if name in self.macros:
                    budget.spend("steps")
                    yield index, name
                    done = index + len(name)
                    break
