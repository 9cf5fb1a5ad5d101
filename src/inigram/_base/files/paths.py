"""Resolving and comparing paths.

`os.path.abspath` is not enough, because it reduces "link/.." to ".", which may be another folder.
"""

import os


def anchored(path: str) -> str:
    """Return an absolute path to the same file, without resolving symbolic links."""
    if os.path.sep == "\\":
        return os.path.abspath(path)  # Windows itself drops "link/..", and "C:a" needs a folder.
    if os.path.isabs(path):
        return path  # The working directory may be gone.
    return os.path.join(os.getcwd(), path)


def names_in(path: str) -> list[str]:
    """Return the components of the absolute path. Links are resolved only up to the last ".."."""
    sep = os.path.sep
    through, dots, rest = anchored(path).rpartition(f"{sep}..{sep}")
    if dots:
        rest = os.path.realpath(through + dots) + sep + rest
    return os.path.normpath(rest).split(sep)


def file_to_write(path: str) -> str:
    """Return the real path of the file that `open` would write, which need not exist yet."""
    if not os.path.exists(path):
        # Raise if the folder is missing. realpath would accept "missing/..", and take "new/" for a
        # file.
        os.stat(os.path.dirname(path) or os.curdir)
    return os.path.realpath(path)


def is_same_file(first: str, second: str, *, hard_links: bool) -> bool:
    """Return whether two paths lead to one file. Hard links count only with `hard_links`."""
    if os.path.realpath(first) == os.path.realpath(second):
        return True
    try:
        # On a case-insensitive file system, different real paths can name the same file.
        if not os.path.samefile(first, second):
            return False
        return hard_links or os.stat(first).st_nlink == 1
    except OSError:
        return False


def reason_for(error: Exception) -> str:
    """Return the reason why a path could not be used, worded for the end of a message."""
    if isinstance(error, OSError):
        return (error.strerror or str(error)).lower()
    return "this system cannot spell that name"
