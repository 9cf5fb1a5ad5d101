"""The codes of `check` stay as released. Those of the exceptions are in the stored interface.

Every expectation here holds for release 0.1.0. Add to them, but do not change one to suit the code.
"""

from dataclasses import dataclass, field
from typing import Annotated, Literal

import pytest

import inigram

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
