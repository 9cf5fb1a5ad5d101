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
        from inigram._syntax.grammar import Grammar
        from inigram._syntax.table import serialize

        self.scratch = tempfile.TemporaryDirectory()
        files = list(Path(self.root, "grammar").glob("*.lark"))
        for name in [file.stem for file in files]:
            for start in START_RULES.get(name, ("start",)):
                files.append(Path(self.scratch.name, f"{name}.{start}.json"))
                files[-1].write_text(serialize(Grammar(name, start)), encoding="utf-8")
        build_data["force_include"] |= {str(f): f"inigram/grammar/{f.name}" for f in files}
