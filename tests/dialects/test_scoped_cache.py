"""The scoped dialect's cache opens only if it is intact, private and current."""

import json
import pickle
import shutil
from pathlib import Path

import pytest

import inigram
from support.paths import STORED

VALUES = {"dog": {"legs": "4", "tags": [1, "é"]}}


@pytest.fixture
def stored(write):
    write("legs.cfg", "legs = 4\n")
    path = write("app.cfg", "%include legs.cfg\ndog { tags = eval { [1, 'é'] } }\n")
    assert inigram.Scoped().store_cache(path) == VALUES
    return path


def refusal(dialect=None, file="app.cfg", **keywords):
    with pytest.raises(inigram.CacheError) as caught:
        (dialect or inigram.Scoped()).retrieve_cache(file, **keywords)
    return caught.value.message


def test_the_cache_is_private_json_beside_the_file(stored):
    cache = Path("app.cfg.dump")
    assert json.loads(cache.read_text())["version"] == 1
    assert cache.stat().st_mode & 0o777 == 0o600
    assert inigram.Scoped().retrieve_cache(stored) == VALUES
    assert inigram.Scoped().retrieve_cache(cache=cache) == VALUES


def test_a_cache_of_format_1_opens(write):
    shutil.copyfile(STORED / "scoped-cache-1.dump", "old.dump")
    dialect = inigram.Scoped(warnings={"digests": False})
    assert dialect.retrieve_cache(cache="old.dump") == VALUES


@pytest.mark.parametrize("changed", ["app.cfg", "legs.cfg"])
def test_a_stale_cache_is_refused_unless_digests_are_off(stored, write, changed):
    write(changed, "legs = 3\n")
    assert f"{changed} has changed" in refusal()
    Path(changed).unlink()
    assert "is gone" in refusal()
    assert inigram.Scoped(warnings={"digests": "off"}).retrieve_cache(stored) == VALUES


@pytest.mark.parametrize(
    "options", [{"lowercase": True}, {"variables": {"a": 1}}, {"warnings": {"mine": False}}]
)
def test_other_options_are_refused(stored, options):
    assert "other options" in refusal(inigram.Scoped(**options))


def test_a_cache_is_refused_if_it_skipped_a_check_that_is_now_on(stored):
    inigram.Scoped(warnings={"macro": False}).store_cache(stored)
    assert "other options" in refusal()


def test_an_include_beyond_a_linked_folder(write):
    write("v1/shared.cfg", "a = 1"), write("v1/conf/m.cfg", "%include ../shared.cfg")
    Path("current").symlink_to("v1/conf")
    inigram.Scoped().store_cache("current/m.cfg")
    assert inigram.Scoped().retrieve_cache("current/m.cfg") == {"_GLOBAL": {"a": "1"}}


def test_a_subclasss_own_settings_are_among_the_options(stored):
    class Own(inigram.Scoped):
        def __init__(self, unit):
            super().__init__()
            self.unit = unit

    Own("m").store_cache(stored)
    assert Own("m").retrieve_cache(stored) == VALUES
    assert "other options" in refusal(Own("km"))


def test_the_cache_of_another_file_is_refused(stored):
    assert "another file" in refusal(file="legs.cfg", cache="app.cfg.dump")


def test_every_cut_and_changed_byte_is_refused(stored, write):
    data = Path("app.cfg.dump").read_bytes()
    for end in range(len(data) - 1):
        write("app.cfg.dump", data[:end])
        assert refusal()
    write("app.cfg.dump", data.replace(b'"4"', b'"5"'))
    assert "damaged" in refusal()


@pytest.mark.parametrize("content", [pickle.dumps(VALUES), b"pst0\x05\x0b", b"[]", b"[" * 100_000])
def test_a_foreign_file_is_refused(stored, write, content):
    write("app.cfg.dump", content)
    assert "not a cache" in refusal()


def test_a_later_format_is_refused(stored, write):
    write("app.cfg.dump", Path("app.cfg.dump").read_text().replace('"version": 1', '"version": 2'))
    assert "later" in refusal()


def test_a_cache_that_others_can_write_is_refused(stored):
    Path("app.cfg.dump").chmod(0o666)
    with pytest.raises(inigram.PermissionsError):
        inigram.Scoped().retrieve_cache(stored)
    assert inigram.Scoped(warnings={"permissions": False}).retrieve_cache(stored) == VALUES
    assert inigram.Scoped(warnings=False).retrieve_cache(stored) == VALUES


def test_a_cache_never_replaces_a_settings_file(stored):
    with pytest.raises(inigram.CacheError, match="would replace"):
        inigram.Scoped().store_cache(stored, "legs.cfg")


def test_values_that_json_would_alter_are_not_cached(write):
    with pytest.raises(inigram.WriteError):
        inigram.Scoped(evaluate=lambda code: (1, 2)).store_cache(write("a.cfg", "a = eval {}"))


def test_a_cache_does_not_outlive_a_check_that_it_skipped(stored):
    class Own(inigram.Scoped):
        pass

    built_in = dict.fromkeys(("parameter", "macro", "declaration", "permissions", "digests"), True)
    lax = Own(warnings={"all": False, **built_in})
    lax.store_cache(stored)
    assert lax.retrieve_cache(stored) == VALUES
    assert "other options" in refusal(Own())
    inigram.Scoped(warnings={"permissions": False}).store_cache(stored)
    assert "other options" in refusal()
