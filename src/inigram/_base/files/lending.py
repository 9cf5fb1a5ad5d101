"""Handles for a hook, which may read, seek or close them without disturbing the read."""

import io
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any


def can_rewind(handle: IO[Any]) -> bool:
    """Whether what a hook reads from the handle's descriptor can be read again."""
    try:
        return stat.S_ISREG(os.fstat(handle.fileno()).st_mode)
    except (AttributeError, OSError, ValueError):
        return False


@contextmanager
def lend_file(handle: IO[Any], name: str, *, duplicate: bool) -> Iterator[IO[bytes]]:
    """A second handle on a regular file, at its start.

    A `duplicate` descriptor is safe even from `os.close`, but closing it ends any `lockf` lock
    that this process has on the file.
    """
    # Opening the name again might give another file. The two handles share one position.
    descriptor = handle.fileno()
    position = os.lseek(descriptor, 0, os.SEEK_CUR)
    raw = io.FileIO(os.dup(descriptor)) if duplicate else io.FileIO(descriptor, closefd=False)
    raw.name = name
    lent = io.BufferedReader(raw)
    try:
        lent.seek(0)
        yield lent
    finally:
        with suppress(OSError):  # The hook may have closed the descriptor itself.
            raw.close()
        os.lseek(descriptor, position, os.SEEK_SET)


class Replay(io.BytesIO):
    """What was read from a pipe or a stream. Its descriptor is the pipe's, for `os.fstat`."""

    def __init__(self, handle: IO[Any], name: str, content: str | bytes) -> None:
        if isinstance(content, str):
            content = content.encode("utf-8", "replace")
        super().__init__(content)
        self.name = name
        self._handle = handle
        self._descriptor: int | None = None

    def fileno(self) -> int:
        if self._descriptor is None:
            self._descriptor = os.dup(self._handle.fileno())
        return self._descriptor

    def close(self) -> None:
        descriptor, self._descriptor = self._descriptor, None
        if descriptor is not None:
            with suppress(OSError):
                os.close(descriptor)
        super().close()
