"""Loading a grammar's text and compiling it with Lark."""

import os
import re
import threading
from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from . import shipped
from .shipped import NAMES, grammar_path

if TYPE_CHECKING:
    from lark import Lark

__all__ = ["NAMES", "Grammar", "compiling", "grammar_path"]

# This lock is held during compilation, so that two threads do not compile the same grammar.
compiling = threading.RLock()


class Grammar(NamedTuple):
    """A grammar, with its start rule and any overrides to apply.

    `origin` is the name of a shipped grammar, the path of a file, or the grammar's text.
    """

    origin: "str | os.PathLike[str]"
    start: str = "start"
    overrides: str = ""

    @property
    def file(self) -> str | None:
        if isinstance(self.origin, os.PathLike):
            return os.fspath(self.origin)
        if self.origin in NAMES:
            return os.path.join(shipped.FOLDER, f"{self.origin}.lark")
        return None

    def text(self) -> str:
        """Return the grammar's text, with its import of common.lark inlined, then the overrides."""
        return self._own_text() + self.overrides

    def compile(self, **options: Any) -> "Lark":
        from lark import Lark

        text, additions = self._arranged()
        return Lark(
            text,
            parser="lalr",
            start=self.start,
            source_path=self.file,
            import_paths=[partial(_load_shipped, additions)],
            **options,
        )

    def short_names(self) -> Callable[[str], str] | None:
        """Return a function that strips import prefixes, or None if no symbol can have one."""
        if self.origin in NAMES:
            return None
        text, _ = self._arranged()
        if "%import" not in text:
            return None
        from .importing import short_names

        return short_names(text, self.start)

    def _arranged(self) -> tuple[str, Mapping[str, str]]:
        if self.origin in NAMES:
            return self.text(), {}
        # This is imported late, since the shipped grammars do not need it.
        from .importing import arrange

        return arrange(self._own_text(), self.file, self.start, self.overrides)

    def _own_text(self) -> str:
        common = "grammar.common"
        if isinstance(self.origin, os.PathLike):
            with open(self.origin, encoding="utf-8") as handle:
                text = handle.read()
        elif self.origin in NAMES:
            text = shipped.read_grammar(self.origin)
            common = ".common"
        else:
            text = self.origin
        if not text.endswith("\n"):
            text += "\n"
        return _inline_common(text, common)


def _inline_common(text: str, module: str) -> str:
    """Replace the import of common.lark with the definitions that it names."""
    found = re.search(rf"^ *%import {re.escape(module)} \((.*)\)\n", text, re.MULTILINE)
    if not found:
        return text
    wanted = [name.strip() for name in found[1].split(",")]
    lines = shipped.read_grammar("common").splitlines(keepends=True)
    shared = [line for line in lines if re.split("[.:]", line)[0] in wanted]
    return text.replace(found[0], "".join(shared))


def _load_shipped(additions: Mapping[str, str], importer: object, path: str) -> tuple[str, str]:
    """Load a shipped grammar for Lark's `%import`: `grammar.NAME`, or `.NAME` in a shipped one."""
    folder, file_name = os.path.split(path)
    name = file_name.removesuffix(".lark")
    if importer == shipped.FOLDER:
        folder = folder or "grammar"
    if folder != "grammar" or name not in NAMES:
        raise FileNotFoundError(path)  # Lark then looks elsewhere.
    text = shipped.read_grammar(name) + "\n" + additions.get(name, "")
    return os.path.join(shipped.FOLDER, file_name), text
