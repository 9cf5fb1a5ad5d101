"""Overwriting a file in place, for when it cannot be replaced by a new file."""

import os
from contextlib import suppress
from typing import IO


def overwrite(handle: IO[bytes], old: bytes, new: bytes) -> None:
    """Write the new bytes, or restore the old ones on failure. The handle must be unbuffered."""
    try:
        _fill(handle, new)
    except BaseException as error:
        if _put_back(handle, old):
            raise
        damage = "the old bytes could not be put back, so the file is damaged"
        if isinstance(error, OSError):
            raise OSError(error.errno, f"{error.strerror}; {damage}") from None
        error.add_note(damage)
        raise


def _fill(handle: IO[bytes], data: bytes) -> None:
    # Truncating comes last, so that the disk space for restoring the old bytes stays allocated.
    handle.seek(0)
    rest = memoryview(data)
    while rest:
        rest = rest[handle.write(rest) :]
    handle.truncate(len(data))
    os.fsync(handle.fileno())


def _put_back(handle: IO[bytes], old: bytes) -> bool:
    """Try to restore the old bytes, and return whether the file now holds them."""
    # This write may fail where the first did, with all the changed bytes already restored. So the
    # content decides, not the error.
    with suppress(OSError):
        _fill(handle, old)
    try:
        handle.seek(0)
        return handle.read() == old
    except OSError:
        return False
