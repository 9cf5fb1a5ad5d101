"""`includeIf` is followed where git follows it. What cannot be decided is a warning."""

import subprocess

import pytest

import inigram
from support.programs import use_release

CONDITIONS = """
    gitdir:ROOT/Work/ gitdir:ROOT/Work gitdir:ROOT/work/ gitdir/i:ROOT/work/ gitdir/i:ROOT/play/
    gitdir:ROOT/Work/shop/.git gitdir:ROOT/Work/shop/.git/ gitdir:ROOT/*/.git gitdir:ROOT/**/.git
    gitdir:ROOT/link/ gitdir:shop/ gitdir:hop/ gitdir:sh?p/.git gitdir:[r-t]hop/ gitdir:[^s]hop/
    gitdir:W**/.git gitdir:~/Work/ gitdir:~/play/ gitdir:./Work/ gitdir:./ gitdir: gitdir
    gitdir:worktrees/ GitDir:shop/ onbranch:topic/a onbranch:topic onbranch:topic/ onbranch:*
    onbranch:** onbranch:*/a onbranch:**/a onbranch:Topic/ onbranch:side onbranch: unknown:x
"""


def git(*arguments):
    done = subprocess.run(["git", *arguments], capture_output=True, text=True, check=True)
    return done.stdout.split()


@pytest.fixture(params=["installed", "recent"])
def root(request, tmp_path, monkeypatch):
    use_release("git", request.param, monkeypatch)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    git("init", "-b", "topic/a", "Work/shop")
    author = ["-c", "user.name=a", "-c", "user.email=a@example.org"]
    git("-C", "Work/shop", *author, "commit", "--allow-empty", "-m", "a")
    git("-C", "Work/shop", "worktree", "add", "../../side")
    git("-C", "Work/shop", "worktree", "add", "--detach", "../../detached")
    (tmp_path / "Work/shop/src").mkdir()
    return tmp_path


def add_conditions(file, root):
    with file.open("a") as handle:
        for number, condition in enumerate(CONDITIONS.replace("ROOT", str(root)).split()):
            (root / f"{number}.inc").write_text(f"[met]\nn = {condition}\n")
            handle.write(f'[includeIf "{condition}"]\npath = {root}/{number}.inc\n')


@pytest.mark.parametrize("folder", ["Work/shop", "Work/shop/src", "side", "detached"])
def test_a_given_repository_meets_the_conditions_that_it_does_for_git(folder, root):
    add_conditions(root / ".gitconfig", root)
    values = inigram.load(".gitconfig", inigram.Git(includes=True, repository=folder))
    assert values["met"]["n"] == git("-C", folder, "config", "--get-all", "met.n")


def test_a_repositorys_own_file_needs_no_option(root):
    file = root / "Work/shop/.git/config"
    add_conditions(file, root)
    values = inigram.load(file, inigram.Git(includes=True))
    assert values["met"]["n"] == git("-C", "Work/shop", "config", "--get-all", "met.n")


def test_a_path_through_a_link_matches_in_both_spellings(root, monkeypatch):
    (root / "link").symlink_to("Work")
    add_conditions(root / ".gitconfig", root)
    values = inigram.load(".gitconfig", inigram.Git(includes=True, repository="link/shop"))
    theirs = git(f"--git-dir={root}/link/shop/.git", "config", "--get-all", "met.n")
    assert values["met"]["n"] == theirs
    assert f"gitdir:{root}/link/" in theirs


@pytest.mark.parametrize(
    ("condition", "repository", "isolated", "reason"),
    [
        ("gitdir:/", None, False, "the option repository"),
        ("onbranch:main", "missing", False, "names no repository"),
        ("gitdir:/", ".", True, "isolated"),
        ("hasconfig:remote.*.url:**", ".", False, "hasconfig"),
        ("gitdir:[[:alpha:]]/", ".", False, "brackets"),
        ("onbranch:main", ".", False, "reftable"),
    ],
)
def test_what_cannot_be_decided_is_a_warning(
    condition, repository, isolated, reason, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / ".git/objects").mkdir(parents=True)
    (tmp_path / ".git/HEAD").write_text("ref: refs/heads/.invalid\n")
    (tmp_path / "more").write_text("[met]\nn = 1\n")
    (tmp_path / "a").write_text(f'[includeIf "{condition}"]\npath = more\n')
    with pytest.warns(inigram.ConfigWarning, match=f"a:2:1: .*{reason}"):
        dialect = inigram.Git(includes=True, repository=repository)
        assert "met" not in inigram.load("a", dialect, isolated=isolated)
