"""Showing the bytes that are about to be saved to a checker, in a temporary file."""

import errno
import os
import stat
from collections.abc import Callable
from contextlib import suppress

from . import access

_NO_PLACE = (errno.EACCES, errno.EPERM, errno.EROFS, errno.ENOENT)
_LONGEST_NAME = 55  # Characters of up to four bytes, so that the whole name fits into 255.


def validate_copy(target: str, data: bytes, validate: Callable[[str], object]) -> None:
    """Call `validate` with the absolute path of a file that has the data, and remove that file.

    It is beside the target, so that relative includes are found, or else in the system's temporary
    folder. Its name ends in the target's, for checkers that go by the suffix, and starts with a
    dot, so that an include of `*.conf` passes it by.
    """
    descriptor, path, is_beside = _create(target)
    try:
        with open(descriptor, "wb") as handle:
            handle.write(data)
            if is_beside:  # Elsewhere, the target's folder does not guard it.
                _share_like(target, path, descriptor)
        validate(path)
    finally:
        with suppress(FileNotFoundError):
            os.remove(path)


def _create(target: str) -> tuple[int, str, bool]:
    """Create a private file. Return its descriptor and path, and whether it is by the target."""
    import tempfile  # It is slow to import, and few saves need it.

    suffix = "-" + os.path.basename(target)[-_LONGEST_NAME:]
    is_special = os.path.exists(target) and not os.path.isfile(target)
    if target and not is_special:
        folder = os.path.dirname(os.path.realpath(target))
        try:
            return *tempfile.mkstemp(suffix, ".inigram-", folder), True
        except OSError as error:
            if error.errno not in _NO_PLACE:
                raise
    return *tempfile.mkstemp(suffix, ".inigram-"), False


def _share_like(target: str, path: str, descriptor: int) -> None:
    """Admit the target's readers, since a checker may run as one. Failing that, stay private."""
    with suppress(OSError):
        old = os.stat(target)
        access.keep_owner(old, descriptor)
        access.keep_attributes(target, descriptor)
        access.set_mode(path, descriptor, stat.S_IMODE(old.st_mode) & 0o644)
