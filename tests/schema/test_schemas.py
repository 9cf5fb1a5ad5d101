"""A dataclass as a schema: its types, its faults and its templates."""

import enum
import pickle
import re
import subprocess
import sys
from dataclasses import dataclass, field, make_dataclass
from pathlib import Path
from typing import Annotated, Literal

import pytest

import inigram
from inigram import Comment, Name, Signed, Unsigned, Validator
from support.dialects import DIALECTS
from support.paths import ROOT


class Level(enum.Enum):
    LOW = "low"
    HIGH = "high"


class Code(enum.IntEnum):
    OK = 0
    BAD = 7


def even(number):
    if number % 2:
        raise ValueError("it must be even")


@dataclass
class Server:
    host: Annotated[str, Comment("Where to listen.")]
    port: Unsigned = 80
    debug: bool = False
    level: Level = Level.LOW
    ratio: float = 0.5
    root: Path = Path("/srv")
    tags: list[str] = field(default_factory=lambda: ["a", "b"])
    first: Annotated[str | None, Name("Option 1")] = None


@dataclass
class Settings:
    server: Server
    limits: dict[str, int] = field(default_factory=dict)


def read_as(kind, text, dialect="typed"):
    schema = make_dataclass("Schema", [("s", make_dataclass("S", [("k", kind)]))])
    return inigram.loads(f"[s]\nk = {text}\n", dialect, schema=schema).s.k


@pytest.mark.parametrize(
    ("kind", "text", "value"),
    [
        (str, "no", "no"),
        (str, "0x10", "0x10"),
        (bool, "1", True),
        (bool, "FALSE", False),
        (bool, "Enabled", True),
        (int, "010", 8),
        (int, "1" + "0" * 30, 10**30),
        (Signed, "-0x8000000000000000", -(2**63)),
        (Unsigned, "18446744073709551615", 2**64 - 1),
        (float, "2", 2.0),
        (Level, "high", Level.HIGH),
        (Level, "HIGH", Level.HIGH),
        (Code, "7", Code.BAD),
        (Literal["a", 2], "2", 2),
        (Path, "/a/b", Path("/a/b")),
        (bytes, "é", "é".encode()),
        (list[int], "1", [1]),
        (list[int], "", []),
        (list[str], "1, no", ["1", "no"]),
        (Annotated[str, Validator(re.compile(r"\d+").fullmatch)], "12", "12"),
        (int | None, "", None),
        (str | None, "", ""),
        (Annotated[int, Validator(even)], "4", 4),
    ],
)
def test_types_are_read_from_the_text(kind, text, value):
    assert repr(read_as(kind, text)) == repr(value)


@pytest.mark.parametrize(
    ("kind", "text", "code"),
    [
        (bool, "2", "type"),
        (int, "1.0", "type"),
        (int, "1_0", "type"),
        (int, "9" * 10_000, "type"),
        (float, "nan", "type"),
        (str, "a:b", "type"),
        (Signed, "9223372036854775808", "range"),
        (Unsigned, "-1", "range"),
        (list[Unsigned], "-1, 1", "range"),
        (Level, "hihg", "choice"),
        (Annotated[int, Validator(even)], "3", "validator"),
        (Annotated[int, Validator(lambda n: n > 5)], "3", "validator"),
        (Annotated[str, Validator(re.compile(r"\d+").fullmatch)], "abc", "validator"),
        (dict[str, str], "x", "type"),
    ],
)
def test_a_value_that_does_not_fit(kind, text, code):
    with pytest.raises(inigram.SchemaError) as caught:
        read_as(kind, text)
    assert (caught.value.line, caught.value.column, caught.value.code) == (2, 5, code)


def test_what_differs_between_dialects():
    assert read_as(int, "010", "iod") == 10
    assert read_as(str, "8", inigram.IOD(numbers=True)) == "8"
    assert read_as(bytes, "!hex ff", "iod") == b"\xff"
    assert read_as(list[bool], "[true, 0]", "iod") == [True, False]
    assert read_as(list[int], "\n  1\n  2", "classic") == [1, 2]


def test_an_error_carries_every_fault_in_order():
    text = "[limits]\nx = many\n[server]\nprot = 1\ndebug = maybe\n[sever]\n"
    with pytest.raises(inigram.SchemaError) as caught:
        inigram.loads(text, "typed", schema=Settings)
    error = pickle.loads(pickle.dumps(caught.value))
    assert [(d.line, d.code) for d in error.diagnostics] == [
        (2, "type"),
        (3, "missing-key"),
        (4, "unknown-key"),
        (5, "type"),
        (6, "unknown-section"),
    ]
    assert error.line == 2
    assert 'did you mean "port"' in error.diagnostics[2].message
    assert "many" not in str(error)


def test_a_misspelled_name_is_one_fault(write):
    (fault,) = inigram.check(write("a", "[server]\nhots = h\n"), "iod", schema=Settings)
    assert fault.message == 'unknown key "hots" in "server"; did you mean "host"?'


def test_a_relaxed_schema_passes_over_unknown_names():
    relaxed = inigram.relaxed(make_dataclass("Relaxed", [("server", Server)]))
    text = "[server]\nhost = h\nOption 1 = x\nother = 1\n[more]\n"
    assert inigram.loads(text, "typed", schema=relaxed).server == Server("h", first="x")


def test_what_a_section_inherits_is_not_unknown():
    text = "[DEFAULT]\nhost = h\nother = 1\n[server]\n"
    assert inigram.loads(text, "classic", schema=Settings) == Settings(Server("h"))


@pytest.mark.parametrize("dialect", ["iod", "som", "classic", "scoped"])
def test_settings_above_any_header_are_the_schemas_own_fields(dialect):
    assert inigram.loads("host = h\nport = 1\n", dialect, schema=Server) == Server("h", 1)
    assert inigram.loads(inigram.dumps(Server("h"), dialect), dialect, schema=Server) == Server("h")
    with pytest.raises(inigram.SchemaError, match=":2:8: "):
        inigram.loads("host = h\nport = x\n", dialect, schema=Server)


def test_a_fault_in_an_included_file_is_placed_there(write):
    write("more.iod", "\nport = x\n")
    (fault,) = inigram.check(
        write("a", "[server]\nhost=h\n;!include more.iod"), "iod", schema=Settings
    )
    assert (fault.file, fault.line, fault.includes) == ("more.iod", 2, (("a", 3, 11),))


# To the servers, "server" and "host" are keywords. git and krb5 have no key with a blank in it.
WITH_ANY_NAMES = [
    name
    for name, kind in DIALECTS.items()
    if kind.has_sections and name not in ("named", "dhcpd", "git", "krb5")
]


@pytest.mark.parametrize("dialect", WITH_ANY_NAMES)
@pytest.mark.parametrize("tags", [[], ["x"], ["x y", "no"]])
def test_an_instance_is_written_and_read_back(dialect, tags):
    settings = Settings(Server("no", 1, True, Level.HIGH, 2.0, Path("~"), tags, "1"), {"n": 3})
    assert inigram.loads(inigram.dumps(settings, dialect), dialect, schema=Settings) == settings


def test_a_template():
    assert inigram.template(Settings, "typed") == (
        "[server]\n; Where to listen.\n; Required: text.\n; host =\nport = 80\ndebug = no\n"
        "; One of low, high.\nlevel = low\nratio = 0.5\nroot = /srv\ntags = a, b\n"
        "; Optional: text.\n; Option 1 =\n\n[limits]\n"
    )


@pytest.mark.parametrize("dialect", WITH_ANY_NAMES)
def test_a_template_needs_only_what_is_required(dialect):
    document = inigram.parse(inigram.template(Settings, dialect), dialect)
    with pytest.raises(inigram.SchemaError, match='"host" is missing'):
        inigram.loads(str(document), dialect, schema=Settings)
    document["server"]["host"] = "h"
    assert inigram.loads(str(document), dialect, schema=Settings) == Settings(Server("h"))


def test_a_type_that_a_schema_cannot_use():
    with pytest.raises(TypeError, match=r"S\.k: a schema cannot use"):
        read_as(complex, "1")


def test_type_checkers_know_the_result(write):
    program = (
        "import dataclasses, inigram\n"
        "@dataclasses.dataclass\nclass S:\n    n: inigram.Unsigned\n"
        "reveal_type(inigram.load('a', inigram.IOD(numbers=True), schema=S).n)\n"
        "reveal_type(inigram.loads('', 'iod'))\n"
    )
    # The working directory is new each time, and without a cache mypy checks every import again.
    call = [sys.executable, "-m", "mypy", "--cache-dir", ROOT / ".mypy_cache/tests"]
    result = subprocess.run([*call, write("use.py", program)], capture_output=True, text=True)
    assert 'Revealed type is "int"' in result.stdout.replace("builtins.", "")
    assert 'Revealed type is "dict[str, Any]"' in result.stdout.replace("builtins.", "")
    assert result.returncode == 0
