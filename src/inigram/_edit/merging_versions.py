"""The merges that compare first: of what is missing, with pruning, and from a common base."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from .._base.errors import WriteError, quote_path
from .._base.values import Copied, KeyPath, as_text, clone, list_like, lookup
from . import include_edits
from .comparing import as_meaning
from .copied_comments import copy_surroundings
from .disabled_entries import candidates
from .draft import Draft
from .meaning import Meaning, Version, have_one_dialect, meanings
from .merge_plans import Clash, Delete, Plan, Put, Splice
from .pairing import counterparts
from .statement_order import commands_of, includes_of, moved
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
        _drop_aliases(state, other)
        plan.add_missing(meanings(ours, theirs)[0], other)
        plan.edits = list(_without_disabled(state, plan))
        _carry_out(state, plan, ours, theirs)


def _prune(state: DocumentState, path: KeyPath, theirs: Version) -> None:
    """Delete the keys and sections that theirs lacks."""
    with state.by_itself():
        ours = Version(state.values, state.index, path)
        plan = Plan()
        plan.prune(meanings(ours, theirs, own_only=True)[0], meanings(ours, theirs)[1])
        _carry_out(state, plan, ours, theirs)


def _mirror(state: DocumentState, path: KeyPath, theirs: Version) -> None:
    """Set the values of theirs, and delete all others."""
    with state.by_itself():
        ours = Version(state.values, state.index, path)
        mine, other = meanings(ours, theirs, own_only=True)
        plan = Plan()
        plan.apply_changes(mine, mine, other)
        _carry_out(state, plan, ours, theirs)
        _refuse_other_order(state, path, theirs)
        _warn_of_other_results(state, path, theirs)


def _apply_changes(state: DocumentState, path: KeyPath, base: Version, theirs: Version) -> None:
    """Make the changes from base to theirs. A conflict raises `ConflictError`."""
    with state.by_itself():
        ours = Version(state.values, state.index, path)
        mine, old, other = meanings(ours, base, theirs, own_only=True)
        plan = Plan()
        plan.apply_changes(old, mine, other)
        plan.clashes += _clashing_aliases(state, plan, old, mine)
        is_one_dialect = have_one_dialect(ours, base, theirs)
        if is_one_dialect:
            plan.clashes += _clashing_commands(base, ours, theirs)
        if plan.clashes:
            raise _conflict_error(plan.clashes)
        has_own_order = any(moved(mine, old, ours))
        _carry_out(state, plan, ours, theirs)
        if not has_own_order or any(moved(old, other, ours)):
            _refuse_other_order(state, path, theirs)
        _refuse_unfinished(state, path, base, theirs)
        if is_one_dialect:
            _change_includes(state, base, theirs)


def _carry_out(state: DocumentState, plan: Plan, ours: Version, theirs: Version) -> None:
    """Make a plan's edits. Within one dialect values keep their text, if that fits."""
    index = theirs.index
    has_macros = index is not None and (index.reader.reserved or state.index.reader.reserved)
    if index is None or index.dialect != state.dialect or has_macros:
        _edit(state, plan, theirs, _plain)
    else:
        keeps_forms = state.dialect._edit_rules().keeps_forms
        try:
            _edit(state, plan, theirs, lambda meaning: _as_written(meaning, keeps_forms))
        except WriteError:
            if state.dialect._copies_value_text:
                raise
            _edit(state, plan, theirs, _plain)
            if index.reader.computed:
                message = "references were merged as their values"
                state.warn(f"{message}, since their text does not fit here")
    written = {part.path for new in _new_values(plan) for part in new.walk()}
    replacing = [edit.new for edit in plan.edits if isinstance(edit, Put) and not edit.is_added]
    added = written - {new.path for new in replacing}
    copy_surroundings(state, ours, theirs, written, added)


def _edit(
    state: DocumentState, plan: Plan, theirs: Version, spell: Callable[[Meaning], Any]
) -> None:
    if theirs.index:
        for part in (part for new in _new_values(plan) for part in new.walk()):
            theirs.index.refuse_locked(part.path)
    with state.by_itself() as draft:
        for edit in plan.edits:
            if isinstance(edit, Put):
                draft.set(_with_own_top(state, edit.path, theirs), spell(edit.new))
            elif isinstance(edit, Delete):
                draft.delete(edit.path)
            else:
                _splice(draft, edit, spell)


def _splice(draft: Draft, splice: Splice, spell: Callable[[Meaning], Any]) -> None:
    path, old = splice.old.path, splice.old
    is_single = old.items is None or old.is_whole
    positions = {old: 0} if is_single else {item: item.path[-1] for item in old.parts}
    count = 1 if is_single else len(lookup(draft.values, path))
    if len(splice.deleted) == count and not old.is_block and len(splice.inserted) < 2:
        if splice.inserted:
            draft.set(path, spell(splice.inserted[0][1]))
        else:
            draft.delete(path)
        return
    if is_single:
        draft.make_list(path, [lookup(draft.values, path)])
    deleted = {positions[item] for item in splice.deleted}
    inserted: dict[int, list[Meaning]] = defaultdict(list)
    for previous, new in splice.inserted:
        inserted[positions[previous] + 1 if previous else 0].append(new)
    for position in sorted(deleted | inserted.keys(), reverse=True):
        news = inserted[position]
        # A value that takes another's place gets its line, and so keeps its comment.
        is_replaced = position in deleted and bool(news) and news[-1].is_whole
        if is_replaced:
            draft.set((*path, position), spell(news.pop()))
        elif position in deleted:
            draft.delete((*path, position))
        for new in reversed(news):
            draft.insert(path, position, spell(new))


def _with_own_top(state: DocumentState, path: KeyPath, theirs: Version) -> KeyPath:
    """Give the top section of another dialect's file the name that it has in the document."""
    is_top = theirs.index is not None and path == (theirs.index.dialect.top_section,)
    return (
        (state.dialect.top_section,) if is_top and state.dialect.top_section is not None else path
    )


def _plain(meaning: Meaning) -> Any:
    if meaning.items is not None and not meaning.is_whole:
        return list_like(meaning.value, [_plain(item) for item in meaning.items])
    return clone(meaning.value)


def _as_written(meaning: Meaning, keeps_forms: bool) -> Any:
    """Return the value with each part that has a text of its own replaced by that text."""
    if keeps_forms and isinstance(meaning.value, dict | list):
        return _plain(meaning)  # It remembers the spelling of its parts.
    if meaning.text and meaning.mark and (meaning.mark.names or isinstance(meaning.path[-1], int)):
        return Copied(meaning.text, meaning.value)
    if meaning.is_whole:
        return _plain(meaning)
    if meaning.entries is not None:
        return {part.path[-1]: _as_written(part, keeps_forms) for part in meaning.parts}
    return list_like(meaning.value, [_as_written(item, keeps_forms) for item in meaning.parts])


def _new_values(plan: Plan) -> Iterator[Meaning]:
    for edit in plan.edits:
        if isinstance(edit, Put):
            yield edit.new
        elif isinstance(edit, Splice):
            yield from (new for _, new in edit.inserted)


def _drop_aliases(state: DocumentState, theirs: Meaning) -> None:
    """Take out the keys that the file sets under another name or section, which they would undo."""
    rules, file = state.dialect._edit_rules(), state.source.name
    if not rules.has_aliases or theirs.path:
        return
    marks = [mark for mark in state.index.reader.marks if mark.kind == "value"]
    present = {rules.setting_at(mark.path, file) for mark in marks}
    assert theirs.entries is not None
    for section_name, section in list(theirs.entries.items()):
        if not section.entries:
            continue
        for name, key in list(section.entries.items()):
            if rules.setting_at(key.path, file) in present:
                del section.entries[name], section.value[key.path[-1]]
        if not section.entries:
            del theirs.entries[section_name]


def _clashing_aliases(
    state: DocumentState, plan: Plan, base: Meaning, ours: Meaning
) -> list[Clash]:
    """Return a clash for each new key that ours has set in its own way, under another name."""
    rules, file = state.dialect._edit_rules(), state.source.name
    if not rules.has_aliases or ours.path:
        return []
    unchanged = {mine for mine, old in counterparts(ours, base) if mine.key == old.key}
    changed = {
        rules.setting_at(key.path, file): key
        for section in ours.parts
        for key in section.parts
        if key not in unchanged and key.items is None
    }
    keys = [part for new in _new_values(plan) for part in new.walk() if len(part.path) == 2]
    rivals = [(changed.get(rules.setting_at(key.path, file)), key) for key in keys]
    return [
        Clash(None, mine, other)
        for mine, other in rivals
        if mine and (mine.path[-1], mine.key) != (other.path[-1], other.key)
    ]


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


def _clashing_commands(*versions: Version) -> list[Clash]:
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


def _conflict_error(clashes: list[Clash]) -> ConflictError:
    paths = [path_of(clash) for clash in clashes]
    names = ", ".join(
        quote_path(path) if path else "the commands" for path in paths[:_NAMED_CONFLICTS]
    )
    if len(paths) > _NAMED_CONFLICTS:
        names += f" and {len(paths) - _NAMED_CONFLICTS} more"
    error = ConflictError(f"nothing was merged, because of a conflict in {names}")
    error.clashes = clashes
    return error
