"""Advisory locks that serialize saves, and keep readers from seeing a half-written file.

Every save locks the folder, because the file itself may be about to be replaced. A save in place
also locks the file, since a hard link or a mount can make it reachable through another folder.
A program such as git has a lock of its own, which is a file beside the one that it changes.
"""

import errno
import os
import signal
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
LOCK_FILE_WAIT = 2.0
_LONGEST_PAUSE = 0.05
_CANNOT_CREATE = (errno.EACCES, errno.EPERM, errno.EROFS, errno.ENAMETOOLONG)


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


@contextmanager
def held_lock_file(path: str) -> Iterator[None]:
    """Hold `PATH.lock` as git does: whoever creates that file has the lock, and removes it.

    In a folder where we may create nothing, this only waits for another's lock to go.
    """
    name = f"{path}.lock"
    with _termination_deferred():
        is_ours = _create_lock_file(name)
        try:
            yield
        finally:
            if is_ours:
                with suppress(FileNotFoundError):
                    os.remove(name)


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


def _create_lock_file(name: str) -> bool:
    """Create a lock file once it is free. Return False if its folder does not allow that."""
    for _ in _attempts(LOCK_FILE_WAIT):
        try:
            os.close(os.open(name, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o666))
        except FileExistsError:
            continue
        except OSError as error:
            if error.errno not in _CANNOT_CREATE:
                raise
            return False
        return True
    raise TimeoutError(
        errno.ETIMEDOUT,
        f'the file is not saved: another program holds the lock "{name}"; try again when that has '
        "ended, or remove the lock if it has crashed",
    )


@contextmanager
def _termination_deferred() -> Iterator[None]:
    """Delay the signals that would end the process at once, and so leave a lock file behind."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGTERM, signal.SIGHUP})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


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
    for _ in _attempts(seconds):
        if not _is_held(take_lock):
            return
    raise TimeoutError(
        errno.ETIMEDOUT,
        f"the file is not saved: another program has kept {what} locked for "
        f"{seconds:g} seconds; try again when that has ended",
    )


def _attempts(seconds: float) -> Iterator[None]:
    """Yield at once, and then after growing pauses until the time is up."""
    deadline = time.monotonic() + seconds
    pause = 0.001
    while True:
        yield
        if time.monotonic() >= deadline:
            return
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
