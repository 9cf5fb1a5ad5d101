"""A format's notation reaches a field wherever in a model it stands."""

import enum
from collections import deque
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Literal, NamedTuple, NewType

import pydantic
import pytest
from pydantic import AliasPath, BaseModel, BeforeValidator, Field, RootModel, WrapValidator
from pydantic_settings import BaseSettings
from typing_extensions import TypeAliasType, TypedDict

import inigram
from inigram.pydantic_settings import FileSource

Commas = Annotated[list[int], inigram.Separator(",")]
Level = enum.Enum("Level", {"low": 1, "high": 8})
Numbers = TypeAliasType("Numbers", list[int])


class Outer(BaseModel):
    core: "Inner"


class Inner(BaseModel):
    editor: str = "vi"


class Pair(NamedTuple):
    mode: int
    name: str


class Modes(TypedDict):
    mode: int
    modes: list[int]


@pydantic.dataclasses.dataclass
class ModesClass:
    mode: int
    modes: list[int]


def model(**fields):
    fields = {name: hint if type(hint) is tuple else (hint, ...) for name, hint in fields.items()}
    return pydantic.create_model("M", **fields)


def by_commas(value):
    return value.split(",") if isinstance(value, str) else value


def test_a_model_may_name_a_later_class():
    assert inigram.loads("[core]\nEditor=nano", "git", schema=Outer).core.editor == "nano"


@pytest.mark.parametrize(
    ("hint", "text", "expected"),
    [
        (int | Literal["auto"], "a = 0644", 0o644),
        (int | Literal["auto"], "a = 1\na = auto", "auto"),
        (int | str, "a = 0644", "0644"),
        (int | list[int], "a = 010", 8),
        (int | list[int], "a = 010\na = 1", [8, 1]),
        (list[str] | int, "a = 5", 5),
        (list[str] | int, "a = x", ["x"]),
        (list[str] | str, "a = x", "x"),
        (int | float | None, "a =", None),
        (int | str | None, "a =", ""),
        (Path | None, "a =", None),
        (Path, "a = x\na = y", Path("y")),
        (pydantic.SecretStr | None, "a =", None),
        (NewType("Mode", int), "a = 0644", 0o644),
        (RootModel[list[int]], "a = 010", RootModel[list[int]]([8])),
        (Literal[1, 2], "a = 2", 2),
        (Literal[True, "auto"], "a = yes", True),
        (Level, "a = 010", Level.high),
        (Commas | None, "a = 1, 010", [1, 8]),
        (Commas | None, "a =", None),
        (Annotated[Numbers, inigram.Separator(",")], "a = 1,2", [1, 2]),
        (Sequence[int], "a = 010", [8]),
        (deque[int], "a = 010", deque([8])),
        (tuple[int, str], "a = 010\na = 010", (8, "010")),
        (Pair, "a = 010\na = 010", Pair(8, "010")),
        (Annotated[list[str], BeforeValidator(lambda v: v.split(","))], "a = x,y", ["x", "y"]),
        (Annotated[list[str], WrapValidator(lambda v, go: go(by_commas(v)))], "a=x,y", ["x", "y"]),
        (Annotated[int, BeforeValidator(lambda v: int(v, 16))], "a = 1\na = 010", 16),
        (Annotated[int, BeforeValidator(lambda v: int(v))], "a = 0644", 0o644),
        (Annotated[int, BeforeValidator(lambda v: v)], "a = 0644", 0o644),
        (Annotated[list[str], BeforeValidator(lambda v: v)], "a = x", ["x"]),
        (Annotated[list[str], pydantic.PlainValidator(by_commas)], "a = x\na = y", ["x", "y"]),
    ],
)
def test_a_field_of_any_type(hint, text, expected):
    read = inigram.loads(f"[s]\n{text}\n", "git", schema=model(s=model(a=hint))).s.a
    assert repr(read) == repr(expected)


@pytest.mark.parametrize(
    "hint", [Modes, ModesClass, RootModel[Modes], model(other=int) | model(mode=int, modes=Numbers)]
)
def test_a_section_of_any_type(hint):
    read = inigram.loads("[S]\nMode = 0644\nmodes = 010\n", "git", schema=model(s=hint))
    assert read.model_dump() == {"s": {"mode": 0o644, "modes": [8]}}


def test_an_alias_path():
    schema = model(
        mode=(int, Field(validation_alias=AliasPath("core", "mode"))),
        first=(int, Field(validation_alias=AliasPath("core", "all", 0))),
    )
    read = inigram.loads("[Core]\nMode = 0644\nall = 010\n", "git", schema=schema)
    assert (read.mode, read.first) == (0o644, 8)
    with pytest.raises(inigram.SchemaError, match=":3:8:"):
        inigram.loads("[core]\nall = 1\nmode = x\n", "git", schema=schema)


def test_an_error_within_a_union_has_its_line():
    file, net = model(kind=Literal["file"], file=str, size=int), model(kind=Literal["net"])
    schema = model(log=(net | file, Field(discriminator="kind")))
    with pytest.raises(inigram.SchemaError, match=r':4:8: "log" > "Size": input should'):
        inigram.loads("[log]\nKind = file\nfile = f\nSize = x\n", "git", schema=schema)


def test_an_error_of_a_pydantic_dataclass_has_a_line_and_no_value():
    @pydantic.dataclasses.dataclass
    class Login:
        user: str
        word: Annotated[str, Field(min_length=9)]

    with pytest.raises(inigram.SchemaError, match=r":2:8: .* at least 9") as caught:
        inigram.loads("user = u\nword = zecret\n", "ini", schema=Login)
    assert "zecret" not in f"{caught.value} {caught.value.__context__}"


@pytest.mark.parametrize("defaults", ["", "editor = ed\nother = 1\n"])
def test_the_settings_source_passes_over_default(defaults, write):
    class Strict(Inner, extra="forbid"):
        pass

    class App(BaseSettings):
        core: Strict

        @classmethod
        def settings_customise_sources(cls, settings_cls, **others):
            return (FileSource(settings_cls, ["a"], "classic"),)

    write("a", f"[DEFAULT]\n{defaults}[core]\n")
    assert App().core.editor == ("ed" if defaults else "vi")
    write("a", f"[DEFAULT]\n{defaults}[core]\n[unknown]\n")
    with pytest.raises(pydantic.ValidationError, match="unknown"):
        App()
