"""An empty value hides a key's earlier values only in a dialect where it is a reset."""

import pytest


@pytest.mark.parametrize("flags", [["--add", "--unique"], ["--list", ","]])
@pytest.mark.parametrize(("dialect", "added"), [("ini", ""), ("mysql", ""), ("systemd", "k=a\n")])
def test_adding_a_value_that_stands_above_an_empty_one(dialect, added, flags, write, command):
    text = "[s]\nk=a\nk=\n"
    file = write("file", text)
    assert command("set", "-d", dialect, file, "s", "k", "a", *flags).returncode == 0
    assert file.read_text() == text + added
