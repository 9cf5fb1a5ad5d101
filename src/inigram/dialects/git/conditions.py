"""Deciding the condition of an `[includeIf "..."]`, as git-config(1) describes it."""

import glob
import os
import re
from fnmatch import fnmatchcase
from functools import cached_property
from pathlib import Path

from ..._base.errors import Error
from ..._kit.reader import Reader

_OWN_FILES = ("config", "config.worktree")
# fnmatch and git differ on backslashes, and on what else brackets may hold.
_is_plain_pattern = re.compile(r"(?:[^\\\[]|\[[!^]?[\w.-]+\])*", re.ASCII).fullmatch


class UndecidedError(Exception):
    """Raised if there is no telling whether a condition holds. Its text is the reason."""


class Conditions:
    """The conditions of one read, for the given repository or else the one that owns the file."""

    def __init__(self, reader: Reader, repository: str | os.PathLike[str] | None) -> None:
        self.reader = reader
        self.host = reader.host
        self.repository = repository

    def holds(self, condition: str) -> bool:
        """Tell whether a condition holds, or raise `UndecidedError`. An unknown one is false."""
        keyword, colon, pattern = condition.partition(":")
        if condition.startswith("hasconfig:remote.*.url:"):
            raise UndecidedError("hasconfig depends on all of git's files")
        if colon and keyword in ("gitdir", "gitdir/i"):
            return self._is_in(pattern, ignore_case=keyword == "gitdir/i")
        if colon and keyword == "onbranch":
            return self._is_on(pattern)
        return False

    def _is_in(self, pattern: str, ignore_case: bool) -> bool:
        spellings = (self._git_dir, self.host.real_path(self._git_dir))
        _require_plain(pattern)
        if pattern.startswith("%(prefix)/"):
            raise UndecidedError("%(prefix) depends on where git is installed")
        if ignore_case and "[" in pattern:
            raise UndecidedError("inigram does not match brackets in gitdir/i")
        pattern = self._anchored(pattern)
        return any(self._matches(pattern, _slashed(path), ignore_case) for path in spellings)

    def _is_on(self, pattern: str) -> bool:
        head = self._line_of(os.path.join(self._git_dir, "HEAD"))
        _require_plain(pattern)
        if not head.startswith("ref: refs/heads/"):
            return False
        branch = head.removeprefix("ref: refs/heads/")
        if branch == ".invalid":
            raise UndecidedError("the repository keeps its branch in a reftable")
        return self._matches(pattern, branch, ignore_case=False)

    def _anchored(self, pattern: str) -> str:
        """Return a pattern of `gitdir` as one for the whole path."""
        first, slash, rest = pattern.partition("/")
        if first.startswith("~"):
            try:
                folder = self.host.real_path(self.host.expand_home(first))
            except Error:
                raise UndecidedError("its home folder is not known") from None
        elif first == "." and slash:
            if not self.reader.source.path:
                raise UndecidedError('"./" needs the path of this file')
            folder = os.path.dirname(self.host.real_path(self.reader.source.path))
        else:
            return pattern if os.path.isabs(pattern) else f"**/{pattern}"
        return _slashed(glob.escape(folder)).rstrip("/") + slash + rest

    def _matches(self, pattern: str, path: str, ignore_case: bool) -> bool:
        """Match as git does: byte by byte, and only `**` crosses a slash."""
        if pattern.endswith("/"):
            pattern += "**"
        wanted, given = os.fsencode(pattern.replace("[^", "[!")), os.fsencode(path)
        if ignore_case:
            wanted, given = wanted.lower(), given.lower()
        parts, names = wanted.split(b"/"), given.split(b"/")
        self.reader.budget.spend("steps", len(wanted) * len(names))
        reached = {0}  # How many names the parts so far may have matched.
        for number, part in enumerate(parts, 1):
            if reached and re.fullmatch(rb"\*\*+", part):
                at_least = 1 if number == len(parts) else 0
                reached = set(range(min(reached) + at_least, len(names) + 1))
            else:
                reached = {n + 1 for n in reached if n < len(names) and fnmatchcase(names[n], part)}
        return len(names) in reached

    @cached_property
    def _git_dir(self) -> str:
        """The absolute path of the repository's own folder, with its symbolic links."""
        if self.reader.options.isolated:
            raise UndecidedError("an isolated read sees no repository")
        if self.repository is not None:
            return self._find_git_dir(self._absolute(self.repository))
        folder, name = os.path.split(self._absolute(self.reader.sources[0].path or ""))
        if name in _OWN_FILES and self._is_git_dir(folder):
            return folder
        raise UndecidedError("it depends on the repository; name one with the option repository")

    def _find_git_dir(self, start: str) -> str:
        folders = [start, *map(str, Path(start).parents)] if self.host.exists(start) else []
        for folder in folders:
            inner = os.path.join(folder, ".git")
            for candidate in (inner, folder):
                if self._is_git_dir(candidate):
                    return candidate
            if self.host.exists(inner):  # In a linked worktree or a submodule, it is a file.
                target = self._line_of(inner).removeprefix("gitdir: ")
                return self.host.real_path(os.path.join(folder, target))
        raise UndecidedError("the option repository names no repository")

    def _is_git_dir(self, folder: str) -> bool:
        def has(name: str) -> bool:
            return self.host.exists(os.path.join(folder, name))

        return has("HEAD") and (has("objects") or has("commondir"))

    def _absolute(self, path: str | os.PathLike[str]) -> str:
        return os.path.abspath(os.path.join(self.reader.options.folder, path))

    def _line_of(self, path: str) -> str:
        try:
            return os.fsdecode(self.host.data(path)).strip()
        except (OSError, ValueError):
            raise UndecidedError(f"{path} cannot be read") from None


def _require_plain(pattern: str) -> None:
    if not _is_plain_pattern(pattern):
        raise UndecidedError("inigram does not match backslashes, or brackets of this kind")


def _slashed(path: str) -> str:
    return path.replace(os.sep, "/")
