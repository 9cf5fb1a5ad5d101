"""The command `diff`, and `merge --base` by itself and as git's merge driver."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from support.paths import ROOT
from support.programs import require


def test_diff_shows_each_change_with_its_lines(write, command):
    write("php.ini.dpkg-dist", "[PHP]\na = Off\nb = 1\n")
    write("php.ini", '[PHP]\n; note\na = "Off"\n[New]\nc = 2\n')
    result = command("diff", "php.ini.dpkg-dist", "php.ini")
    assert result.returncode == 1
    assert result.stdout.splitlines() == [
        'changed "PHP" > "a"',
        "- php.ini.dpkg-dist:2: Off",
        '+ php.ini:3: "Off"',
        'removed "PHP" > "b"',
        "- php.ini.dpkg-dist:3: 1",
        'added "New"',
        "+ php.ini:5: c = 2",
    ]


def test_diff_as_json(write, command):
    write("a.ini", "[a]\nx = 1\n")
    result = command("diff", "a.ini", "-", "--format", "json", stdin="[a]\n")
    old = {"value": "1", "text": "1", "file": "a.ini", "line": 2}
    assert json.loads(result.stdout) == [
        {"kind": "removed", "path": ["a", "x"], "old": old, "new": None}
    ]


@pytest.mark.parametrize(("other", "status"), [("same", 0), ("broken", 2), ("none", 2), (".", 2)])
def test_the_exit_status_of_diff(write, command, other, status):
    write("my.cnf", "[a]\nx = 1\n")
    write("same", "[a]\nx=1 # note\n")
    write("broken", "[a\n")
    for files in (("my.cnf", other), (other, "my.cnf")):
        result = command("diff", *files)
        assert (result.returncode, result.stdout) == (status, "")
        assert result.stderr.startswith(other) if status else not result.stderr


def test_a_conflict_is_listed_and_changes_nothing(write, command):
    file = write("my.cnf", "[a]\nx = 2\n")
    write("old", "[a]\nx = 1\ny = 1\n")
    write("new", "[a]\nx = 3\ny = 2\nz = 1\n")
    result = command("merge", file, "new", "--base", "old")
    assert (result.returncode, file.read_text()) == (1, "[a]\nx = 2\n")
    assert result.stderr.splitlines()[:8] == [
        'conflict in "a" > "x"',
        "  base  old:2: 1",
        "  file  my.cnf:2: 2",
        "  other new:2: 3",
        'conflict in "a" > "y"',
        "  base  old:3: 1",
        "  file  (absent)",
        "  other new:3: 2",
    ]


@pytest.mark.parametrize(
    "call", ["diff", "diff --format json", "merge --base old", "merge --missing --dry-run"]
)
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("my.cnf", "[a]\npassword = secret{0}\nkey{0} = secret\n"),
        ("dhcpd.conf", 'filename "secret{0}";\nhost h{0} {{ option x secret{0} secret; }}\n'),
    ],
)
def test_redact_hides_the_values(write, command, call, name, text):
    for number, file in enumerate([name, "new", "old"]):
        write(file, text.format(number))
    verb, *flags = call.split()
    plain, hidden = (command(verb, name, "new", *flags, *more) for more in ([], ["--redact"]))
    assert "secret" in plain.stdout + plain.stderr
    assert "secret" not in hidden.stdout + hidden.stderr
    assert "***" in hidden.stdout + hidden.stderr


def test_missing_works_with_create_and_dry_run(write, command):
    write("defaults", "[a]\n# why\nx = 1\n")
    call = "merge", "etc/my.cnf", "defaults", "--missing", "--create"
    assert "+# why\n" in command(*call, "--dry-run").stdout
    assert not os.path.exists("etc")
    assert command(*call).returncode == 0
    assert Path("etc/my.cnf").read_text() == "[a]\n# why\nx = 1\n"


@pytest.mark.parametrize("flags", [["--base", "b", "--prune"], ["--json", "--missing"]])
def test_flags_that_exclude_each_other(command, flags):
    assert command("merge", "a", "b", *flags).returncode == 2


@pytest.fixture
def git(write, from_wheel, tmp_path):
    """Runs git in a new repository that has the manual's merge driver."""
    require("git")
    environment = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    environment |= {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "GIT_CONFIG_GLOBAL": os.devnull,
        "GIT_CONFIG_NOSYSTEM": "1",
    }

    def git(*arguments):
        identity = "-c", "user.name=Test", "-c", "user.email=test@example.org"
        return subprocess.run(
            ["git", *identity, *arguments], env=environment, capture_output=True, text=True
        )

    page = (ROOT / "docs/guide/package-upgrade.md").read_text()
    git("init", "-b", "main")
    git("config", "merge.inigram.driver", re.search(r"merge.inigram.driver '(.*)'", page)[1])
    write(".gitattributes", "*.cnf merge=inigram\n")
    return git


def merge_branches(git, write, base, ours, theirs):
    file = write("my etc/my.cnf", base)
    git("add", ".")
    git("commit", "-m", "base")
    git("switch", "-c", "theirs")
    file.write_text(theirs)
    git("commit", "-am", "theirs")
    git("switch", "main")
    file.write_text(ours)
    git("commit", "-am", "ours")
    return git("merge", "theirs", "-m", "merge"), file.read_text()


def test_git_merges_neighbouring_lines_in_the_dialect_of_the_real_path(git, write):
    """Only to MySQL are `a-b` and `a_b` one key. The include is found beside the real file."""
    write("my etc/more.cnf", "[client]\nuser = me\n")
    top = "!include more.cnf\n[mysqld]\n"
    result, text = merge_branches(
        git, write, top + "a-b = 1\nc = 1\n", top + "a_b = 1\nc = 2\n", top + "a-b = 3\nc = 1\n"
    )
    assert (result.returncode, text) == (0, top + "a_b = 3\nc = 2\n"), result.stderr
    assert git("status", "--porcelain").stdout == ""


def test_git_stops_at_a_conflict(git, write):
    result, text = merge_branches(git, write, "[a]\nx = 1\n", "[a]\nx = 2\n", "[a]\nx = 3\n")
    assert (result.returncode, text) == (1, "[a]\nx = 2\n")
    assert 'conflict in "a" > "x"' in result.stderr
    assert git("status", "--porcelain").stdout.startswith("UU")
