"""Every case of the conformance suite passes, and its runner can tell a wrong parser."""

import base64
import json
import re
import subprocess
import sys
import warnings
from pathlib import Path

import pytest
import run

import inigram
from support.cases import CASES, VALID_CASES, dialect_of, enter, text_of
from support.dialects import WITH_LF_ONLY, WITHOUT_CR
from support.paths import ROOT


def as_json(values):
    return json.loads(
        json.dumps(values, default=lambda b: {"$base64": base64.b64encode(b).decode()})
    )


@pytest.mark.parametrize("name", [case.name for case in VALID_CASES])
def test_valid_case(name, case_copies, monkeypatch):
    case = case_copies[name]
    enter(case, monkeypatch)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        values = as_json(inigram.load(case.file, dialect_of(case)))
    assert run.matches(case.expectation["values"], values), values
    if wanted := case.expectation.get("warns"):
        (warning,) = caught
        assert wanted in str(warning.message)
    else:
        assert caught == []


@pytest.mark.parametrize("name", [case.name for case in CASES if "error" in case.expectation])
def test_invalid_case(name, case_copies, monkeypatch):
    case = case_copies[name]
    enter(case, monkeypatch)
    wanted = case.expectation["error"]
    with pytest.raises(inigram.Error) as caught:
        inigram.load(case.file, dialect_of(case))
    error = caught.value
    assert (Path(error.file).name, error.line) == (
        wanted.get("file", case.file.name),
        wanted["line"],
    )
    assert wanted.get("says", "") in str(error)
    found = [d for d in inigram.check(case.file, dialect_of(case)) if d.severity == "error"]
    assert (found[0].line, found[0].column, found[0].message) == (
        error.line,
        error.column,
        error.message,
    )


SAVED_AS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 BE": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "mixed line ends": lambda text: text.replace("\n", "\r\n", 1).encode(),
    "no last line end": lambda text: text.removesuffix("\n").encode(),
    "blanks at line ends": lambda text: text.replace("\n", " \t\n").encode(),
}
REFUSED_BY = {
    "byte-order mark": ("shell", "krb5", "desktop", "mysql", "postgresql", "properties"),
    "CR": WITHOUT_CR + WITH_LF_ONLY,
    "CRLF": WITH_LF_ONLY,
    "mixed line ends": WITH_LF_ONLY,
    **dict.fromkeys(
        ("UTF-16", "UTF-16 BE", "UTF-32"),
        (
            "git",
            "systemd",
            "desktop",
            "php",
            "mysql",
            "shell",
            "dotenv",
            "postgresql",
            "properties",
            "krb5",
            "configobj",
        ),
    ),
}


@pytest.mark.filterwarnings("ignore::inigram.ConfigWarning")
@pytest.mark.parametrize("way", SAVED_AS)
def test_the_way_a_file_is_saved_changes_nothing(way, case_copies, monkeypatch):
    for name in (case.name for case in VALID_CASES):
        case = case_copies[name]
        text = text_of(case).replace("\r\n", "\n").replace("\r", "\n")
        keeps_blanks = case.dialect in ("som", "scoped", "configobj") and "\\n" in json.dumps(
            case.expectation
        )
        if way == "blanks at line ends" and keeps_blanks:
            continue  # They are part of a value of several lines.
        if way == "blanks at line ends" and case.file.stem.startswith("lines-"):
            continue  # They are within quotes, or follow the tag that ends a here-document.
        ends_line = "continuation" in name or case.dialect in ("desktop", "php")
        if way == "blanks at line ends" and ends_line and dialect_of(case).last_counts:
            continue  # They are part of a value, or part a backslash from the line's end.
        if way == "blanks at line ends" and case.dialect == "krb5" and "include" in name:
            continue  # They are part of the path.
        if way == "blanks at line ends" and case.dialect == "properties":
            continue  # They are part of any value.
        if name == "som/predefined":
            continue  # Its values hold the file's name.
        enter(case, monkeypatch)
        saved = case.file.with_name("saved" + case.file.suffix)
        saved.write_bytes(SAVED_AS[way](text))
        if case.dialect in REFUSED_BY.get(way, ()) and saved.read_bytes():
            with pytest.raises(inigram.Error):
                inigram.load(saved, dialect_of(case))
            continue
        values = as_json(inigram.load(saved, dialect_of(case)))
        assert run.matches(case.expectation["values"], values), (name, values)


def test_the_table_of_rules_and_the_cases_agree():
    listed = {}
    for part in (ROOT / "spec-conformance/rules.md").read_text(encoding="utf-8").split("\n## ")[1:]:
        for rule, names in re.findall(r"^\| `([\w-]+)` \|.* \| (.*) \|$", part, re.MULTILINE):
            listed[part.split()[0], rule] = set(names.split(", "))
    found = {}
    for case in CASES:
        assert case.expectation["basis"] in run.BASES
        found.setdefault((case.dialect, case.expectation["rule"]), set()).add(case.file.stem)
    assert listed == found


def run_suite(*arguments):
    command = [sys.executable, "-S", str(ROOT / "spec-conformance/run.py"), *arguments]
    return subprocess.run(command, capture_output=True, text=True, cwd=ROOT)


@pytest.mark.usefixtures("from_wheel")
def test_the_runner_scores_inigram():
    result = run_suite("-d", "isc", sys.executable, "spec-conformance/adapters/inigram_adapter.py")
    count = len([case for case in CASES if case.dialect == "isc"])
    assert result.stdout.split()[-1] == f"{count}/{count}"
    assert result.returncode == 0


def test_the_runner_fails_a_wrong_parser():
    result = run_suite("-v", "-d", "isc", sys.executable, "-S", "-c", "print('{}')")
    assert "isc/named: read {}" in result.stdout
    assert "isc/unclosed-block: accepted an invalid file" in result.stdout
    assert result.stdout.split()[-1].startswith("1/")  # The empty file
    assert result.returncode == 1
