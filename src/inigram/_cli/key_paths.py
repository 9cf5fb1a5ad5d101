"""Resolving the names on the command line to a path in a file's values."""

import shlex
from typing import TYPE_CHECKING, Any

from .._base.errors import Error, quote, quote_path, suggest
from .._base.source import Source
from .._base.values import KeyPath, Values
from .._kit.file_names import has_name
from .._kit.format import Format
from .._kit.letter_case import match_names
from .option_values import as_utf8

if TYPE_CHECKING:
    from .._edit.patch import Neighbour
    from .._edit.transaction import DocumentState


class MissingError(Error):
    """The file has no entry with these names."""


def with_top_section(values: Values, names: list[str], dialect: Format) -> list[str]:
    """Put the top section before the name of a key, if the file has no other section."""
    top = dialect.top_section
    if top is None or not names or names[0] == top or not values.keys() <= {top}:
        return names
    # Two names are a new section and its key, unless they are a key and an index.
    is_item = len(names) == 2 and _is_position(names[1]) and names[0] in values.get(top, {})
    if len(names) == 1 or is_item or not dialect.has_sections:
        return [top, *names]
    return names


def resolve_live_or_disabled(state: "DocumentState", names: list[str]) -> KeyPath:
    """Return the path that the names mean, where the entry may be commented out."""
    from .._edit.line_edits import is_disabled

    def resolve(names: list[str]) -> KeyPath:
        return resolve_path(state.values, names, state.dialect, state.source, create=True)[0]

    as_key = with_top_section(state.values, names, state.dialect)
    may_be_section = as_key != names and state.dialect.has_sections
    if may_be_section and is_disabled(state, resolve(names)):
        return resolve(names)
    return resolve(as_key)


def resolve_include(state: "DocumentState", names: list[str]) -> KeyPath | None:
    """Return the path that the names mean if the last is an include's keyword, or else None."""
    from .._edit.include_edits import is_include, is_keyword

    if not names or not is_keyword(state.dialect, names[-1]):
        return None
    path, _ = resolve_path(state.values, names, state.dialect, state.source, create=True)
    return path if is_include(state, path) else None


def resolve_neighbour(
    state: "DocumentState", path: KeyPath, before: str | None, after: str | None
) -> "Neighbour | None":
    """Return the sibling of a path that `--before` or `--after` names, if one is given."""
    from .._edit.patch import Neighbour

    name = after if before is None else before
    if name is None:
        return None
    names = [*map(str, path[:-1]), name]
    sibling, _ = resolve_path(state.values, names, state.dialect, state.source)
    if sibling[:-1] != path[:-1]:
        raise MissingError(f"there is no {quote(name)} beside {quote_path(path)}")
    return Neighbour(sibling, is_after=before is None)


def resolve_path(
    values: Values, names: list[str], dialect: Format, source: Source, create: bool = False
) -> tuple[KeyPath, Any]:
    """Return the path that the names mean, and its value. In a list, a name is an index.

    With `create`, a missing name is no error, and its value is an empty mapping.
    """
    path: KeyPath = ()
    value: Any = values
    rules = dialect._edit_rules()
    for left, name in zip(range(len(names), 0, -1), map(as_utf8, names), strict=True):
        if name == "0" and _is_list_of_one(dialect, path, value, is_new=create and left == 1):
            continue
        if isinstance(value, list) and _is_position(name):
            if int(name) >= len(value):
                raise MissingError(f"{quote_path(path)} has no item {name}; they count from 0")
            path, value = (*path, int(name)), value[int(name)]
            continue
        if isinstance(value, list):
            holders = _sections_with(dialect, source, path, name, value)
            if len(holders) == 1:
                path, value = (*path, holders[0]), value[holders[0]]
            elif not holders and not create and any(isinstance(item, dict) for item in value):
                raise _missing(path, name, {})
        if not isinstance(value, dict):
            kind = "a list" if isinstance(value, list) else "a single value"
            advice = "; name an item by its position, from 0" if isinstance(value, list) else ""
            raise Error(f"{quote_path(path)} is {kind}, so it has no {quote(name)}{advice}")
        if rules.is_implied(path, value, name):
            continue
        if skipped := rules.skipped_name(path, value, name):
            path, value = (*path, skipped), value[skipped]
        if name not in value:
            name = existing_name(dialect, source, path, name, value)
        if name not in value and not create:
            raise _missing(path, name, value)
        path, value = (*path, name), value.get(name, {})
    return path, value


def _sections_with(
    dialect: Format, source: Source, path: KeyPath, name: str, items: list[Any]
) -> list[int]:
    """Return the positions of the sections in a list that have a key of this name."""
    return [
        at
        for at, item in enumerate(items)
        if isinstance(item, dict)
        and existing_name(dialect, source, (*path, at), name, item) in item
    ]


def _is_list_of_one(dialect: Format, path: KeyPath, value: Any, is_new: bool) -> bool:
    """Whether index 0 means the value itself, as it does for a key that appears once.

    With `is_new`, the 0 may instead be the name of a key that is being set.
    """
    if not dialect._lists_are_repeats or not path or isinstance(value, list):
        return False
    if not isinstance(value, dict):
        return True
    return len(path) == 1 and "0" not in value and not is_new


def _is_position(name: str) -> bool:
    return name.isascii() and name.isdigit() and len(name) < 19


def existing_name(
    dialect: Format, source: Source, path: KeyPath, name: str, mapping: Values
) -> str:
    """Return the mapping's own spelling of a name, or the name itself if it has none.

    If the file is known by its name or its dialect was guessed, names are compared as the program
    that usually reads it compares them.
    """
    if not source.guess and not has_name(source.name, dialect.file_names):
        return match_names(dialect, path, [name], mapping)[name]
    wanted = dialect.owners_name((*path, name))
    found = [other for other in mapping if dialect.owners_name((*path, other)) == wanted]
    if not found and len(path) == 1 and _has_fixed_keys(dialect, source):
        found = [other for other in mapping if other.lower() == name.lower()]
    return found[0] if found else name


def _has_fixed_keys(dialect: Format, source: Source) -> bool:
    """Tell whether the program defines the keys, so that one in another case can only be a slip."""
    if source.program is None or source.program.has_free_keys:
        return False
    return dialect.has_sections and not dialect._has_blocks


def no_entry_or_comment(path: KeyPath, value: str | None) -> Error:
    """Return the error of `enable` and `disable` for a path that is neither live nor disabled."""
    which = "" if value is None else " with that value"
    return Error(f"there is no {quote_path(path)}{which}, nor a comment that can become it")


def _missing(path: KeyPath, name: str, mapping: Values) -> Error:
    message = f"there is no {quote(name)}"
    if path:
        return MissingError(f"{message} in {quote_path(path)}{suggest(name, [*mapping])}")
    for section, keys in mapping.items():
        if isinstance(keys, dict) and name in keys:
            advice = f"put {shlex.quote(section)} before it"
            return MissingError(
                f"{message} at the top level, but in the section {quote(section)}; {advice}"
            )
    return MissingError(message + suggest(name, [*mapping]))
