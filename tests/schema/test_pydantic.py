"""A pydantic model as a schema, and the source for pydantic-settings."""

import subprocess
import sys
from dataclasses import make_dataclass
from typing import Annotated
from uuid import UUID

import pydantic
import pytest
from pydantic_settings import BaseSettings

import inigram
from inigram.pydantic_settings import FileSource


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
