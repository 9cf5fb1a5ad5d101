"""BIND's named.conf."""

import os
import re
from dataclasses import dataclass

from .._base.values import KeyPath
from .._kit.reader import Reader
from ._servers.dialect import ServerDialect
from ._servers.expectations import Expectation
from ._servers.includes import find_includes, likely_folders
from ._servers.named_rules import NamedEditRules, takes_class
from ._servers.vocabulary import CLASSES
from .programs import file_names_of

_odd_backslashes = re.compile(r'(?<!\\)(?:\\\\)*\\(?:"|\Z)').search


@dataclass(frozen=True, kw_only=True)
class Named(ServerDialect):
    """BIND's named.conf and rndc.conf.

    includes: included files are read; off, an include is passed over and stays in the file.
    working_directory: where the server starts, for relative includes above `directory`.
    """

    working_directory: str | os.PathLike[str] | None = None

    name = "named"
    grammar = "named"
    file_names = file_names_of(name)
    _edit_rules_class = NamedEditRules
    _allows_spare_semicolons = False

    def fold_name(self, path: KeyPath) -> str:
        """A class is read in any case too."""
        name = super().fold_name(path)
        return name.lower() if name.lower() in CLASSES and takes_class(path[:-1]) else name

    def _top(self) -> Expectation:
        from ._servers.named_keywords import NAMED

        return Expectation((NAMED,)).statement()

    def _unquote(self, text: str) -> str:
        return re.sub(r'\\\\|\\(")', lambda found: found[1] or found[0], text)

    def _quote(self, text: str) -> str | None:
        return None if _odd_backslashes(text) else text.replace('"', '\\"')

    def _find_includes(self, reader: Reader, name: str, directory: str | None) -> list[str]:
        folders = likely_folders(reader, self.working_directory)
        if directory is not None:  # BIND goes there as soon as it reads the option.
            folders = [os.path.join(folder, directory) for folder in folders]
        # BIND opens all the matches on a stack, so it reads the last one first.
        return find_includes(reader, name, folders, wildcards=True)[::-1]

    def _needs_semicolon(self, keyword: str) -> bool:
        return True
