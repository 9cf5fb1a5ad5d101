"""Listing the regular files below a folder, without what belongs to other tools."""

import os
from collections.abc import Iterator


def files_below(top: str) -> Iterator[str | OSError]:
    """Yield each file's path, sorted, and the error of each folder that cannot be listed.

    A folder's files come before its subfolders. A broken link counts as a file, and a pipe or a
    device does not. Each folder is visited once, however many links lead to it.
    """
    real_top = os.path.realpath(top)
    visited = set()
    pending = [top]
    while pending:
        folder = pending.pop()
        real_folder = os.path.realpath(folder)
        if real_folder in visited:
            continue
        visited.add(real_folder)
        try:
            paths = [os.path.join(folder, name) for name in sorted(os.listdir(folder))]
        except OSError as error:
            yield error
            continue
        yield from (path for path in paths if os.path.isfile(path) or not os.path.exists(path))
        pending += [path for path in reversed(paths) if _is_to_enter(path, real_folder, real_top)]


def _is_to_enter(path: str, real_parent: str, real_top: str) -> bool:
    if not os.path.isdir(path) or os.path.basename(path) == ".git" or _is_environment(path):
        return False
    if not os.path.islink(path):
        return True
    target = os.path.realpath(path)
    leads_back = _is_within(real_parent, target) or _is_within(real_top, target)
    # A folder below the top is visited under its own name.
    return not leads_back and not _is_within(target, real_top)


def _is_environment(folder: str) -> bool:
    """Whether a folder is a virtual environment of Python or of conda."""
    return any(os.path.exists(os.path.join(folder, name)) for name in ("pyvenv.cfg", "conda-meta"))


def _is_within(path: str, folder: str) -> bool:
    return os.path.join(path, "").startswith(os.path.join(folder, ""))
