"""The ways in each row of docs/guide/recipes.md must print the same and leave the same file."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import inigram
from support.paths import ROOT
from support.programs import require

PAGE = (ROOT / "docs/guide/recipes.md").read_text()
SET_UP = "\n".join(re.findall(r"^\$ (.*)", PAGE, re.MULTILINE))
ROWS = [re.split(r"(?<!\\)\|", line)[1:-1] for line in PAGE.splitlines() if "| `" in line]
WITH_INIGRAM = """import os, inigram
doc = inigram.edit("app.ini", "ini")
{}
doc.save()
"""
WITH_CONFIGPARSER = """import configparser
c = configparser.ConfigParser()
c.read("app.ini")
{}
with open("app.ini", "w") as file:
    c.write(file)
"""


def outcome(cell, program=None):
    """Run a cell in the shell, or within a Python program, and return what it did."""
    code = cell.strip().strip("`").replace("\\|", "|")
    if "git config" in code:
        require("git")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    subprocess.run(SET_UP, shell=True, check=True)
    call = [sys.executable, "-c", program.format(code)] if program else ["sh", "-c", code]
    environment = os.environ | {"PATH": path, "PWD": os.getcwd()}
    done = subprocess.run(call, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout, inigram.load("app.ini", "ini")


@pytest.mark.usefixtures("from_wheel", "write")
@pytest.mark.parametrize("row", ROWS, ids=lambda row: row[0].strip())
def test_the_ways_agree(row):
    _, command, library, crudini, git, configparser = row
    others = [(crudini, None), (git, None), (configparser, WITH_CONFIGPARSER)]
    theirs = [outcome(cell, program) for cell, program in others if cell.strip()]
    assert theirs and theirs == [outcome(command)] * len(theirs)
    assert theirs[0] != outcome("true")
    if library.strip():
        assert outcome(library, WITH_INIGRAM) == theirs[0]


def test_only_crudini_takes_the_empty_name_for_default(write, command):
    file = write("a.ini", "[DEFAULT]\na = 1\n")
    crudini = [Path(sys.executable).with_name("crudini"), "--get", file, "", "a"]
    assert subprocess.run(crudini, capture_output=True, text=True).stdout == "1\n"
    assert command("get", file, "", "a").returncode == 1


def test_only_git_refuses_to_delete_a_key_that_repeats(write, command):
    require("git")
    file = write(".gitconfig", "[a]\nk = 1\nk = 2\nother = 3\n")
    assert subprocess.run(["git", "config", "-f", file, "--unset", "a.k"]).returncode == 5
    command("del", file, "a.k")
    assert file.read_text() == "[a]\nother = 3\n"
