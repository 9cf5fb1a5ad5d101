"""An instance that is assigned over old values changes only what differs."""

from dataclasses import dataclass, field, replace

import pydantic
import pytest

import inigram


@dataclass
class Service:
    User: str = "root"
    ExecStop: str = ""
    Nice: int = 0
    PrivateTmp: bool = False
    Environment: list[str] = field(default_factory=list)


@dataclass
class Install:
    WantedBy: str = "multi-user.target"
    Alias: str = ""


@inigram.relaxed
@dataclass
class Unit:
    Service: Service
    Install: Install


class ServiceModel(pydantic.BaseModel):
    User: str = "root"
    ExecStop: str = ""
    Nice: int = 0
    PrivateTmp: bool = False
    Environment: list[str] = []


class InstallModel(pydantic.BaseModel):
    WantedBy: str = "multi-user.target"
    Alias: str = ""


class UnitModel(pydantic.BaseModel):
    Service: ServiceModel
    Install: InstallModel = InstallModel()


@dataclass
class Core:
    mode: int = 0
    modes: list[int] = field(default_factory=list)
    editor: str | None = None


@dataclass
class StrictCore:
    mode: int = 0
    editor: str = "vi"


@dataclass
class Config:
    core: Core


@inigram.relaxed
@dataclass
class Peer:
    PublicKey: str


UNIT = (
    "[Service]\nExecStart=/bin/true\nExecStop=\nExecStop=/bin/false\n"
    "PrivateTmp=yes\nEnvironment=A=1\nUser=al\n"
)
PEERS = "[Peer]\nPublicKey = a\nPresharedKey = s\n\n[Peer]\nPublicKey = b\nEndpoint = e\n"
ASSIGNMENTS = {
    "section": lambda doc, unit: doc.__setitem__("Service", unit.Service),
    "update": lambda doc, unit: doc.update(Service=unit.Service),
    "merge a section": lambda doc, unit: doc["Service"].merge(unit.Service),
    "merge a dict": lambda doc, unit: doc.merge({"Service": unit.Service}),
    "merge the file": lambda doc, unit: doc.merge(unit),
}


@pytest.mark.parametrize("schema", [Unit, UnitModel])
@pytest.mark.parametrize("how", ASSIGNMENTS)
@pytest.mark.parametrize(
    ("name", "value", "expected"),
    [
        ("User", "al", UNIT),
        ("User", "root", UNIT.replace("=al", "=root")),
        ("Nice", 5, UNIT + "Nice=5\n"),
        ("ExecStop", "/bin/echo", UNIT.replace("false", "echo")),
        ("Environment", ["A=1", "B=2"], UNIT.replace("A=1\n", "A=1\nEnvironment=B=2\n")),
    ],
)
def test_only_the_changed_field_is_written(schema, how, name, value, expected):
    doc = inigram.parse(UNIT, "systemd")
    unit = doc.validate(schema)
    setattr(unit.Service, name, value)
    ASSIGNMENTS[how](doc, unit)
    assert str(doc) == expected


@pytest.mark.parametrize("schema", [Unit, UnitModel])
def test_a_section_that_merge_adds_has_no_defaults(schema):
    doc = inigram.parse(UNIT, "systemd")
    unit = doc.validate(schema)
    unit.Install.Alias = "b.service"
    doc.merge(unit)
    assert str(doc) == UNIT + "\n[Install]\nAlias=b.service\n"


def test_numbers_keep_their_spelling():
    text = "[core]\n\tMode = 0644\n\tmodes = 0600\n\tmodes = 0700\n"
    doc = inigram.parse(text + "\teditor = vi\n", "git")
    core = doc.validate(Config).core
    doc["core"] = replace(core, modes=[*core.modes, 1], editor=None)
    assert str(doc) == text + "\tmodes = 1\n"


def test_a_strict_class_gives_exactly_its_fields_and_warns_of_defaults():
    doc = inigram.parse("[core]\n\tmode = x\n\tother = 1\n", "git")
    with pytest.warns(inigram.ConfigWarning, match='default: "core" > "editor"'):
        doc["core"] = StrictCore(mode=1)
    assert str(doc) == "[core]\n\tmode = 1\n\teditor = vi\n"


def test_unknown_keys_stay_with_their_own_section():
    doc = inigram.parse(PEERS, "ini")
    with pytest.raises(inigram.WriteError, match="by its position"):
        doc["Peer"] = [Peer("c"), Peer("b")]
    doc["Peer"][0] = Peer("c")
    assert str(doc) == PEERS.replace("= a", "= c")
    doc["Peer"] = [Peer("b"), Peer("c")]
    assert doc["Peer"] == [
        {"PublicKey": "b", "Endpoint": "e"},
        {"PublicKey": "c", "PresharedKey": "s"},
    ]


def test_an_invalid_instance_costs_no_unknown_key():
    doc = inigram.parse(UNIT, "systemd")
    with pytest.raises(inigram.WriteError, match="would not fit its own schema"):
        doc["Service"] = Service(Nice="high")
    assert str(doc) == UNIT


def test_a_validator_that_changes_values_costs_no_unknown_key():
    class Doubled(pydantic.BaseModel):
        a: str
        b: int

        @pydantic.field_validator("a")
        @classmethod
        def double(cls, text):
            return text * 2

    doc = inigram.parse("[s]\na = x\nb = 1\nc = 2\n", "ini")
    doc["s"] = Doubled(a="x", b=5)
    assert doc["s"]["b"] == "5"
    assert doc["s"]["c"] == "2"
