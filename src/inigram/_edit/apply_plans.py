"""Making the edits of a merge's plan in a document."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any

from .._base.errors import WriteError
from .._base.values import Copied, KeyPath, clone, list_like, lookup
from .copied_comments import copy_surroundings
from .draft import Draft
from .meaning import Meaning, Version
from .merge_plans import Delete, Plan, Put, Splice
from .transaction import DocumentState


def carry_out(state: DocumentState, plan: Plan, ours: Version, theirs: Version) -> None:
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
    written = {part.path for new in new_values(plan) for part in new.walk()}
    replacing = [edit.new for edit in plan.edits if isinstance(edit, Put) and not edit.is_added]
    added = written - {new.path for new in replacing}
    copy_surroundings(state, ours, theirs, written, added)


def _edit(
    state: DocumentState, plan: Plan, theirs: Version, spell: Callable[[Meaning], Any]
) -> None:
    if theirs.index:
        for part in (part for new in new_values(plan) for part in new.walk()):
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


def new_values(plan: Plan) -> Iterator[Meaning]:
    for edit in plan.edits:
        if isinstance(edit, Put):
            yield edit.new
        elif isinstance(edit, Splice):
            yield from (new for _, new in edit.inserted)
