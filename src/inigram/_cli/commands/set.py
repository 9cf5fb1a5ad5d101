"""The command `set`, which sets one value or adds one to a list."""

from argparse import Namespace
from functools import partial
from typing import Any

from ..._base.errors import Error, quote_path
from ..._base.json import parse_json
from ..._base.limits import DEFAULT_LIMITS, Budget
from ..._base.values import MISSING, KeyPath, Raw, lookup
from ..._edit import (
    include_edits,
    key_sections,
    line_edits,
    list_edits,
    moving,
    picked_sections,
    value_edits,
)
from ..._edit.transaction import DocumentState
from ..._kit.key_paths import resolve_path, with_top_section
from ..._kit.picking import Selection
from ..arguments import UsageError
from ..edit_file import Outcome, edit
from ..key_paths import (
    names_of,
    resolve_include,
    resolve_neighbour,
    selection_of,
)
from ..option_values import as_utf8, list_separator

_IS_SECTION = "this is a section; name a key in it, or replace it with --json"


def run(arguments: Namespace) -> None:
    if arguments.unique and (arguments.raw or not arguments.add):
        raise UsageError("--unique goes with --add, and not with --raw")
    if arguments.stdin and arguments.no_value:
        raise UsageError("--stdin does not go with --no-value")
    if arguments.stdin:
        from ..stdin_value import read_value

        arguments.value = read_value(arguments.file)
    elif not arguments.no_value:
        _split_off_value(arguments)
    edit(arguments, partial(_set, arguments, _new_value(arguments)))


def _split_off_value(arguments: Namespace) -> None:
    """Take VALUE from the end of the names, since argparse gives them every word."""
    if len(arguments.names) < 2:
        raise UsageError("the following arguments are required: VALUE (or --no-value)")
    arguments.value = arguments.names.pop()


def _new_value(arguments: Namespace) -> Any:
    if arguments.no_value:
        return None
    text = as_utf8(arguments.value)
    if arguments.raw:
        return Raw(text)
    if not arguments.json:
        return text
    try:
        return parse_json(text, Budget(DEFAULT_LIMITS), tagged_bytes=True)
    except Error as error:
        raise UsageError(f"VALUE: {error.message}") from None


def _set(arguments: Namespace, value: Any, state: DocumentState) -> Outcome:
    if selection := selection_of(arguments, state):
        return _set_in_picked(arguments, value, state, selection)
    names = names_of(arguments)
    if not _is_section(value):
        replaces_all = arguments.all or isinstance(value, list)
        names = key_sections.with_section_to_set(
            state, names, value, adds=arguments.add, replaces_all=replaces_all
        )
    return _set_at(arguments, value, state, names)


def _set_in_picked(
    arguments: Namespace, value: Any, state: DocumentState, selection: Selection
) -> Outcome:
    """Set a value in the section that `--where` picks, or replace that section."""
    if not selection.inner_names and (arguments.add or not isinstance(value, dict)):
        raise Error(_IS_SECTION + (", without --add" if arguments.add else ""))
    if not arguments.add and arguments.list is None:
        selection = picked_sections.following_change(state, selection, value)
    if arguments.existing:
        section = selection.one()
    else:
        section = picked_sections.find_or_add(state, selection)
    if not selection.inner_names:
        value = picked_sections.with_conditions(state, selection, section, value)
    outcome = _set_at(arguments, value, state, selection.names_to(section))
    if not arguments.existing:
        picked_sections.refuse_lost(state, selection, value)
    return outcome


def _set_at(arguments: Namespace, value: Any, state: DocumentState, names: list[str]) -> Outcome:
    if isinstance(value, str) and (path := resolve_include(state, names)):
        return _add_include(arguments, state, path, value)
    if not _is_section(value):
        names = with_top_section(state.values, names, state.dialect)
    path, _ = resolve_path(
        state.values, names, state.dialect, state.source, create=not arguments.existing
    )
    with include_edits.unfollowed(state, path):
        return _set_value(arguments, state, path, value)


def _add_include(arguments: Namespace, state: DocumentState, path: KeyPath, file: str) -> Outcome:
    if not arguments.add or arguments.existing or arguments.list is not None:
        raise Error(f"{quote_path(path)} is no key; add an include with --add alone")
    neighbour = resolve_neighbour(state, path, arguments.before, arguments.after)
    if neighbour and arguments.comment:
        raise Error("a new include takes either a comment or a place")
    if neighbour:
        include_edits.insert(state, path, file, *neighbour)
    else:
        include_edits.add(state, path, file, as_utf8(arguments.comment or ""))
    return Outcome()


def _set_value(arguments: Namespace, state: DocumentState, path: KeyPath, value: Any) -> Outcome:
    note = ""
    neighbour = resolve_neighbour(state, path, arguments.before, arguments.after)
    if neighbour and lookup(state.values, path) is MISSING and arguments.list is None:
        line_edits.insert(state, path, value, neighbour)
    elif arguments.list is not None:
        unique = arguments.unique or not arguments.add
        list_edits.add_item(state, path, value, list_separator(arguments.list), unique=unique)
    elif arguments.add:
        list_edits.add_value(state, path, value, unique=arguments.unique)
    else:
        note = _replace(arguments, state, path, value)
    if arguments.no_value and not state.dialect.keys_alone:
        _refuse_spelled_none(state, path)
    if neighbour:
        moving.move(state, path, neighbour)
    if arguments.comment is not None:
        line_edits.set_comment(state, path, as_utf8(arguments.comment) or None)
    return Outcome(path, note)


def _refuse_spelled_none(state: DocumentState, path: KeyPath) -> None:
    """Refuse `--no-value` where None is written as a value, such as `null`."""
    mark = state.traced().nearest(path)
    if mark and mark.path == path and mark.raw:
        raise state.dialect.cannot_hold(path, None, "a key without a value")


def _is_section(value: Any) -> bool:
    """Whether the value is a mapping, or a list that has one."""
    items = value if isinstance(value, list) else [value]
    return any(isinstance(item, dict) for item in items)


def _replace(arguments: Namespace, state: DocumentState, path: KeyPath, value: Any) -> str:
    """Replace a value, unless that is probably a mistake. Return a note for the user, or ""."""
    old = lookup(state.values, path)
    is_string = isinstance(value, str) and not arguments.json
    if is_string and state.dialect.keys_alone and _needs_section(state, path):
        raise Error(f"{_IS_SECTION}; for a key without a value, add --no-value")
    if old and isinstance(old, dict) and (is_string or arguments.no_value):
        raise Error(_IS_SECTION)
    is_repeated = isinstance(old, list) and state.dialect._lists_are_repeats
    if is_repeated and not arguments.json and not arguments.all:
        raise _repeats_error(path, old)
    value_edits.set_value(state, path, value)
    if isinstance(old, int | float) and is_string:
        return "the value is a string now; for other types, use --json"
    return ""


def _needs_section(state: DocumentState, path: KeyPath) -> bool:
    """Whether only a section can stand at the path."""
    if len(path) > 1 or state.dialect._has_blocks:
        return False
    old = lookup(state.values, path)
    # A new name with a dot is more likely `section.key`, for which the dialect has advice.
    return isinstance(old, dict) or (old is MISSING and "." not in path[0])


def _repeats_error(path: KeyPath, items: list[Any]) -> Error:
    if any(isinstance(item, dict) for item in items):
        return Error("these are sections; name one by its position, from 0, and then a key in it")
    return Error(
        f"{quote_path(path)} has {len(items)} values; add one with --add, replace all with --all, "
        "or name one by its position, from 0"
    )
