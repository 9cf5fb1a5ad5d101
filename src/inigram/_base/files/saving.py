"""Saving a file safely, despite failures and concurrent writers. See docs/guide/saving.md."""

import os
import stat
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress

from ..errors import FileChangedError
from . import locks
from .overwriting import overwrite
from .paths import file_to_write
from .replacing import Replacement

_FOR_DUMP = "give dump the open file, or save a document with in_place=True (--in-place)"


def replace_file(
    path: str,
    data: bytes,
    *,
    expected: bytes | None = None,
    private: bool = False,
    lock_file: bool = False,
    advice: str = _FOR_DUMP,
) -> None:
    """Write a file atomically, following symbolic links.

    The file keeps its owner and permissions, unless it is to be `private`. With `expected`, raise
    `FileChangedError` unless the file still holds those bytes. With `lock_file`, hold `NAME.lock`
    meanwhile, as git does.
    """
    with _errors_name(path), _change_before_timeout(path, expected):
        if _is_special(path):
            with open(path, "wb") as handle:  # A device or a pipe must not be renamed away.
                handle.write(data)
            return
        target = file_to_write(path)
        with _locked(target, lock_file) as folder:
            if os.path.exists(target) and not private:
                os.close(os.open(target, os.O_WRONLY))  # A rename would ignore a read-only mode.
            with _unchanged(target, expected):
                Replacement(target, advice).write(data, private=private)
            if folder is not None:
                with suppress(OSError):
                    os.fsync(folder)


def write_in_place(
    path: str, data: bytes, *, expected: bytes | None = None, lock_file: bool = False
) -> None:
    """Overwrite the existing file. This needs no write access to its folder, but is not atomic."""
    if not os.path.isfile(path):
        replace_file(path, data, expected=expected, lock_file=lock_file)
        return
    target = file_to_write(path)
    with (
        _errors_name(path),
        _change_before_timeout(path, expected),
        _locked(target, lock_file),
        locks.open_locked(target, writing=True) as handle,
    ):
        old = handle.read()
        _require_same(old, expected)
        overwrite(handle, old, data)


@contextmanager
def _locked(target: str, lock_file: bool) -> Iterator[int | None]:
    """Lock out other saves and, with `lock_file`, the file's own program. Yield the folder."""
    with (
        locks.locked_folder(os.path.dirname(target)) as folder,
        locks.held_lock_file(target) if lock_file else nullcontext(),
    ):
        yield folder


@contextmanager
def _unchanged(target: str, expected: bytes | None) -> Iterator[None]:
    """Check that the file holds the expected bytes, and lock out saves in place meanwhile."""
    with ExitStack() as stack:
        try:
            handle = stack.enter_context(locks.open_locked(target, writing=False))
        except FileNotFoundError:
            _require_same(None, expected)
        except PermissionError:
            if expected is not None:
                raise
        else:
            if expected is not None:
                _require_same(handle.read(), expected)
        if not locks.AVAILABLE:
            stack.close()  # Windows cannot replace an open file.
        yield


def _require_same(found: bytes | None, expected: bytes | None) -> None:
    if expected is not None and found != expected:
        raise FileChangedError("the file changed on disk after it was read; read it and edit again")


def _is_special(path: str) -> bool:
    try:
        return not stat.S_ISREG(os.stat(path).st_mode)
    except FileNotFoundError:
        return False


@contextmanager
def _change_before_timeout(path: str, expected: bytes | None) -> Iterator[None]:
    """Turn a lock timeout into `FileChangedError` if the file has changed.

    Other saves kept getting the lock first, so the caller should read again rather than give up.
    """
    try:
        yield
    except TimeoutError:
        with suppress(OSError), open(path, "rb") as handle:
            _require_same(handle.read(), expected)
        raise


@contextmanager
def _errors_name(path: str) -> Iterator[None]:
    """Make errors name the caller's path, instead of a temporary file, folder or descriptor."""
    try:
        yield
    except FileChangedError as error:
        error.file = path
        raise
    except OSError as error:
        if error.errno is None:
            raise
        raise OSError(error.errno, error.strerror, path) from None
