"""`check` finds every fault in order, and warns of what is legal but probably not meant."""

from pathlib import Path

import pytest

import inigram
from support.paths import ROOT


@pytest.fixture
def faults(write):
    def faults(text, dialect, **keywords):
        return [(d.line, d.code) for d in inigram.check(write("file", text), dialect, **keywords)]

    return faults


@pytest.mark.parametrize(
    ("dialect", "text", "wanted"),
    [
        (
            "iod",
            "[a\nk=!hex z\nbad\nm=[1\n;!foo\nok=!e $k . $m\n;!merge a\n=1",
            {1: "syntax", 2: "hex", 3: "syntax", 4: "json", 5: "directive", 8: "syntax"},
        ),
        (
            "typed",
            "[a]\nk=v\n[b\nk=v\nbad\nm=${b#bad}\nk=w\nz=${a#no}\nc=${b#c}\nd=${b#z}",
            {3: "syntax", 5: "syntax", 7: "duplicate-key", 8: "link", 9: "link"},
        ),
        ("som", "=1\n[a\nk=\nx\n=2\nok=1", {1: "syntax", 2: "syntax", 5: "syntax"}),
        (
            "classic",
            "[a]\nk=1\n[b\nk=1\nbad\nk=2\n[a]\n",
            {3: "syntax", 5: "syntax", 6: "duplicate-key", 7: "duplicate-section"},
        ),
        (
            "scoped",
            "a {\n k = (\n m = 1\n m = 2\n n { x = 1 }\n l = [ a ) b ]\n}\n)\n"
            "b { e = eval { 1/0 } }\nc {",
            {2: "syntax", 4: "parameter", 5: "syntax", 6: "syntax", 8: "syntax",
             9: "expression", 10: "syntax"},
        ),
        (
            "isc",
            'a {\n k 1\n};\nb { , x; m 2; };\n}\ninclude "none";\nc { d { e 1 }; };',
            {2: "syntax", 4: "syntax", 5: "syntax", 6: "include", 7: "syntax"},
        ),
    ],
)  # fmt: skip
def test_every_fault_is_found_in_order_without_noise(faults, dialect, text, wanted):
    assert faults(text, dialect) == list(wanted.items())


@pytest.mark.parametrize(
    ("dialect", "text", "line", "says"),
    [
        ("scoped", "a {\n name = New York\n port = 1\n}", 2, "needs quotes"),
        ("scoped", "a { color = #fff\n size = 3 }", 2, '"#" needs quotes'),
        ("scoped", "a {\n b = 1", 1, 'the "}" that closes'),
        ("scoped", "x = foo bar\n\n# c\n\n", 1, "needs quotes"),
        ("scoped", "a {\n l = [ 1 2\n z = 3\n}\nb { }", 2, 'the "]" that closes'),
        ("scoped", "a { url = http://h/#top\n}", 1, "starts a comment"),
        ("isc", 'a {\n b c;\n}\nzone "a" { type x; };', 3, '";" that ends'),
        ("isc", 'a {\n b "/tmp"\n c no;\n d 1\n   e 2;\n};', 2, '";" missing'),
        ("isc", 'a "x;\nb "y";\nc "z";', 3, "may be line 1"),
        ("classic", "[a]\nbad\n  more\n  more", 2, 'no "="'),
        ("classic", "[a]\nk=1\n[a]\nk=1", 3, "here again"),
    ],
)
def test_one_slip_is_one_fault_at_its_own_line(write, dialect, text, line, says):
    (found,) = inigram.check(write("file", text), dialect)
    assert found.line == line
    assert says in found.message


def test_a_broken_parameter_can_be_defined_again(faults):
    text = "d {\n b = eval { die }\n %warnings off b = 1\n}"
    assert faults(text, "scoped") == [(2, "die")]


def test_faults_in_includes_come_in_reading_order(write):
    write("in.iod", "\n\n\n\nbad\n")
    found = inigram.check(write("top.iod", "bad\n;!include in.iod\nbad\n"), "iod")
    assert [(d.file, d.line) for d in found] == [("top.iod", 1), ("in.iod", 5), ("top.iod", 3)]
    assert str(found[1]).startswith("in.iod:5:4: error: this line has no")
    assert str(found[1]).endswith("(included from top.iod:2:11) [syntax]")


@pytest.mark.parametrize(
    ("dialect", "line", "code"),
    [
        ("iod", "k = http://h/#top", "cut-value"),
        ("iod", "k = a;b", "cut-value"),
        ("iod", "k = #fff", "cut-value"),
        ("som", "k =\n[t] ;c", "heading-in-value"),
        ("typed", "k = 9007199254740993, 1.5", "lossy-number"),
        ("iod", "k => v", "arrow"),
        ("classic", "k => v", "arrow"),
        ("som", "k\xa0= v", "no-break-space"),
        ("typed", "k =\xa0v", "no-break-space"),
        ("iod", "k = \u201cv\u201d", "curly-quotes"),
        ("som", "k = %NO_SUCH_NAME%", "unknown-variable"),
        ("typed", "k = 01234", "lossy-number"),
        ("typed", "k = 1.10", "lossy-number"),
        ("typed", "k = 1.5, 1.10", "lossy-number"),
        ("typed", "k = 12e34", "lossy-number"),
        ("typed", "k = +4912345", "lossy-number"),
        ("typed", "k = C\\:\\dir\\new", "lost-backslash"),
        ("typed", "k = \\dir", "lost-backslash"),
        ("typed", "k = http://h", "split-value"),
        ("typed", "k = C:/dir", "split-value"),
        ("iod", "k = !json[1,2]", "not-encoded"),
        ("iod", "k = \u3000v", "no-break-space"),
        ("som", "k = v\u200b", "no-break-space"),
        ("som", "k =\n  [t]", "heading-in-value"),
        ("classic", "[core] bare = true", "text-after-header"),
        ("classic", "[a] ; see [b]", "text-after-header"),
        ("classic", "k = v ; why", "comment-in-value"),
    ],
)
def test_what_is_legal_but_probably_not_meant(write, dialect, line, code):
    (found,) = inigram.check(write("file", f"[s]\n{line}\n"), dialect)
    assert (found.line, found.severity, found.code) == (2, "warning", code)


@pytest.mark.parametrize(
    ("dialect", "text", "found"),
    [
        ("classic", "[s]\nserver = a\n  port = 1", (3, "swallowed-line")),
        ("classic", "[s]\nserver: a\n  port: 1", (3, "swallowed-line")),
        ("classic", "[s]\nserver = a\n  [t]", (3, "swallowed-line")),
        ("classic", "[s]\nName = a\nname = b", (3, "same-but-for-case")),
        (inigram.Classic(strict=False), "[s]\nk = 1\n[s]\nk = 2", (4, "dropped")),
        ("scoped", "d {}\nlate = 1", (2, "dropped")),
        ("scoped", "a = 1\n{ b = 2 }\nd {}", (2, "dropped")),
        ("scoped", "a = 1\n{ b = 2 }", (2, "dropped")),
        ("scoped", "\n%warnings prameter off", (2, "unknown-warning")),
    ],
)
def test_what_is_lost_between_lines(faults, dialect, text, found):
    assert faults(text, dialect) == [found]


@pytest.mark.parametrize(
    ("dialect", "text", "says", "never"),
    [
        (inigram.Classic(interpolation="basic", allow_no_value=True), "flag\nk=%(flag)s",
         "a name alone", "did you mean"),
        ("typed", "[s]\n# port = 1", 'only ";" starts a comment', "any_names"),
        ("typed", "[s]\na/b = 1", "-o any_names=true", "comment"),
        ("iod", "!!", 'no "="', "indented"),
        ("iod", ";!mine x", "-o ignore=unknown-directives", "indented"),
        ("classic", "k=1\nk=2", "-o strict=false", "turn"),
        ("classic", "k", "-o allow_no_value=true", "turn"),
    ],
)  # fmt: skip
def test_a_message_gives_the_right_advice(write, dialect, text, says, never):
    (found,) = inigram.check(write("file", text), dialect)
    assert says in found.message
    assert never not in found.message


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("typed", "[s]\nk = /a:/b\nm = http\\://h\nn = \\no, \\1\no = +1\np = C\\:\\\\dir"),
        ("iod", "k = !jump-x\nm = !json [1]"),
        ("som", "k =\n%%  [t]\n%%[u] ;c"),
        ("classic", "[s] ; c\nk =\n  a = 1\nm = A=1\n  B=2\nn = x\n  y==1\n  http://h"),
        ("classic", '[s]\nk = uvloop ; os_name == "posix"\nm = a;b\n[t]\nK = 1'),
        ("scoped", "a = 1\n{ b = 2\n{ d {} } }\n%warnings param off"),
        ("iod", '[s]\nk = v ; c\nm = "a#b";c\nn = a => b\no = the users\u2019\np = >=1'),
        ("typed", "[s]\nk = 0\nm = 1.0, 0.5\nn = 0x10\no = \\007\np = +4.1E+45"),
        ("som", "k = 50% of 60%\nm = ^%X^%\nn = a%20b%20c"),
        ("classic", "[s]\nk = >=1\nm = \u201cquoted\u201d words"),
        ("scoped", "k => v"),
    ],
)
def test_an_ordinary_file_gives_nothing(faults, dialect, text):
    assert faults(text, dialect) == []


def test_the_examples_are_clean(write):
    for example in filter(Path.is_file, ROOT.glob("examples/**/*")):
        assert inigram.check(write(example.relative_to(ROOT), example.read_bytes()), "auto") == []


def test_a_file_that_cannot_be_decoded_is_one_fault(faults):
    assert faults(b"[s]\n\xff", "iod") == [(2, "encoding")]
