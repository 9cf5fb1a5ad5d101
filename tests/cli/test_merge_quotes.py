"""Where quotes change a value's meaning, `merge` carries them over."""

import pytest

LIST = "options {{ allow-query {{ {} }}; }};"


@pytest.mark.parametrize(
    ("name", "old", "other"),
    [
        ("named.conf", LIST.format('"none"; a;'), LIST.format("none; a;")),
        ("named.conf", LIST.format("none;"), LIST.format('"none";')),
        ("named.conf", LIST.format('a; "none";'), LIST.format("none;")),
        ("named.conf", LIST.format('"any"; a;'), LIST.format("any; a; b;")),
        ("named.conf", 'options { version "9"; };', "options { version none; };"),
        ("php.ini", '[P]\ne = "Off"\ne = b\n', "[P]\ne = Off\ne = b\n"),
        ("php.ini", '[P]\ne[] = "Off"\ne[] = b\n', "[P]\ne[] = Off\ne[] = b\n"),
    ],
)
def test_the_quotes_are_those_of_the_other_file(name, old, other, write, command):
    file = write(name, old)
    result = command("merge", file, write("other", other))
    assert (result.stderr, file.read_text()) == ("", other)


def test_the_other_items_keep_their_comments(write, command):
    text = 'acl x {\n  a; // first\n  "none"; // second\n};\n'
    file = write("named.conf", text)
    assert command("merge", file, write("other", "acl x { a; none; };")).returncode == 0
    assert file.read_text() == text.replace('"', "")
