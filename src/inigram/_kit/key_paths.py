"""Resolving a row of names, as a person gives them, to a path in a file's values."""

import shlex
from typing import Any

from .._base.errors import Error, quote, quote_path, suggest
from .._base.source import Source
from .._base.values import KeyPath, Values
from .file_names import has_name
from .format import Format
from .letter_case import match_names


class MissingError(Error):
    """The file has no entry with these names."""


def with_top_section(values: Values, names: list[str], dialect: Format) -> list[str]:
    """Put the top section before the name of a key, if the file has no other section."""
    top = dialect.top_section
    if top is None or not names or names[0] == top or not values.keys() <= {top}:
        return names
    # Two names are a new section and its key, unless they are a key and an index.
    is_item = len(names) == 2 and is_position(names[1]) and names[0] in values.get(top, {})
    if len(names) == 1 or is_item or not dialect.has_sections:
        return [top, *names]
    return names


def may_lack_section(values: Values, names: list[str], dialect: Format, source: Source) -> bool:
    """Tell whether the names may be a key as its program names it, and perhaps an index."""
    if not names or len(names) > 2 or not all(map(is_position, names[1:])):
        return False
    rules = dialect._edit_rules()
    has_headers = not values.keys() <= {dialect.top_section}  # If not, see `with_top_section`.
    if not rules.split_key(names[0]) and not (has_headers and rules.ignores_sections(source.name)):
        return False
    return existing_name(dialect, source, (), names[0], values) not in values


def resolve_path(
    values: Values, names: list[str], dialect: Format, source: Source, create: bool = False
) -> tuple[KeyPath, Any]:
    """Return the path that the names mean, and its value. In a list, a name is an index.

    With `create`, a missing name is no error, and its value is an empty mapping.
    """
    path: KeyPath = ()
    value: Any = values
    rules = dialect._edit_rules()
    for left, name in zip(range(len(names), 0, -1), names, strict=True):
        if name == "0" and _is_list_of_one(dialect, path, value, is_new=create and left == 1):
            continue
        if isinstance(value, list) and is_position(name):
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


def is_position(name: str) -> bool:
    """Tell whether a name can be an index in a list."""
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
