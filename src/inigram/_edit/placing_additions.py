"""Moving what a merge has added to its place among the statements whose order counts."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from .._base.errors import WriteError, quote_path
from .._base.values import KeyPath
from .._kit.edit_rules import EditRules
from .meaning import Meaning, Version, have_one_dialect, meanings
from .moving import move
from .patch import Neighbour
from .statement_order import Rivalry, position, statement_pairs
from .transaction import DocumentState


class _Misplaced(NamedTuple):
    """A new statement that is on the wrong side of a rival."""

    new: Meaning
    rival: Meaning
    belongs_after: bool


@contextmanager
def placing_additions(
    state: DocumentState, path: KeyPath, theirs: Version, *, may_refuse: bool
) -> Iterator[None]:
    """Put what a `with` block adds from theirs on the side of each rival that it has there.

    If that cannot be done, refuse the merge, or else warn.
    """
    with state.transaction():
        if not _may_have_rivals(state, theirs):
            yield
            return
        state.settle()
        additions = _Additions(state, path, theirs)
        yield
        state.settle()
        tried = set()
        while wrong := additions.first_misplaced():
            attempt = wrong.new.path, wrong.rival.path
            if attempt in tried or not additions.place(wrong):
                side = "below" if wrong.belongs_after else "above"
                message = (
                    f"{quote_path(wrong.new.path)} belongs {side} {quote_path(wrong.rival.path)}, "
                    "since their order counts; put it in its place"
                )
                if may_refuse:
                    raise WriteError(f"{message} first (move, or set --before)")
                state.warn(f"{message} (move)")
                additions.given_up.add(wrong.new.path)
            tried.add(attempt)
        additions.warn_of_unknown_order()


def _may_have_rivals(state: DocumentState, theirs: Version) -> bool:
    ours = Version(state.values, state.index)
    if theirs.index is None or not have_one_dialect(ours, theirs):
        return False
    rivalry, marks = Rivalry(ours, theirs), theirs.index.reader.marks
    return any(rivalry.rules.rivals(mark, rivalry.file) is not None for mark in marks)


class _Additions:
    """The statements that a document has gained from theirs since this was made."""

    def __init__(self, state: DocumentState, path: KeyPath, theirs: Version) -> None:
        self.state, self.path, self.theirs = state, path, theirs
        self.rivalry = Rivalry(Version(state.values, state.index), theirs)
        self.given_up: set[KeyPath] = set()
        mine, other = self._trees()
        self._shared = {each.path for each in statement_pairs(mine, other).values()}
        self._old_paths = {each.path for each in mine.walk()}
        self._new: set[Meaning] = set()
        self._unordered: list[tuple[Meaning, Meaning]] = []

    def _trees(self) -> list[Meaning]:
        ours = Version(self.state.values, self.state.index, self.path)
        return meanings(ours, self.theirs, own_only=True)

    def first_misplaced(self) -> _Misplaced | None:
        found = (each for each in self._misplaced() if each.new.path not in self.given_up)
        return next(found, None)

    def _misplaced(self) -> Iterator[_Misplaced]:
        mine, other = self._trees()
        partners = statement_pairs(mine, other)
        self._new = {one for one, model in partners.items() if model.path not in self._shared}
        self._unordered = []
        for pair in self.rivalry.swapped(partners):
            for new, rival in (pair, pair[::-1]):
                if new in self._new:
                    yield _Misplaced(new, rival, position(new) < position(rival))
        groups = self.rivalry.groups(mine.walk())
        groups.pop(EditRules.EVERY_KEY, None)
        for group in groups.values():
            own = sorted((each for each in group if each not in partners), key=position)
            for new in (each for each in group if each in self._new):
                yield from self._misplaced_among_own(new, own)

    def _misplaced_among_own(self, new: Meaning, own: list[Meaning]) -> Iterator[_Misplaced]:
        """Judge by the rivals that theirs lacks. A fallback goes above those."""
        for rival in own:
            if position(rival) > position(new) or not self.rivalry.order_counts(new, rival):
                continue
            if self._is_fallback(new) and not self._is_fallback(rival):
                yield _Misplaced(new, rival, belongs_after=False)
            elif new.is_block:
                self._unordered.append((new, rival))
                return

    def _is_fallback(self, key: Meaning) -> bool:
        return self.rivalry.rules.is_fallback(key.path, self.rivalry.file)

    def place(self, wrong: _Misplaced) -> bool:
        """Move a statement past its rival, with its section if that is new too. Tell if it was."""
        steps = enumerate(zip(wrong.new.path, wrong.rival.path, strict=False), start=1)
        depth = next((depth for depth, (one, other) in steps if one != other), 0)
        path, rival = wrong.new.path[:depth], wrong.rival.path[:depth]
        if not path or path in self._old_paths or isinstance(path[-1], int):
            return False
        try:
            with self.state.without_warnings():
                move(self.state, path, Neighbour(rival, wrong.belongs_after))
        except WriteError:
            return False
        return True

    def warn_of_unknown_order(self) -> None:
        """Warn of each new block below a rival that theirs lacks, as that one is matched first."""
        for new, rival in self._unordered:
            self.state.warn(
                f"{quote_path(new.path)} was added below {quote_path(rival.path)}, which is "
                "matched first; to change their order, use move"
            )
