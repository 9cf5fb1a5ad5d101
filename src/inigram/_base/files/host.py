"""The one door through which reading reaches the machine."""

import os
import stat
from collections.abc import Callable, Mapping
from typing import IO, Any, TypeAlias

from ..errors import Error, IncludeError
from ..limits import Budget
from ..source import Source, decode
from .lending import Replay, can_rewind, lend_file
from .locks import lock_for_reading
from .paths import reason_for

FilePath: TypeAlias = str | os.PathLike[str]
File: TypeAlias = FilePath | IO[str] | IO[bytes]

_CHUNK = 2**20


class Host:
    """Files, home folders and the environment, as far as `isolated` and the limits allow."""

    def __init__(
        self,
        budget: Budget,
        encoding: str | None,
        isolated: bool,
        code_pages: str,
        inspect: Callable[[str, IO[bytes]], None],
        folder: str = "",
    ) -> None:
        self.answers = 0  # How often a home folder, a wildcard or the environment was asked for.
        self._folder = folder  # Where relative paths start, if not in the working directory.
        self._budget = budget
        self._encoding = encoding
        self._isolated = isolated
        self._code_pages = code_pages
        self._inspect = inspect

    def text(self, content: str | bytes, name: str) -> Source:
        wide = isinstance(content, str) and not content.isascii()
        size = len(str(content).encode("utf-8", "replace")) if wide else len(content)
        try:
            self._budget.spend("input", size)
        except Error as error:
            raise Source("", name).locate(error, 0) from None
        return decode(content, name, self._encoding, self._code_pages)

    def open(self, file: File) -> Source:
        """Read the top file, which may be a pipe."""
        if isinstance(file, str | os.PathLike):
            with open(file, "rb") as handle:
                return self._read_path(os.fspath(file), handle)
        if not hasattr(file, "read"):
            raise TypeError(f"expected a path or an open file, not {type(file).__name__}")
        name = getattr(file, "name", None)
        if isinstance(name, str) and os.path.isfile(name):
            return self._read_path(name, file, is_ours=False)
        name = name if isinstance(name, str) else "<file>"
        return self.text(self._content(file, name), name)

    def include(self, path: str) -> Source:
        self._require("an include")
        self._budget.spend("includes")
        try:
            with _open_regular(os.path.join(self._folder, path)) as handle:
                return self._read_path(path, handle)
        except Error:
            raise
        except (OSError, ValueError) as error:
            raise IncludeError(f'cannot include "{path[:300]}": {reason_for(error)}') from None

    def beside(self, file: str, name: str, *, follow_link: bool) -> str:
        """The path of a file that another names: beside the real file, or else beside its link."""
        as_named = os.path.join(os.path.dirname(file), name)
        if self._isolated or not follow_link or not file:
            return as_named
        if not os.path.islink(os.path.join(self._folder, file)):
            return as_named
        by_real_file = os.path.join(os.path.dirname(self.real_path(file)), name)
        if os.path.lexists(by_real_file):
            return by_real_file
        if os.path.lexists(os.path.join(self._folder, as_named)):
            return as_named
        return by_real_file

    def exists(self, path: str) -> bool:
        self._require("an include")
        return os.path.lexists(os.path.join(self._folder, path))

    def matches(self, folder: str, pattern: str) -> list[str]:
        """What a wildcard finds in a folder, in order, as the C library has it."""
        import glob

        self._require("a wildcard")
        paths = []
        for match in glob.iglob(pattern, root_dir=os.path.join(self._folder, folder) or "."):
            self._budget.spend("steps")
            paths.append(os.path.join(folder, match))
        return sorted(paths)

    def real_path(self, path: str) -> str:
        return os.path.realpath(os.path.join(self._folder, path))

    def inspect_again(self, source: Source) -> None:
        """For a file that was read before its dialect was known."""
        if source.path and os.path.isfile(source.path):
            with _open_regular(source.path) as handle:
                self._look_at(source.path, handle)

    def data(self, path: str) -> bytes:
        """The bytes of a regular file, which is not looked into."""
        with _open_regular(path) as handle:
            self._budget.spend("input", size := os.fstat(handle.fileno()).st_size)
            return handle.read(size + 1)

    def expand_home(self, path: str) -> str:
        if not path.startswith("~"):
            return path
        self._require("a home folder")
        self.answers += 1
        try:
            expanded = os.path.expanduser(path)
        except ValueError:
            expanded = path
        if expanded == path:
            message = "there is no such user; for text that starts with ~, use double quotes"
            raise Error(message, code="path")
        return expanded

    def glob(self, pattern: str) -> list[str]:
        """The files that match, as in Perl's glob. A folder that cannot be listed is an error."""
        from .search import Search

        self._require("a wildcard")
        self.answers += 1
        return Search(self._budget, self._folder, self.expand_home).find(pattern)

    def glob_all(self, patterns: str) -> list[str]:
        """As `glob`, for patterns that are parted by blanks and may be quoted."""
        from .wildcards import split_patterns

        return [path for pattern in split_patterns(patterns) for path in self.glob(pattern)]

    @property
    def environment(self) -> Mapping[str, str]:
        self.answers += 1
        return {} if self._isolated else os.environ

    def variable(self, name: str) -> str | None:
        try:
            return self.environment.get(name)
        except UnicodeError:  # No variable can have a name that the system cannot encode.
            return None

    def _require(self, what: str) -> None:
        if self._isolated:
            raise Error(f"{what} is not allowed when reading in isolation", code="isolated")

    def _look_at(self, path: str, handle: IO[Any]) -> None:
        try:
            self._inspect(path, handle)
        except Error as error:
            raise Source("", path).locate(error, 0) from None

    def _read_path(self, path: str, handle: IO[Any], *, is_ours: bool = True) -> Source:
        if can_rewind(handle):
            # The locks on a caller's handle are the caller's: we neither end nor change them.
            with lend_file(handle, path, duplicate=is_ours) as lent:
                self._look_at(path, lent)
            if is_ours:
                lock_for_reading(handle)  # Only now: closing the lent handle would end it.
            content = self._content(handle, path)
        else:
            content = self._content(handle, path)
            with Replay(handle, path, content) as replay:
                self._look_at(path, replay)
        source = self.text(content, path)
        source.path = path
        return source

    def _content(self, handle: IO[Any], name: str) -> str | bytes:
        try:
            chunks = [handle.read(0)]
            room = self._budget.left["input"] + 1
            while room > 0 and (chunk := handle.read(min(room, _CHUNK))):
                chunks.append(chunk)
                room -= len(chunk)
        except UnicodeDecodeError as error:
            decode(error.object, name, error.encoding, self._code_pages)
            raise Source("", name).locate(
                Error(f"not valid {error.encoding}; open the file as binary", code="encoding"), 0
            ) from None
        content: str | bytes = chunks[0].join(chunks[1:])
        return content


def _open_regular(path: str) -> IO[bytes]:
    # The look comes before the opening, which a device may act on. O_NONBLOCK keeps a pipe
    # that was swapped in meanwhile from hanging us.
    if not stat.S_ISREG(os.stat(path).st_mode):
        raise OSError("it is not a regular file")
    no_wait = getattr(os, "O_NONBLOCK", 0)
    return open(path, "rb", opener=lambda name, flags: os.open(name, flags | no_wait))
