"""Adding, disabling and enabling a section or block that is picked by the values that it holds."""

from collections.abc import Sequence
from typing import Any

from .._base.errors import Error, WriteError, quote
from .._base.values import KeyPath, Raw, Values, as_text, lookup, nest
from .._kit.key_paths import MissingError, existing_name
from .._kit.picking import Condition, Selection
from . import line_edits, list_edits
from .disabled_entries import Candidate, candidates
from .transaction import DocumentState


def select(state: DocumentState, names: list[str], conditions: Sequence[Condition]) -> Selection:
    """Return a selection among the document's present values."""
    return Selection(state.values, names, conditions, state.dialect, state.source)


def find_or_add(state: DocumentState, selection: Selection) -> KeyPath:
    """Return the path of the match. If there is none, add a section that meets the conditions."""
    if selection.matches():
        return selection.one()
    if not state.dialect._edit_rules().takes_bare_block(selection.path):
        raise MissingError(f"there is no {selection}; to add one, give its name instead")
    # In a script, an empty value more likely comes of an unset variable.
    if not state.dialect._has_blocks and not all(value for _, value in selection.conditions):
        raise MissingError(f"there is no {selection}, and none is added for an empty value")
    with state.by_itself():
        if disabled := _disabled(state, selection):
            lines = line_edits.lines_of(state, disabled)
            state.warn(f"a new {selection} was added, although one is commented out on {lines}")
        try:
            _add(state, selection, selection.conditions)
        except WriteError:  # A value such as `10.0.0.1 10.0.0.9` may be two words of a statement.
            in_words = [_split_at_last_blank(condition) for condition in selection.conditions]
            if not state.dialect._has_blocks or in_words == selection.conditions:
                raise
            _add(state, selection, in_words)
        return _again(state, selection).one()


def _add(state: DocumentState, selection: Selection, conditions: Sequence[Condition]) -> None:
    with state.by_itself():
        list_edits.add_value(state, selection.path, {})
        added = lookup(state.values, selection.path)
        section = (*selection.path, len(added) - 1) if isinstance(added, list) else selection.path
        for key, value in conditions:
            is_word_alone = not value and state.dialect._has_blocks
            path = (*section, *selection.words_of(key))
            list_edits.add_value(state, path, None if is_word_alone else value)


def _split_at_last_blank(condition: Condition) -> Condition:
    key, value = condition
    words, _, last = value.rpartition(" ")
    return f"{key} {words}".rstrip(), last


def with_conditions(
    state: DocumentState, selection: Selection, section: KeyPath, new: Values
) -> Values:
    """Return a section's new values, with the keys of the conditions kept if it lacks them."""
    old = lookup(state.values, section)
    kept = {}
    for key, _ in selection.conditions:
        first = selection.words_of(key)[0]
        if existing_name(state.dialect, state.source, section, first, new) not in new:
            name = existing_name(state.dialect, state.source, section, first, old)
            kept[name] = old[name]
    return kept | new


def following_change(state: DocumentState, selection: Selection, value: Any) -> Selection:
    """Return the selection for setting a value, which may be that of a condition's own key.

    Once that key has changed, only its new value finds the section. No section is added for it.
    """
    changed = _after_setting(state, selection, value)
    if selection.matches() or changed.conditions == selection.conditions:
        return selection
    if not changed.matches():
        raise MissingError(f"there is no {selection}")
    return changed


def refuse_lost(state: DocumentState, selection: Selection, value: Any) -> None:
    """Refuse an edit whose second run would not find the section, and so would add another."""
    state.settle()  # A raw value is known only once it has been read.
    if _again(state, selection).matches():
        return
    changed = _after_setting(state, selection, value)
    if not changed.matches():
        raise WriteError(
            f"after this edit there would be no {selection}, so a second run would add one; "
            "pick it by another key, or say --existing"
        )
    changed.one()


def _after_setting(state: DocumentState, selection: Selection, value: Any) -> Selection:
    text = value.text if isinstance(value, Raw) else as_text(value)
    conditions = [
        (key, text if selection.is_about(key, selection.inner_names) else old)
        for key, old in selection.conditions
    ]
    return select(state, selection.names, conditions)


def disable(state: DocumentState, selection: Selection, value: str | None = None) -> None:
    """Comment the match out, unless it is commented out already."""
    _refuse_value(value)
    with state.by_itself():
        if selection.matches():
            line_edits.disable(state, selection.named(selection.one()))
        elif not _disabled(state, selection):
            raise _neither_live_nor_disabled(selection)


def enable(
    state: DocumentState, selection: Selection, value: str | None = None, every: bool = False
) -> None:
    """Comment the match back in, unless there is a live one. With `every`, take all comments."""
    _refuse_value(value)
    with state.by_itself():
        if selection.matches() and not every:
            selection.one()
            return
        found = _disabled(state, selection)
        if len(found) > 1 and not every:
            raise WriteError(
                f"more than one {selection} is commented out, on "
                f"{line_edits.lines_of(state, found)}; add a condition (--where), or say --all"
            )
        if found:
            line_edits.uncomment(state, selection.path, found, every=True)
        elif not selection.matches():
            raise _neither_live_nor_disabled(selection)


def holder_of_switched(state: DocumentState, selection: Selection) -> KeyPath:
    """Return the match in which a key is to be disabled or enabled.

    If that is the key of a condition, the condition also holds while it is commented out.
    """
    if selection.matches():
        return selection.one()
    return selection.only(
        [
            section
            for section in selection.sections()
            if all(
                _is_commented_out(state, selection, section, condition)
                for condition in selection.unmet(section, lookup(state.values, section))
            )
        ]
    )


def _is_commented_out(
    state: DocumentState, selection: Selection, section: KeyPath, condition: Condition
) -> bool:
    if not selection.is_about(condition[0], selection.inner_names):
        return False
    found = candidates(state.index, (*section, *selection.inner_names))
    depth = _count_names(section)
    return any(condition not in selection.unmet(section, _values(each, depth)) for each in found)


def _disabled(state: DocumentState, selection: Selection) -> list[Candidate]:
    """Return the comments that would be a match without their marks."""
    path, rules = selection.path, state.dialect._edit_rules()
    found = []
    for candidate in candidates(state.index, path):
        value = _values(candidate, _count_names(path))
        blocks = rules.blocks_at(path, value)
        if any(not selection.unmet(at, lookup(value, at[len(path) :])) for at in blocks):
            found.append(candidate)
    return found


def _values(candidate: Candidate, depth: int) -> Any:
    """Return a disabled entry's value, nested in those of its names that are below a depth."""
    names = tuple(step for step in candidate.entry.path if isinstance(step, str))
    return nest(names[depth:], candidate.entry.value)


def _count_names(path: KeyPath) -> int:
    return sum(isinstance(step, str) for step in path)


def _again(state: DocumentState, selection: Selection) -> Selection:
    return select(state, selection.names, selection.conditions)


def _refuse_value(value: str | None) -> None:
    if value is not None:
        raise Error(f"a section is no line with the value {quote(value)}; name a key in it")


def _neither_live_nor_disabled(selection: Selection) -> Error:
    return MissingError(f"there is no {selection}, nor a comment that can become one")
