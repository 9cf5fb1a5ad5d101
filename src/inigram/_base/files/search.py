"""Finding the files that a wildcard pattern matches."""

import os
from collections.abc import Callable

from ..errors import Error, quote
from ..limits import Budget
from .paths import reason_for
from .wildcards import compile_name, expand_braces, unescape, with_slashes


class Search:
    """Matches Perl glob patterns against the file system, and charges the work to a budget."""

    def __init__(self, budget: Budget, folder: str, expand_home: Callable[[str], str]) -> None:
        self._budget = budget
        self._folder = folder  # Relative patterns start here.
        self._expand_home = expand_home

    def find(self, pattern: str) -> list[str]:
        """Return the matching paths, sorted within each brace alternative."""
        found = []
        for choice in expand_braces(with_slashes(pattern), self._budget):
            if choice:
                found += sorted(self._walk(choice))
        return found

    def _walk(self, pattern: str) -> list[str]:
        root, rest = self._split_root(pattern)
        names = [name for name in rest.split("/") if name]
        found = [root]
        is_wild = False
        for position, name in enumerate(names, 1):
            folders = self._only_folders(found) if is_wild else found
            if wildcard := compile_name(name):
                found = [
                    os.path.join(folder, entry)
                    for folder in folders
                    for entry in self._list(folder)
                    if wildcard.fullmatch(entry)
                ]
                is_wild = True
            elif is_wild or position == len(names):
                plain = unescape(name)
                found = [os.path.join(each, plain) for each in folders if self._has(each, plain)]
            else:
                # If this folder is missing, the next component reports it.
                found = [os.path.join(folder, unescape(name)) for folder in folders]
        if rest.endswith("/"):
            found = self._only_folders(found)
        self._budget.spend("values", len(found))
        return found

    def _split_root(self, pattern: str) -> tuple[str, str]:
        if pattern.startswith("~"):
            home, _, rest = pattern.partition("/")
            return self._expand_home(unescape(home)), rest
        drive, rest = os.path.splitdrive(pattern)
        root = drive + "/" if rest.startswith("/") else drive
        return root.replace("/", os.path.sep), rest

    def _has(self, folder: str, name: str) -> bool:
        self._budget.spend("steps")
        if os.path.lexists(os.path.join(self._folder, folder, name)):
            return True
        self._list(folder)  # This raises if the folder itself is missing or unreadable.
        return False

    def _list(self, folder: str) -> list[str]:
        place = os.path.join(self._folder, folder) or os.curdir
        try:
            entries = os.listdir(place)
        except (OSError, ValueError) as error:
            raise Error(f"cannot list {quote(place)}: {reason_for(error)}", code="path") from None
        self._budget.spend("steps", 1 + len(entries))
        return entries

    def _only_folders(self, paths: list[str]) -> list[str]:
        return [path for path in paths if os.path.isdir(os.path.join(self._folder, path))]
