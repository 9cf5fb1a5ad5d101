"""Tokens, analysis, the project's settings, Pygments and the diagrams."""

import json
import pickle

import pygments.lexers
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pygments.token import Comment, Keyword

import inigram
from support.cases import CASES, text_of
from support.custom_dialects import Units
from support.dialects import DIALECTS
from support.paths import ROOT
from support.strategies import awkward_text, tidy_file


def assert_every_character_once(text, dialect):
    tokens = inigram.tokens(text, dialect)
    assert "".join(token.text for token in tokens) == text
    assert all(token.text and text[token.start : token.end] == token.text for token in tokens)
    return tokens


@pytest.mark.parametrize("name", DIALECTS)
def test_tokens_have_an_error_only_where_the_grammar_does(name):
    for case in (case for case in CASES if case.dialect == name):
        tokens = assert_every_character_once(text_of(case), name)
        if case.expectation["grammar"] == "accepts":
            assert "error" not in [token.kind for token in tokens], case.name


@pytest.mark.parametrize("dialect", [*DIALECTS, "auto"])
@given(data=st.data(), noise=awkward_text | st.text(max_size=5))
def test_no_text_makes_them_raise(dialect, data, noise):
    text = data.draw(tidy_file("iod" if dialect == "auto" else dialect))
    cut = data.draw(st.integers(0, len(text)))
    text = text[:cut] + noise + text[cut + 1 :]
    assert_every_character_once(text, dialect)
    analysis = inigram.analyze(text, dialect, isolated=True)
    places = [found.place for found in (*analysis.entries, *analysis.headers, *analysis.references)]
    for place in (*places, *analysis.diagnostics):
        assert (place.line, place.column) <= (place.end_line, place.end_column)
    json.dumps(analysis.values, default=bytes.hex)


@pytest.mark.parametrize(
    ("dialect", "text", "kinds"),
    [
        (
            "typed",
            "[s] ;c\nk = \\,${s#m}",
            "punctuation section punctuation comment key punctuation escape reference",
        ),
        ("iod", ";!merge a\n[s\nk=v", "directive punctuation section key punctuation value"),
        ("classic", "k = a\n  b = c", "key punctuation value"),
        ("git", 'k = "a\\n" # c', "key punctuation value escape value comment"),
        ("git", "k_1 = a\nm", "key error key"),
        ("named", "a { /* c */ b c; };", "section punctuation comment key value punctuation"),
        ("scoped", "a { x = [1] }", "section punctuation key punctuation value punctuation"),
        ("mysql", "!include a", "directive"),
        (Units(), "[s]\nk = v", "punctuation section punctuation key punctuation value"),
    ],
)
def test_kinds(dialect, text, kinds):
    found = [token.kind for token in inigram.tokens(text, dialect) if token.kind != "space"]
    runs = [kind for at, kind in enumerate(found) if found[at - 1 : at] != [kind]]
    assert runs == kinds.split()


def test_analysis_goes_on_after_a_fault():
    analysis = inigram.analyze("[s]\nbad line\nkey = é\nn = !json [\n", "auto", "unsaved.iod")
    assert analysis.values == {"s": {"key": "é"}}
    assert [(d.file, d.line) for d in analysis.diagnostics] == [
        ("unsaved.iod", 2),
        ("unsaved.iod", 4),
    ]
    (header,), entry = analysis.headers, analysis.entries[0]
    assert (header.path, entry.path, entry.raw) == (("s",), ("s", "key"), "é")
    ends = [(p.column, p.end_column) for p in (entry.place, entry.name_place, entry.value_place)]
    assert ends == [(1, 8), (1, 4), (7, 8)]


@pytest.mark.parametrize(
    ("dialect", "text", "wanted"),
    [
        ("typed", "[s]\na = x${s#b}\nb = 1", ("link", (2, 6, 12), ("f", 3))),
        (
            inigram.Classic(interpolation="basic"),
            "[DEFAULT]\nb=1\n[s]\na=x%(b)s",
            ("link", (4, 4, 9), ("f", 2)),
        ),
        ("iod", "[t]\n[s]\n;!merge t", ("merge", (3, 9, 10), ("f", 1))),
        ("iod", "[s]\nport = 1\na = !e $port", ("variable", (3, 9, 13), ("f", 2))),
        ("iod", "\n;!include other", ("include", (2, 11, 16), ("other", 1))),
        (inigram.SOM(defines=True), "A=1\nB=x%A%", ("variable", (2, 4, 7), ("f", 1))),
        ("scoped", '%macro M x\nd { k = "aM" }', ("macro", (2, 11, 12), ("f", 1))),
        ("php", "a = ${HOME}", ("variable", (1, 5, 12), None)),
        ("named", 'include "other";', ("include", (1, 1, 17), ("other", 1))),
    ],
)
def test_a_reference_has_its_place_and_its_target(dialect, text, wanted, write):
    write("other", "")
    ((kind, _, place, target, _),) = inigram.analyze(text, dialect, "f").references
    assert (kind, (place.line, place.column, place.end_column), target and target[:2]) == wanted


@pytest.mark.parametrize(
    ("dialect", "text", "wanted"),
    [
        ("iod", "p=2\nport=1\ny=!e $p+$port\np=3", [(3, 7, 1), (3, 10, 2)]),
        ("iod", '[a]\na=1\ny=!e "a" . val("a.a") . "a $a"', [(3, 17, 2), (3, 29, 2)]),
        (inigram.SOM(defines=True), "A=1\nB=%A% %UNSET%\nA=2", [(2, 3, 1), (2, 7, None)]),
        (
            inigram.Classic(interpolation="basic"),
            "[s]\nr=1\na=%%(r)s %(r)s\n# %(r)s\n\n  x %(r)s",
            [(3, 10, 2), (6, 5, 2)],
        ),
    ],
)
def test_a_reference_is_where_it_is_used_and_leads_to_what_it_took(dialect, text, wanted):
    found = inigram.analyze(text, dialect, isolated=True).references
    assert [(r.place.line, r.place.column, r.target and r.target.line) for r in found] == wanted


@pytest.mark.parametrize(
    ("dialect", "text", "values"),
    [
        ("named", "options {\n recursion no;\n # c", {"options": {"recursion": "no"}}),
        ("named", "options { allow-query { any", {"options": {"allow-query": ["any"]}}),
        ("scoped", "a {\n x = 1\n po", {"a": {"x": "1"}}),
        ("scoped", "a { x = [1, {b = 2", {"a": {"x": ["1", {"b": "2"}]}}),
    ],
)
def test_a_block_that_is_still_being_typed_is_read(dialect, text, values, write):
    analysis = inigram.analyze(text, dialect, "f")
    assert analysis.values == values
    assert analysis.diagnostics == inigram.check(write("f", text), dialect) != []
    assert "value" in [token.kind for token in inigram.tokens(text, dialect)]


def test_a_definition_is_of_a_value_that_exists_in_any_case_that_the_dialect_allows():
    analysis = inigram.analyze("[S]\nA = 1\n", "git")
    assert analysis.definition("s", "a").path == ("S", "A")
    assert analysis.definition("s", "other") is None


@pytest.mark.parametrize(
    ("dialect", "text"), [("som", "a=%X\ud800%"), (inigram.PHP(evaluate=True), "a=${X\ud800}")]
)
def test_a_variable_whose_name_cannot_be_encoded_is_not_set(dialect, text):
    assert [*inigram.analyze(text, dialect).values[""]] == ["a"]


def test_phps_unclosed_quote_is_reported_where_it_opens():
    (fault,) = inigram.analyze('[a]\nx="1\ny=2\n', "php").diagnostics
    assert (fault.line, fault.column) == (2, 3)


def test_a_place_has_its_end_and_is_still_three_items():
    place = inigram.parse("[s]\nk = a\n  bc\n", "classic").where("s", "k")
    again = pickle.loads(pickle.dumps(place))
    assert (tuple(again), again.end_line, again.end_column) == (("<string>", 2, 1), 3, 5)


def test_the_tree_can_show_its_comments(write, command):
    file = write("named.conf", "# a\nx { /* b */ y; };\n")
    assert "COMMENT" not in command("tree", file).stdout
    lines = command("tree", file, "--comments").stdout.splitlines()
    assert [line for line in lines if "COMMENT" in line] == [
        '  COMMENT 1:1-1:4 "# a"',
        '      COMMENT 2:5-2:12 "/* b */"',
    ]


PROJECT = """[tool.inigram.files]
"typed/*.ini" = "typed"
"*.ini" = { dialect = "ini", quotes = true }
"""


def test_the_project_gives_files_their_dialects(write, command):
    write("pyproject.toml", PROJECT)
    write("typed/pyproject.toml", "[project]\nname = 'inigram-user'\n")
    text = '[s]\nk = "1, 2"\n'
    assert command("get", write("typed/a.ini", text), "s", "k").stdout == '["\\"1", "2\\""]\n'
    file = write("typed/deeper/tox.ini", text)
    assert command("get", file, "s", "k").stdout == "1, 2\n"
    for flags in (["-o", "quotes=off"], ["-d", "classic"]):
        assert command("get", file, "s", "k", *flags).stdout == '"1, 2"\n'


@pytest.mark.parametrize("pattern", ["./in/a.ini", "in/", "**/a.???"])
@pytest.mark.parametrize("header", ["tool.inigram.files", ' tool . "inigram" . files '])
def test_other_spellings_of_the_projects_settings(header, pattern, write, command):
    write("pyproject.toml", f'[{header}]\n"{pattern}" = {{dialect = "ini", comments = "//"}}')
    assert command("get", write("in/a.ini", "[s]\n// c\nk = 1\n"), "s", "k").stdout == "1\n"


@pytest.mark.parametrize(
    "table",
    [
        *('files."*" = "nope"', "files = 1", "a = 1", "["),
        'files."*" = {dialect = "ini", a = 1}',
        'files."*" = {dialect = "ini", quotes = "false"}',
        'files."*" = {dialect = "ini", inline_comments = "false"}',
        'files."*" = {dialect = "iod", default_section = 3}',
        'files.a.ini = "iod"',
        'files."*.{ini,cfg}" = "iod"',
    ],
)
def test_a_fault_in_the_projects_settings_is_named(table, write, command):
    write("pyproject.toml", f"[tool.inigram]\n{table}\n")
    result = command("load", write("a.ini", ""))
    assert result.returncode == 1 and "pyproject.toml: " in result.stderr


@pytest.mark.parametrize("name", DIALECTS)
def test_pygments_finds_a_lexer_that_takes_no_ones_files(name):
    lexer = pygments.lexers.get_lexer_by_name(f"inigram-{name}")
    mark = DIALECTS[name]().comment
    assert (Comment, f"{mark} c") in lexer.get_tokens(f"{mark} c\n")
    for pattern in lexer.filenames:
        found = pygments.lexers.find_lexer_class_for_filename(pattern.replace("*", "x"))
        assert found.name == lexer.name


def test_pygments_keeps_its_own_files():
    assert (Keyword, "s") in pygments.lexers.get_lexer_for_filename("a.iod").get_tokens("[s]")
    for file in ("a.service", "a.desktop", "setup.cfg", "php.ini"):
        assert not pygments.lexers.get_lexer_for_filename(file).name.startswith("inigram")


@pytest.mark.parametrize("name", DIALECTS)
def test_the_manuals_diagram_is_current(name, command):
    """To renew one: inigram grammar NAME --format svg > docs/dialects/diagrams/NAME.svg"""
    svg = command("grammar", name, "--format", "svg").stdout
    assert svg == (ROOT / f"docs/dialects/diagrams/{name}.svg").read_text(encoding="utf-8")
    assert f"(diagrams/{name}.svg)" in (ROOT / f"docs/dialects/{name}.md").read_text(
        encoding="utf-8"
    )
    assert svg in command("grammar", name, "--format", "html").stdout


def test_an_option_shows_in_the_diagram(command):
    assert "QUOTED" in command("grammar", "ini", "--format", "svg", "-o", "quotes=on").stdout
