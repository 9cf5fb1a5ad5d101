"""The profile library of MIT Kerberos reads files as we do, and reads back what we write.

OWNER_SEEDS=50 tries that many seeds.
"""

import os
from itertools import count
from random import Random

import krb5_owner
import pytest

import inigram
from support.cases import CASES, enter

SEEDS = range(int(os.environ.get("OWNER_SEEDS", 1)))
AWKWARD = [*"\"'#;$`%\\{}*=[] \t\n\b\fxé日à\u00a0", "\\n", "%{uid}", "word"]
PIECES = [*'"\\#;{}*= \txné', "a b", '"q"']
OLD_VALUES = ["x", '"x"', '"x" # ignored', '"open', '""', "x # text", "{\nm = 1\n}", "\n{\n}*"]
TEXT = """\
Some text.
[realms]
\tA = {
\t\tkdc = 1
\t\t# The second.
\t\tkdc = 2
\t\tnames* =
\t\t{
\t\t\tk = v
\t\t}*
\t}
[z]
[realms]
\tA = {
\t\tadmin = 3
\t}
"""
A = {"kdc": ["1", "2"], "names": {"k": "v"}, "admin": "3"}


def without(name):
    return {key: value for key, value in A.items() if key != name}


@pytest.fixture(autouse=True)
def _library():
    try:
        krb5_owner.library()
    except OSError:
        pytest.skip(f"needs {krb5_owner.LIBRARY}, from Debian's libkrb5-3")


@pytest.fixture
def theirs(tmp_path):
    numbers = count()  # The library caches a file by its name.

    def read(text):
        file = tmp_path / f"{next(numbers)}.conf"
        file.write_bytes(str(text).encode())
        return krb5_owner.read(file, {})

    return read


def soup(random, pieces, most=4):
    return "".join(random.choices(pieces, k=random.randint(0, most)))


def random_lines(random, depth=0):
    for _ in range(random.randint(0, 3)):
        indent, assign = random.choice(["", "  ", "\t"]), random.choice(["=", " = ", "* = "])
        kind = random.random()
        if kind < 0.3 and depth < 3:
            yield indent + random.choice("AB") + assign + random.choice(["{", "{ ", "\n { x"])
            yield from random_lines(random, depth + 1)
            yield indent + random.choice(["}", "}*", "} x"])
        elif kind < 0.85:
            yield indent + random.choice("km") + assign + soup(random, PIECES)
        else:
            yield indent + random.choice(["", "# c", "; c", "[t]", "[s]* ", soup(random, PIECES)])


def test_the_owner_agrees_with_each_case_that_is_no_ruling(monkeypatch):
    cases = [c for c in CASES if c.dialect == "krb5" and c.expectation["basis"] != "ruling"]
    assert len(cases) >= 25
    for case in cases:
        enter(case, monkeypatch)
        assert krb5_owner.read(case.file, {}) == case.expectation.get("values"), case.name


@pytest.mark.parametrize("seed", SEEDS)
def test_seeded_files_read_the_same(seed, theirs):
    random, accepted = Random(seed), 0
    for _ in range(500):
        above = random_lines(random) if random.random() < 0.2 else []
        text = "\n".join([*above, "[s]", *random_lines(random), *random_lines(random)])
        try:
            ours = inigram.loads(text, "krb5")
        except inigram.Error as error:
            is_known_difference = "is not closed" in str(error) or text.rstrip().endswith("=")
            assert is_known_difference or error.code == "clash" or theirs(text) is None, text
        else:
            accepted += 1
            assert ours == theirs(text), text
    assert accepted > 150


@pytest.mark.parametrize("seed", SEEDS)
def test_the_owner_reads_back_what_we_set(seed, theirs):
    random = Random(seed)
    for _ in range(300):
        value, name = soup(random, AWKWARD), random.choice(["k", "k", soup(random, AWKWARD, 2)])
        old = f"[s]\nb = {{\nk = {random.choice(OLD_VALUES)}\nz = 1\n}}\n"
        document = inigram.parse(old, "krb5")
        try:
            document["s"]["b"][name] = value
        except inigram.WriteError:
            assert name != "k", value
        else:
            wanted = theirs(old)["s"]["b"] | {name: value}
            assert theirs(document) == {"s": {"b": wanted}}, str(document)


def test_the_longest_line_that_we_write_reads_back(theirs):
    values = {"s": {"k": "x" * 1990}}
    assert theirs(inigram.dumps(values, "krb5")) == values
    with pytest.raises(inigram.WriteError, match="bytes in a line"):
        inigram.dumps({"s": {"k": "é" * 1100}}, "krb5")


@pytest.mark.parametrize(
    ("code", "wanted"),
    [
        ("r['B'] = {'kdc': ['4', '5'], 'b': {}}", {"A": A, "B": {"kdc": ["4", "5"], "b": {}}}),
        ("a['new'] = '{'", {"A": A | {"new": "{"}}),
        ("a.add('kdc', '0')", {"A": A | {"kdc": ["1", "2", "0"]}}),
        ("a['kdc'].insert(0, '0')", {"A": A | {"kdc": ["0", "1", "2"]}}),
        ("a.add('admin', '4')", {"A": A | {"admin": ["3", "4"]}}),
        ("del a['kdc'][0]", {"A": A | {"kdc": "2"}}),
        ("a['kdc'] = {'k': 'v'}", {"A": A | {"kdc": {"k": "v"}}}),
        ("a['names'] = 'v'", {"A": A | {"names": "v"}}),
        ("r['A'] = 'v'", {"A": "v"}),
        ("del a['names']", {"A": without("names")}),
        ("del r['A']", {}),
        ("r.rename('A', 'B')", {"B": A}),
        ("a.rename('names', 'n')", {"A": without("names") | {"n": {"k": "v"}}}),
        ("a.disable('names')", {"A": without("names")}),
        ("a.disable('names'); a.enable('names')", {"A": A}),
        ("a.disable('kdc')", {"A": without("kdc")}),
        ("a.disable('kdc'); a.enable('kdc', all=True)", {"A": A}),
        ("r.disable('A')", {}),
        ("r.disable('A'); r.enable('A', all=True)", {"A": A}),
        ("a.set_comment('names', 'new'); a.set_comment('admin', '}')", {"A": A}),
    ],
)
def test_the_owner_sees_each_edit(code, wanted, theirs):
    document = inigram.parse(TEXT, "krb5")
    exec(code, {"r": document["realms"], "a": document["realms"]["A"]})
    assert theirs(document) == {"realms": wanted, "z": {}}
