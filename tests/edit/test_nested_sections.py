"""A third party's sections that nest can be edited in every way, with two overrides."""

import pytest

import inigram
from support.custom_dialects import Dotted, Levelled

A, B, C, Z = "[a]\nx = 1\n", "; about b\n[[b]]\ny = 2\n", "[[[c]]]\nw = 3\n", "\n[z]\nk = 4\n"
LEVELLED = A + B + C + Z
DOTTED = "[a]\nx = 1\n[a.b]\ny = 2\n\n[z]\nk = 4\n"


def run(dialect, text, code):
    document = inigram.parse(text, dialect)
    exec(code, {"d": document})
    assert document.to_dict() == inigram.loads(str(document), dialect)
    return str(document)


@pytest.mark.parametrize(
    ("code", "wanted"),
    [
        ("d['a']['new'] = {'n': 5}", A + B + C + "\n[[new]]\nn = 5\n" + Z),
        ("d['a']['b']['new'] = {}", A + B + C + "\n[[[new]]]\n" + Z),
        ("d['a']['new'] = {'m': {'n': 5}}", A + B + C + "\n[[new]]\n\n[[[m]]]\nn = 5\n" + Z),
        ("d['n'] = {'m': {'k': 5}}", LEVELLED + "\n[n]\n\n[[m]]\nk = 5\n"),
        ("d['a']['n'] = 5", A + "n = 5\n" + B + C + Z),
        ("d['a'].update(m={}, n=5)", A + "n = 5\n" + B + C + "\n[[m]]\n" + Z),
        ("d['a']['b']['c']['w'] = 5", LEVELLED.replace("3", "5")),
        ("d.rename('a', 'first')", LEVELLED.replace("[a]", "[first]")),
        ("d['a'].rename('b', 'a')", LEVELLED.replace("[b]", "[a]")),
        ("del d['a']['b']['c']", A + B + Z),
        ("del d['a']['b']", A + "; about b\n" + Z),
        ("del d['a']", Z.lstrip()),
        ("d['a']['x'] = {'n': 5}", "[a]\n" + B + C + "\n[[x]]\nn = 5\n" + Z),
        ("d['a']['b']['c'] = 5", A + B + "c = 5\n" + Z),
        ("d['a'].insert('m', {}, before='b')", A + "\n[[m]]\n" + B + C + Z),
        ("d['a'].insert('m', {}, after='b')", A + B + C + "\n[[m]]\n" + Z),
        ("d.insert('m', {}, after='a')", A + B + C + "\n[m]\n" + Z),
        ("d['a'].set_comment('b', 'new')", LEVELLED.replace("about b", "new")),
        ("d['a'].disable('b')", A + "; about b\n;[[b]]\n;y = 2\n;[[[c]]]\n;w = 3\n" + Z),
        ("d['a'].disable('b'); d['a'].enable('b')", LEVELLED),
        ("d['a']['b'].disable('c'); d['a']['b'].enable('c')", LEVELLED),
        ("c = d['a']['b']['c']; c.disable('w'); c.enable('w')", LEVELLED),
        ("d.disable('a'); d.enable('a')", LEVELLED),
    ],
)
def test_headers_that_give_a_level(code, wanted):
    assert run(Levelled(), LEVELLED, code) == wanted


@pytest.mark.parametrize(
    ("code", "wanted"),
    [
        ("d['a']['new'] = {'n': 5}", DOTTED + "\n[a.new]\nn = 5\n"),
        ("d['a']['n'] = 5", DOTTED.replace("1\n", "1\nn = 5\n")),
        ("d.rename('a', 'first')", DOTTED.replace("[a", "[first")),
        ("d['a'].rename('b', 'a')", DOTTED.replace("a.b", "a.a")),
        ("d['a']['x'] = {'n': 5}", DOTTED.replace("x = 1\n", "") + "\n[a.x]\nn = 5\n"),
        ("del d['a']", "[z]\nk = 4\n"),
        ("d['a'].disable('b'); d['a'].enable('b')", DOTTED),
        ("d.disable('a'); d.enable('a', all=True)", DOTTED),
    ],
)
def test_headers_that_give_the_path(code, wanted):
    assert run(Dotted(), DOTTED, code) == wanted


def test_a_key_of_a_disabled_subsection_is_not_its_parents():
    document = inigram.parse("[a]\n;[[b]]\n;y = 2\n", Levelled())
    with pytest.raises(KeyError):
        document["a"].enable("y")


def test_dumps_writes_the_header_of_a_section_that_has_only_subsections():
    assert inigram.dumps({"a": {"b": {"k": "1"}}}, Levelled()) == "[a]\n\n[[b]]\nk = 1\n"
    assert inigram.dumps({"a": {"b": {"k": "1"}}}, Dotted()) == "[a.b]\nk = 1\n"


@pytest.mark.parametrize(
    ("text", "added"),
    [
        ("[a]\n  x = 1\n", "\n  [[n]]\n    k = 5\n"),
        ("[a]\nx = 1\n\t[[b]]\n\t\ty = 2\n", "\n\t[[n]]\n\t\tk = 5\n"),
        ("[a]\nx = 1\n  [[b]]\n  y = 2\n", "\n  [[n]]\n  k = 5\n"),
    ],
)
def test_a_new_subsection_is_indented_like_its_neighbours(text, added):
    assert run("configobj", text, "d['a']['n'] = {'k': 5}") == text + added
