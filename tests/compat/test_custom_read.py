"""A third party's dialect with a `read` of its own keeps working.

Every expectation here holds for release 0.1.0. Add to them, but do not change one to suit the code.
"""

import dataclasses
import re
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import pytest

import inigram


class Profile(NamedTuple):
    name: str
    parent: str | None


class Use(NamedTuple):
    file: str


class Reference(NamedTuple):
    name: str


class ProfileStatements(inigram.Statements):
    def profile(self, children):
        return Profile(*children)

    def use(self, children):
        return Use(children[0])

    def reference(self, children):
        return Reference(str(children[0]))


@dataclass(frozen=True)
class Profiles(inigram.Dialect):
    """`[b < a]` inherits from a, `{key}` is an earlier value, `1..3` a list, `@use` a file."""

    ranges: bool = True

    name = "profiles"
    grammar = r"""
        start: (_line? _NL)* _line?
        _line: profile | setting | use
        profile: "[" NAME ["<" NAME] "]"
        setting: NAME "=" [VALUE]
        use: "@use" VALUE

        template: (TEXT | reference)*
        reference: "{" NAME "}"

        NAME: /\w+/
        VALUE: /[^;\s]([^;\r\n]*[^;\s])?/
        TEXT: /[^{}]+/
        COMMENT: /;[^\r\n]*/
        %import grammar.common (_NL, BLANKS)
        %ignore BLANKS
        %ignore COMMENT
    """
    transformer = ProfileStatements

    def read(self, reader):
        reading = ProfileReading(reader, self.ranges)
        reading.follow(reader.statements())
        return reading.values


class ProfileReading:
    def __init__(self, reader, ranges):
        self.reader, self.ranges = reader, ranges
        self.values, self.section = {}, ""

    def follow(self, statements):
        for statement in statements:
            if isinstance(statement, Use):
                self.follow(self.reader.include(str(statement.file), statement.file))
            elif isinstance(statement, Profile):
                self.open(*statement)
            elif isinstance(statement, inigram.Setting):
                self.assign(statement.name, statement.value)

    def open(self, name, parent):
        reader = self.reader
        self.section = str(name)
        settings = self.values.setdefault(self.section, {})
        if reader.tracing:
            reader.note((self.section,), [name], kind="section")
        if parent is None:
            return
        if parent not in self.values:
            reader.fault("there is no such profile", parent, code="no-parent")
            return
        origin = (str(parent),)
        settings.update(reader.inherit((self.section,), self.values[parent], origin))
        reader.shared.add(origin)
        reader.inherited.update(settings)

    def assign(self, name, token):
        path, text = (self.section, str(name)), str(token or "")
        settings = self.values.setdefault(self.section, {})
        if name.isupper():
            self.reader.warn("names are in lower case", name, code="shouting")
        if self.ranges and (ends := re.fullmatch(r"(\d+)\.\.(\d+)", text)):
            numbers = range(int(ends[1]), int(ends[2]) + 1)
            self.reader.budget.spend("values", len(numbers))
            settings[path[1]] = [*map(str, numbers)] if self.reader.as_text else [*numbers]
            self.reader.computed.add(path)
        else:
            pieces = self.reader.parse(text, "template")
            settings[path[1]] = "".join(self.expand(piece, token) for piece in pieces)
        if self.reader.tracing:
            self.reader.note(path, [name], [token] if token else [])

    def expand(self, piece, at):
        if not isinstance(piece, Reference):
            return str(piece)
        self.reader.shared.add((self.section, piece.name))
        if piece.name not in self.values[self.section]:
            self.reader.fault("the reference finds nothing", at)
        return str(self.values[self.section].get(piece.name, ""))


PROFILES = """\
@use site
[base]
root = /srv  ; where it all is
logs = {root}/log
ports = 80..82

[web < base]
cache = {root}/cache
"""
BASE = {"root": "/srv", "logs": "/srv/log", "ports": [80, 81, 82]}


@pytest.fixture
def profiles(write):
    write("conf/site", "[site]\nowner = me\n")
    return write("conf/main", PROFILES)


def test_profiles_are_read(profiles):
    web = BASE | {"cache": "/srv/cache"}
    values = inigram.load(profiles, Profiles())
    assert values == {"site": {"owner": "me"}, "base": BASE, "web": web}
    assert values["web"]["ports"] is not values["base"]["ports"]
    assert inigram.load(profiles, Profiles(ranges=False))["web"]["ports"] == "80..82"


def test_profiles_fit_a_schema():
    section = dataclasses.make_dataclass("Section", [("ports", list[str]), ("count", int)])
    schema = dataclasses.make_dataclass("Schema", [("s", section)])
    got = inigram.loads("[s]\nports = 1..2\ncount = 3", Profiles(), schema=schema)
    assert got == schema(section(["1", "2"], 3))


def test_profiles_have_the_limits_and_the_isolation(profiles, write):
    with pytest.raises(inigram.LimitError):
        inigram.loads("k = 1..1000", Profiles(), limits=inigram.Limits(values=100))
    assert [fault.code for fault in inigram.check(profiles, Profiles(), isolated=True)] == [
        "isolated"
    ]
    with pytest.raises(inigram.IncludeError):
        inigram.load(write("loop", "@use loop"), Profiles())


def test_profiles_are_checked(write):
    write("other", "\nk = {none}\n")
    file = write("main", "[a < none]\nLOUD = 1\nbroken\n@use other\n@use missing\n")
    found = inigram.check(file, Profiles())
    assert [(Path(d.file).name, d.line, d.column, d.severity, d.code) for d in found] == [
        ("main", 1, 6, "error", "no-parent"),
        ("main", 2, 1, "warning", "shouting"),
        ("main", 3, 7, "error", "syntax"),
        ("other", 2, 5, "error", "invalid"),
        ("main", 5, 6, "error", "include"),
    ]
    assert [place.line for place in found[3].includes] == [4]
    with pytest.raises(inigram.Error) as caught:
        inigram.load(file, Profiles())
    assert (caught.value.line, caught.value.column, caught.value.code) == (1, 6, "no-parent")
    with pytest.raises(inigram.ParseError) as caught:
        inigram.loads("\nk = {open", Profiles())
    assert caught.value.line == 2


def test_profiles_know_where_their_values_are(profiles):
    document = inigram.edit(profiles, Profiles())
    assert document.where("web", "cache").line == 8
    assert document.where("web", "root").line == 3
    assert Path(document.where("site", "owner").file).name == "site"
    assert [entry.raw for entry in document.entries()][:3] == ["me", "/srv", "{root}/log"]


def test_an_edit_of_a_profile_reaches_what_depends_on_it(profiles):
    document = inigram.edit(profiles, Profiles())
    document["base"]["root"] = "/opt"
    assert (document["base"]["logs"], document["web"]["cache"]) == ("/opt/log", "/opt/cache")
    document["base"]["user"] = "www"
    assert document["web"]["user"] == "www"
    document["web"]["logs"] = "none"
    del document["base"]["ports"]
    assert "ports" not in document["web"]
    document.save()
    assert profiles.read_text() == (
        "@use site\n[base]\nroot = /opt  ; where it all is\nlogs = {root}/log\nuser = www\n\n"
        "[web < base]\ncache = {root}/cache\nlogs = none\n"
    )
    assert document.to_dict() == inigram.load(profiles, Profiles())


HARMFUL = {
    "a part of a computed list": lambda document: document["base"]["ports"].append(83),
    "an included value": lambda document: document["site"].pop("owner"),
    "an inherited value": lambda document: document["web"].pop("logs"),
    "a value that is referred to": lambda document: document["base"].pop("root"),
    "a section that is inherited": lambda document: document.rename("base", "other"),
    "a comment in a value": lambda document: document["web"].update(cache="a ; b"),
    "a reference in a value": lambda document: document["web"].update(cache="{root}"),
}


@pytest.mark.parametrize("edit", HARMFUL)
def test_a_harmful_edit_of_a_profile_is_refused(edit, profiles):
    document = inigram.edit(profiles, Profiles())
    with pytest.raises(inigram.WriteError):
        HARMFUL[edit](document)
    assert str(document) == PROFILES
    assert document.to_dict() == inigram.load(profiles, Profiles())
