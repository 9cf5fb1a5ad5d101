"""Writing over a file's bytes, where the file itself has to stay."""

import os
from contextlib import suppress
from typing import IO


def overwrite(handle: IO[bytes], old: bytes, new: bytes) -> None:
    """If the write fails, the old bytes are put back. The handle must be unbuffered."""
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
    # The file is cut last, so that it keeps the room that its old bytes need.
    handle.seek(0)
    rest = memoryview(data)
    while rest:
        rest = rest[handle.write(rest) :]
    handle.truncate(len(data))
    os.fsync(handle.fileno())


def _put_back(handle: IO[bytes], old: bytes) -> bool:
    # What stopped the write may stop this one too, but only where nothing was changed.
    with suppress(OSError):
        _fill(handle, old)
    try:
        handle.seek(0)
        return handle.read() == old
    except OSError:
        return False
