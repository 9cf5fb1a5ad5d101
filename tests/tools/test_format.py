"""The formatter evens out whitespace, sorts keys, and changes no meaning."""
# ruff: noqa: E501

import random
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import inigram
from support.cases import VALID_CASES, dialect_of, enter, text_of
from support.custom_dialects import Levelled, Units
from support.dialects import DIALECTS
from support.strategies import tidy_file

pytestmark = pytest.mark.filterwarnings("ignore::inigram.ConfigWarning")


@pytest.mark.parametrize(
    ("dialect", "text", "wanted"),
    [
        ("ini", "\n\n [s]  \n  a=1 \n\n \n\nb   =  2\nc=\nd\n\n", "[s]\na = 1\n\nb = 2\nc =\nd\n"),
        ("ini", "[s]\r\n  ; why\r\n  a=1\r\n\r\n\r\nb=2", "[s]\r\n; why\r\na = 1\r\n\r\nb = 2\r\n"),
        ("ini", "\ufeff[s]\na=1", "\ufeff[s]\na = 1\n"),
        ("ini", "", ""),
        ("ini", " \n\n", ""),
        ("git", "[s]\n# why\na=1 ; c \n    b\n", "[s]\n\t# why\n\ta = 1 ; c\n\tb\n"),
        ("systemd", "[s]\nA = x \\\n   y\nB =\n", "[s]\nA=x \\\n   y\nB=\n"),
        ("desktop", "[s]\nA = x \n#B=y \n# why \n", "[s]\nA=x \n#B=y \n# why\n"),
        ("classic", "[s]\na:1\nb=\n  x \n\ty\n", "[s]\na: 1\nb =\n    x\n    y\n"),
        ("classic", "[s]\na = x\n\n\n    y\n", "[s]\na = x\n\n\n    y\n"),
        ("php", '[s]\na[]=1\nb="x \n\n\ny"\nc=;d\n', '[s]\na[] = 1\nb = "x \n\n\ny"\nc = ;d\n'),
        ("shell", "  A=1 \nif x; then\n\n\n  B=2\nfi\n", "A=1\nif x; then\n\n\n  B=2\nfi\n"),
        ("shell", "cat <<E\nx \n\n\nE\n", "cat <<E\nx \n\n\nE\n"),
        ("dotenv", "A = 1\nexport B = 'x ' \n", "A=1\nexport B='x '\n"),
        ("properties", "a : 1\nb    2\nc = x \n", "a:1\nb 2\nc=x \n"),
        ("postgresql", "a=1\t# one\n\t\t# two\nb   2\n", "a = 1\t# one\n\t\t# two\nb 2\n"),
        ("som", "a = 1\nb=\n x \n\n\nc = 2\n", "a=1\nb=\n x\n\nc=2\n"),
        ("iod", "[s]\n;!include missing.iod \na=!e 1+  2\n", "[s]\n;!include missing.iod\na = !e 1+  2\n"),
        ("krb5", "[r]\nA={\nk=1\n   }\n", "[r]\n    A = {\n        k = 1\n    }\n"),
        ("named", "options {\n\t// why\n\tport   53;\n\t// end\n  };\n", "options {\n    // why\n    port 53;\n    // end\n};\n"),
        ("named", "acl a {\n x;\n !y;\n};", "acl a {\n    x;\n    !y;\n};\n"),
        ("scoped", "s {\na=1\nh={\nk=>v\n}\n}\n", "s {\n    a = 1\n    h = {\n        k => v\n    }\n}\n"),
        (Units(), "[s]\n  a=1\n\n\nb\n", "[s]\na = 1\n\nb\n"),
        (Levelled(), "[a]\n[[b]]\nk=1\n", "[a]\n    [[b]]\n    k = 1\n"),
        # An unknown file keeps its own habits, since its program may allow no others.
        ("auto", "A=1 \n\n\nB=2\nC = 3", "A=1\n\nB=2\nC=3\n"),
    ],
)  # fmt: skip
def test_whitespace(dialect, text, wanted):
    assert inigram.format(text, dialect) == wanted
    assert inigram.format(wanted, dialect) == wanted


@pytest.mark.parametrize(
    ("dialect", "text", "wanted"),
    [
        ("ini", "[s]\nc = 1\n; why\nB = 2\na = 3\n", "[s]\na = 3\n; why\nB = 2\nc = 1\n"),
        ("ini", "[t]\nb = 1\na = 2\n\nd = 3\nc = 4\n[s]\n", "[t]\na = 2\nb = 1\n\nc = 4\nd = 3\n[s]\n"),
        ("systemd", "[s]\nb=2\na=9\nb=1\na=8", "[s]\na=9\na=8\nb=2\nb=1\n"),
        ("ini", "[s]\nd = 1\nc = 1\ninclude = x\nb = 1\na = 1\n", "[s]\nc = 1\nd = 1\ninclude = x\na = 1\nb = 1\n"),
        ("named", "options {\n    port 1;\n    notify no;\n};\n", "options {\n    notify no;\n    port 1;\n};\n"),
        ("scoped", "s {\n    b = 1\n    a = 2\n}\n", "s {\n    a = 2\n    b = 1\n}\n"),
        # Here the order has a meaning, or may have one.
        ("mysql", "[s]\nb = 1\n!include x\na = 1\n", None),
        ("ini", "[s]\nb = 1\n%include x\na = 1\n", None),
        ("ini", "[s]\nb = 1\n-b = 1\n", None),
        ("mysql", "[mysqld]\nssl\nskip-ssl\n", None),
        ("shell", 'B=1\nA="$B"\n', None),
        ("dotenv", "B=1\nA=${B}\n", None),
        ("iod", "[s]\nb = 1\na = !e $b\n", None),
        (inigram.SOM(defines=True), "[s]\nb=1\na=%b%\n", None),
        ("systemd", "[Socket]\nListenStream=1\nListenDatagram=2\n", None),
        ("systemd", "[Service]\nTimeoutStopSec=1\nTimeoutSec=2\n", None),
        ("properties", "# About this file.\nb=1\na=2\n", None),
        ("systemd", "[Timer]\nOnCalendar=daily\nOnBootSec=\n", None),
        ("systemd", "[s]\n#b=0\nb=1\na=1\n", None),
        ("named", "acl a {\n    z;\n    !y;\n    key b;\n};\n", None),
        ("named", "acl a {\n    key b;\n    any;\n};\n", None),
        ("dhcpd", "min-secs 1;\ndefault-lease-time 2;\n", None),
    ],
)  # fmt: skip
def test_sorting(dialect, text, wanted):
    assert inigram.format(text, dialect, sort=True) == (wanted or text)


def comments(text, dialect):
    return sorted(token.text for token in inigram.tokens(text, dialect) if token.kind == "comment")


def has_errors(text, *arguments):
    return any(fault.severity == "error" for fault in inigram.analyze(text, *arguments).diagnostics)


def assert_it_keeps_the_meaning(text, dialect, sort, read):
    formatted = inigram.format(text, dialect, sort)
    assert read(formatted) == read(text)
    assert comments(formatted, dialect) == comments(text, dialect)
    assert inigram.format(formatted, dialect, sort) == formatted
    return formatted


@pytest.mark.parametrize("name", DIALECTS)
def test_no_conformance_case_changes_its_meaning(name, case_copies, monkeypatch):
    changed = 0
    for case in (case_copies[case.name] for case in VALID_CASES if case.dialect == name):
        enter(case, monkeypatch)
        text, dialect = text_of(case), dialect_of(case)
        if case.file.suffix == ".som":  # A text has no name to tell that by.
            dialect = inigram.SOM(**{"defines": True, **case.expectation.get("options", {})})

        def read(text, case=case, dialect=dialect):
            return inigram.analyze(text, dialect, case.file).values

        for given_text, sort in ((text, False), (text + "\n\n", True)):
            if not has_errors(given_text, dialect, case.file):  # A spare ";" only loads.
                formatted = assert_it_keeps_the_meaning(given_text, dialect, sort, read)
                changed += formatted != given_text
    assert changed


def untidy(text, rng):
    """Add blanks and empty lines at random. That may change the meaning, or break the syntax."""
    blanks = ["", "", "", " ", "\t", "  "]
    return re.sub(r"(?m)^|(?<!\r)$|=", lambda found: rng.choice(blanks) + found[0], text)


@pytest.mark.parametrize("name", DIALECTS)
@settings(max_examples=settings().max_examples // 5)
@given(data=st.data(), seed=st.integers(0, 99), sort=st.booleans())
def test_no_generated_file_changes_its_meaning(name, data, seed, sort):
    text = data.draw(tidy_file(name))
    messy = untidy(text, random.Random(seed))
    if not has_errors(messy, name):
        text = messy
    assert_it_keeps_the_meaning(text, name, sort, lambda text: inigram.loads(text, name))


@pytest.mark.parametrize("name", DIALECTS)
@settings(max_examples=settings().max_examples // 10)
@given(data=st.data())
def test_a_disabled_entry_comes_back_with_its_value(name, data):
    document = inigram.parse(data.draw(tidy_file(name)), name)
    section = "s" if DIALECTS[name].has_sections else ""
    before = document.to_dict()
    try:
        document[section].disable("a")
    except (KeyError, inigram.WriteError):
        return
    document = inigram.parse(inigram.format(str(document), name, sort=True), name)
    if section in document:
        document[section].enable("a", all=True)
        assert document[section]["a"] == before[section]["a"]


def test_a_syntax_error_is_raised_with_its_place():
    with pytest.raises(inigram.ParseError, match=":2:"):
        inigram.format("[s]\nno value\n", "systemd")
