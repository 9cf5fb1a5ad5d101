"""The command `rename`, which gives a key or a section another name."""

from argparse import Namespace
from functools import partial

from ..._base.errors import Error, quote_path
from ..._edit import value_edits
from ..._edit.transaction import DocumentState
from ..edit_file import Outcome, edit
from ..key_paths import MissingError, resolve_path, with_top_section
from ..option_values import as_utf8


def run(arguments: Namespace) -> None:
    edit(arguments, partial(_rename, arguments))


def _rename(arguments: Namespace, state: DocumentState) -> Outcome:
    resolve = partial(resolve_path, state.values, dialect=state.dialect, source=state.source)
    names = with_top_section(state.values, arguments.names, state.dialect)
    try:
        path, _ = resolve(names)
    except MissingError as error:
        try:
            resolve([*names[:-1], arguments.new])
        except MissingError:
            raise error from None
        return Outcome()  # An earlier run has renamed it.
    if isinstance(path[-1], int):
        raise Error(f"{quote_path(path)} is an item of a list, so it has no name of its own")
    value_edits.rename_entry(state, path, as_utf8(arguments.new))
    return Outcome()
