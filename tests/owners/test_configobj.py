"""The configobj package reads files as we do, and reads back what we write.

OWNER_SEEDS=50 tries that many seeds.
"""

import os
from random import Random

import pytest

import inigram
from support.cases import CASES

pytest.importorskip("configobj")
import configobj_owner

SEEDS = range(int(os.environ.get("OWNER_SEEDS", 1)))
AWKWARD = [*"\"'#;$`%\\,=[] \t\nxé日\u00a0\u2028", '"""', "'''", "%(k)s", "${k}", ", ", "word"]
PIECES = [*"\"'#,= ]x\u00a0", '"a"', "'b'", ", ", "c d", '"""', "'''", "\n", " # e"]
OLD_VALUES = ["x", '"x"', "'x'  # c", '"""x\ny"""', "'''x'''", "", "# c", "a, 'b'", "a,", ","]
TEXT = """\
top = 1
[a]
    k = x, y  # two
    # About b.
    [[b]]
        m = '''p
q'''
[z]
"""
B = {"m": "p\nq"}
XY = ["x", "y"]


@pytest.fixture
def theirs(tmp_path):
    def read(text):
        file = tmp_path / "file.conf"
        file.write_bytes(str(text).encode())
        return configobj_owner.read(file, {})

    return read


def soup(random, pieces, most=4):
    return "".join(random.choices(pieces, k=random.randint(0, most)))


def random_line(random):
    indent, level = random.choice(["", "  ", "\t"]), random.choice([1, 1, 2, 2, 3])
    name = random.choice(["a", "b", "c d", '"e"', "'f '", "g" + soup(random, PIECES, 2)])
    if random.random() < 0.3:
        return indent + "[" * level + name + "]" * level + random.choice(["", " # c", " "])
    return indent + name + random.choice(["=", " = "]) + soup(random, PIECES, 5)


def test_the_owner_agrees_with_each_case_that_is_no_ruling():
    cases = [c for c in CASES if c.dialect == "configobj" and c.expectation["basis"] != "ruling"]
    assert len(cases) >= 25
    for case in cases:
        assert configobj_owner.read(case.file, {}) == case.expectation.get("values"), case.name


@pytest.mark.parametrize("seed", SEEDS)
def test_seeded_files_read_the_same(seed, theirs):
    random, accepted, only_theirs = Random(seed), 0, []
    for _ in range(1000):
        text = "\n".join(random_line(random) for _ in range(random.randint(1, 3)))
        try:
            ours = inigram.loads(text, "configobj")
        except inigram.Error:
            if theirs(text) is not None:
                only_theirs.append(text)
        else:
            accepted += 1
            assert ours == theirs(text), text
    assert accepted > 150
    assert len(only_theirs) < 30, only_theirs  # The manual lists these differences.


@pytest.mark.parametrize("seed", SEEDS)
def test_the_owner_reads_back_what_we_set(seed, theirs):
    random, refused = Random(seed), []
    for _ in range(300):
        items = [soup(random, AWKWARD, 2) for _ in range(random.randint(0, 3))]
        value = random.choice([items, soup(random, AWKWARD), soup(random, AWKWARD)])
        name = random.choice(["k", "k", "k", soup(random, AWKWARD, 2)])
        old = f"[s]\n[[t]]\nk = {random.choice(OLD_VALUES)}\nz = 1\n"
        document = inigram.parse(old, "configobj")
        try:
            document["s"]["t"][name] = value
        except inigram.WriteError:
            refused.append((name, value))
        else:
            wanted = theirs(old)["s"]["t"] | {name: value}
            assert theirs(document) == {"s": {"t": wanted}}, str(document)
    assert len(refused) < 45, refused


@pytest.mark.parametrize(
    ("code", "wanted"),
    [
        ("a['n'] = 'v'", {"k": XY, "n": "v", "b": B}),
        ("a['n'] = {'o': {'p': []}, 'q': '1'}", {"k": XY, "b": B, "n": {"o": {"p": []}, "q": "1"}}),
        ("a['k'].append('#')", {"k": [*XY, "#"], "b": B}),
        ("del a['k'][0]", {"k": ["y"], "b": B}),
        ("a.add('n', 'v')", {"k": XY, "n": ["v"], "b": B}),
        ("a['k'].clear()", {"k": [], "b": B}),
        ("a['k'] = 'x'; a.add('k', 'y')", {"k": XY, "b": B}),
        ("a['k'] = {'n': 'v'}", {"k": {"n": "v"}, "b": B}),
        ("a['b'] = 'v'", {"k": XY, "b": "v"}),
        ("del a['b']", {"k": XY}),
        ("a.rename('b', ' ]'); a.rename('k', '=')", {"=": XY, " ]": B}),
        ("a.disable('b')", {"k": XY}),
        ("a['b'].disable('m')", {"k": XY, "b": {}}),
        ("a.disable('b'); a.enable('b'); a.disable('k'); a.enable('k')", {"k": XY, "b": B}),
        ("a.set_comment('b', 'new'); a.set_comment('k', 'x = 1')", {"k": XY, "b": B}),
    ],
)
def test_the_owner_sees_each_edit(code, wanted, theirs):
    document = inigram.parse(TEXT, "configobj")
    exec(code, {"a": document["a"]})
    assert theirs(document) == {"": {"top": "1"}, "a": wanted, "z": {}}
