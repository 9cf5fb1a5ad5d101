"""The formatter, which evens out a file's whitespace and may sort its keys.

`spacing` and `sorting` propose changes to the text. They know no syntax: they go by the tree and
the tokens of a `Snapshot`, and by the dialect's style. A change is made only if the new text
reads as the old one did.
"""

from collections.abc import Callable

from ..._base.program import Program
from ..._base.source import Source
from ..._edit.disabled_entries import spliced
from ..._kit.dialect import Dialect
from ..._kit.reader import ReadOptions
from ..auto.names import program_for
from .snapshot import Change, Snapshot
from .sorting import sorting_changes
from .spacing import spacing_changes


def format_source(source: Source, dialect: Dialect, options: ReadOptions, sort: bool) -> str:
    """Return the formatted text of a source, without its BOM. Raise its first syntax error."""
    snapshot = Snapshot(source.text, source.name, dialect, options)
    snapshot.raise_first_error()
    # Where "auto" could choose only a general dialect, its style may not be the program's.
    was_detected = source.guess is not None or source.program is not None
    keeps_habits = source.guess is not None or (was_detected and dialect._edit_rules().is_general)

    def spacing(snapshot: Snapshot) -> list[Change]:
        return spacing_changes(snapshot, keeps_habits)

    snapshot = _until_stable(snapshot, spacing)
    if sort and not _needs_order(program_for(source.name)):
        snapshot = _until_stable(snapshot, sorting_changes)
        snapshot = _until_stable(snapshot, spacing)
    return snapshot.text


def _needs_order(program: Program | None) -> bool:
    return program is not None and program.is_ordered


def _until_stable(snapshot: Snapshot, propose: Callable[[Snapshot], list[Change]]) -> Snapshot:
    """Make changes until none is left that is safe. One change can make another safe."""
    while (changed := _with_safe_changes(snapshot, sorted(propose(snapshot)))) is not snapshot:
        snapshot = changed
    return snapshot


def _with_safe_changes(snapshot: Snapshot, changes: list[Change]) -> Snapshot:
    """Return the snapshot with each change that leaves its meaning, or itself if none does.

    Nearly always all are safe, and one read shows it. Otherwise they are halved. The later half
    goes first, so that the offsets of the earlier half stay true.
    """
    if not changes:
        return snapshot
    changed = snapshot.of(spliced(snapshot.text, changes))
    if changed.meaning == snapshot.meaning:
        return changed
    if len(changes) == 1:
        return snapshot
    middle = len(changes) // 2
    return _with_safe_changes(_with_safe_changes(snapshot, changes[middle:]), changes[:middle])
