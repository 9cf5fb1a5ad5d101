"""`create=True`, for a section and for a file."""

from pathlib import Path

import pytest

import inigram
from support.dialects import DIALECTS, section_for

pytestmark = pytest.mark.usefixtures("write")


@pytest.mark.parametrize("dialect", sorted(set(DIALECTS) - {"named", "dhcpd"}))
def test_a_file_and_its_folders_appear_on_save(dialect):
    name = section_for(dialect)
    for value in ("a", "b"):
        doc = inigram.edit(Path("new/folder/file"), dialect, create=True)
        doc.section(name, create=True)[f"key{value}"] = value
        assert Path("new").exists() == (value == "b")
        doc.save()
    assert inigram.load("new/folder/file", dialect) == {name: {"keya": "a", "keyb": "b"}}


def test_auto_goes_by_the_name():
    doc = inigram.edit("a.service", "auto", create=True)
    doc.section("Unit", create=True)["Description"] = "A"
    doc.save()
    doc.section("Unit")["Description"] = "B"
    doc.save()
    assert Path("a.service").read_text() == "[Unit]\nDescription=B\n"


def test_a_missing_file_is_an_error_without_it():
    with pytest.raises(FileNotFoundError):
        inigram.edit("a.ini", "ini")


@pytest.mark.parametrize("in_place", [False, True])
def test_another_writer_is_not_overwritten(write, in_place):
    doc = inigram.edit("new/a.ini", "ini", create=True)
    doc["s"] = {"k": "ours"}
    theirs = write("new/a.ini", "[s]\nk = theirs\n")
    with pytest.raises(inigram.FileChangedError):
        doc.save(in_place=in_place)
    assert theirs.read_text() == "[s]\nk = theirs\n"


def test_a_failed_save_and_a_copy_create_nothing():
    def refuse(path):
        raise RuntimeError(Path(path).read_text())

    doc = inigram.edit("new/a.ini", "ini", create=True)
    doc["s"] = {"k": "v"}
    with pytest.raises(RuntimeError, match="k = v"):
        doc.save(validate=refuse)
    doc.save("copy.ini")
    assert list(Path().iterdir()) == [Path("copy.ini")]


def test_the_file_is_created_where_it_was_named(tmp_path, monkeypatch, write):
    doc = inigram.edit("new/a.ini", "ini", create=True)
    monkeypatch.chdir(write("elsewhere/file", "").parent)
    doc.save()
    assert (tmp_path / "new/a.ini").read_text() == ""


def test_sections_nest_and_are_created_once():
    doc = inigram.parse("", "configobj")
    for _ in range(2):
        doc.section("remote", create=True).section("origin", create=True)["url"] = "u"
    assert doc == {"remote": {"origin": {"url": "u"}}}
    assert str(doc).split() == ["[remote]", "[[origin]]", "url", "=", "u"]


@pytest.mark.parametrize("create", [False, True])
def test_a_value_is_no_section(create):
    doc = inigram.parse("[s]\nk = v\n", "classic")
    with pytest.raises(TypeError, match="not a single section"):
        doc.section("s").section("k", create=create)
    with pytest.raises(KeyError):
        doc.section("t")
