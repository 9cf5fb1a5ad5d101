"""Bytes that are not UTF-8 may stand in comments, where every edit keeps them."""

import json
import subprocess
import sys
import warnings

import pytest

import inigram
from support.cases import VALID_CASES, dialect_of, enter
from support.dialects import DIALECTS

GIT = b"# caf\xe9\n[a]\n# \x93b\x94\nb = 1 ; \xff\nc = 2\n"


@pytest.mark.parametrize("name", DIALECTS)
def test_a_byte_is_in_a_comment_or_refused(name, case_copies, monkeypatch):
    """It is put at the end of each line of some cases, and never reaches the values."""
    cases = [case_copies[case.name] for case in VALID_CASES if case.dialect == name]
    for case in [case for case in cases if "comment" in case.name] or cases[:3]:
        enter(case, monkeypatch)
        lines = case.file.read_bytes().split(b"\n")
        for number, line in enumerate(lines):
            data = b"\n".join([*lines[:number], line + b"\xe9", *lines[number + 1 :]])
            with warnings.catch_warnings(action="ignore"):
                try:
                    values = inigram.loads(data, dialect_of(case))
                except inigram.DecodeError:
                    continue
            assert "\\udce9" not in json.dumps(values, default=repr), data


@pytest.mark.parametrize("name", DIALECTS)
def test_each_dialect_keeps_the_bytes_of_a_comment(name, write):
    section = "s" if DIALECTS[name].has_sections else ""
    texts = [inigram.dumps({section: {"k": value}}, name).encode() for value in ("old", "new")]
    comment = DIALECTS[name]().comment.encode() + b" caf\xe9\n"
    document = inigram.parse(comment + texts[0], name)
    document[section]["k"] = "new"
    assert bytes(document) == comment + texts[1]
    with pytest.raises(inigram.DecodeError, match="0xEF") as caught:
        inigram.loads(comment + texts[0].replace(b"old", b"na\xefve"), name)
    assert caught.value.line > 1


def test_every_kind_of_edit_keeps_them(tmp_path):
    file = tmp_path / ".gitconfig"
    file.write_bytes(GIT)
    document = inigram.edit(file, "auto")
    assert str(document).encode(errors="surrogateescape") == GIT
    section = document["a"]
    assert section.comment("b") == "\udc93b\udc94"
    section.set_comment("b", section.comment("b") + "!")
    section.disable("b")
    section.enable("b")
    section.rename("b", "d")
    section["d"] = 5
    del section["c"]
    document.merge({"a": {"e": "6"}})
    document.save()
    assert file.read_bytes() == b"# caf\xe9\n[a]\n# \x93b\x94!\nd = 5 ; \xff\ne = 6\n"


def test_no_edit_moves_them_into_a_value():
    data = b"[a]\n#b = caf\xe9\nc = 1\n"
    document = inigram.parse(data, "git")
    with pytest.raises(inigram.WriteError, match="0xE9"):
        document["a"].enable("b")
    with pytest.raises(inigram.WriteError, match="0xE9"):
        document["a"]["c"] = "caf\udce9"
    assert bytes(document) == data


@pytest.mark.parametrize("encoding", ["utf-8", "latin-1"])
def test_new_text_that_is_not_ascii_needs_the_encoding(encoding):
    section = inigram.parse(GIT, "git")["a"]
    with pytest.raises(inigram.WriteError, match="--encoding"):
        section["c"] = "ü"
    with pytest.raises(inigram.WriteError, match="--encoding"):
        section.set_comment("c", "ü")
    document = inigram.parse(GIT, "git", encoding=encoding)
    document["a"]["c"] = "ü"
    assert bytes(document) == GIT.replace(b"2", "ü".encode(encoding))


def test_an_included_file_follows_the_same_rule(tmp_path):
    (tmp_path / "a").write_text("[include]\npath = b\n")
    (tmp_path / "b").write_bytes(GIT)
    assert inigram.load(tmp_path / "a", inigram.Git(includes=True))["a"] == {"b": "1", "c": "2"}
    (tmp_path / "b").write_bytes(b"[a]\nb = \xe9\n")
    (fault,) = inigram.check(tmp_path / "a", inigram.Git(includes=True))
    assert (fault.file, fault.line, fault.code) == (str(tmp_path / "b"), 2, "encoding")


def test_a_comment_after_a_classic_value_counts_only_with_its_option():
    data = b"[a]\nb = 1  # caf\xe9\n"
    assert inigram.loads(data, inigram.Classic(inline_comments=True)) == {"a": {"b": "1"}}
    for dialect in ("classic", "auto"):
        with pytest.raises(inigram.DecodeError):
            inigram.loads(data, dialect)


def test_a_diff_has_the_files_own_bytes(tmp_path):
    (tmp_path / ".gitconfig").write_bytes(GIT)
    command = [sys.executable, "-m", "inigram", "set", ".gitconfig", "a", "b", "3", "--dry-run"]
    diff = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout
    assert b"-b = 1 ; \xff\n+b = 3 ; \xff\n" in diff


def test_an_include_can_be_added_beside_them():
    document = inigram.parse(GIT, inigram.Git(includes=True))
    document["include"] = {"path": "missing"}
    assert bytes(document).startswith(GIT)
