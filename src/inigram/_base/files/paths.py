"""Which file a path leads to. `os.path.abspath` gets that wrong: it takes "link/.." for "."."""

import os


def anchored(path: str) -> str:
    """An absolute path to the same file, with its links as they are written."""
    if os.path.sep == "\\":
        return os.path.abspath(path)  # Windows itself drops "link/..", and "C:a" needs a folder.
    if os.path.isabs(path):
        return path  # The working directory may be gone.
    return os.path.join(os.getcwd(), path)


def names_in(path: str) -> list[str]:
    """The names from the root to the file. A link is followed only where ".." leaves it."""
    sep = os.path.sep
    through, dots, rest = anchored(path).rpartition(f"{sep}..{sep}")
    if dots:
        rest = os.path.realpath(through + dots) + sep + rest
    return os.path.normpath(rest).split(sep)


def file_to_write(path: str) -> str:
    """The real path of the file that `open` would write, which need not exist yet."""
    if not os.path.exists(path):
        # realpath would find a way through "missing/..", and take "new/" for a file.
        os.stat(os.path.dirname(path) or os.curdir)
    return os.path.realpath(path)


def is_same_file(first: str, second: str, *, hard_links: bool) -> bool:
    """Whether two paths lead to one file. `hard_links` says whether two of those count as one."""
    if os.path.realpath(first) == os.path.realpath(second):
        return True
    try:
        # Where case does not matter, one name has many spellings.
        if not os.path.samefile(first, second):
            return False
        return hard_links or os.stat(first).st_nlink == 1
    except OSError:
        return False


def reason_for(error: Exception) -> str:
    """Why a path led nowhere, for the end of a message."""
    if isinstance(error, OSError):
        return (error.strerror or str(error)).lower()
    return "this system cannot spell that name"
