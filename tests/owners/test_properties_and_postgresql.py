"""Java and PostgreSQL read files as we do, and read our edits as they were meant.

OWNER_SEEDS=50 tries more files.
"""

import os
import random
from contextlib import suppress

import postgresql_owner
import properties_owner
import pytest

import inigram
from support.cases import CASES
from support.programs import require

SEEDS = range(int(os.environ.get("OWNER_SEEDS", "1")))
AWKWARD = [*"\"'#;!$`%\\ \t\n\r\f\b=:,*.-/a1é日😀\x85\u2028", "''", "${x}", "\\u0041", "\\n", "on"]
# Parts of lines, which may or may not make a valid file.
JAVA_PARTS = [*"ab=: \t\f#!\\\n\n\ré", "\r\n", "\\\n", "\\\n  ", "\\\\", "\\u00", "41", "\\u00e9"]
POSTGRES_PARTS = [*"ae01.-+:/_é# '\\", "''", "0x", "MB", "a.b", "\\n", "\\101", "\\0", "="]
# Each has the key x.a in another style.
OLD_LINES = {
    "properties": [
        "x.a=v",
        " x.a : v ",
        "x.a v",
        "x.a",
        "x.a:",
        "x.a=v\\\n  w",
        "x.a=é",
        "x.a=v\\\n",
    ],
    "postgresql": ["x.a = v", "x.a = 'v'\t# c\n\t\t# d", "x.a 1", "x.a=''", "X.A = 1\nx.a = 2"],
}
NEW_NAMES = {"properties": [*AWKWARD, "a b", "año"], "postgresql": ["x.new", "x.é"]}
FILES_PER_SEED = {"properties": 300, "postgresql": 30}


@pytest.fixture(params=["properties", "postgresql"])
def dialect(request):
    require({"properties": "java", "postgresql": "postgres"}[request.param])
    return request.param


def read_by_owner(dialect, files):
    if dialect == "properties":
        return properties_owner.read_all(files)
    return [postgresql_owner.read(file, {}) for file in files]


def assert_the_owner_reads(dialect, expected, folder):
    """`expected` has pairs of a text and its values, which are None if it is invalid."""
    files = [folder / str(number) for number in range(len(expected))]
    for file, (text, _) in zip(files, expected, strict=True):
        file.write_bytes(text.encode())
    for (text, values), owners in zip(expected, read_by_owner(dialect, files), strict=True):
        assert owners == values, text


def generators(dialect):
    for seed in SEEDS:
        yield from [random.Random(seed)] * FILES_PER_SEED[dialect]


def mix(rng, parts, most):
    return "".join(rng.choices(parts, k=rng.randint(0, most)))


def test_the_owner_confirms_the_cases(dialect):
    cases = [c for c in CASES if c.dialect == dialect and c.expectation["basis"] == "rule"]
    assert len(cases) >= 25
    for case, values in zip(cases, read_by_owner(dialect, [c.file for c in cases]), strict=True):
        assert values == case.expectation.get("values"), case.name


def test_generated_files_read_alike(dialect, tmp_path):
    expected = []
    for rng in generators(dialect):
        if dialect == "properties":
            text = mix(rng, JAVA_PARTS, 14) + rng.choice(["z", "z\\", "\nz\n"])
        else:
            value = rng.choice(["{}", "'{}'"]).format(mix(rng, POSTGRES_PARTS, 4))
            text = f"x.a{rng.choice([' ', '=', ' = '])}{value}\n"
        try:
            expected.append((text, inigram.loads(text, dialect)))
        except inigram.Error:
            expected.append((text, None))
    assert {values is None for _, values in expected} == {True, False}
    assert_the_owner_reads(dialect, expected, tmp_path)


def test_awkward_values_read_back(dialect, tmp_path):
    expected = []
    for rng in generators(dialect):
        old = rng.choice(OLD_LINES[dialect]) + rng.choice(["\n", "\r\n", ""])
        document = inigram.parse(old, dialect)
        (name,) = document[""]
        values = {name: mix(rng, AWKWARD, 4), rng.choice(NEW_NAMES[dialect]): mix(rng, AWKWARD, 4)}
        for key, value in values.items():
            document[""][key] = value
        assert str(document).isascii() or not old.isascii() or dialect == "postgresql"
        expected += [(str(document), {"": values})]
        expected += [(inigram.dumps({"": values}, dialect), {"": values})]
    assert_the_owner_reads(dialect, expected, tmp_path)


def test_the_other_edits_read_back(dialect, tmp_path):
    expected = []
    for old in OLD_LINES[dialect]:
        text = f"x.first = 1\n{old.lower()}\nx.last = 2\n"
        others = {"x.first": "1", "x.last": "2"}
        value = inigram.loads(text, dialect)[""]["x.a"]
        deleted, renamed, switched, commented = (inigram.parse(text, dialect) for _ in range(4))
        del deleted[""]["x.a"]
        renamed[""].rename("x.a", "x.b")
        commented[""].set_comment("x.a", "é \\\nx.last = 3\\")
        switched[""].disable("x.a")
        expected += [
            (str(deleted), {"": others}),
            (str(renamed), {"": others | {"x.b": value}}),
            (str(commented), {"": others | {"x.a": value}}),
            (str(switched), {"": others}),
        ]
        switched[""].enable("x.a", value)
        expected.append((str(switched), {"": others | {"x.a": value}}))
    assert_the_owner_reads(dialect, expected, tmp_path)


@pytest.mark.parametrize(("depth", "is_allowed"), [(10, True), (11, False)])
def test_includes_nest_as_deep_as_in_the_server(depth, is_allowed, tmp_path):
    require("postgres")
    for level in range(depth):
        (tmp_path / str(level)).write_text(f"include '{level + 1}'\n")
    (tmp_path / str(depth)).write_text("x.a = 1\n")
    ours = None
    with suppress(inigram.Error):
        ours = inigram.load(tmp_path / "0", "postgresql")[""]["x.a"]
    assert ours == postgresql_owner.setting(tmp_path / "0", "x.a") == ("1" if is_allowed else None)
