"""Layers, the wider types of schemas, and pydantic."""

import subprocess
import sys
from dataclasses import dataclass, field, make_dataclass
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from ipaddress import IPv4Address, IPv4Network, IPv6Address
from typing import Annotated
from uuid import UUID

import pydantic
import pytest
from pydantic_settings import BaseSettings

import inigram
from inigram.pydantic_settings import FileSource


@dataclass
class Database:
    host: Annotated[str, inigram.Comment("Where it runs.\n!include nothing")]
    max_size: Annotated[int, inigram.Name("max-size")] = 1
    tags: Annotated[list[str], inigram.Separator(",")] = field(default_factory=list)


@dataclass
class Settings:
    db: Annotated[Database, inigram.Comment("The database")]
    debug: bool = False


def test_the_later_layer_wins_and_a_list_is_replaced(write, monkeypatch):
    write("a.ini", "[DB]\nHost = a\nr = 1\nr = 2\nk = 1\n")
    write("b.ini", "[db]\nhost = b\nr = 3\n")
    monkeypatch.setenv("APP_DB__K", "9")
    monkeypatch.setenv("APP_NEW__KEY", "8")
    monkeypatch.setenv("APPLE", "7")
    values = inigram.load_all(["a.ini", "no.ini", "b.ini"], "ini", None, "APP", missing_ok=True)
    assert values == {"DB": {"Host": "b", "r": "3", "k": "9"}, "new": {"key": "8"}}
    with pytest.raises(FileNotFoundError):
        inigram.load_all(["a.ini", "no.ini"], "ini")


def test_the_schema_is_applied_at_the_end(write, monkeypatch):
    files = [write("a.iod", "debug = no\n[db]\nmax-size = x\n"), write("tox.ini", "[db]\nhost = h")]
    monkeypatch.setenv("APP_DB__MAX_SIZE", "5")
    monkeypatch.setenv("APP_DB__TAGS", "a, b")
    monkeypatch.setenv("APP_DEBUG", "on")
    wanted = Settings(Database("h", 5, ["a", "b"]), True)
    assert inigram.load_all(files, "auto", Settings, "APP") == wanted


def test_each_fault_names_where_its_value_came_from(write, monkeypatch):
    files = [write("a", "debug = ?\n[db]\nmax-size = 1"), write("b", "[db]\nhost = h\nhots = i")]
    monkeypatch.setenv("APP_DB__MAX_SIZE", "secret")
    with pytest.raises(inigram.SchemaError) as caught:
        inigram.load_all(files, "ini", Settings, "APP")
    places = [(fault.file, fault.line) for fault in caught.value.diagnostics]
    assert places == [("a", 1), ("b", 3), ("$APP_DB__MAX_SIZE", 1)]
    assert "secret" not in str(caught.value.diagnostics)
    monkeypatch.setenv("APP_DB", "x")
    with pytest.raises(inigram.Error, match=r'^\$APP_DB: "db" is a section'):
        inigram.load_all(files, "ini", environment="APP")


def test_a_variable_finds_a_subsection_and_a_list_of_one(write, monkeypatch):
    monkeypatch.setenv("APP_REMOTE_ORIGIN__0__URL", "b")
    file = write(".gitconfig", '[remote "origin"]\nurl = a\n')
    assert inigram.load_all([file], "auto", environment="APP") == {'remote "origin"': {"url": "b"}}


def test_a_section_that_repeats_needs_a_list():
    with pytest.raises(inigram.SchemaError, match=r":3:1: .* must stand once"):
        inigram.loads("[db]\nhost = a\n[db]\nhost = b", "ini", schema=Settings)


def test_the_environment_alone_is_enough(monkeypatch):
    monkeypatch.setenv("APP_DB__HOST", "h")
    assert inigram.load_all([], "ini", Settings, "APP") == Settings(Database("h"))
    with pytest.raises(inigram.SchemaError, match='"db" is missing'):
        inigram.load_all([], "auto", Settings)


def schema_of(hint):
    return make_dataclass("File", [("s", make_dataclass("Section", [("k", hint)]))])


HEX = inigram.Convert(lambda text: int(text, 16), "{:x}".format)
TYPES = [
    (Decimal, "1.10", Decimal("1.10"), "NaN"),
    (date, "2030-01-02", date(2030, 1, 2), "2030-13-01"),
    (time, "23:59", time(23, 59), "25:00"),
    (datetime, "2030-01-02 03:04Z", datetime(2030, 1, 2, 3, 4, tzinfo=UTC), "soon"),
    (timedelta, "1h 30min", timedelta(minutes=90), "1 fortnight"),
    (timedelta, "1.5", timedelta(seconds=1.5), "9" * 30),
    (timedelta, "-25:00:01", -timedelta(hours=25, seconds=1), "1 2"),
    (UUID, "0" * 31 + "f", UUID(int=15), "ff"),
    (IPv4Network, "10.0.0.0/8", IPv4Network("10.0.0.0/8"), "10.0.0.1/8"),
    (IPv4Address | IPv6Address | None, "::1", IPv6Address(1), "host"),
    (Annotated[tuple[int, str], inigram.Separator("x")], "1 x b", (1, "b"), "1x2x3"),
    (Annotated[tuple[int, ...], inigram.Separator(" ")], "1  2", (1, 2), "1,2"),
    (Annotated[set[int], inigram.Separator(",")], "2, 1,2,", {1, 2}, "1 2"),
    (frozenset[int], "1", frozenset([1]), "one"),
    (Annotated[int, HEX], "ff", 255, "zz"),
]


@pytest.mark.parametrize(("hint", "text", "value", "wrong"), TYPES)
def test_a_type_is_read_or_refused(hint, text, value, wrong):
    schema = schema_of(hint)
    read = inigram.loads(f"[s]\nk = {text}", "ini", schema=schema).s.k
    assert (read, type(read)) == (value, type(value))
    with pytest.raises(inigram.SchemaError, match=":2:5: ") as caught:
        inigram.loads(f"[s]\nk = {wrong}", "ini", schema=schema)
    assert wrong not in str(caught.value)


@pytest.mark.parametrize("dialect", ["ini", "classic", "typed", "iod", "scoped", "desktop", "php"])
@pytest.mark.parametrize(("hint", "value"), [(hint, value) for hint, _, value, _ in TYPES])
def test_what_a_schema_reads_can_be_assigned(hint, value, dialect):
    schema = schema_of(hint)
    section = schema.__annotations__["s"](value)
    document = inigram.parse("", dialect)
    document["s"] = section
    assert document.validate(schema) == schema(section)
    assert (
        inigram.loads(inigram.dumps(schema(section), dialect), dialect, schema=schema).s == section
    )


def test_a_single_value_can_be_assigned_and_validated():
    document = inigram.parse("[s]\n\nk = 1s\n", "ini")
    document["s"]["k"] = timedelta(days=1, minutes=2)
    assert str(document) == "[s]\n\nk = 1d 2min\n"
    document.merge({"S": {"k": date(2030, 1, 2)}})
    with pytest.raises(inigram.SchemaError, match=r":3:5: .* must be a duration"):
        document.validate(schema_of(timedelta))


def test_an_item_with_the_separator_is_refused():
    with pytest.raises(inigram.WriteError, match="has the separator"):
        inigram.dumps(Database("h", tags=["a,b"]), "ini")


def test_dumps_writes_the_comments_if_asked():
    settings = Settings(Database("h"))
    assert ";" not in inigram.dumps(settings, "iod")
    text = inigram.dumps(settings, "iod", comments=True)
    assert "; The database\n[db]\n; Where it runs.\n;; !include nothing\nhost = h\n" in text
    assert inigram.loads(text, "iod", schema=Settings) == settings


class Peer(pydantic.BaseModel, extra="forbid"):
    port: int = pydantic.Field(gt=0, description="Where it listens.")
    id: UUID | None = None
    hosts: Annotated[list[str], inigram.Separator(",")] = []
    word: str = ""

    @pydantic.field_validator("word")
    @classmethod
    def is_short(cls, word):
        if len(word) > 3:
            raise ValueError(f"{word} is long")
        return word


class Tunnel(pydantic.BaseModel):
    on: bool = False
    peers: list[Peer] = pydantic.Field(alias="Peer")


def test_a_model_is_a_schema():
    tunnel = inigram.loads(
        "ON\n[peer]\nport = 1\nPort = 2\nid =\nhosts = a, b", "ini", schema=Tunnel
    )
    assert tunnel == Tunnel(on=True, Peer=[Peer(port=2, hosts=["a", "b"])])
    text = inigram.dumps(tunnel, "ini", comments=True)
    assert "; Where it listens.\nport = 2\nhosts = a,b\n" in text
    assert inigram.loads(text, "ini", schema=Tunnel) == tunnel


def one_field(kind, name, hint):
    if kind == "model":
        return pydantic.create_model("One", **{name: (hint, ...)})
    return make_dataclass("One", [(name, hint)])


@pytest.mark.parametrize("kind", ["dataclass", "model"])
@pytest.mark.parametrize(
    ("dialect", "text", "hint", "expected"),
    [
        ("git", "a =", bool, False),
        ("git", "a = true\na =", bool | None, False),
        ("git", "a = 0660", int, 0o660),
        ("typed", "a = 010, 8", list[int], [8, 8]),
        ("ini", "a = 010", int, 10),
        ("ini", "a = 1\na =", int | None, None),
        ("ini", "a =", bool | None, None),
        ("php", "a = None", bool, False),
        ("php", "a = None", str, "None"),
        (inigram.PHP(evaluate=True), "a = Off", bool, False),
    ],
)
def test_a_schema_reads_the_formats_own_spellings(kind, dialect, text, hint, expected):
    schema = one_field(kind, "s", one_field(kind, "a", hint))
    assert repr(inigram.loads(f"[s]\n{text}\n", dialect, schema=schema).s.a) == repr(expected)


def test_a_models_faults_have_lines_and_no_values(write):
    text = "[Peer]\nport = 0\nid = zecret\n[Peer]\nword = zecret\nother = zecret\n"
    faults = inigram.check(write("a", text), "ini", schema=Tunnel)
    assert [(fault.line, fault.code) for fault in faults] == [
        *[(2, "type"), (3, "type"), (4, "missing-key"), (5, "validator"), (6, "unknown-key")]
    ]
    assert "greater than 0" in faults[0].message
    assert not any("z" in fault.message for fault in faults)
    with pytest.raises(inigram.SchemaError) as caught:
        inigram.load_all(["a"], "ini", Tunnel)
    assert (caught.value.line, caught.value.__context__) == (2, None)


def test_the_settings_source(write, monkeypatch):
    class App(BaseSettings, env_nested_delimiter="__"):
        peer: Peer

        @classmethod
        def settings_customise_sources(cls, settings_cls, env_settings, **others):
            return env_settings, FileSource(settings_cls, ["a", "no"], "ini", missing_ok=True)

    write("a", "[Peer]\nport = 1\nhosts = a,b\n")
    monkeypatch.setenv("PEER__PORT", "2")
    assert App().peer == Peer(port=2, hosts=["a", "b"])


@pytest.mark.usefixtures("from_wheel")
def test_pydantic_is_imported_only_for_a_model():
    program = (
        "import dataclasses, sys, inigram\n"
        "S = dataclasses.make_dataclass('S', [('k', int)])\n"
        "inigram.dumps(inigram.loads('k = 1', 'ini', schema=S), 'ini')\n"
        "sys.exit('pydantic' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0
