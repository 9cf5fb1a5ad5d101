"""The conflicts of a merge from a base: their error, and those that lie outside one key."""

from typing import Any, NamedTuple

from .._base.errors import WriteError, quote_path
from .._base.values import KeyPath, clone
from .apply_plans import new_values
from .comparing import as_meaning
from .meaning import Meaning, Version
from .merge_plans import Clash, Plan
from .pairing import counterparts
from .statement_order import commands_of
from .transaction import DocumentState

_NAMED_CONFLICTS = 5


class Conflict(NamedTuple):
    """A value that both sides have changed. A version that lacks it is not among the `values`."""

    path: KeyPath
    values: dict[str, Any]  # Under "base", "ours" and "theirs".


class ConflictError(WriteError):
    """Both sides of a merge have changed a value, in different ways."""

    code = "conflict"
    clashes: list[Clash]

    @property
    def conflicts(self) -> list[Conflict]:
        return [
            Conflict(
                path_of(clash),
                {name: clone(side.value) for name, side in clash._asdict().items() if side},
            )
            for clash in self.clashes
        ]


def path_of(clash: Clash) -> KeyPath:
    return next((side.path for side in (clash.ours, clash.theirs, clash.base) if side), ())


def clashing_aliases(state: DocumentState, plan: Plan, base: Meaning, ours: Meaning) -> list[Clash]:
    """Return a clash for each new key that ours has set in its own way, under another name."""
    rules, file = state.dialect._edit_rules(), state.source.name
    if not rules.has_aliases(file) or ours.path:
        return []
    unchanged = {mine for mine, old in counterparts(ours, base) if mine.key == old.key}
    changed = {
        rules.setting_at(key.path, file): key
        for section in ours.parts
        for key in section.parts
        if key not in unchanged and key.items is None
    }
    keys = [part for new in new_values(plan) for part in new.walk() if len(part.path) == 2]
    rivals = [(changed.get(rules.setting_at(key.path, file)), key) for key in keys]
    return [
        Clash(None, mine, other)
        for mine, other in rivals
        if mine and (mine.path[-1], mine.key) != (other.path[-1], other.key)
    ]


def clashing_commands(*versions: Version) -> list[Clash]:
    """Return a clash if theirs has changed the file's code, which no edit can do."""
    base, ours, theirs = ([*map(as_meaning, commands_of(version))] for version in versions)
    old, mine, other = ([each.value for each in side] for side in (base, ours, theirs))
    if other in (old, mine):
        return []
    shared = set(old) & set(mine) & set(other)
    return [Clash(*(_own_commands(side, shared) for side in (base, ours, theirs)))]


def _own_commands(commands: list[Meaning], shared: set[str]) -> Meaning | None:
    """Return one side of a conflict: the commands that not all versions have."""
    own = [each for each in commands if each.value not in shared]
    return Meaning((), [each.value for each in own], items=own, is_whole=False) if own else None


def conflict_error(clashes: list[Clash]) -> ConflictError:
    paths = [path_of(clash) for clash in clashes]
    names = ", ".join(
        quote_path(path) if path else "the commands" for path in paths[:_NAMED_CONFLICTS]
    )
    if len(paths) > _NAMED_CONFLICTS:
        names += f" and {len(paths) - _NAMED_CONFLICTS} more"
    error = ConflictError(f"nothing was merged, because of a conflict in {names}")
    error.clashes = clashes
    return error
