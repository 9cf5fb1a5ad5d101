"""Advisory locks that serialize saves, and keep readers from seeing a half-written file.

Every save locks the folder, because the file itself may be about to be replaced. A save in place
also locks the file, since a hard link or a mount can make it reachable through another folder.
"""

import errno
import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import IO

try:
    import fcntl
except ImportError:
    AVAILABLE = False
else:
    AVAILABLE = True

SAVE_WAIT = 10.0  # Seconds
READ_WAIT = 2.0
_LONGEST_PAUSE = 0.05


@contextmanager
def locked_folder(folder: str) -> Iterator[int | None]:
    """Lock a folder and yield its descriptor, or yield None if it cannot be opened for locking."""
    descriptor = _open_folder(folder)
    if descriptor is None:
        yield None
        return
    try:
        flags = fcntl.LOCK_EX | fcntl.LOCK_NB
        _wait(lambda: fcntl.flock(descriptor, flags), "its folder", SAVE_WAIT)
        yield descriptor
    finally:
        os.close(descriptor)


def open_locked(path: str, *, writing: bool) -> IO[bytes]:
    """Open a file unbuffered, and lock it until it is closed. A writer's lock is exclusive."""
    while True:
        handle = open(path, "r+b" if writing else "rb", buffering=0)  # noqa: SIM115
        try:
            _lock_file(handle, SAVE_WAIT, alone=writing)
            # The save that we waited for may have put another file at the path.
            if not AVAILABLE or os.path.samestat(os.fstat(handle.fileno()), os.stat(path)):
                return handle
        except BaseException:
            handle.close()
            raise
        handle.close()


def lock_for_reading(handle: IO[bytes]) -> None:
    """Take a shared lock, so that a save in place can finish first.

    A timeout is ignored: a lock held that long is another program's, and must not prevent reading.
    """
    with suppress(TimeoutError):
        _lock_file(handle, READ_WAIT, alone=False)


def _open_folder(folder: str) -> int | None:
    if not AVAILABLE:
        return None
    try:
        return os.open(folder, os.O_RDONLY)
    except PermissionError:
        return None


def _lock_file(handle: IO[bytes], seconds: float, *, alone: bool) -> None:
    if not AVAILABLE:
        return
    kind = fcntl.LOCK_EX if alone else fcntl.LOCK_SH
    # This uses lockf because, with flock, `flock FILE inigram set FILE ...` would wait for itself.
    _wait(lambda: fcntl.lockf(handle, kind | fcntl.LOCK_NB), "it", seconds)


def _wait(take_lock: Callable[[], object], what: str, seconds: float) -> None:
    deadline = time.monotonic() + seconds
    pause = 0.001
    while _is_held(take_lock):
        if time.monotonic() >= deadline:
            raise TimeoutError(
                errno.ETIMEDOUT,
                f"the file is not saved: another program has kept {what} locked for "
                f"{seconds:g} seconds; try again when that has ended",
            )
        time.sleep(pause)
        pause = min(2 * pause, _LONGEST_PAUSE)


def _is_held(take_lock: Callable[[], object]) -> bool:
    """Try to take a lock, and return whether someone else holds it."""
    try:
        take_lock()
    except BlockingIOError:
        return True
    except OSError:
        return False  # The file system has no locks, or a security policy forbids them.
    return False
