"""`dump` and `dumps` write values that read back, or name what a dialect cannot hold."""

import io

import pytest

import inigram
from support.cases import VALID_CASES, dialect_of, enter


@pytest.mark.filterwarnings("ignore::inigram.ConfigWarning")
@pytest.mark.parametrize("name", [case.name for case in VALID_CASES])
def test_what_a_dialect_reads_it_can_write(name, case_copies, monkeypatch):
    case = case_copies[name]
    enter(case, monkeypatch)
    dialect = dialect_of(case).for_file(case.file.name)
    values = inigram.load(case.file, dialect)
    if name == "systemd/no-continuation-before-blank":
        with pytest.raises(inigram.WriteError):  # Only an unseen blank could keep its backslash.
            inigram.dumps(values, dialect)
        return
    if name.startswith("git/include"):  # Written again with its path, a file is included twice.
        dialect = inigram.Git()
    if "expr" in name or "eval" in name or name.endswith(("perl-code", "/macro", "json-scalars")):
        values = inigram.loads(inigram.dumps(values, dialect), dialect)  # Numbers become text.
    assert inigram.loads(inigram.dumps(values, dialect), dialect) == values


@pytest.mark.parametrize(
    ("dialect", "data", "text"),
    [
        (
            "iod",
            {"s": {"a": [1], "b": 2}, "GLOBAL": {"t": "~"}},
            't = "~"\n\n[s]\na = [1]\nb = 2\n',
        ),
        (inigram.IOD(nested=True), {"a": {"b": {"k": "v"}}}, "[a.b]\nk = v\n"),
        ("iod", {"s": {"a": [b"\xff", "x"]}}, "[s]\na = !base64 /w==\na = x\n"),
        ("typed", {"s": {"a": [1, 2], "b": True, "c": "1"}}, "[s]\na = 1, 2\nb = yes\nc = \\1\n"),
        ("som", {"": {"a": " x", "b": None, "c": False}}, "a=%% x\nb\nc=false\n"),
        ("scoped", {"a": {"b": {"k": ["x y"]}}}, "a b {\n    k = [ 'x y' ]\n}\n"),
        ("classic", {"s": {"a": "x\ny"}}, "[s]\na = x\n    y\n"),
        ("isc", {"zone": {"a": {"file": "a.db"}}}, 'zone "a" {\n    file "a.db";\n};\n'),
    ],
)
def test_text(dialect, data, text):
    assert inigram.dumps(data, dialect) == text


@pytest.mark.parametrize(
    ("dialect", "data", "path"),
    [
        ("iod", {"k": "v"}, '"k"'),
        ("iod", {"s": {"k": float("nan")}}, '"s" > "k"'),
        ("iod", {"s": {"k": b"text"}}, '"s" > "k"'),
        ("iod", {"s": {1: "v"}}, '"s" > "1"'),
        ("typed", {"s": {"ok": "v", "k": ["one"]}}, '"s" > "k"'),
        ("typed", {"s": {"k": [1, "a"]}}, '"s" > "k"'),
        ("som", {"s": {"ok": "v", "k\nm": "v"}}, '"s" > "k\\nm"'),
        ("classic", {"s": {"k": "a\n# b"}}, '"s" > "k"'),
        ("classic", {"DEFAULT": {"k": "v"}, "s": {}}, '"s" > "k"'),
        ("scoped", {"s": {"k": None}}, '"s" > "k"'),
        ("scoped", {"_GLOBAL": {"k": "v"}, "s": {}}, '"_GLOBAL"'),
    ],
)
def test_what_cannot_be_held_is_named(dialect, data, path):
    with pytest.raises(inigram.WriteError) as caught:
        inigram.dumps(data, dialect)
    assert str(caught.value).startswith(path + ": ")


def test_data_that_holds_itself_is_refused():
    data = {}
    data["s"] = data
    with pytest.raises(inigram.WriteError, match="nests"):
        inigram.dumps(data, "scoped")


def test_dump_takes_paths_and_open_files(tmp_path):
    text, binary = io.StringIO(), io.BytesIO()
    for target in (text, binary, tmp_path / "a"):
        inigram.dump({"s": {"k": "é"}}, target, "iod")
    assert text.getvalue().encode() == binary.getvalue() == (tmp_path / "a").read_bytes()
    with pytest.raises(inigram.WriteError, match="ascii"):
        inigram.dump({"s": {"k": "é"}}, tmp_path / "a", "iod", encoding="ascii")
    assert inigram.load(tmp_path / "a", "iod") == {"s": {"k": "é"}}


def test_dump_minds_what_a_files_name_means(tmp_path):
    data = {"": {"My Dir": "x"}}
    with pytest.raises(inigram.WriteError, match="My Dir"):
        inigram.dump(data, tmp_path / "o.som", "som")
    inigram.dump(data, tmp_path / "o.ini", "som")
    assert [path.name for path in tmp_path.iterdir()] == ["o.ini"]
