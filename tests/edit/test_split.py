"""`Table.split`: a separated list as live items, beside a plain list and beside `--list`."""

import random
import subprocess

import pytest

import inigram
from support.dialects import DIALECTS, section_for
from support.programs import require

OPERATIONS = [
    lambda items, at, new: items.append(new),
    lambda items, at, new: items.insert(at, new),
    lambda items, at, new: items.extend([new, new]),
    lambda items, at, new: items.__iadd__([new]),
    lambda items, at, new: items.__setitem__(at, new),
    lambda items, at, new: items.__setitem__(slice(at, at + 2), [new]),
    lambda items, at, new: items.__delitem__(slice(None, None, 2)),
    lambda items, at, new: items.pop(at),
    lambda items, at, new: items.remove(new),
    lambda items, at, new: items.reverse(),
    lambda items, at, new: items.sort(key=str.upper, reverse=at > 0),
    lambda items, at, new: items.clear(),
]
LISTS = [
    ("classic", "[s]\nk =\n  a\n  # Why.\n  b\n  c\nz = 1\n", "\n"),
    ("systemd", "[s]\nk=old\nk=\nk=a b\n# Why.\nk=c\n", " "),
    ("systemd", "[s]\nk=a \\\n# Why.\n  b \\\n  c\n", " "),
    ("git", "[s]\nk = a,b\nk = c\n", ","),
    ("desktop", "[s]\nk=a;b;c;\n", ";"),
    ("typed", "[s]\nk = a, b, c ; Why.\n", ","),
    ("configobj", "[s]\nk = a, b, c # Why.\n", ","),
    ("iod", '[s]\nk = ["a", "b", "c"]\n', ","),
    ("properties", "k=a,\\\n  b,\\\n  c\n", ","),
    ("shell", 'k="a \\\n b \\\n c"\n', " "),
    ("shell", "k=(\n  a # Why.\n  b\n  c\n)\n", " "),
]


def opened(dialect, text, separator):
    doc = inigram.parse(text, dialect)
    return doc, doc.section(section_for(dialect)).split("k", separator)


def outcome(operation, *arguments):
    try:
        return operation(*arguments)
    except (IndexError, ValueError) as error:
        return type(error)


@pytest.mark.filterwarnings("ignore:.*also resets")
@pytest.mark.parametrize("in_transaction", [False, True])
@pytest.mark.parametrize(("dialect", "text", "separator"), LISTS)
def test_it_does_what_a_list_does(dialect, text, separator, in_transaction):
    def edit():
        for operation in chance.choices(OPERATIONS, k=5):
            arguments = chance.randint(-1, 2), chance.choice("abcde")
            assert outcome(operation, items, *arguments) == outcome(operation, model, *arguments)
            assert items == model

    for seed in range(8):
        chance, model = random.Random(seed), ["a", "b", "c"]
        doc, items = opened(dialect, text, separator)
        if in_transaction:
            with doc.transaction():
                edit()
        else:
            edit()
        assert opened(dialect, str(doc), separator)[1] == model
        assert str(doc).count("Why.") == text.count("Why.")


@pytest.mark.parametrize(("dialect", "text", "separator"), LISTS)
def test_it_writes_what_the_command_writes(dialect, text, separator, write, command):
    doc, items = opened(dialect, text, separator)
    file = write("file", text)
    key = [file, "-d", dialect, "--list", separator, section_for(dialect), "k"]
    items.append("d")
    assert command("set", *key, "d").returncode == 0
    assert str(doc) == file.read_text() != text
    items.remove("b")
    assert command("del", *key, "--value", "b").returncode == 0
    assert str(doc) == file.read_text()


@pytest.mark.parametrize("dialect", sorted(set(DIALECTS) - {"named", "dhcpd", "isc"}))
def test_a_missing_key_has_no_items_until_it_gets_some(dialect):
    doc = inigram.parse("", dialect)
    items = doc.section(section_for(dialect), create=True).split("k", ",")
    assert items == []
    items += ["a", "b", "a"]
    assert opened(dialect, str(doc), ",")[1] == ["a", "b", "a"]


@pytest.mark.parametrize(
    ("dialect", "before", "new", "after"),
    [
        ("systemd", "[s]\nk=c b\nk=a\n", "abc", "[s]\nk=a b\nk=c\n"),
        ("systemd", "[s]\nk=a\nk=b\nk=c\n", "c", "[s]\nk=c\n"),
        ("systemd", "[s]\nk=x\nk=\n", "aa", "[s]\nk=x\nk=\nk=a a\n"),
        ("systemd", "[s]\nk=a \\\n  c\n", "abc", "[s]\nk=a \\\n  b \\\n  c\n"),
        ("classic", "[s]\nk =\n  a\n  # Why.\n  c\n", "abc", "[s]\nk =\n  a\n  b\n  # Why.\n  c\n"),
        ("shell", "k=(\n  a # Why.\n  c\n)\n", "abc", "k=(\n  a # Why.\n  b\n  c\n)\n"),
    ],
)
def test_the_lines_stay(dialect, before, new, after):
    doc, items = opened(dialect, before, " ")
    items[:] = new
    assert str(doc) == after


@pytest.mark.parametrize("value", ['"$A b $(echo c d)"', "($A b $(echo c d))"])
def test_expansions_still_expand_and_new_items_do_not(value):
    require("bash")
    doc, items = opened("shell", f"k={value}\n", " ")
    assert items == ["$A", "b", "$(echo c d)"]
    items.reverse()
    items.append("$A")
    script = f'A=a\n{doc}echo "${{k[@]}}"'
    assert subprocess.check_output(["bash", "-c", script], text=True) == "c d b a $A\n"
    with pytest.raises(inigram.WriteError, match="both as an expansion and as text"):
        items.reverse()


def test_a_list_that_bash_extends_is_not_read_in_part():
    with pytest.raises(inigram.WriteError, match="extended"):
        list(opened("shell", 'k="a b"\nk+=" c"\n', " ")[1])


def test_emptying_warns_of_the_reset():
    doc, items = opened("systemd", "[s]\nk=a b\n", " ")
    with pytest.warns(inigram.ConfigWarning, match="also resets"):
        items.clear()
    assert str(doc) == "[s]\nk=\n"


@pytest.mark.parametrize("item", ["", " x", "x,y", 'x"', None, ["x"]])
def test_what_would_not_be_one_item_is_refused(item):
    doc, items = opened("classic", '[s]\nk = a, "b"\n', ",")
    with pytest.raises(inigram.WriteError):
        items[:0] = ["fine", item]
    assert str(doc) == '[s]\nk = a, "b"\n'


def test_a_value_with_a_link_is_read_but_not_edited():
    _, items = opened("php", '[s]\nk = "${HOME}:/a"\n', ":")
    assert items[1] == "/a"
    with pytest.raises(inigram.WriteError, match="refers to something else"):
        items.insert(0, "/b")


@pytest.mark.parametrize("value", ['"a"', "a, b ; c"])
def test_in_an_unknown_file_quotes_and_comments_are_not_taken_for_items(write, value):
    doc = inigram.edit(write("a.conf", f"[s]\nk = {value}\n"), "auto")
    with pytest.raises(inigram.WriteError, match="would be taken for items"):
        doc.section("s").split("k", ",").insert(0, "d")


def test_it_follows_its_key_until_the_section_goes():
    doc, items = opened("git", "[s]\nK = a\n", ",")
    doc["s"]["k"] = "b, c"
    items.append(80)
    assert str(doc) == "[s]\nK = b, c, 80\n"
    del doc["s"]
    assert items == ["b", "c", "80"]
    with pytest.raises(inigram.WriteError, match="replaced or removed"):
        items.append("d")


def test_wrong_arguments():
    doc = inigram.parse("[s]\nk = a\n", "classic")
    with pytest.raises(TypeError, match="is a section"):
        doc.split("s", ",")
    with pytest.raises(ValueError, match="separator is empty"):
        doc.section("s").split("k", "")


def test_the_error_of_add_names_split():
    with pytest.raises(inigram.WriteError, match=r"split\(\)"):
        inigram.parse("[s]\nk = a, b\n", "classic").section("s").add("k", "c")
