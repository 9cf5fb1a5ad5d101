"""Runs the examples of the README and the manual."""

import doctest
import json
import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

import inigram
from support.cases import CASES
from support.paths import ROOT
from support.programs import require

PAGES = [
    ROOT / "README.md",
    ROOT / "spec-conformance/README.md",
    *sorted(ROOT.glob("docs/**/*.md")),
]
PROGRAMS_OF_PAGES = {"scoped-perl.md": ["perl"], "dns-and-dhcp.md": ["named-checkconf", "dhcpd"]}


def run_console(block):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for call, wanted in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
        result = subprocess.run(
            call, shell=True, env=os.environ | {"PATH": path}, capture_output=True, encoding="utf-8"
        )
        assert result.stdout == wanted, result.stderr
        assert wanted or not result.returncode, result.stderr


@pytest.mark.usefixtures("from_wheel")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_examples(page, tmp_path, monkeypatch):
    for program in PROGRAMS_OF_PAGES.get(page.name, ()):
        require(program)
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "examples", "examples")
    os.symlink(ROOT / "spec-conformance", "spec-conformance")
    names = {}
    text = page.read_text(encoding="utf-8")
    for language, block in re.findall(r"^```(python|console)\n(.*?)^```", text, re.M | re.S):
        if language == "console":
            run_console(block)
        else:
            example = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(
                example, clear_globs=False
            )
            assert result.attempted and not result.failed
            names = example.globs
    for target in re.findall(r"\]\((?!https:)([^)#]+)", text):
        assert (page.parent / target).exists()


@pytest.mark.usefixtures("from_wheel", "write")
def test_wg_accepts_the_file_after_each_job():
    """wg has no dry run. It reads up to the first bad line, so a bad last one stops it in time."""
    require("wg")
    page = (ROOT / "docs/guide/wireguard.md").read_text()
    for block in re.findall(r"^```console\n(.*?)^```", page, re.M | re.S):
        run_console(block)
        Path("checked.conf").write_text(Path("wg0.conf").read_text() + "End = 1\n")
        call = ["wg", "setconf", "inigram-none", "checked.conf"]
        errors = subprocess.run(call, capture_output=True, text=True).stderr
        assert errors.splitlines()[0] == "Line unrecognized: `End=1'"


def test_the_table_of_isc_rules():
    rows = re.findall(
        r"^\| `(.*?)` \| `(.*?)` \|", (ROOT / "docs/dialects/isc.md").read_text(), re.M
    )
    assert len(rows) > 5
    for text, values in rows:
        assert inigram.loads(text, "isc") == json.loads(values)


def test_the_scores_count_the_cases_that_there_are():
    table = (ROOT / "docs/reference/conformance.md").read_text()
    rows = re.findall(r"^\| `(\w+)` \| inigram .*/(\d+) \|$", table, re.M)
    assert {name: int(total) for name, total in rows} == Counter(case.dialect for case in CASES)


def test_every_code_is_listed():
    source = "".join(file.read_text(encoding="utf-8") for file in ROOT.glob("src/**/*.py"))
    codes = set(re.findall(r'\bcode ?= ?"([\w-]+)"', source))
    listed = set(re.findall(r"`([\w-]+)`", (ROOT / "docs/reference/codes.md").read_text()))
    never_from_check = {"cache", "conflict", "file-changed", "schema", "write"}
    assert codes - listed == never_from_check


def test_the_api_reference_has_every_public_name():
    page = (ROOT / "docs/reference/api.md").read_text()
    assert set(re.findall(r":: inigram\.(\w+)$", page, re.M)) == {*inigram.__all__, "kit"}


def test_every_page_is_linked_from_an_index():
    """The site finds a new page by itself, but a reader of the Markdown needs a link."""
    indexes = list(ROOT.glob("docs/**/index.md"))
    linked = {
        (index.parent / target).resolve()
        for index in indexes
        for target in re.findall(r"\]\(([^)#]+)", index.read_text())
    }
    assert set(ROOT.glob("docs/**/*.md")) - linked - set(indexes) == set()
