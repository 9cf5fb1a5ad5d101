"""What the keyword tables expect at one point of a statement."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

from ..._base.values import KeyPath
from .signatures import Braces, Choice, Part, Repeat, Sequence, Table, Word
from .vocabulary import FIRST_BLOCK

_END = object()
_MOST_WORDS_IN_A_NAME = 3  # As in `subnet 10.0.0.0 netmask 255.0.0.0`.


class Expectation:
    """Each way is what is left of a signature. Without any, nothing is known of what may come."""

    def __init__(self, tables: tuple[Table, ...], ways: Iterable[Sequence] = ()) -> None:
        self.tables = tables
        self.ways = list(ways)

    @property
    def is_known(self) -> bool:
        return bool(self.ways)

    @cached_property
    def steps(self) -> list[tuple[Any, Sequence]]:
        """Each step that may come first, and what is left after it."""
        return [step for way in self.ways for step in _first_steps(way, ())]

    @property
    def may_end(self) -> bool:
        return any(step is _END for step, _ in self.steps)

    @property
    def takes_series(self) -> bool:
        return any(isinstance(step, Word) and step.is_series for step, _ in self.steps)

    @property
    def takes_statements(self) -> bool:
        return any(braces.item is None for braces, _ in self._blocks())

    @property
    def leads_to_statements(self) -> bool:
        """Whether a block of statements may open here, or after a few more words."""
        expected = self
        for _ in range(_MOST_WORDS_IN_A_NAME):
            if expected.takes_statements:
                return True
            words = (rest for step, rest in expected.steps if isinstance(step, str | Word))
            expected = self.to(words)
        return expected.takes_statements

    @property
    def takes_list(self) -> bool:
        return any(braces.item is not None for braces, _ in self._blocks())

    @property
    def takes_words(self) -> bool:
        return any(isinstance(step, str | Word | Table) for step, _ in self.steps)

    def to(self, ways: Iterable[Sequence] = ()) -> "Expectation":
        return Expectation(self.tables, ways)

    def statement(self) -> "Expectation":
        """Where a statement starts."""
        return self.to((table,) for table in self.tables)

    def inside(self) -> "Expectation":
        """Where an entry of the block here starts."""
        items = [braces.item for braces, _ in self._blocks() if braces.item]
        return self.to(items) if items else self.statement()

    def after_block(self) -> "Expectation":
        return self.to(rest for _, rest in self._blocks())

    def after_literal(self, text: str) -> "Expectation":
        return self.to(rest for step, rest in self.steps if step == text.lower())

    def after(self, text: str, loosely: bool = False) -> "Expectation":
        """With `loosely`, a word need not fit its type."""
        ways = self.after_literal(text).ways
        for step, rest in self.steps:
            if isinstance(step, Word) and (loosely or step.type.fits(text)):
                ways.append(rest)
            elif isinstance(step, Table) and not ways:
                signature = step.after(text)
                ways += [] if signature is None else [signature + rest]
        return self.to(ways)

    def find(self, path: KeyPath) -> "Expectation":
        """The place after a path. A path does not say where blocks open, so all ways are tried."""
        expected = self
        for step in path:
            expected = expected._step(step)
        return expected

    def describe(self) -> str:
        """What may come here, for a message."""
        words = []
        for step, _ in self.steps:
            if isinstance(step, Braces):
                words.append("a block" if step.item is None else "a list")
            elif isinstance(step, Word):
                words.append(step.type.what)
            elif step is _END:
                words.append("nothing more")
            else:
                words.append(f'"{step}"' if isinstance(step, str) else "a keyword")
        return " or ".join(dict.fromkeys(words))

    def _step(self, step: str | int) -> "Expectation":
        has_block = self.takes_statements or self.takes_list
        if isinstance(step, int):  # A repeat, an item between commas, or an item in braces
            return self.to([*self.ways, *self.inside().ways]) if has_block else self
        if step == FIRST_BLOCK:
            return self.to((braces,) for braces, _ in self._blocks())
        ways = [*self.after(step).ways, *self.after_block().after_literal(step).ways]
        if not ways and (has_block or not self.is_known):
            return self.inside().after(step, loosely=True)
        if self.takes_statements:  # As in `group { ... }`, whose name may be left out.
            ways += self.inside().after(step).ways
        return self.to(ways) if ways else self.after(step, loosely=True)

    def _blocks(self) -> Iterator[tuple[Braces, Sequence]]:
        return ((step, rest) for step, rest in self.steps if isinstance(step, Braces))


def _first_steps(way: Sequence, repeats: tuple[Repeat, ...]) -> Iterator[tuple[Any, Sequence]]:
    """`repeats` are those that have been entered without a word, and must not be again."""
    if not way:
        yield _END, ()
        return
    step, rest = way[0], way[1:]
    if isinstance(step, Choice):
        for choice in step.ways:
            yield from _first_steps(choice + rest, repeats)
    elif isinstance(step, Part):
        yield from _first_steps(step.table.part(step.name) + rest, repeats)
    elif not isinstance(step, Repeat):
        yield step, rest
    elif not any(step is entered for entered in repeats):
        again = Choice(((step,), ()))
        yield from _first_steps((step.step, again, *rest), (*repeats, step))
