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


@pytest.mark.parametrize(
    ("dialect", "key", "expected"),
    [
        ("mysql", "sql_mode", "C"),
        ("mysql", "replicate-do-db", "ABC"),
        ("mysql", "loose_plugin-load-add", "ABC"),
        ("php", "disable_functions", "C"),
        ("php", "extension", "ABC"),
        ("php", "k[]", "ABC"),
        ("systemd", "k", "ABC"),
    ],
)
def test_only_the_lines_that_count_give_items(dialect, key, expected, write, command):
    text, name = f"[s]\n{key}=A,B\n{key}=C\n", key.removesuffix("[]")
    assert inigram.parse(text, dialect).section("s").split(name, ",") == list(expected)
    file = write("file", text)
    result = command("set", file, "-d", dialect, "s", name, "A", "--list", ",")
    assert (result.returncode, result.stderr) == (0, "")
    assert file.read_text() == (text if "A" in expected else text.replace("=C", "=C,A"))


def test_php_sees_the_items_of_the_winning_line(write):
    require("php")
    doc, items = opened("php", "[s]\nk=a,b\nk=c\n", ",")
    with doc.transaction():
        items.append("a")
        items.sort()
    assert str(doc) == "[s]\nk=a,b\nk=a,c\n"
    script = f'echo parse_ini_file("{write("a.ini", str(doc))}")["k"];'
    assert subprocess.check_output(["php", "-n", "-r", script], text=True) == "a,c"


@pytest.mark.parametrize(
    ("dialect", "safe", "doubtful", "line"),
    [("ini", "c", "a", "last"), ("git", "d", "a", "last"), ("krb5", "a", "d", "first")],
)
def test_a_line_that_may_not_count_is_a_warning(dialect, safe, doubtful, line, write, command):
    key = ["set", write("file", "[s]\nk = a,b\nk = c\n"), "-d", dialect, "--list", ",", "s", "k"]
    assert command(*key, safe).stderr == ""
    result = command(*key, doubtful)
    assert result.returncode == 0
    assert f'"{doubtful}" is not in the {line}' in result.stderr


@pytest.mark.parametrize(("dialect", "text", "separator"), LISTS)
def test_assigning_it_keeps_it_a_separated_list(dialect, text, separator):
    doc, items = opened(dialect, text, separator)
    section = doc.section(section_for(dialect))
    items += ["d"]
    before = str(doc)
    section["k"] = items
    assert str(doc) == before
    section["x"] = items
    section.merge({"y": items})
    for name in "xy":
        assert section.split(name, separator) == items == ["a", "b", "c", "d"]
        assert str(doc).count(name) == before.count(name) + 1


def test_a_copy_has_the_same_spacing():
    doc, items = opened("ini", "[s]\nk = a, b\n", ",")
    doc["t"] = {"k": items}
    assert doc["t"]["k"] == "a, b"


@pytest.mark.parametrize("item", ["'B=a b'", "B='a b'", r"'B=a\' b'", r'"B=a\" b"', '"B=a\' b"'])
def test_systemd_reads_the_items_after_sorting(item, write):
    doc = inigram.parse(f"[Service]\nExecStart=/bin/true\nEnvironment=A=1 {item}\n", "systemd")
    items = doc.section("Service").split("Environment", " ")
    assert items == ["A=1", item]
    items.reverse()
    assert doc["Service"]["Environment"] == f"{item} A=1"
    require("systemd-analyze")
    verify = ["systemd-analyze", "verify", "--man=no", write("a.service", str(doc))]
    assert "a.service" not in subprocess.run(verify, capture_output=True, text=True).stderr


COMMENTED = "[s]\nk =\n  E1, # why\n  E2,\n"


@pytest.mark.parametrize("separator", [",", " "])
@pytest.mark.parametrize("operation", ["sort", "reverse", "pop"])
def test_a_comment_in_the_value_is_not_moved(operation, separator):
    doc, items = opened("classic", COMMENTED, separator)
    with pytest.raises(inigram.WriteError, match='"# why", which looks like a comment'):
        getattr(items, operation)(*[0] if operation == "pop" else [])
    assert str(doc) == COMMENTED


def test_adding_warns_only_if_it_affects_a_comment_in_the_value():
    doc, items = opened("classic", COMMENTED, ",")
    items.append("E3")
    assert str(doc) == COMMENTED.replace("E2,", "E2, E3,")
    with pytest.warns(inigram.ConfigWarning, match="looks like a comment"):
        opened("classic", "[s]\nk = a, b # why\n", ",")[1].append("c")
    doc, items = opened("classic", '[s]\nk = #fff, #000, "a # b"\n', ",")
    items.sort()
    assert items == ['"a # b"', "#000", "#fff"]


@pytest.mark.parametrize(
    ("dialect", "text", "section"),
    [("shell", 'G="a b"\n', '""'), ("ini", "G=a b\n", '""'), ("ini", "[s]\nG=a b\n", "NAME")],
)
def test_a_key_is_not_looked_for_among_the_sections(dialect, text, section):
    with pytest.raises(TypeError, match=rf'use section\({section}\).split\("G"'):
        inigram.parse(text, dialect).split("G", " ")


def test_remove_names_what_is_missing():
    for items in (
        opened("ini", "[s]\nk=a\n", ",")[1],
        inigram.parse("[s]\nk=a,b\n", "typed")["s"]["k"],
    ):
        with pytest.raises(ValueError, match='"s" > "k" has no item \'z\''):
            items.remove("z")
