"""Puts the grammars in the wheel, each with its compiled table, which makes start-up quick."""

import sys
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

START_RULES = {
    "classic": ("start", "basic", "extended"),
    "expression": ("start", "string"),
    "common": (),
}


class GrammarHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return  # It reads the checkout's grammars, and compiles them as it needs them.
        sys.path.insert(0, str(Path(self.root, "src")))
        self.scratch = tempfile.TemporaryDirectory()
        for grammar in Path(self.root, "grammar").glob("*.lark"):
            for file in [grammar, *write_tables(grammar.stem, Path(self.scratch.name))]:
                build_data["force_include"][str(file)] = f"inigram/grammar/{file.name}"


def grammars_of(name: str) -> set[Any]:
    """Return a grammar with each start rule, and as the options of each program change it."""
    from inigram._syntax.grammar import Grammar
    from inigram.dialects import find
    from inigram.dialects.programs import PROGRAMS

    grammars = {Grammar(name, start) for start in START_RULES.get(name, ("start",))}
    for program in PROGRAMS:
        if program.dialect == name:
            grammars.add(find(name)(**program.options)._syntax())
    return grammars


def write_tables(name: str, folder: Path) -> list[Path]:
    from inigram._syntax import prebuilt

    files = []
    for grammar in grammars_of(name):
        stored = prebuilt.serialize(grammar)
        if stored is not None:
            file = folder / prebuilt.file_name(grammar)
            file.write_text(stored, encoding="utf-8")
            files.append(file)
    return files
