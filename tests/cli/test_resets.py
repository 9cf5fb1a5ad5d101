"""An empty value hides a key's earlier values only in a dialect where it is a reset."""

import pytest

UNIQUE, LIST = ["--add", "--unique"], ["--list", ","]


@pytest.mark.parametrize(
    ("dialect", "flags", "end"),
    [
        ("ini", UNIQUE, "k=\n"),
        ("ini", LIST, "k=\n"),
        ("mysql", UNIQUE, "k=\n"),
        ("mysql", LIST, "k=a\n"),  # The last line of a separated list wins, whatever it has.
        ("systemd", UNIQUE, "k=\nk=a\n"),
        ("systemd", LIST, "k=\nk=a\n"),
    ],
)
def test_adding_a_value_that_stands_above_an_empty_one(dialect, flags, end, write, command):
    file = write("file", "[s]\nk=a\nk=\n")
    assert command("set", "-d", dialect, file, "s", "k", "a", *flags).returncode == 0
    assert file.read_text() == f"[s]\nk=a\n{end}"
