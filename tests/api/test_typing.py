"""A type checker passes a program that edits a file, and catches its slips."""

import re
import subprocess
import sys
from pathlib import Path

import inigram
from support.paths import ROOT

PROGRAM = """\
import inigram

doc = inigram.edit("app.ini", "classic", create=True)
db = doc.section("db", create=True)
db["a"] = "1"
db.rename("a", "b")
hosts = db.split("hosts", ",")
hosts += ["y", "x"]
hosts.append("z")
hosts.sort()
doc.save()
"""
SLIPS = {
    'db.renam("a", "b")': "attr-defined",
    'db.rename("a")': "call-arg",
    'db.append("a")': "attr-defined",
    'doc.section("db").section("inner").set_coment("a", "b")': "attr-defined",
    'doc.section("db", creat=True)': "call-arg",
    'db.split("hosts")': "call-arg",
    'hosts.add("a")': "attr-defined",
    'hosts.insert("a", 0)': "arg-type",
    'inigram.edit("app.ini", "classic", create="yes")': "arg-type",
}


def test_mypy_reports_the_slips_and_nothing_else(write):
    file = write("use.py", PROGRAM + "\n".join(SLIPS))
    call = [sys.executable, "-m", "mypy", "--strict", "--cache-dir", ROOT / ".mypy_cache/typing"]
    output = subprocess.run([*call, file], capture_output=True, text=True).stdout
    lines = file.read_text().splitlines()
    errors = re.findall(r"^(.*):(\d+): error: .*\[([\w-]+)\]$", output, re.MULTILINE)
    assert {name for name, _, _ in errors} == {"use.py"}, output
    assert {lines[int(line) - 1]: code for _, line, code in errors} == SLIPS


def test_the_program_runs(write):
    exec(PROGRAM, {})
    assert inigram.load(Path("app.ini"), "classic") == {"db": {"b": "1", "hosts": "x,y,z"}}
