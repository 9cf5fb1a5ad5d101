"""The command `merge`, which sets the values of another file, or applies a JSON merge patch."""

from argparse import Namespace
from functools import partial

from ..._base.errors import Error
from ..._base.source import Source
from ..._base.values import KeyPath, Values, lookup
from ..._edit.conflicts import ConflictError, path_of
from ..._edit.copied_values import merge_whole_file
from ..._edit.meaning import Version
from ..._edit.merge_plans import Clash
from ..._edit.merging import merge
from ..._edit.merging_versions import merge_versions
from ..._edit.transaction import DocumentState
from ..._kit.key_paths import existing_name
from ..._kit.reader import Reader
from .. import report
from ..arguments import UsageError
from ..change_lines import heading, side_lines
from ..edit_file import Outcome, edit
from ..input_files import load_json
from ..other_files import open_beside, open_in, read_version


def run(arguments: Namespace) -> None:
    if arguments.file == arguments.other == "-":
        raise UsageError("FILE and OTHER cannot both be standard input")
    if arguments.base == "-" and "-" in (arguments.file, arguments.other):
        raise UsageError("only one of the files can be standard input")
    if arguments.base and (arguments.missing or arguments.prune):
        raise UsageError("--base decides what to add and delete; leave out --missing and --prune")
    if arguments.json and (arguments.base or arguments.missing or arguments.prune):
        raise UsageError(
            "a merge patch says what to delete; it takes no --base, --missing or --prune"
        )
    if arguments.json:
        _merge_patch(arguments)
    else:
        _merge_file(arguments)


def _merge_patch(arguments: Namespace) -> None:
    patch = load_json(arguments, arguments.other)
    if not isinstance(patch, dict):
        raise Error("a merge patch must be a JSON object")
    edit(arguments, partial(_apply_patch, patch))


def _merge_file(arguments: Namespace) -> None:
    # The edit may be tried again, and standard input can be read only once.
    opened: dict[str, tuple[Reader, Source]] = {}

    def version(file: str, state: DocumentState) -> Version:
        if file not in opened:
            opened[file] = _open(arguments, file, state)
        return read_version(*opened[file])

    def change(state: DocumentState) -> Outcome:
        theirs = version(arguments.other, state)
        base = version(arguments.base, state) if arguments.base else None
        if base or arguments.missing or arguments.prune:
            merge_versions(state, (), theirs, base, arguments.missing, arguments.prune)
        else:
            merge_whole_file(state, theirs, partial(_target, state))
        return Outcome()

    try:
        edit(arguments, change)
    except ConflictError as error:
        for clash in error.clashes:
            _report(clash)
        raise


def _open(arguments: Namespace, file: str, state: DocumentState) -> tuple[Reader, Source]:
    if not arguments.base:
        return open_beside(arguments, file, state.dialect)
    # All three are versions of one file, so they have its dialect and find its includes.
    reader, source = open_in(arguments, file, state.dialect)
    source.path = state.source.path
    return reader, source


def _report(clash: Clash) -> None:
    report.say(heading("conflict in", path_of(clash)))
    for name, side in zip(("base ", "file ", "other"), clash, strict=True):
        for line in side_lines(f"  {name}", side) if side else [f"  {name} (absent)"]:
            report.say(line)


def _apply_patch(patch: Values, state: DocumentState) -> Outcome:
    merge(state, patch, none_deletes=True, find_path=partial(_target, state))
    return Outcome()


def _target(state: DocumentState, parent: KeyPath, name: str) -> KeyPath:
    """Return the path in FILE that a name of OTHER sets."""
    path = state.path_to(parent, name)
    if path[:-1] != parent:  # One of the two files has an optional name that the other lacks.
        return path
    holder = lookup(state.values, parent)
    if name not in holder:
        name = existing_name(state.dialect, state.source, parent, name, holder)
    return (*parent, name)
