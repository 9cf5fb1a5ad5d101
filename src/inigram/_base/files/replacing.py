"""Replacing a file atomically, so that a crash leaves either the old or the new content."""

import errno
import os
import stat
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from . import access

_PRIVATE = 0o600
_AS_THE_UMASK_ALLOWS = 0o666
_REFUSALS = (errno.EACCES, errno.EPERM, errno.EROFS, errno.EBUSY, errno.EXDEV)
_FOREIGN_ID = (errno.EINVAL, errno.ENOTSUP)  # These occur in a container that lacks the owner's ID.


class Replacement:
    """Writes a temporary file and renames it over the target. The caller locks the folder.

    `advice` is appended to the error message if the target cannot be replaced.
    """

    def __init__(self, target: str, advice: str) -> None:
        self._target = target
        self._advice = advice
        self._folder, name = os.path.split(target)
        self._temporary = os.path.join(self._folder, f".{name[:40]}.{os.urandom(8).hex()}.tmp")
        self._old = os.stat(target) if os.path.exists(target) else None

    def write(self, data: bytes, *, private: bool) -> None:
        """Replace the target. It keeps its owner and permissions, unless it is to be `private`."""
        first_mode = _PRIVATE if private or self._old else _AS_THE_UMASK_ALLOWS
        with self._explained(lambda _: "its folder is read-only"):
            # open() sets the flags that keep Windows from translating line ends.
            handle = open(  # noqa: SIM115
                self._temporary, "xb", opener=lambda path, flags: os.open(path, flags, first_mode)
            )
        try:
            with handle:  # Windows cannot rename an open file.
                handle.write(data)
                handle.flush()
                if private:
                    access.drop_access_list(handle.fileno())
                    access.set_mode(self._temporary, handle.fileno(), _PRIVATE)
                elif self._old:
                    self._keep_access(self._old, handle.fileno())
                os.fsync(handle.fileno())
            with self._explained(self._why_not_renamed):
                os.replace(self._temporary, self._target)
        except BaseException:
            with suppress(OSError):
                os.unlink(self._temporary)
            raise

    def _keep_access(self, old: os.stat_result, descriptor: int) -> None:
        with self._explained(self._why_not_owned):
            access.keep_owner(old, descriptor)
        # The mode is set last, because it would activate an ACL inherited from the folder.
        with self._explained(lambda _: "its permissions cannot be kept"):
            access.keep_attributes(self._target, descriptor)
            access.set_mode(self._temporary, descriptor, stat.S_IMODE(old.st_mode))

    @contextmanager
    def _explained(self, cause: Callable[[OSError], str]) -> Iterator[None]:
        """Reword the system's refusal to replace the file, adding its cause and the advice."""
        try:
            yield
        except OSError as error:
            if self._old is None or error.errno not in (*_REFUSALS, *_FOREIGN_ID):
                raise
            message = f"the file cannot be replaced, because {cause(error)}; {self._advice}"
            raise OSError(error.errno, message) from None

    def _why_not_owned(self, error: OSError) -> str:
        if self._is_held_by_sticky_folder():
            return self._why_not_renamed(error)
        return "its owner or group cannot be kept"

    def _why_not_renamed(self, error: OSError) -> str:
        if error.errno in (errno.EBUSY, errno.EXDEV):
            return "it is a mount point"
        if self._is_held_by_sticky_folder():
            return "it has another owner and its folder is sticky"
        if os.path.sep == "\\":
            return "a program has it open, or its folder forbids that"
        return f"the system refuses ({error.strerror})"

    def _is_held_by_sticky_folder(self) -> bool:
        folder = os.stat(self._folder)
        if self._old is None or not folder.st_mode & stat.S_ISVTX:
            return False
        return os.geteuid() not in (0, folder.st_uid, self._old.st_uid)
