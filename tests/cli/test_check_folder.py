"""Checking a folder, in the command and in the library."""

import errno
import itertools
import json
import os
import sys
from pathlib import Path
from unittest import mock

import pytest

import inigram
from inigram._cli import main, progress

BAD = "[s\n"


@pytest.fixture
def reported(command):
    """Returns the files that have diagnostics, on which the command and the library agree."""

    def reported(folder):
        result = command("check", folder, "--format", "json")
        files = [fault["file"] for fault in json.loads(result.stdout)]
        assert files == [fault.file for fault in inigram.check(Path(folder), "auto")]
        assert result.returncode == bool(files)
        return files

    return reported


def test_which_files_and_in_what_order(write, reported):
    checked = ["t/B.INI", "t/z.ini", "t/a/shop.service", "t/a/b/my.cnf", "t/c/own.txt"]
    skipped = ["t/notes.txt", "t/a.ini.j2", "t/.git/config", "t/env/a.ini", "t/env/pyvenv.cfg"]
    for name in reversed(checked + skipped):
        write(name, BAD)
    write("t/script.service", "#!/bin/sh\nexit\n")
    write("t/pyproject.toml", '[tool.inigram.files]\n"own.txt" = "git"\n')
    assert reported("t") == checked


def test_a_project_gives_the_dialect(write, reported):
    write("t/a.ini", "[s]\nsnake_case = 1\n")
    assert reported("t") == []
    write("t/pyproject.toml", '[tool.inigram.files]\n"a.ini" = "git"\n')
    assert reported("t") == ["t/a.ini"]


def test_a_bad_project_is_reported_once(write, reported):
    write("t/a.ini", "")
    project = write("t/pyproject.toml", '[tool.inigram]\nvalidate = "touch {}"\n')
    assert reported("t") == [str(project.absolute())]


def test_links_pipes_and_devices(write, reported):
    write("t/real/a.ini", BAD)
    write("outside/b.ini", BAD)
    write("beside.ini", BAD)
    links = {
        "t/alias": "real", "t/real/up": "..", "t/above": "..", "t/out": "../outside",
        "t/out2": "../outside", "outside/back": "../t", "t/masked.service": os.devnull,
        "t/broken.ini": "nothing", "t/self.ini": "self.ini",
    }  # fmt: skip
    for link, target in links.items():
        os.symlink(target, link)
    os.mkfifo("t/pipe.ini")
    assert reported("t") == ["t/broken.ini", "t/self.ini", "t/out/b.ini", "t/real/a.ini"]


def test_an_unreadable_folder_does_not_end_the_check(write, reported, monkeypatch):
    write("t/a/a.ini", "")
    write("t/b/b.ini", BAD)
    listdir = os.listdir

    def refusing(folder):  # No mode would keep root out.
        if folder == "t/a":
            raise PermissionError(errno.EACCES, "Permission denied", folder)
        return listdir(folder)

    monkeypatch.setattr(os, "listdir", refusing)
    assert reported("t") == ["t/a", "t/b/b.ini"]
    assert inigram.check("t", "auto")[0].code == "unreadable"


@pytest.mark.parametrize(
    ("is_terminal", "seconds", "flags", "wanted"),
    [
        (True, 0.6, [], "\r\x1b[Kfile 2: t/b.ini\r\x1b[K"),
        (True, 0.1, [], ""),
        (True, 0.6, ["-q"], ""),
        (False, 0.6, [], ""),
    ],
)
def test_progress(is_terminal, seconds, flags, wanted, write, capsys, monkeypatch):
    write("t/a.ini", "")
    write("t/b.ini", "")
    monkeypatch.setattr(progress, "monotonic", itertools.count(0, seconds).__next__)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    with mock.patch("gc.freeze"):
        assert main(["check", "t", *flags]) == 0
    assert capsys.readouterr().err == wanted
