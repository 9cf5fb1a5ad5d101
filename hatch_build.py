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


def write_tables(name: str, folder: Path) -> list[Path]:
    from inigram._syntax import prebuilt
    from inigram._syntax.grammar import Grammar

    files = []
    for start in START_RULES.get(name, ("start",)):
        grammar = Grammar(name, start)
        stored = prebuilt.serialize(grammar)
        if stored is not None:
            file = folder / prebuilt.file_name(grammar)
            file.write_text(stored, encoding="utf-8")
            files.append(file)
    return files
