"""File handles for an inspection hook, which it can use or close without disturbing the read.

A regular file gets a `second_handle`. A pipe can be read only once, so it gets a `Replay`.
"""

import io
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any


def can_rewind(handle: IO[Any]) -> bool:
    """Return whether the handle is on a regular file, which can be read more than once."""
    try:
        return stat.S_ISREG(os.fstat(handle.fileno()).st_mode)
    except (AttributeError, OSError, ValueError):
        return False


@contextmanager
def second_handle(handle: IO[Any], name: str, *, duplicate: bool) -> Iterator[IO[bytes]]:
    """Yield a second handle at the start of a regular file, then restore the file position.

    With `duplicate`, the handle has its own descriptor. The hook may then even call `os.close` on
    it, but closing it releases any `lockf` lock that this process has on the file.
    """
    # The descriptor is reused because the path may lead to another file by now. The two handles
    # therefore share one position.
    descriptor = handle.fileno()
    position = os.lseek(descriptor, 0, os.SEEK_CUR)
    raw = io.FileIO(os.dup(descriptor)) if duplicate else io.FileIO(descriptor, closefd=False)
    raw.name = name
    second = io.BufferedReader(raw)
    try:
        second.seek(0)
        yield second
    finally:
        with suppress(OSError):  # The hook may have closed the descriptor itself.
            raw.close()
        os.lseek(descriptor, position, os.SEEK_SET)


class Replay(io.BytesIO):
    """An in-memory copy of a stream's content. `fileno` refers to the stream, for `os.fstat`."""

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
