"""Replacing a file so that a crash, a full disk or a second writer leaves it whole."""

import os
import stat
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from .errors import FileChangedError
from .paths import file_to_write


def replace_file(
    path: str, data: bytes, mode: int | None = None, expected: bytes | None = None
) -> None:
    """Write through any symbolic link. Without `mode`, the file's own mode and owner stay.

    With `expected`, refuse unless the file still holds those bytes.
    """
    target = file_to_write(path)
    status = os.stat(target) if os.path.exists(target) else None
    if status and not stat.S_ISREG(status.st_mode):
        with open(path, "wb") as handle:  # A device or a pipe must not be renamed away.
            handle.write(data)
        return
    if status and mode is None:
        os.close(os.open(target, os.O_WRONLY))  # A rename would get around a read-only file.
    folder, name = os.path.split(target)
    with _locked(folder) as folder_handle:
        if expected is not None:
            _require_unchanged(path, expected)
        private = status is not None or mode is not None
        descriptor, temporary = _create_beside(folder, name, private)
        try:
            with open(descriptor, "wb") as handle:
                handle.write(data)
                handle.flush()
                if mode is not None:
                    os.chmod(temporary, mode)
                elif status:
                    _copy_metadata(target, status, temporary)
                os.fsync(descriptor)
            os.replace(temporary, target)
        except BaseException:
            with suppress(OSError):
                os.unlink(temporary)
            raise
        if folder_handle is not None:
            with suppress(OSError):
                os.fsync(folder_handle)


def _require_unchanged(path: str, expected: bytes) -> None:
    with suppress(FileNotFoundError), open(path, "rb") as handle:
        if handle.read(len(expected) + 1) == expected:
            return
    error = FileChangedError("the file changed on disk after it was read; read it and edit again")
    error.file = path
    raise error


def _create_beside(folder: str, name: str, private: bool) -> tuple[int, str]:
    if private:
        return tempfile.mkstemp(prefix=f".{name[:40]}.", suffix=".tmp", dir=folder)
    # A new file's mode is subject to the umask, which mkstemp would not apply.
    temporary = os.path.join(folder, f".{name[:40]}.{os.urandom(8).hex()}.tmp")
    flags = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
    return os.open(temporary, flags, 0o644), temporary


def _copy_metadata(source: str, status: os.stat_result, target: str) -> None:
    if hasattr(os, "chown"):
        # Apart, because a user who cannot give the file away can often still set its group.
        for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
            with suppress(OSError):
                os.chown(target, owner, group)
    os.chmod(target, stat.S_IMODE(status.st_mode))
    if hasattr(os, "listxattr"):  # Access lists and security labels
        with suppress(OSError):
            for name in os.listxattr(source):
                os.setxattr(target, name, os.getxattr(source, name))


@contextmanager
def _locked(folder: str) -> Iterator[int | None]:
    """The folder is what gets locked, because the file itself is about to be replaced."""
    try:
        import fcntl

        descriptor = os.open(folder, os.O_RDONLY)
    except (ImportError, PermissionError):
        yield None
        return
    try:
        with suppress(OSError):  # Some network file systems have no locks.
            fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield descriptor
    finally:
        os.close(descriptor)
