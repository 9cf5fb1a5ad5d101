"""The `Host`, through which a read gets all its access to files and the environment."""

import os
import stat
from collections.abc import Callable, Mapping
from typing import IO, Any, TypeAlias

from ..errors import Error, IncludeError
from ..limits import Budget
from ..source import Source, decode, require_text
from .hook_handles import Replay, can_rewind, second_handle
from .locks import lock_for_reading
from .paths import reason_for

FilePath: TypeAlias = str | os.PathLike[str]
File: TypeAlias = FilePath | IO[str] | IO[bytes]

_CHUNK = 2**20


class Host:
    """Gives one read its access to files, home folders and environment variables.

    It charges the work to the read's budget. If the read is isolated, it refuses includes,
    wildcards, home folders and programs, and the environment is empty.
    """

    def __init__(
        self,
        budget: Budget,
        encoding: str | None,
        isolated: bool,
        code_pages: str,
        inspect: Callable[[str, IO[bytes]], None],
        folder: str = "",
    ) -> None:
        self.answers = 0  # This counts the look-ups of home folders, wildcards and the environment.
        # The paths and wildcards that includes have asked for, whether or not they were there.
        self.consulted: set[str] = set()
        self._folder = folder  # Relative paths start here. "" is the working directory.
        self._budget = budget
        self._encoding = encoding
        self._isolated = isolated
        self._code_pages = code_pages
        self._inspect = inspect

    def text(self, content: str | bytes, name: str) -> Source:
        """Decode text or bytes into a `Source`, and charge their size to the input limit."""
        wide = isinstance(content, str) and not content.isascii()
        size = len(str(content).encode("utf-8", "replace")) if wide else len(content)
        try:
            self._budget.spend("input", size)
        except Error as error:
            raise Source("", name).locate(error, 0) from None
        return decode(content, name, self._encoding, self._code_pages)

    def open(self, file: File) -> Source:
        """Read the top-level file, from a path or an open file. It may be a pipe."""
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
        """Read an included file. Raise `IncludeError` unless it is a readable regular file."""
        self._require("an include")
        self._budget.spend("includes")
        self.consulted.add(os.path.join(self._folder, path))
        try:
            with _open_regular(os.path.join(self._folder, path)) as handle:
                return self._read_path(path, handle)
        except Error:
            raise
        except (OSError, ValueError) as error:
            raise IncludeError(f'cannot include "{path[:300]}": {reason_for(error)}') from None

    def beside(self, file: str, name: str, *, follow_link: bool) -> str:
        """Return the path of `name`, taken as relative to the folder of `file`.

        With `follow_link`, if `file` is a symbolic link, the folder of its target is used, unless
        `name` exists only beside the link.
        """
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
        """Return whether a path exists. A broken symbolic link counts as existing."""
        self._require("an include")
        self.consulted.add(os.path.join(self._folder, path))
        return os.path.lexists(os.path.join(self._folder, path))

    def matches(self, folder: str, pattern: str) -> list[str]:
        """Return the sorted paths in a folder that match a shell wildcard, as C's glob does."""
        import glob

        self._require("a wildcard")
        self.consulted.add(os.path.join(self._folder, folder, pattern))
        paths = []
        for match in glob.iglob(pattern, root_dir=os.path.join(self._folder, folder) or "."):
            self._budget.spend("steps")
            paths.append(os.path.join(folder, match))
        return sorted(paths)

    def real_path(self, path: str) -> str:
        """Return the absolute path, with symbolic links resolved."""
        return os.path.realpath(os.path.join(self._folder, path))

    def inspect_again(self, source: Source) -> None:
        """Run the inspection hook on a file that was read before its dialect was detected."""
        if source.path and os.path.isfile(source.path):
            with _open_regular(source.path) as handle:
                self._look_at(source.path, handle)

    def data(self, path: str) -> bytes:
        """Return the bytes of a regular file, without decoding or inspecting them."""
        with _open_regular(path) as handle:
            self._budget.spend("input", size := os.fstat(handle.fileno()).st_size)
            return handle.read(size + 1)

    def expand_home(self, path: str) -> str:
        """Expand a leading `~` or `~user`. Raise `Error` if there is no such user."""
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
        """Return the paths that match, as Perl's glob does. An unlistable folder raises `Error`."""
        from .search import Search

        self._require("a wildcard")
        self.answers += 1
        return Search(self._budget, self._folder, self.expand_home).find(pattern)

    def glob_all(self, patterns: str) -> list[str]:
        """Return the matches of several patterns, which are space-separated and may be quoted."""
        from .wildcards import split_patterns

        return [path for pattern in split_patterns(patterns) for path in self.glob(pattern)]

    def find_program(self, name: str) -> str | None:
        """Return the path of a program that the caller wants run, or None if PATH has none."""
        import shutil

        self._require(f"running {name}")
        return shutil.which(name)

    @property
    def environment(self) -> Mapping[str, str]:
        """The environment variables. There are none if the read is isolated."""
        self.answers += 1
        return {} if self._isolated else os.environ

    def variable(self, name: str) -> str | None:
        """Return the value of an environment variable, or None if it is not set."""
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
            # The caller's handle may hold locks, which must not be released or changed.
            with second_handle(handle, path, duplicate=is_ours) as second:
                self._look_at(path, second)
            if is_ours:
                lock_for_reading(handle)  # Closing the second handle would release an earlier lock.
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
            source = decode(error.object, name, error.encoding, self._code_pages)
            require_text(source, self._code_pages)
            raise Source("", name).locate(
                Error(f"not valid {error.encoding}; open the file as binary", code="encoding"), 0
            ) from None
        content: str | bytes = chunks[0].join(chunks[1:])
        return content


def _open_regular(path: str) -> IO[bytes]:
    """Open a regular file for reading. Raise OSError for any other kind of file."""
    # The type is checked first, because opening a device can have side effects. O_NONBLOCK prevents
    # a hang if a pipe replaces the file after the check.
    if not stat.S_ISREG(os.stat(path).st_mode):
        raise OSError("it is not a regular file")
    no_wait = getattr(os, "O_NONBLOCK", 0)
    return open(path, "rb", opener=lambda name, flags: os.open(name, flags | no_wait))
