"""`load_all` puts several files and the environment together."""

import configparser
from itertools import permutations

import pydantic
import pytest

import inigram
from support.schemas import Database, Settings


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


@pytest.mark.parametrize("interpolation", [None, "basic"])
def test_classic_files_read_as_in_one_configparser(interpolation, write):
    files = [
        write("a", "[DEFAULT]\nl = info\nm = 1\n[web]\nlog = %(l)s.log\n[db]\nl = own\n"),
        write("b", "[DEFAULT]\nl = debug\n[db]\nn = 100%%\n"),
        write("c", "[new]\nk = %(m)s\n[web]\n"),
    ]
    for order in permutations(files):
        parser = configparser.ConfigParser() if interpolation else configparser.RawConfigParser()
        parser.read(order)
        values = inigram.load_all(order, inigram.Classic(interpolation=interpolation))
        assert values == {name: dict(section) for name, section in parser.items()}


def test_a_fault_in_a_default_or_a_reference_names_its_own_file(write):
    files = [write("a", "[DEFAULT]\n\nmax-size = x\n"), write("b", "[db]\nhost = %(no)s\n")]
    with pytest.raises(inigram.SchemaError, match=r"^a:3:"):
        inigram.load_all(files, "classic", Settings)
    with pytest.raises(inigram.Error, match=r"^b:2:1: the reference"):
        inigram.load_all(files, inigram.Classic(interpolation="basic"))


def test_a_path_may_start_in_the_home_folder(write, monkeypatch, tmp_path):
    write(".shop.ini", "[db]\nhost = h\n")
    monkeypatch.setenv("HOME", str(tmp_path))
    assert inigram.load_all(["~/.shop.ini"], "ini", missing_ok=True) == {"db": {"host": "h"}}


class StrictDatabase(pydantic.BaseModel, extra="forbid"):
    host: str


class StrictSettings(pydantic.BaseModel, extra="forbid"):
    db: StrictDatabase


@pytest.mark.parametrize("schema", [Settings, StrictSettings])
@pytest.mark.parametrize("dialect", ["ini", "classic", "git"])
@pytest.mark.parametrize("variable", ["SHOP_CONFIG", "SHOP_DB__HOTS", "SHOP_CI__JOB"])
def test_an_unknown_variable_is_a_warning(schema, dialect, variable, write, monkeypatch):
    monkeypatch.setenv(variable, "x")
    with pytest.warns(inigram.ConfigWarning, match=f"{variable} is ignored: unknown") as caught:
        settings = inigram.load_all([write("a", "[db]\nhost = h\n")], dialect, schema, "SHOP")
    assert (settings.db.host, caught[0].filename) == ("h", __file__)


def test_a_variable_does_not_excuse_a_files_unknown_key(write, monkeypatch):
    monkeypatch.setenv("SHOP_DB__HOTS", "x")
    with pytest.raises(inigram.SchemaError, match="unknown key"):
        inigram.load_all([write("a", "[db]\nhost = h\nhots = h\n")], "ini", Settings, "SHOP")
