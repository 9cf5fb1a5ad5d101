"""`inigram merge` takes another file's values."""

import pytest


@pytest.mark.parametrize(
    ("file", "text", "flags", "other", "wanted"),
    [
        ("my.cnf", "[s]\na = 1 # c\n", [], "[S]\na=2\n[t]\nb", "[s]\na = 2 # c\n\n[t]\nb\n"),
        ("php.ini", "[s]\n", [], 'a = 1\n[s]\nb = "${H}"', 'a = 1\n\n[s]\nb = "${H}"\n'),
        ("tox.ini", "[s]\nA = 1\n", [], "[s]\na = 2\n", "[s]\nA = 2\n"),
        ("a.iod", "[s]\n", [], "[t]\nk = 1\n[s]\n;!merge t\n", "[s]\n\n[t]\nk = 1\n"),
        (
            "a.iod",
            "[s]\na = 1\nb = 2\n[t]\nc = 3\n",
            ["--json"],
            '{"s": {"a": null, "z": null, "b": [1]}, "t": null, "u": {"d": 4, "e": null}}',
            "[s]\nb = [1]\n\n[u]\nd = 4\n",
        ),
        (".gitconfig", "[s]\na = 1\na = 2\n", ["--json"], '{"s": {"a": ["3"]}}', "[s]\na = 3\n"),
    ],
)
def test_merge(file, text, flags, other, wanted, write, command):
    path = write(file, text)
    for _ in range(2):
        result = command("merge", path, "-", *flags, stdin=other)
        assert (result.returncode, result.stderr, path.read_text()) == (0, "", wanted)


def test_a_merge_is_all_or_none(write, command):
    path = write("a.service", "[S]\nA=1\n")
    result = command("merge", path, write("b.iod", '[S]\nA = 2\nB = "x\\ny"'))
    assert (result.returncode, path.read_text()) == (1, "[S]\nA=1\n")
