"""`inigram.diff`: what counts as a difference, and what does not."""

import pytest

import inigram
from support.paths import ROOT

PEER = "[Peer]\nPublicKey = {}\nAllowedIPs = {}\n"
A, B = PEER.format("a", "1"), PEER.format("b", "2")
EXAMPLES = sorted(file for file in ROOT.glob("examples/**/*") if file.is_file())
MYSQL = inigram.MySQL(includes=False)

ALIKE = [
    ("ini", "[a]\nx=1\ny=2\n[b]\n", "; note\n[b]\n[A]\nY = 2\nx = 1\n"),
    ("ini", A + B, B + A),
    ("git", '[core]\npager = "less"\n', "[CORE]\n\tPager=less\n"),
    ("classic", "[a]\nKey = 1\n", "[a]\nkey: 1\n"),
    ("mysql", "[mysqld]\nkey-buffer = '1'\n", "[mysqld]\nkey_buffer=1\n"),
    ("php", 'a = "UTC"\nb = Off\nc = "128M"\n', "a = UTC\nb = off\nc = 128M\n"),
    ("php", "a = E_ALL & ~E_NOTICE\n", "a=E_ALL&~E_NOTICE\n"),
    ("shell", "A='x y'\nB=\"$A/z\"\nC=\n", "C=''\nA=x\\ y\nB=${A}/z\n"),
    ("dotenv", "A='x'\nB=\"$A\"\n", "A=x\nB=$A\n"),
    ("named", 'zone "a" IN { type hint; };', "zone a {\n type hint;\n};"),
    ("named", 'acl a { "b"; }; acl b { any; };', "acl b { any; }; acl a { b; };"),
    ("dhcpd", "authoritative; default-lease-time 1;", "default-lease-time 1; authoritative;"),
]
UNLIKE = [
    ("classic", "[a]\n", "[A]\n"),
    ("systemd", "[Unit]\nAfter=a\n", "[Unit]\nafter=a\n"),
    ("git", "[a]\nx=1\nx=2\n", "[a]\nx=2\nx=1\n"),
    ("git", "[a]\nx\n", "[a]\nx=\n"),
    ("git", '[a "b"]\nx=1\n', '[a "B"]\nx=1\n'),
    ("ini", "[a]\nx=1\n[a]\nx=2\n", "[a]\nx=2\n[a]\nx=1\n"),
    ("php", 'a = "Off"\n', "a = Off\n"),
    ("php", 'a = "E_ALL"\n', "a = E_ALL\n"),
    ("php", "a = '${X}'\n", 'a = "${X}"\n'),
    ("php", 'a = "1|2"\n', "a = 1|2\n"),
    ("shell", "A='$x'\n", 'A="$x"\n'),
    ("shell", "A=~\n", 'A="~"\n'),
    ("shell", "A=(a b)\n", 'A="(a b)"\n'),
    ("shell", "A=1\n", "export A=1\n"),
    ("shell", "A=1\nB=$A\n", "B=$A\nA=1\n"),
    ("shell", "A=1\nA=$A:2\n", "A=3\nA=$A:2\n"),
    ("shell", "A=1\numask 022\n", "A=1\numask 077\n"),
    ("dotenv", "A='$x'\n", 'A="$x"\n'),
    ("named", 'options { pid-file "none"; };', "options { pid-file none; };"),
    ("named", "acl a { !10.0.0.1; any; };", "acl a { any; !10.0.0.1; };"),
    ("named", 'acl a { "10.0.0.1"; };', "acl a { 10.0.0.1; };"),
    ("named", "view a { }; view b { };", "view b { }; view a { };"),
    ("named", "view a IN { }; view b { };", "view b { }; view a IN { };"),
    ("dhcpd", 'subclass "a" "de:ad";', 'subclass "a" de:ad;'),
    ("dhcpd", 'subclass "a" "de:ad" { }', 'subclass "a" de:ad { }'),
    (
        "dhcpd",
        'filename "a"; if known { filename "b"; }',
        'if known { filename "b"; } filename "a";',
    ),
    (MYSQL, "[mysqld]\nssl\nskip-ssl\n", "[mysqld]\nskip-ssl\nssl\n"),
    (MYSQL, "[a]\n!includedir /x\n", "[a]\n!includedir /y\n"),
    ("typed", "[a]\nx = 1\n", "[a]\nx = 1.0\n"),
]


def changes(dialect, old, new):
    found = inigram.diff(inigram.parse(old, dialect), inigram.parse(new, dialect))
    return [change[:4] for change in found]


@pytest.mark.parametrize(("dialect", "one", "other"), ALIKE)
def test_what_the_owner_reads_alike_is_equal(dialect, one, other):
    assert changes(dialect, one, other) == changes(dialect, other, one) == []


@pytest.mark.parametrize(("dialect", "one", "other"), UNLIKE)
def test_what_the_owner_reads_differently_differs(dialect, one, other):
    assert changes(dialect, one, other)
    assert changes(dialect, other, one)


@pytest.mark.parametrize("file", EXAMPLES, ids=lambda file: file.name)
def test_a_file_equals_itself_and_differs_from_nothing(file):
    doc = inigram.edit(file, "auto")
    assert inigram.diff(doc, inigram.edit(file, "auto")) == []
    assert inigram.diff(doc, doc.to_dict()) == []
    assert {change.kind for change in inigram.diff({}, doc)} == {"added"}


def test_the_order_of_php_sections_counts_if_both_set_a_key(write):
    one = inigram.edit(write("stock", "[a]\nx=1\n[b]\nx=2\n"), "php")
    other = inigram.edit(write("php.ini", "[b]\nx=2\n[a]\nx=1\n"), "php")
    assert [change.kind for change in inigram.diff(one, other)] == ["moved"]


def test_a_change_has_its_values_and_its_lines():
    old = inigram.parse("[a]\nx = 1\ny = 2\n", "ini")
    new = inigram.parse("[a]\nz = 3\n\nx = 2\n", "ini")
    changed, removed, added = inigram.diff(old, new)
    assert changed[:4] == ("changed", ("a", "x"), "1", "2")
    assert (changed.old_place.line, changed.new_place.line) == (2, 4)
    assert (*removed[:4], removed.new_place) == ("removed", ("a", "y"), "2", None, None)
    assert (*added[:4], added.old_place) == ("added", ("a", "z"), None, "3", None)


def test_repeated_sections_are_paired_by_their_identifying_key():
    assert changes("ini", A + B, PEER.format("b", "3") + PEER.format("c", "1")) == [
        ("changed", ("Peer", 0, "AllowedIPs"), "2", "3"),
        ("removed", ("Peer", 0), {"PublicKey": "a", "AllowedIPs": "1"}, None),
        ("added", ("Peer", 1), None, {"PublicKey": "c", "AllowedIPs": "1"}),
    ]


def test_other_repeated_sections_are_paired_by_likeness():
    old = "[s]\nn=1\nx=1\n[s]\nn=2\nx=2\n"
    assert changes("ini", old, "[s]\nn=0\n[s]\nn=1\nx=1\n[s]\nn=2\nx=3\n") == [
        ("changed", ("s", 2, "x"), "2", "3"),
        ("added", ("s", 0), None, {"n": "0"}),
    ]


def test_one_more_line_of_a_key_is_one_change():
    assert changes("git", "[a]\nx=1\n", "[a]\nx=1\nx=2\n") == [("added", ("a", "x", 1), None, "2")]


def test_an_inherited_value_counts():
    old, new = "[DEFAULT]\nx=1\n[a]\n", "[DEFAULT]\nx=1\n[a]\nx=1\n"
    assert changes("classic", old, new) == []


def test_tables_and_plain_mappings():
    doc = inigram.parse("[a]\nport = 80\n[b]\nport = 81\n", "ini")
    assert inigram.diff(doc["a"], {"Port": 80}) == []
    assert [change.new for change in inigram.diff(doc["a"], doc["b"])] == ["81"]
    assert [change.kind for change in inigram.diff({"a": 1}, {"a": True})] == ["changed"]
    with pytest.raises(TypeError, match="a document or a mapping"):
        inigram.diff("a.ini", doc)
