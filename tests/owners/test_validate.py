"""`save(validate=...)` and `--validate`, with the owners' own checkers."""

import errno
import os
import shlex
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

import inigram
from support.programs import require

OLD = "[s]\nk = 1\n"
# The checker, the file, its text, a good edit, and an edit that only the checker refuses.
OWNERS = [
    (
        "named-checkconf {}",
        "named.conf",
        "options { };\n",
        "options port 54",
        "options directory /nonsense",
    ),
    ("dhcpd -t -cf {}", "dhcpd.conf", "", "max-lease-time 60", "option nonsense 1"),
    ("testparm -s {}", "smb.conf", "[global]\n", "global guest_ok no", "global security nonsense"),
    ("git config --file={} --bool a.b", ".gitconfig", "[a]\n", "a b true", "a b nonsense"),
    (
        "systemd-analyze verify --man=no {}",
        "shop.service",
        "[Service]\nExecStart=/bin/true\n",
        "Service Type oneshot",
        "Service ExecStart /nonsense",
    ),
]


def python(code):
    return f"{shlex.quote(sys.executable)} -S -c {shlex.quote(code)} {{}}"


@pytest.mark.parametrize(("checker", "name", "text", "good", "bad"), OWNERS)
def test_the_owner_decides(checker, name, text, good, bad, write, command):
    require(checker.split()[0])
    file = write(f"a b;$c/{name}", text)
    refused = command("set", file, *bad.split(), "--validate", checker)
    assert refused.returncode == 1
    assert "nonsense" in refused.stderr
    assert "nothing is saved" in refused.stderr
    assert ".inigram-" not in refused.stderr
    assert file.read_text() == text
    assert command("set", file, *good.split(), "--validate", checker).returncode == 0
    assert good.split()[-1] in file.read_text()
    assert os.listdir(file.parent) == [name]


@pytest.mark.parametrize(
    "words",
    ["a.ini", "a.ini --dry-run", "a.ini --in-place", "a.ini --output b", "a.ini --output -", "-",
     "new/b.ini --create", "new/b.ini --create --dry-run"],
)  # fmt: skip
def test_each_way_to_write(words, write, command):
    file = write("a.ini", OLD)
    call = ("set", *words.split(), "s", "k", "new", "--validate")
    refused = command(*call, "grep -q absent {}", stdin=OLD)
    assert (refused.returncode, refused.stdout) == (1, "")
    assert (os.listdir(), file.read_text()) == (["a.ini"], OLD)
    assert command(*call, "grep -q new {}", stdin=OLD).returncode == 0


@pytest.mark.parametrize(
    ("checker", "status"),
    [
        ("true", 2),
        ("", 2),
        ("{}", 2),
        ("true '{}", 2),
        ("./missing {}", 1),
        ("false {} || true", 1),
    ],
)
def test_a_bad_checker(checker, status, write, command):
    file = write("a.ini", OLD)
    assert command("set", file, "s", "k", "2", "--validate", checker).returncode == status
    assert (os.listdir(), file.read_text()) == (["a.ini"], OLD)


def test_redact_hides_what_the_checker_says(write, command):
    call = ("set", write("a.ini", OLD), "s", "k", "hunter2", "--validate", "cat {} missing")
    assert "hunter2" in command(*call).stderr
    assert "hunter2" not in command(*call, "--redact").stderr


@pytest.mark.parametrize(("mode", "wanted"), [(0o600, 0o600), (0o640, 0o640), (0o4777, 0o644)])
def test_the_temporary_file(mode, wanted, write):
    file, seen = write("a.ini", OLD), []
    file.chmod(mode)
    doc = inigram.edit(file, "ini")
    doc["s"]["k"] = "2"

    def refuse(name):
        path = Path(name)
        seen.extend([path.parent, path.suffix, path.stat().st_mode & 0o7777, path.read_text()])
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        doc.save(validate=refuse)
    assert seen == [Path.cwd(), ".ini", wanted, "[s]\nk = 2\n"]
    assert (os.listdir(), file.read_text()) == (["a.ini"], OLD)


def test_beside_a_read_only_folder_it_is_private(write, monkeypatch):
    mkstemp, modes = tempfile.mkstemp, []

    def refusing(suffix, prefix, folder=None):  # No mode would keep root out.
        if folder:
            raise PermissionError(errno.EACCES, "Permission denied")
        return mkstemp(suffix, prefix)

    monkeypatch.setattr(tempfile, "mkstemp", refusing)
    doc = inigram.edit(write("a.ini", OLD), "ini")
    doc.save(in_place=True, validate=lambda path: modes.append(os.stat(path).st_mode & 0o777))
    assert modes == [0o600]


def test_no_lock_is_held_and_no_edit_is_lost(write, command):
    require("git")
    file = write(".gitconfig", "[a]\n")
    checker = "sh -c 'flock -n . git config --file .gitconfig a.other 1' {}"
    assert command("set", file, "a", "b", "2", "--validate", checker).returncode == 0
    assert inigram.load(file, "git") == {"a": {"other": "1", "b": "2"}}


def test_termination_removes_the_temporary_file(write):
    write("a.ini", OLD)
    checker = python(f"import os, signal; os.kill(os.getppid(), {signal.SIGTERM}); signal.pause()")
    call = [sys.executable, "-m", "inigram", "set", "a.ini", "s", "k", "2", "--validate", checker]
    assert subprocess.run(call, timeout=60).returncode == 128 + signal.SIGTERM
    assert os.listdir() == ["a.ini"]
