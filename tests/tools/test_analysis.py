"""`analyze` finds values, references and their places, even in a broken file."""

import pickle

import pytest

import inigram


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
