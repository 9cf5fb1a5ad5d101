"""Checking a text, before it is saved, against the program that the file's name belongs to."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator
from typing import TYPE_CHECKING

from .._base.errors import WriteError, quote, quote_path
from .._base.source import Source
from .._base.values import KeyPath
from .._kit.file_names import has_name
from .._kit.format import Format
from .._kit.reader import Reader
from .._kit.trace import Mark

if TYPE_CHECKING:
    from .._edit.transaction import DocumentState


def refuse_for_owner(dialect: Format, old_text: str, edited: Source) -> None:
    """Refuse a text that the owner could not read, unless it could not read the old one either."""
    if not has_name(edited.name, dialect.file_names):
        return
    complaint = dialect.owners_complaint(edited.text)
    if complaint and not dialect.owners_complaint(old_text):
        raise WriteError(
            f"after this edit, {complaint}; to make it anyway, say -d {dialect.name} in the "
            "command, or write the text to the file yourself"
        )


def refuse_edit(state: "DocumentState", edited: Source) -> None:
    """Apply `refuse_for_owner` to a document."""
    refuse_for_owner(state.dialect, state.source.text, edited)


def warn_of_ineffective_edits(
    old_sections: Collection[str], state: "DocumentState", edited: Source
) -> None:
    """Warn of each edit that the owner would not heed, because of other lines."""
    for message in _ineffective_edits(state, old_sections, edited):
        state.report_warning(message)


def _ineffective_edits(
    state: "DocumentState", old_sections: Collection[str], edited: Source
) -> Iterator[str]:
    if state.dialect._has_blocks or not has_name(edited.name, state.dialect.file_names):
        return
    spellings = {name.lower(): name for name in old_sections if name in state.values}
    for name in state.values:
        if name not in old_sections and (other := spellings.get(name.lower())):
            yield f"the new section {quote(name)} differs only in letter case from {quote(other)}"
    if state.dialect._edit_rules().has_aliases(edited.name):
        for mark, winner in _overridden(state, edited.name):
            place = winner.source.place(winner.start)
            where = f"line {place.line}" if winner.source is mark.source else str(place)
            yield f"{quote_path(mark.path)} is overridden by {quote_path(winner.path)} on {where}"


def _overridden(state: "DocumentState", file: str) -> Iterator[tuple[Mark, Mark]]:
    """Yield each new or changed line with a later one that is the same setting to the owner."""
    rules = state.dialect._edit_rules()
    lines: dict[Hashable, list[Mark]] = defaultdict(list)
    for mark in state.traced().marks:
        if mark.kind == "value":
            lines[rules.setting_at(mark.path, file)].append(mark)
    losers = [(mark, marks[-1]) for marks in lines.values() for mark in marks]
    losers = [(mark, winner) for mark, winner in losers if mark.path != winner.path]
    if losers:
        old = _old_lines(state)
        yield from (pair for pair in losers if (pair[0].path, pair[0].raw) not in old)


def _old_lines(state: "DocumentState") -> set[tuple[KeyPath, str]]:
    reader = Reader(state.dialect, state.options, tracing=True, checking=True)
    reader.read(state.source)
    return {(mark.path, mark.raw) for mark in reader.marks}
