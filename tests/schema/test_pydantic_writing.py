"""A model is written from `model_dump`: as a file, as a template, and back into a document."""

from datetime import timedelta
from typing import Annotated, Literal

import pydantic
import pytest
from pydantic import AliasChoices, BaseModel, Field, PlainSerializer, SecretStr

import inigram

Shouted = Annotated[str, PlainSerializer(lambda text: text.upper())]


class Login(BaseModel):
    user: Shouted
    realm: Shouted = ""
    port: int = Field(1, serialization_alias="Port number")
    host: str = Field("", validation_alias=AliasChoices("host", "server"))
    password: str = Field(exclude=True)
    token: SecretStr = SecretStr("")
    masked: Annotated[SecretStr, PlainSerializer(lambda secret: f"{secret}")] = SecretStr("")


class Logins(BaseModel):
    login: list[Login]


LOGIN = (
    "[login]\nuser = al\nrealm = r\nport = 01\nserver = h\n"
    "password = p\ntoken = t\nmasked = m\nother = o\n"
)


def test_dumps_writes_what_model_dump_gives():
    login = Login(user="al", realm="r", host="h", password="p", token="t", masked="m")
    assert inigram.dumps(login, "ini") == (
        "user = AL\nrealm = R\nPort number = 1\nhost = h\ntoken = t\nmasked = **********\n"
    )


@pytest.mark.parametrize("dialect", ["ini", "classic", "git", "typed"])
def test_pydantics_own_types_read_back(dialect):
    class Site(BaseModel):
        url: pydantic.HttpUrl
        wait: timedelta
        keys: Annotated[list[SecretStr], inigram.Separator(",")] | None
        name: str = Field(validation_alias="title")
        ports: pydantic.RootModel[list[int]]

    class File(BaseModel):
        site: Site

    file = File(site=Site(url="http://a.test/", wait=90, keys=["a", "b"], title="t", ports=[1]))
    assert inigram.loads(inigram.dumps(file, dialect), dialect, schema=File) == file


def test_an_invalid_instance_is_refused_without_its_value():
    class Server(BaseModel):
        port: int

    with pytest.raises(inigram.WriteError) as caught:
        inigram.dumps(Server.model_construct(port="zecret"), "ini")
    assert "zecret" not in str(caught.value)


@pytest.mark.parametrize(
    ("name", "value", "old", "new"),
    [
        ("user", "al", "", ""),
        ("user", "bo", "= al", "= BO"),
        ("port", 2, "= 01", "= 2"),
        ("host", "i", "= h", "= i"),
        ("token", SecretStr("u"), "= t", "= u"),
        ("masked", SecretStr("n"), "= m", "= n"),
    ],
)
def test_writing_back_changes_one_line_at_most(name, value, old, new):
    doc = inigram.parse(LOGIN, "ini")
    [login] = doc.validate(Logins).login
    setattr(login, name, value)
    doc["login"] = login
    assert str(doc) == LOGIN.replace(old, new)


def test_a_new_section_has_the_names_that_are_read_and_no_excluded_field():
    doc = inigram.parse("", "ini")
    doc["login"] = Login(user="al", port=2, password="zecret", masked="m")
    assert (doc["login"]["port"], doc["login"]["masked"]) == ("2", "m")
    assert "zecret" not in str(doc)


@pytest.mark.parametrize("line", ["", "password = old\n"])
def test_an_excluded_field_that_differs_is_a_warning(line):
    doc = inigram.parse(f"[login]\n{line}user = x\n", "ini")
    with pytest.warns(inigram.ConfigWarning, match='excludes it: "login" > "password"'):
        doc["login"] = Login(user="al", password="zecret")
    assert str(doc) == f"[login]\n{line}user = AL\n"


def test_merging_a_whole_file_follows_alias_paths():
    class Config(BaseModel):
        mode: int = Field(validation_alias=pydantic.AliasPath("core", "mode"))
        editor: str = Field(validation_alias=pydantic.AliasPath("core", "editor"))

    text = "[core]\n\tMode = 0644\n\teditor = vi\n\tother = 1\n"
    doc = inigram.parse(text, "git")
    doc.merge(doc.validate(Config).model_copy(update={"editor": "ed"}))
    assert str(doc) == text.replace("vi", "ed")


def test_an_excluded_field_stays_with_its_own_section():
    text = "[login]\nuser = A\npassword = a\n\n[login]\nuser = B\npassword = b\n"
    doc = inigram.parse(text, "ini")
    first, second = doc.validate(Logins).login
    second.user = "C"
    with pytest.raises(inigram.WriteError, match="by its position"):
        doc["login"] = [first, second]
    doc["login"][1] = second
    assert str(doc) == text.replace("B", "C")


def test_a_template_of_a_model():
    class Server(BaseModel):
        host: str = Field(description="Where it runs.")
        mode: Literal["fast", "safe"] = Field("safe", alias="run-mode")
        ports: Annotated[list[int], inigram.Separator(",")] = [1, 2]
        token: SecretStr = SecretStr("zecret")

    class Peer(BaseModel):
        port: int = 1

    class Settings(BaseModel):
        debug: bool = False
        server: Server
        peer: list[Peer] = []

    text = inigram.template(Settings, "ini")
    assert text == (
        "debug = false\n\n[server]\n; Where it runs.\n; Required: text.\n; host =\n"
        "; One of fast, safe.\nrun-mode = safe\nports = 1,2\n; Optional: text.\n; token =\n"
        "\n; [peer]\n; port = 1\n"
    )
    read = inigram.loads(text.replace("; host =", "host = h"), "ini", schema=Settings)
    assert read == Settings(server=Server(host="h"))


@pytest.mark.parametrize("dialect", ["ini", "git", "classic", "typed", "named"])
def test_short_lists_are_written_beside_an_excluded_field(dialect):
    class Lists(BaseModel):
        one: list[int]
        none: list[int]

    class WithPassword(Lists):
        password: str = Field(exclude=True)

    written = pydantic.create_model("Written", s=(WithPassword, ...))
    text = inigram.dumps(written(s=WithPassword(one=[1], none=[], password="p")), dialect)
    read = inigram.loads(text, dialect, schema=pydantic.create_model("Read", s=(Lists, ...)))
    assert read.s == Lists(one=[1], none=[])


def test_an_appended_instance_and_an_assigned_secret_read_back():
    doc = inigram.parse(LOGIN + LOGIN, "ini")
    doc["login"].append(Login(user="al", port=2, password="p", masked="n"))
    doc["login"][2]["password"] = SecretStr("q")
    login = doc.validate(Logins).login[2]
    assert (login.port, login.password, login.masked) == (2, "q", SecretStr("n"))
