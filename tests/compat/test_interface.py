"""The released names and signatures, which stored/ describes, are all still there.

Every expectation here holds for release 0.1.0. Add to them, but do not change one to suit the code.
"""

import json
import re

import pytest

import inigram
from compat import interface
from inigram._cli.arguments import _expand_abbreviation
from support.paths import STORED

RELEASED = json.loads((STORED / "interface-0.1.0.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("file", sorted(STORED.glob("interface-*.json")), ids=lambda f: f.stem)
def test_the_released_interface_is_kept(file):
    released = json.loads(file.read_text(encoding="utf-8"))
    present = interface.describe(released["inigram"]["names"])
    assert list(interface.breaks(released, present)) == []


# The comparison itself: what it must catch, and what it must let through.


def breaks_in_the_library(name):
    subjects = interface.describe_library([name])
    released = {key: value for key, value in RELEASED.items() if key.split(".")[0] == name}
    return list(interface.breaks(released, subjects))


@pytest.mark.parametrize(
    ("dump", "complaint"),
    [
        (lambda data, file, dialect, *, encoding="utf-8": 0, None),
        (lambda data, file, dialect, more=1, *, encoding="utf-8", most=2: 0, None),
        (lambda data, file, dialect: 0, "keyword-only: encoding='utf-8' is gone or changed"),
        (lambda data, file, dialect, *, encoding=None: 0, "encoding='utf-8' is gone or changed"),
        (lambda data, path, dialect, *, encoding="utf-8": 0, "positional: file is gone or changed"),
        (lambda data, file, *, dialect, encoding="utf-8": 0, "dialect is gone or changed"),
        (lambda data, /, file, dialect, *, encoding="utf-8": 0, "data is gone or changed"),
        (lambda file, data, dialect, *, encoding="utf-8": 0, "the order has changed"),
        (
            lambda data, file, dialect, *, encoding="utf-8", more: 0,
            "more is new and has no default",
        ),
    ],
)
def test_a_function_may_only_gain_optional_parameters(dump, complaint, monkeypatch):
    monkeypatch.setattr(inigram, "dump", dump)
    found = breaks_in_the_library("dump")
    if complaint:
        assert complaint in "\n".join(found)
    else:
        assert found == []


def test_a_name_may_not_leave(monkeypatch):
    monkeypatch.setattr(inigram, "__all__", [name for name in inigram.__all__ if name != "dump"])
    assert breaks_in_the_library("dump") == ["dump is gone"]


@pytest.mark.parametrize(
    ("name", "member", "value", "complaint"),
    [
        ("Dialect", "comment", property(lambda self: ";"), None),
        ("Dialect", "top_section", "", None),
        ("Dialect", "novelty", lambda self, needed: 0, None),
        ("Dialect", "comment", "#", "Dialect, values: comment=';' is gone or changed"),
        ("Dialect", "spell_name", None, "Dialect.spell_name is gone"),
        ("ParseError", "code", "parse", "ParseError, values: code='syntax' is gone or changed"),
        ("Reader", "parse", lambda self, text: 0, "start is gone or changed"),
        ("Table", "rename", lambda self, new, old: 0, "the order has changed"),
    ],
)
def test_a_class_may_only_gain_members(name, member, value, complaint, monkeypatch):
    monkeypatch.setattr(getattr(inigram, name), member, value, raising=False)
    found = breaks_in_the_library(name)
    if complaint:
        assert complaint in "\n".join(found)
    else:
        assert found == []


@pytest.mark.parametrize(
    ("subject", "aspect", "word", "may_be_added"),
    [
        ("inigram (the command)", "commands", "tree", True),
        ("inigram check", "switches", "--strict", True),
        ("inigram check", "choices", "--format json", True),
        ("inigram load", "flags", "--dialect='auto'", True),
        ("inigram load", "short forms", "-d for --dialect", True),
        ("inigram convert", "flags", "--to", False),
        ("inigram set", "arguments", "VALUE", False),
        ("iod.lark", "rules", "directive", True),
        ("isc.lark", "terminals", "WORD", True),
        ("Error", "bases", "ValueError", True),
        ("Error", "attributes", "line", True),
        ("Limits", "keyword-only", "depth=100", True),
        ("Place", "positional", "column", False),
        ("Reader", "attributes", "shared", True),
    ],
)
def test_nothing_may_be_removed_and_nothing_new_be_required(subject, aspect, word, may_be_added):
    whole = {subject: RELEASED[subject]}
    rest = [other for other in whole[subject][aspect] if other != word]
    without = {subject: whole[subject] | {aspect: rest}}
    assert list(interface.breaks(whole, without)) == [
        f"{subject}, {aspect}: {word} is gone or changed"
    ]
    refused = [] if may_be_added else [f"{subject}, {aspect}: {word} is new and has no default"]
    assert list(interface.breaks(without, whole)) == refused


@pytest.mark.parametrize("file", sorted(STORED.glob("interface-*.json")), ids=lambda f: f.stem)
def test_a_released_abbreviation_still_means_its_flag(file):
    for subject, aspects in json.loads(file.read_text(encoding="utf-8")).items():
        if not re.fullmatch(r"inigram \w+", subject):
            continue
        parser = interface.parser_behind(subject.split()[1])
        flags = [word.partition("=")[0] for word in aspects["switches"] + aspects.get("flags", [])]
        for flag in flags:
            for start in (flag[:length] for length in range(3, len(flag))):
                if [other for other in flags if other.startswith(start)] == [flag]:
                    assert _expand_abbreviation(start, parser) == flag
