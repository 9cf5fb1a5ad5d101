"""Finding the grammars, and compiling them with Lark."""

import os
import re
import threading
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from pathlib import Path

    from lark import Lark

_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
# A wheel has the grammars inside the package; a checkout has them at its root.
_HOME = (
    _PACKAGE
    if os.path.isdir(os.path.join(_PACKAGE, "grammar"))
    else os.path.dirname(os.path.dirname(_PACKAGE))
)
NAMES = ("iod", "typed", "som", "scoped", "classic", "isc", "expression", "common")

# Held while anything is compiled, so that two threads do not both do it.
compiling = threading.RLock()


def shipped(name: str, suffix: str = ".lark") -> str:
    return os.path.join(_HOME, "grammar", name + suffix)


def grammar_path(name: str) -> "Path":
    """The path of one of the .lark files that inigram ships."""
    from pathlib import Path

    if name not in NAMES:
        raise ValueError(f"there is no grammar {name!r}; there are {', '.join(NAMES)}")
    return Path(shipped(name))


class Grammar(NamedTuple):
    """A shipped grammar's name, a file's path or a grammar's text, and how to use it."""

    origin: "str | os.PathLike[str]"
    start: str = "start"
    overrides: str = ""

    @property
    def file(self) -> str | None:
        if isinstance(self.origin, os.PathLike):
            return os.fspath(self.origin)
        return shipped(self.origin) if self.origin in NAMES else None

    def text(self) -> str:
        """The grammar, with common.lark in place of its import."""
        text = _read(self.file) if self.file else str(self.origin)
        if not text.endswith("\n"):
            text += "\n"
        ours = r"\.common" if self.origin in NAMES else r"grammar\.common"
        if found := re.search(rf"^ *%import {ours} \((.*)\)\n", text, re.MULTILINE):
            wanted = tuple(name.strip() for name in found[1].split(","))
            lines = _read(shipped("common")).splitlines(keepends=True)
            shared = [line for line in lines if re.split("[.:]", line)[0] in wanted]
            text = text.replace(found[0], "".join(shared))
        return text + self.overrides

    def compile(self, **options: Any) -> "Lark":
        from lark import Lark

        return Lark(
            self.text(),
            parser="lalr",
            start=self.start,
            source_path=self.file,
            import_paths=[_HOME],
            **options,
        )


def _read(path: str) -> str:
    with open(path, encoding="utf-8") as handle:
        return handle.read()
