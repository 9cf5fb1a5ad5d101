"""What was released keeps working: its names, signatures and codes, and dialects written for it.

Every expectation here holds for release 0.1.0. Add to them, but do not change one to suit the code.
"""

import dataclasses
import json
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Literal, NamedTuple

import lark
import pytest

import inigram
from compat import interface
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


# The codes of `check`. Those of the exceptions are in the stored description.

FAULTS = {
    "cut-value": ("iod", "k = a#b"),
    "arrow": ("iod", "k => v"),
    "no-break-space": ("iod", "k = v\xa0"),
    "curly-quotes": ("iod", "k = \u201cv\u201d"),
    "unknown-variable": ("som", "k=%NOT_SET_ANYWHERE%"),
    "lossy-number": ("typed", "[s]\nk = 1.10"),
    "heading-in-value": ("som", "k=\nx\n[s] ;note\n"),
    "missing-semicolon": ("isc", "a 1\nb 2;"),
    "dropped": ("scoped", "_GLOBAL { k = v }\ns { k = v }"),
    "warn": ("scoped", "k = eval { warn 'x'; 1 }"),
    "encoding": ("iod", b"k = \xff"),
    "ambiguous-dialect": ("auto", ";!include x\n%macro A b\n"),
    "syntax": ("iod", "["),
    "duplicate-key": ("classic", "[s]\nk = 1\nk = 2"),
    "duplicate-section": ("classic", "[s]\n[s]"),
    "include": ("iod", ";!include none"),
    "limit": ("iod", "k = " + "[" * 101 + "]" * 101),
    "json": ("iod", "k = !json nope"),
    "hex": ("iod", "k = !hex xx"),
    "base64": ("iod", "k = !base64 ?"),
    "path": ("iod", "k = ~no-such-user/x"),
    "unknown-encoding": ("iod", "k = !nope x"),
    "directive": ("iod", ";!nope"),
    "merge": ("iod", "[s]\n;!merge none"),
    "clash": (inigram.IOD(nested=True), "[s]\nk = 1\n[s.k]"),
    "forbidden": (inigram.IOD(forbid={"hex"}), "k = !hex 41"),
    "identifier": ("typed", "[s]\n1k = v"),
    "no-section": ("typed", "k = v"),
    "link": ("typed", "[s]\nk = ${s#none}"),
    "reference": (inigram.Classic(interpolation="basic"), "[s]\nk = %(none)s"),
    "cycle": (inigram.Classic(interpolation="basic"), "[s]\nk = %(k)s"),
    "macro": ("scoped", "%macro A b\n%macro A c"),
    "parameter": ("scoped", "k = 1\nk = 2"),
    "declaration": ("scoped", "s { k = 1 }\ns { k = 2 }"),
    "expression": ("scoped", "k = eval { 1 / 0 }"),
    "unsupported": ("scoped", "k = eval { ucwords(1) }"),
    "die": ("scoped", "k = eval { die 'x' }"),
}


def codes(*arguments, **keywords):
    return [fault.code for fault in inigram.check(*arguments, **keywords)]


@pytest.mark.parametrize("code", FAULTS)
def test_a_fault_keeps_its_code(code, write):
    dialect, content = FAULTS[code]
    assert codes(write("file", content), dialect) == [code]


def test_the_faults_of_the_host_keep_their_codes(write, command):
    assert codes(write("a", ";!include b"), "iod", isolated=True) == ["isolated"]
    write("open", "k = v").chmod(0o666)
    assert codes("open", "scoped") == ["permissions"]
    assert command("check", "none.iod").stdout.endswith(" [unreadable]\n")


@dataclass
class Inner:
    number: int = 0
    count: inigram.Unsigned = 0
    side: Literal["left", "right"] = "left"
    word: Annotated[str, inigram.Validator(str.isalpha)] = "a"


@dataclass
class Needy:
    needed: int


@dataclass
class Outer:
    needy: Needy
    inner: Inner = field(default_factory=Inner)


MISFITS = {
    "type": "[needy]\nneeded = x",
    "range": "[needy]\nneeded = 1\n[inner]\ncount = -1",
    "choice": "[needy]\nneeded = 1\n[inner]\nside = up",
    "validator": "[needy]\nneeded = 1\n[inner]\nword = 1",
    "unknown-key": "[needy]\nneeded = 1\nother = 1",
    "unknown-section": "[needy]\nneeded = 1\n[other]",
    "missing-key": "[needy]",
    "missing-section": "[inner]",
}


@pytest.mark.parametrize("code", MISFITS)
def test_a_misfit_keeps_its_code(code, write):
    assert codes(write("file", MISFITS[code]), "classic", schema=Outer) == [code]


# A third party's dialect with a `read` of its own.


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
    assert codes(profiles, Profiles(), isolated=True) == ["isolated"]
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


# A third party's dialect with blocks.


class Block(NamedTuple):
    name: str
    brackets: list
    statements: list


class BlockStatements(inigram.Statements):
    def block(self, children):
        name, opener, *statements, closer = children
        return Block(name, [opener, closer], statements)


class Blocks(inigram.Dialect):
    name = "blocks"
    grammar = r"""
        start: _statement*
        _statement: block | setting
        block: NAME OPEN _statement* CLOSE
        setting: NAME ":" VALUE ";"

        OPEN: "{"
        CLOSE: "}"
        NAME: /\w+/
        VALUE: /[\w.\/]+/
        COMMENT: /#[^\r\n]*/
        %ignore /\s+/
        %ignore COMMENT
    """
    transformer = BlockStatements
    closers = ("CLOSE",)
    top_section = None
    comment = "#"
    style = inigram.Style(assign=": ", terminator=";", step="  ")
    trailer = r";?(?P<line>[ \t]*(?:#[^\r\n]*)?)"

    def read(self, reader):
        return self.read_block(reader, reader.statements(), ())

    def read_block(self, reader, statements, outer):
        """Without `start`, a note would begin where the outermost block does."""
        reader.budget.nest(len(outer))
        values = {}
        for statement in statements:
            name = str(statement.name)
            path = (*outer, name)
            if name in values:
                reader.fault("this name is taken", statement.name, code="duplicate-key")
            if isinstance(statement, Block):
                if reader.tracing:
                    names, brackets = [statement.name], statement.brackets
                    reader.note(path, names, brackets, kind="block", start=statement.name)
                values[name] = self.read_block(reader, statement.statements, path)
            else:
                if reader.tracing:
                    reader.note(path, [statement.name], [statement.value], start=statement.name)
                values[name] = str(statement.value)
        return values

    def explain(self, failure):
        if failure.unclosed and failure.offset == len(failure.text):
            return "this block is never closed", failure.unclosed.start_pos
        return super().explain(failure)

    def spell_entry(self, path, value, depth, style):
        name, *deeper = path[depth:]
        for step in reversed(deeper):
            value = {step: value}
        path = path[: depth + 1]
        if not isinstance(value, dict):
            text = self.spell_value(path, value, "", style)
            return f"{style.indent}{name}{style.assign}{text};\n"
        inner = style._replace(indent=style.indent + style.step)
        lines = [self.spell_entry((*path, k), v, depth + 1, inner) for k, v in value.items()]
        return f"{style.indent}{name} {{\n{''.join(lines)}{style.indent}}}\n"


BLOCKS = """\
user: www;
server {
  port: 80;  # the usual
  tls {
    key: /etc/key;
  }
  a: 1; b: 2;
}
"""
SERVER = {"port": "80", "tls": {"key": "/etc/key"}, "a": "1", "b": "2"}


def test_blocks_are_read_and_written():
    values = inigram.loads(BLOCKS, Blocks())
    assert values == {"user": "www", "server": SERVER}
    assert inigram.loads(inigram.dumps(values, Blocks()), Blocks()) == values
    assert inigram.dumps({"a": {"b": {"c": 1}}}, Blocks()) == "a {\n  b {\n    c: 1;\n  }\n}\n"
    with pytest.raises(inigram.LimitError):
        inigram.loads(BLOCKS, Blocks(), limits=inigram.Limits(depth=1))


def test_a_check_goes_on_inside_a_block(write):
    text = "s {\n  a 1;\n  b: 2;\n  b: 3;\n  t {\n    c: ;\n  }\n}\nu {\n"
    found = inigram.check(write("file", text), Blocks())
    assert [(d.line, d.column, d.code) for d in found] == [
        (2, 5, "syntax"),
        (4, 3, "duplicate-key"),
        (6, 8, "syntax"),
        (9, 3, "syntax"),
    ]
    assert found[-1].message == "this block is never closed"


def test_blocks_are_edited():
    document = inigram.parse(BLOCKS, Blocks())
    assert document.where("server", "tls", "key")[1:] == (5, 5)
    server = document["server"]
    server["port"] = 8080
    server["tls"]["chain"] = "/etc/chain"
    server.rename("tls", "ssl")
    del server["a"]
    del document["user"]
    document["client"] = {"retry": {"times": 3}}
    assert str(document) == (
        "server {\n  port: 8080;  # the usual\n"
        "  ssl {\n    key: /etc/key;\n    chain: /etc/chain;\n  }\n  b: 2;\n}\n"
        "\nclient {\n  retry {\n    times: 3;\n  }\n}\n"
    )
    assert document.to_dict() == inigram.loads(str(document), Blocks())


@pytest.mark.parametrize("value", ["1; x: 2", "1; } t { x: 2", "two words", ["a", "list"]])
def test_what_a_block_cannot_hold_is_refused(value):
    document = inigram.parse(BLOCKS, Blocks())
    with pytest.raises(inigram.WriteError):
        document["server"]["port"] = value
    assert str(document) == BLOCKS


@pytest.mark.parametrize(
    ("base", "text", "values"),
    [
        (inigram.IOD, ";!include part", {"GLOBAL": {"a": "1"}}),
        (inigram.Scoped, "%include part\ns { b = 2 }", {"s": {"a": "1", "b": "2"}}),
    ],
)
def test_a_subclass_may_have_its_own_field_called_includes(base, text, values, write):
    @dataclass(frozen=True)
    class Mine(base):
        includes: tuple = ()

    write("part", "a = 1").chmod(0o644)
    assert inigram.loads(text, Mine()) == values


def test_a_transformer_may_discard_a_statement():
    class Dropping(inigram.Statements):
        def note(self, children):
            return lark.Discard

    class Noted(inigram.Dialect):
        name = "noted"
        grammar = 'start: (setting | note)*\nsetting: NAME "=" NAME\nnote: "@" NAME\nNAME: /[a-z]/'
        transformer = Dropping

    assert inigram.loads("@xa=b", Noted()) == {"": {"a": "b"}}


def test_scoped_does_not_ask_spell_value_for_a_declaration():
    class Quoting(inigram.Scoped):
        def spell_value(self, path, value, like, style):
            return f'"{value}"'

    assert inigram.loads(inigram.dumps({"s": {"a": "x"}}, Quoting()), "scoped") == {"s": {"a": "x"}}


@pytest.mark.parametrize("word", ["If", "Switch", "Include", "Log", "Eval"])
def test_isc_takes_a_keyword_with_a_capital_for_a_name_in_other_forms(word):
    assert inigram.loads(f"{word} x y;", "isc") == {word: {"x": "y"}}
    assert inigram.loads(word + " { b c; };", "isc") == {word: {"b": "c"}}


def test_abbreviated_flags_keep_their_meaning(write, command):
    file = write("a.ini", "a = 1\nb = 2\n")
    shared = ["--dia", "iod", "--o", "numbers=on", "--l", "depth=9", "--i"]
    assert command("set", file, "GLOBAL", "a", "3", "--a", "--e", "utf-8", *shared).returncode == 0
    assert command("del", file, "GLOBAL", "b", *shared).returncode == 0
    found = command("get", file, "GLOBAL", "--d=iod", "--l", "depth=9")
    assert json.loads(found.stdout) == {"a": ["1", "3"]}
