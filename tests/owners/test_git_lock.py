"""Saving a file while git holds, or wants, its lock."""

import os
import subprocess
from pathlib import Path

import pytest

import inigram
from inigram._base.files import locks
from support.programs import require

TEXT = "[user]\n\tname = Al\n"


def save(path, **options):
    doc = inigram.edit(path, "git")
    doc["user"]["name"] = "Bo"
    doc.save(**options)


WRITERS = {
    "save": save,
    "in place": lambda path: save(path, in_place=True),
    "copy": lambda path: inigram.parse("[user]\n\tname = Bo\n", "git").save(path),
    "dump": lambda path: inigram.dump({"user": {"name": "Bo"}}, path, "git"),
}


@pytest.fixture
def no_wait(monkeypatch):
    monkeypatch.setattr(locks, "LOCK_FILE_WAIT", 0)


@pytest.mark.parametrize("path", ["real/config", "link"])
@pytest.mark.parametrize("writer", WRITERS)
def test_a_held_lock_stops_a_write(write, no_wait, writer, path):
    file, lock = write("real/config", TEXT), write("real/config.lock", "theirs")
    os.symlink(file, "link")
    with pytest.raises(TimeoutError, match=r"real/config\.lock"):
        WRITERS[writer](path)
    assert (file.read_text(), lock.read_text()) == (TEXT, "theirs")
    lock.unlink()
    WRITERS[writer](path)
    assert file.read_text() == TEXT.replace("Al", "Bo")
    assert os.listdir("real") == ["config"]


def test_a_held_lock_stops_the_creation_of_a_file(write, no_wait, command):
    write(".git/config.lock", "")
    assert "config.lock" in command("set", ".git/config", "a", "b", "c", "--create").stderr
    assert os.listdir(".git") == ["config.lock"]


def test_a_failed_save_releases_the_lock(write):
    doc = inigram.edit(write("config", TEXT), "git")
    write("config", "")
    with pytest.raises(inigram.FileChangedError):
        doc.save()
    assert os.listdir() == ["config"]


def test_another_formats_lock_file_is_not_ours_to_heed(write):
    write("a.ini.lock", "")
    inigram.dump({"a": {"b": "c"}}, "a.ini", "ini")
    assert Path("a.ini").read_text() == "[a]\nb = c\n"


@pytest.mark.parametrize("flags", [[], ["--in-place"]])
def test_a_race_with_git_loses_no_write(write, command, flags):
    require("git")
    os.symlink(write("real/config", TEXT), ".gitconfig")
    script = "for n in $(seq 150); do git config -f .gitconfig git.k$n v && echo git.k$n; done"
    with subprocess.Popen(
        ["sh", "-c", script], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as git:
        ours = []
        while git.poll() is None and len(ours) < 150:
            key = f"k{len(ours)}"
            assert command("set", ".gitconfig", "we", key, "v", *flags).returncode == 0
            ours.append(f"we.{key}")
        theirs = git.communicate(timeout=60)[0].split()
    listing = ["git", "config", "-f", ".gitconfig", "--list", "--name-only"]
    assert ours
    assert theirs
    assert set(subprocess.check_output(listing, text=True).split()) == {"user.name", *ours, *theirs}
