"""Creating a missing file and its folders for an edit, and removing them if the edit fails."""

import io
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from . import locks


def empty_stand_in(path: str) -> io.BytesIO:
    """Return an empty open file with this name, to be read in place of a missing one."""
    empty = io.BytesIO()
    empty.name = path
    return empty


@contextmanager
def created(path: str) -> Iterator[None]:
    """Create an empty file and its folders. If the block raises, remove those that are still empty.

    Writers who race for a new file then take turns, as they do for any other.
    """
    with ExitStack() as undo:
        for folder in _missing_folders(path):
            with suppress(FileExistsError):
                os.mkdir(folder)
                undo.callback(_remove_empty_folder, folder)
        with suppress(FileExistsError), open(path, "x"):
            undo.callback(_remove_empty_file, path)
        yield
        undo.pop_all()


def _missing_folders(path: str) -> list[str]:
    """Return the folders above a path that do not exist, the outermost first."""
    missing = []
    folder = os.path.dirname(path)
    while folder and folder not in missing and not os.path.lexists(folder):
        missing.append(folder)
        folder = os.path.dirname(folder)
    return missing[::-1]


def _remove_empty_folder(folder: str) -> None:
    with suppress(OSError):
        os.rmdir(folder)


def _remove_empty_file(path: str) -> None:
    with suppress(OSError), locks.locked_folder(os.path.dirname(path) or os.curdir):
        if not os.path.getsize(path):
            os.remove(path)
