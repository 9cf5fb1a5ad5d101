"""The names that the command lets a user leave out: the top section, and a section's index."""

import pytest


@pytest.mark.parametrize("dialect", ["auto", "classic", "ini", "iod", "som", "php"])
def test_a_key_of_a_file_without_sections_needs_only_its_name(write, command, dialect):
    path = write("a.conf", "a=x\n")

    def run(name, *rest):
        result = command(name, path, *rest, "-d", dialect)
        assert (result.returncode, result.stderr) == (0, "")
        return result.stdout

    run("set", "b", "y")
    assert (run("get", "a"), run("get", "b")) == ("x\n", "y\n")
    run("disable", "a")
    assert run("get", "a", "--default", "none") == "none\n"
    run("enable", "a")
    run("del", "b")
    assert path.read_text() == "a=x\n"


@pytest.mark.parametrize(
    ("text", "call", "after"),
    [
        ("a=1\n", ["set", "", "a", "2"], "a=2\n"),
        ("a=1\na=2\n", ["set", "a", "1", "3"], "a=1\na=3\n"),
        ("a=1\n", ["set", "s", "k", "2"], "a=1\n\n[s]\nk=2\n"),
        ("a=1\n", ["set", "s", "--json", '{"k": "2"}'], "a=1\n\n[s]\nk=2\n"),
        ("a=1\n#[s]\n#k=2\n", ["enable", "s"], "a=1\n[s]\nk=2\n"),
        ("[p]\na=1\n[p]\nb=2\n", ["set", "p", "b", "3"], "[p]\na=1\n[p]\nb=3\n"),
        ("[p]\na=1\n[p]\nb=2\n", ["del", "p", "a"], "[p]\n[p]\nb=2\n"),
        ("[p]\na=1\n[p]\nb=2\n", ["del", "p", "c", "--missing-ok"], "[p]\na=1\n[p]\nb=2\n"),
    ],
)
def test_short_and_full_names(write, command, text, call, after):
    path = write("a.conf", text)
    assert command(call[0], path, *call[1:]).returncode == 0
    assert path.read_text() == after


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("[s]\nk=1\n", ["s"]),
        ("[s]\nk=1\n", ["other"]),
        ("a=1\n[s]\n", ["a"]),
        ("[p]\na=1\n[p]\na=2\n", ["p", "a"]),
        ("[p]\na=1\n[p]\na=2\n", ["p", "new"]),
    ],
)
def test_names_that_could_mean_several_things_are_refused(write, command, text, names):
    path = write("a.conf", text)
    assert (command("set", path, *names, "v").returncode, path.read_text()) == (1, text)
