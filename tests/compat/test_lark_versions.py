"""Releases of Lark that lack private parts, made by renaming those parts in a copy of Lark."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import lark
import pytest

from support import outcomes
from support.paths import ROOT

pytestmark = pytest.mark.filterwarnings("ignore::inigram.ConfigWarning")

# For each part: whether the scanner is left, and what drives Lark.
PARTS = {
    "_parse_table": ["NoneType", "Plain"],
    "Shift": ["NoneType", "Plain"],
    "lexers": ["NoneType", "Plain"],
    "empty_indices": ["NoneType", "Stepwise"],
    "scanner": ["NoneType", "Stepwise"],
    "value_stack": ["Scanner", "Plain"],
    "char_pos": ["Scanner", "Plain"],
    "next_token": ["Scanner", "Plain"],
    "visit_wrapper": ["Scanner", "Stepwise"],
}
OTHER_PARTS = "parser_state state_stack parse_conf line_ctr filter_out ignore_tokens to_regexp"
# A token that does not work unless its constructor has run.
GUARDED_TOKEN = [
    ("__slots__ = ('type', 'start_pos',", "__slots__ = ('_made', 'type', 'start_pos',"),
    ("inst.type = type", "inst.type = inst._made = type"),
    ("'Token(%r, %r)' % (self.type,", "'Token(%r, %r)' % (self._made,"),
]


def run_without(parts, files, folder, changes=()):
    copy = folder / "lark"
    shutil.copytree(Path(lark.__file__).parent, copy)
    for file in copy.rglob("*.py"):
        source = file.read_text(encoding="utf-8")
        changed = source
        for part in parts:
            changed = re.sub(rf"\b{part}\b", f"{part}_elsewhere", changed)
        for old, new in changes:
            changed = changed.replace(old, new)
        if changed != source:  # The others keep their compiled form.
            file.write_text(changed, encoding="utf-8")
    # Lark's search for colliding terminals would take most of the time.
    (folder / "interegular.py").write_text("raise ImportError")
    output = subprocess.check_output(
        [sys.executable, outcomes.__file__],
        input=json.dumps(files).encode(),
        env=os.environ | {"PYTHONPATH": str(folder)},
    )
    return json.loads(output)


def listed(case):
    options = case.expectation.get("options", {})
    return [str(case.file), case.dialect, options, case.expectation.get("environment", {})]


def test_without_any_private_part_every_case_ends_alike(case_copies, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = [listed(case) for case in case_copies.values() if "localtime" not in case.name]
    found, ways = run_without([*PARTS, *OTHER_PARTS.split()], files, tmp_path)
    assert ways == ["NoneType", "Plain"]
    assert found == outcomes.outcomes(files)


@pytest.mark.parametrize("part", PARTS)
def test_without_one_part_the_others_are_still_used(part, case_copies, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = [listed(case) for case in case_copies.values() if case.dialect == "typed"]
    found, ways = run_without([part], files, tmp_path)
    assert ways == PARTS[part]
    assert found == outcomes.outcomes(files)


def test_a_token_that_needs_its_constructor_gets_it(tmp_path):
    source = Path(lark.__file__).with_name("lexer.py").read_text(encoding="utf-8")
    assert all(old in source for old, _ in GUARDED_TOKEN)
    found, _ = run_without([], [], tmp_path, GUARDED_TOKEN)
    assert found == outcomes.outcomes([])
    program = (
        "from inigram._syntax.lark_internals import token_maker; print(token_maker().__name__)"
    )
    call = [sys.executable, "-c", program]
    assert subprocess.check_output(call, cwd=tmp_path, text=True) == "_constructed_token\n"


def test_one_module_names_the_private_parts():
    parts = "|".join([*PARTS.keys() - {"lexers", "scanner"}, *OTHER_PARTS.split()])
    private = re.compile(rf"\b(?:{parts})\b|from lark\.(?!exceptions)|str\.__new__")
    sources = (ROOT / "src").rglob("*.py")
    users = [file.name for file in sources if private.search(file.read_text(encoding="utf-8"))]
    assert users == ["lark_internals.py"]
