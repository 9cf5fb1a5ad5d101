"""The merges that compare first: of what is missing, with pruning, and from a common base."""

from collections.abc import Hashable, Iterator

from .._base.errors import WriteError, quote_path
from .._base.values import KeyPath, as_text
from . import include_edits
from .apply_plans import carry_out
from .conflicts import clashing_aliases, clashing_commands, conflict_error, path_of
from .disabled_entries import candidates
from .meaning import Meaning, Version, have_one_dialect, meanings
from .merge_plans import Delete, Plan, Put, Splice
from .pairing import counterparts
from .placing_additions import placing_additions
from .statement_order import includes_of, moved
from .transaction import DocumentState


def merge_versions(
    state: DocumentState,
    path: KeyPath,
    theirs: Version,
    base: Version | None,
    missing: bool,
    prune: bool,
) -> None:
    """Merge theirs into the mapping at a path, as `Table.merge` does with these arguments."""
    with state.transaction():
        if base:
            _apply_changes(state, path, base, theirs)
        elif missing:
            _add_missing(state, path, theirs)
            if prune:
                _prune(state, path, theirs)
        else:
            _mirror(state, path, theirs)


def _add_missing(state: DocumentState, path: KeyPath, theirs: Version) -> None:
    """Add the keys and sections that the mapping at a path lacks, with their comments."""
    with state.by_itself():
        ours = Version(state.values, state.index, path)
        plan = Plan()
        other = meanings(ours, theirs, own_only=True)[1]
        _drop_aliases(state, path, other)
        plan.add_missing(meanings(ours, theirs)[0], other)
        plan.edits = list(_without_disabled(state, plan))
        with placing_additions(state, path, theirs, may_refuse=True):
            carry_out(state, plan, ours, theirs)


def _prune(state: DocumentState, path: KeyPath, theirs: Version) -> None:
    """Delete the keys and sections that theirs lacks."""
    with state.by_itself():
        ours = Version(state.values, state.index, path)
        plan = Plan()
        mine, other = meanings(ours, theirs, own_only=True)[0], meanings(ours, theirs)[1]
        plan.prune(mine, other, _shared_settings(state, mine, other))
        carry_out(state, plan, ours, theirs)


def _mirror(state: DocumentState, path: KeyPath, theirs: Version) -> None:
    """Set the values of theirs, and delete all others."""
    with state.by_itself():
        ours = Version(state.values, state.index, path)
        mine, other = meanings(ours, theirs, own_only=True)
        plan = Plan()
        plan.apply_changes(mine, mine, other)
        with placing_additions(state, path, theirs, may_refuse=True):
            carry_out(state, plan, ours, theirs)
        _refuse_other_order(state, path, theirs)
        _warn_of_other_results(state, path, theirs)


def _apply_changes(state: DocumentState, path: KeyPath, base: Version, theirs: Version) -> None:
    """Make the changes from base to theirs. A conflict raises `ConflictError`."""
    with state.by_itself():
        ours = Version(state.values, state.index, path)
        mine, old, other = meanings(ours, base, theirs, own_only=True)
        plan = Plan()
        plan.apply_changes(old, mine, other)
        plan.clashes += clashing_aliases(state, plan, old, mine)
        is_one_dialect = have_one_dialect(ours, base, theirs)
        if is_one_dialect:
            plan.clashes += clashing_commands(base, ours, theirs)
        if plan.clashes:
            raise conflict_error(plan.clashes)
        has_own_order = any(moved(mine, old, ours))
        with placing_additions(state, path, theirs, may_refuse=True):
            carry_out(state, plan, ours, theirs)
        if not has_own_order or any(moved(old, other, ours)):
            _refuse_other_order(state, path, theirs)
        _refuse_unfinished(state, path, base, theirs)
        if is_one_dialect:
            _change_includes(state, base, theirs)


def _drop_aliases(state: DocumentState, path: KeyPath, theirs: Meaning) -> None:
    """Take out the keys that the file sets under another name or section, which they would undo."""
    rules, file = state.dialect._edit_rules(), state.source.name
    if not rules.has_aliases(file) or len(path) > 1:
        return
    marks = [mark for mark in state.index.reader.marks if mark.kind == "value"]
    present = {rules.setting_at(mark.path, file) for mark in marks}
    assert theirs.entries is not None
    sections: dict[Hashable, Meaning] = {path[0]: theirs} if path else dict(theirs.entries)
    for section_name, section in sections.items():
        if not section.entries:
            continue
        for name, key in list(section.entries.items()):
            if rules.setting_at((*(path or section.path), key.path[-1]), file) in present:
                del section.entries[name], section.value[key.path[-1]]
        if not section.entries and not path:
            del theirs.entries[section_name]


def _shared_settings(state: DocumentState, ours: Meaning, theirs: Meaning) -> set[Meaning]:
    """Return the keys of ours that theirs sets too, perhaps under another name or section."""
    rules, file = state.dialect._edit_rules(), state.source.name
    if not rules.has_aliases(file):
        return set()
    holder = ours.path[:1]
    present = {
        rules.setting_at((*holder, key.path[-1]) if holder else key.path, file)
        for key in _keys(theirs)
    }
    return {key for key in _keys(ours) if rules.setting_at(key.path, file) in present}


def _keys(root: Meaning) -> list[Meaning]:
    """Return the keys of a file of sections, or of one of its sections."""
    return [part for part in root.walk() if len(part.path) == 2]


def _without_disabled(state: DocumentState, plan: Plan) -> Iterator[Put | Delete | Splice]:
    """Leave out what the file has commented out with the same value, and warn of it."""
    for edit in plan.edits:
        if isinstance(edit, Splice):
            kept = [new for new in edit.inserted if not _stays_out(state, edit.old.path, new[1])]
            yield from [edit._replace(inserted=kept)] if kept else []
        elif not (isinstance(edit, Put) and _stays_out(state, edit.path, edit.new)):
            yield edit


def _stays_out(state: DocumentState, path: KeyPath, new: Meaning) -> bool:
    for span, entry in candidates(state.index, path):
        if new.is_whole:
            is_same = entry.value == new.value or as_text(entry.value) == as_text(new.value)
        else:
            parts = [*new.identity.values()] or new.walk()
            texts = [as_text(part.value) for part in parts if part.is_whole]
            has_texts = all if new.identity or new.entries is None else any
            is_same = has_texts(text in entry.text for text in texts if text)
        if is_same:
            line = state.index.reader.sources[0].place(span[0]).line
            message = f"{quote_path(path)} is commented out on line {line}, so it was not added"
            state.warn(f"{message}; to get it back, use enable")
            return True
    return False


def _change_includes(state: DocumentState, base: Version, theirs: Version) -> None:
    old, new = ({each.key: each for each in includes_of(side)} for side in (base, theirs))
    for key in (key for key in old if key not in new):
        include_edits.delete(state, old[key].path, old[key].text)
    for key in (key for key in new if key not in old):
        include_edits.add(state, new[key].path, new[key].text)


def _refuse_other_order(state: DocumentState, path: KeyPath, theirs: Version) -> None:
    """Refuse a result in which statements whose order counts are in another order than theirs."""
    ours = Version(state.values, state.index, path)
    result, model = meanings(ours, theirs, own_only=True)
    for mine, other in moved(result, model, ours):
        raise WriteError(
            f"{quote_path(mine.path)} would not stand where it does at {other.place}, and its "
            "order counts; put it in its place first (move, or set --before)"
        )


def _warn_of_other_results(state: DocumentState, path: KeyPath, theirs: Version) -> None:
    """Warn of a reference that gives another value here, as it may if it precedes its target."""
    if theirs.index and (theirs.index.reader.computed or state.index.reader.computed):
        result, model = meanings(Version(state.values, state.index, path), theirs)
        for mine, other in counterparts(result, model):
            if mine.text is not None and mine.text == other.text and mine.value != other.value:
                message = "its reference gives another value here than in the merged file"
                state.warn(f"{quote_path(mine.path)}: {message}")


def _refuse_unfinished(state: DocumentState, path: KeyPath, base: Version, theirs: Version) -> None:
    """Refuse a result that lacks one of the changes, so that a second merge would find work."""
    ours = Version(state.values, state.index, path)
    mine, old, other = meanings(ours, base, theirs, own_only=True)
    plan = Plan()
    plan.apply_changes(old, mine, other)
    paths = [edit.old.path if isinstance(edit, Splice) else edit.path for edit in plan.edits]
    paths += map(path_of, plan.clashes)
    if paths:
        message = "this change would not mean the same here; make it by hand"
        raise WriteError(f"{quote_path(paths[0])}: {message}")
