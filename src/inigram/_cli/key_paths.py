"""Resolving the names and `--where` of a command line to a path in the file that it edits."""

from argparse import Namespace

from .._base.errors import Error, quote, quote_path
from .._base.values import KeyPath
from .._edit import picked_sections
from .._edit.include_edits import is_include, is_keyword
from .._edit.key_sections import with_section
from .._edit.line_edits import is_disabled
from .._edit.patch import Neighbour
from .._edit.transaction import DocumentState
from .._kit.key_paths import MissingError, resolve_path, with_top_section
from .._kit.picking import Selection
from .option_values import as_utf8, conditions_of


def selection_of(arguments: Namespace, state: DocumentState) -> Selection | None:
    """Return the sections among which `--where` picks, if it is given."""
    if not arguments.where:
        return None
    return picked_sections.select(state, names_of(arguments), conditions_of(arguments.where))


def names_of(arguments: Namespace) -> list[str]:
    return [as_utf8(name) for name in arguments.names]


def full_names(arguments: Namespace, state: DocumentState, value: str | None = None) -> list[str]:
    """Return the names, with the section that `--where` picks or that the key leaves out.

    `value` is that of the wanted line, for a key that repeats.
    """
    if selection := selection_of(arguments, state):
        return selection.names_to(selection.one())
    return with_section(state, names_of(arguments), value)


def sibling_name(state: DocumentState, path: KeyPath, name: str) -> str:
    """Return the last name of an entry beside a path, which may be given as `section.key`."""
    name = as_utf8(name)
    parts = state.dialect._edit_rules().split_key(name) if len(path) == 2 else None
    if parts is None:
        return name
    if state.dialect.owners_name(parts[:1]) != state.dialect.owners_name(path[:1]):
        raise Error(f"{quote(name)} is not in the section of {quote_path(path)}")
    return parts[1]


def resolve_live_or_disabled(state: DocumentState, names: list[str]) -> KeyPath:
    """Return the path that the names mean, where the entry may be commented out."""

    def resolve(names: list[str]) -> KeyPath:
        return resolve_path(state.values, names, state.dialect, state.source, create=True)[0]

    as_key = with_top_section(state.values, names, state.dialect)
    may_be_section = as_key != names and state.dialect.has_sections
    if may_be_section and is_disabled(state, resolve(names)):
        return resolve(names)
    return resolve(as_key)


def resolve_include(state: DocumentState, names: list[str]) -> KeyPath | None:
    """Return the path that the names mean if the last is an include's keyword, or else None."""
    if not names or not is_keyword(state.dialect, names[-1]):
        return None
    path, _ = resolve_path(state.values, names, state.dialect, state.source, create=True)
    return path if is_include(state, path) else None


def resolve_neighbour(
    state: DocumentState, path: KeyPath, before: str | None, after: str | None
) -> Neighbour | None:
    """Return the sibling of a path that `--before` or `--after` names, if one is given."""
    name = after if before is None else before
    if name is None:
        return None
    names = [*map(str, path[:-1]), sibling_name(state, path, name)]
    try:
        sibling, _ = resolve_path(state.values, names, state.dialect, state.source)
    except MissingError as error:
        if is_disabled(state, (*path[:-1], names[-1])):
            raise MissingError(f"{error.message}; a commented-out key does not count") from None
        raise
    if sibling[:-1] != path[:-1]:
        raise MissingError(f"there is no {quote(name)} beside {quote_path(path)}")
    return Neighbour(sibling, is_after=before is None)


def no_entry_or_comment(path: KeyPath, value: str | None) -> Error:
    """Return the error of `enable` and `disable` for a path that is neither live nor disabled."""
    which = "" if value is None else " with that value"
    return Error(f"there is no {quote_path(path)}{which}, nor a comment that can become it")
