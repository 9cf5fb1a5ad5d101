"""`merge` with `base`, `missing` and `prune`."""

import random
import warnings

import pytest

import inigram
from support.paths import ROOT

PEER = "[Peer]\nPublicKey = {}\nAllowedIPs = {}\n"
A, B, C = PEER.format("a", "1"), PEER.format("b", "2"), PEER.format("c", "3")
EXAMPLES = sorted(file for file in ROOT.glob("examples/**/*") if file.is_file())
MYSQL = inigram.MySQL(includes=False)


def merged(dialect, ours, theirs, base=None, **options):
    """Return the merged text, which a second merge must leave as it is."""
    doc, other = inigram.parse(ours, dialect), inigram.parse(theirs, dialect)
    old = None if base is None else inigram.parse(base, dialect)
    doc.merge(other, old, **options)
    text = str(doc)
    doc.merge(other, old, **options)
    assert str(doc) == text
    return text


def lines(values):
    return "[a]\nk=0\n" + "".join(f"x={value}\n" for value in values)


def acl(items):
    return "acl a {\n" + "".join(f"    {item};\n" for item in items.split()) + "};\n"


@pytest.mark.parametrize(
    ("dialect", "base", "ours", "theirs", "result"),
    [
        (
            "ini",
            "[a]\nw=1\nx=1\ny=1\n",
            "[a]\n; mine\nw=2\nx=1\ny=1\n",
            "[a]\nw=1\nx=3\n; new\nz=1\n",
            "[a]\n; mine\nw=2\nx=3\n; new\nz=1\n",
        ),
        ("ini", "[a]\n;x=1\n", "[a]\nx=5\n", "[a]\n;x=2\n", "[a]\nx=5\n"),
        ("ini", "[a]\nx=1\n", "[a]\n;x=1\n", "[a]\nx=1\n", "[a]\n;x=1\n"),
        ("ini", "", "[a]\nx=1\n", "[a]\ny=2\n", "[a]\nx=1\ny=2\n"),
        ("ini", "", A, B, A + "\n" + B),
        ("ini", A + B, B + A + C, PEER.format("b", "9"), PEER.format("b", "9") + C),
        ("git", lines("12"), lines("012"), lines("123"), lines("0123")),
        ("git", lines("12"), lines("123"), lines("15"), lines("153")),
        ("git", lines("12"), lines("1"), lines("2"), lines("")),
        ("git", lines("1"), lines("01"), lines("2"), lines("02")),
        ("git", lines("1"), lines("1"), lines("12"), lines("12")),
        ("git", lines("12"), lines("12"), lines("21"), lines("21")),
        ("php", "a = Off\n", "a = Off\nb = 1\n", 'a = "Off"\n', 'a = "Off"\nb = 1\n'),
        ("shell", "A=1\n", "A=2\n", 'A=1\nexport B="$A" # b\n', 'A=2\nexport B="$A" # b\n'),
        ("named", acl("b c"), acl("!d b c"), acl("b e"), acl("!d b e")),
        (
            "named",
            "zone a { type hint; };\n",
            "zone a { type hint; };\nzone b { type hint; };\n",
            "",
            "zone b { type hint; };\n",
        ),
        (
            "classic",
            "[DEFAULT]\nx=1\n[a]\n",
            "[DEFAULT]\nx=1\n[a]\nx=5\n",
            "[DEFAULT]\nx=2\n[a]\n",
            "[DEFAULT]\nx=2\n[a]\nx=5\n",
        ),
        (MYSQL, "[a]\n", "[a]\nx=1\n", "[a]\n!includedir /d\n", "[a]\nx=1\n!includedir /d\n"),
    ],
)
def test_the_changes_from_the_base_are_applied(dialect, base, ours, theirs, result):
    assert merged(dialect, ours, theirs, base).split() == result.split()


@pytest.mark.parametrize(
    ("dialect", "base", "ours", "theirs"),
    [
        ("ini", "[a]\nx=1\n", "[a]\nx=2\n", "[a]\nx=3\n"),
        ("ini", "[a]\nx=1\n", "[a]\n;x=1\n", "[a]\nx=3\n"),
        ("ini", "[a]\nx=1\n", "[a]\nx=2\n", "[a]\n"),
        ("ini", "[a]\n", "[a]\nx=2\n", "[a]\nx=3\n"),
        ("ini", "[a]\nx=1\n", "[a]\nx=1\ny=2\n", ""),
        ("ini", A + B, A + PEER.format("b", "9"), A),
        ("git", lines("12"), lines("13"), lines("14")),
        ("git", lines("12"), lines("1"), lines("14")),
        ("git", lines("12"), lines("312"), lines("123")),
        ("named", acl("b"), acl("b any"), acl("b !c")),
        ("dhcpd", "range 1.0.0.1 1.0.0.2;", "range 1.0.0.3 1.0.0.4;", "range 1.0.0.5 1.0.0.6;"),
        ("git", lines("1"), lines("12"), lines("")),
        ("mysql", "[mysqld]\n", "[mysqld]\nskip-ssl\n", "[mysqld]\nssl\n"),
        ("shell", "umask 1\n", "umask 1\n", "umask 2\n"),
    ],
)
def test_a_conflict_changes_nothing(dialect, base, ours, theirs):
    doc = inigram.parse(ours, dialect)
    with pytest.raises(inigram.WriteError) as caught:
        doc.merge(inigram.parse(theirs, dialect), inigram.parse(base, dialect))
    assert (caught.value.code, str(doc)) == ("conflict", ours)


def test_a_conflict_has_its_three_values_and_keeps_them_out_of_its_message():
    doc = inigram.parse("[a]\nx = secret\ny = 1\n", "ini")
    with pytest.raises(inigram.WriteError) as caught:
        doc.merge({"a": {"x": 3, "y": 2}}, base={"a": {"x": 1, "y": 1}})
    assert caught.value.conflicts == [(("a", "x"), {"base": 1, "ours": "secret", "theirs": 3})]
    assert "secret" not in str(caught.value)
    assert doc["a"]["y"] == "1"


def test_a_view_is_not_added_in_the_wrong_place():
    a, b = 'view "a" { };\n', 'view "b" { };\n'
    assert merged("named", b, a + b, b).split() == (a + b).split()


def test_views_that_the_other_file_has_swapped_are_refused():
    a, b = "view a { };\n", "view b { };\n"
    with pytest.raises(inigram.WriteError, match="order counts"):
        merged("named", b + a, a + b, b + a)


def test_missing_adds_keys_and_sections_with_their_comments():
    theirs = "[a]\n; old\nx = 2\n; why\ny = 3\n\n; about b\n[b]\n; about z\nz = 4\n"
    assert merged("ini", "[a]\nx = 1\n", theirs, missing=True) == (
        "[a]\nx = 1\n; why\ny = 3\n\n; about b\n[b]\n; about z\nz = 4\n"
    )


def test_missing_leaves_a_repeated_key_and_adds_a_repeated_section():
    assert merged("git", lines("1"), lines("23"), missing=True) == lines("1")
    assert merged("ini", A, B + PEER.format("a", "9"), missing=True) == A + "\n" + B


@pytest.mark.parametrize(
    ("ours", "theirs"), [("[a]\n;x = 1\n", "[a]\nx = 1\n"), ("[a]\n;[b]\n;x = 1\n", "[b]\nx = 1\n")]
)
def test_missing_does_not_bring_back_what_is_commented_out(ours, theirs):
    with pytest.warns(inigram.ConfigWarning, match="commented out on line 2"):
        assert merged("ini", ours, theirs, missing=True) == ours


def test_missing_adds_a_key_whose_commented_default_is_another():
    assert merged("ini", "[a]\n;x = 1\n", "[a]\nx = 2\n", missing=True) == "[a]\n;x = 1\nx = 2\n"


def test_missing_does_not_override_a_setting_under_another_name():
    theirs = "[mysqld]\nssl\n[server]\nport = 2\nuser = a\n"
    result = merged("mysql", "[mysqld]\nskip-ssl\nport = 1\n", theirs, missing=True)
    assert result == "[mysqld]\nskip-ssl\nport = 1\n\n[server]\nuser = a\n"


def test_prune():
    ours, theirs = "[a]\nx = 1\ny = 1\n[b]\n", "[a]\nx = 2\nz = 2\n"
    assert merged("ini", ours, theirs, prune=True) == "[a]\nx = 2\nz = 2\n"
    assert merged("ini", ours, theirs, prune=True, missing=True) == "[a]\nx = 1\nz = 2\n"
    assert merged("ini", A + B, B, prune=True) == B
    assert merged("ini", A + B, B, prune=True, missing=True) == B


def test_prune_warns_of_a_reference_that_gives_another_value(write):
    doc = inigram.edit(write("ours.som", "DATA = %GAME%\n"), "som")
    other = inigram.edit(write("theirs.som", "GAME = 1\nDATA = %GAME%\n"), "som")
    with pytest.warns(inigram.ConfigWarning, match="gives another value"):
        doc.merge(other, prune=True)


def test_a_table_takes_a_plain_mapping():
    doc = inigram.parse("[a]\nx = 1\ny = 1\n[b]\n", "ini")
    doc["a"].merge({"x": 5, "z": 2}, missing=True, prune=True)
    assert str(doc) == "[a]\nx = 1\nz = 2\n[b]\n"
    with pytest.raises(ValueError, match="either base"):
        doc.merge({}, {}, prune=True)


def changed_at_random(file, rng):
    """Return the document of a file, with a few values deleted, set or added."""
    doc = inigram.edit(file, "auto")
    paths = [entry.path for entry in doc.entries()]
    for _ in range(3):
        *outer, name = rng.choice(paths)
        try:
            holder = doc
            for step in outer:
                holder = holder[step]
            action = rng.randrange(3)
            if action == 0:
                del holder[name]
            elif action == 1:
                holder[name] = str(rng.randrange(9))
            elif isinstance(holder, inigram.Table):
                holder.add(name, str(rng.randrange(9)))
        except (inigram.WriteError, LookupError, TypeError):
            continue
    return doc


@pytest.mark.parametrize("file", EXAMPLES, ids=lambda file: file.name)
def test_an_unchanged_file_becomes_the_other(file):
    rng = random.Random(file.name)
    for _ in range(4):
        with warnings.catch_warnings(action="ignore"):
            theirs = changed_at_random(file, rng)
            for options in ({"base": inigram.edit(file, "auto")}, {"prune": True}):
                doc = inigram.edit(file, "auto")
                doc.merge(theirs, **options)
                assert inigram.diff(doc, theirs) == []
