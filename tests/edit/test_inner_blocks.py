"""Edits of blocks within the sections of a line dialect keep the file's layout."""

import pytest

import inigram

HEAD, A, REST = "[realms]\n", "  A = {\n\tkdc = 1\n  }\n", "\n[z]\n  k = 1\n"
TEXT = HEAD + A + REST


def run(text, code):
    dialect = inigram.Krb5(includes=False)
    document = inigram.parse(text, dialect)
    exec(code, {"d": document, "r": document["realms"]})
    assert document.to_dict() == inigram.loads(str(document), dialect)
    return str(document)


@pytest.mark.parametrize(
    ("text", "code", "wanted"),
    [
        (TEXT, "r['A']['k'] = 2", TEXT.replace("= 1\n  }", "= 1\n\tk = 2\n  }")),
        (TEXT, "r['k'] = 2", HEAD + A + "  k = 2\n" + REST),
        (TEXT, "del r['A']", HEAD + REST),
        (TEXT, "r['A'] = 2", HEAD + "  A = 2\n" + REST),
        ("[realms]\nA =\n{\ninclude x\n}*\n", "r['A'] = 2", "[realms]\ninclude x\nA = 2\n"),
        (TEXT, "d['n'] = {'k': 2}", TEXT + "\n[n]\n  k = 2\n"),
        (HEAD + A, "d['n'] = {'k': 2}", HEAD + A + "\n[n]\n  k = 2\n"),
        (TEXT, "r.set_comment('A', 'c')", HEAD + "  # c\n" + A + REST),
        (TEXT, "r.disable('A'); r.enable('A')", TEXT),
        (TEXT, "d.disable('realms'); d.enable('realms')", TEXT),
        (
            "[realms]\n\tA = {\n\t\tk = 1\n\t}\n",
            "r['B'] = {'k': 2, 'c': {'m': 3}}",
            "[realms]\n\tA = {\n\t\tk = 1\n\t}\n"
            "\tB = {\n\t\tk = 2\n\t\tc = {\n\t\t\tm = 3\n\t\t}\n\t}\n",
        ),
        (
            "[a]\n\tk = 1\n[realms]\n",
            "r['B'] = {'k': 2}",
            "[a]\n\tk = 1\n[realms]\n\tB = {\n\t\tk = 2\n\t}\n",
        ),
        (
            "[realms]\n A = {\n  k = 1\n }\n k = 1\n",
            "r['k'] = {'m': 2}",
            "[realms]\n A = {\n  k = 1\n }\n k = {\n  m = 2\n }\n",
        ),
        ("[realms]\n\tA = {\n\t}", "r['A']['k'] = 1", "[realms]\n\tA = {\n\t\tk = 1\n\t}"),
        ("[realms]\r\nA = {\r\n}", "r['k'] = 1", "[realms]\r\nA = {\r\n}\r\nk = 1\r\n"),
        ("[realms]*\nk* = 1\n", "r['m'] = 2; r.rename('k', 'n')", "[realms]*\nn* = 1\nm = 2\n"),
        ("[realms]\nA = {\nb = {\ninclude x\n}\n}\n", "del r['A']", "[realms]\ninclude x\n"),
        (
            "[realms]\n# A = {\n#   k = 1\n# }\n# k = 2\n",
            "r.enable('k')",
            "[realms]\n# A = {\n#   k = 1\n# }\nk = 2\n",
        ),
        (
            "[realms]\n# A = {\n#     k = 1\n# }\n# B = {\n# }\n",
            "r.enable('A')",
            "[realms]\nA = {\n    k = 1\n}\n# B = {\n# }\n",
        ),
    ],
)
def test_an_edit(text, code, wanted):
    assert run(text, code) == wanted


def test_check_goes_on_within_and_after_a_block(write):
    file = write("krb5.conf", "text\n[s]\nb = {\n  k\n}\n}\nc = {\n[t]\nm\n")
    found = [(problem.line, problem.severity) for problem in inigram.check(file, "krb5")]
    assert found == [(1, "warning"), (4, "error"), (6, "error"), (8, "error"), (9, "error")]


def test_an_indented_first_header_is_not_taken_for_a_section():
    with pytest.raises(inigram.Error, match="first header that is indented"):
        inigram.loads("include x\n [s]\nk = 1\n", inigram.Krb5(includes=False))


def test_set_does_not_drop_a_realms_other_servers(command, write):
    text = "[realms]\nA = {\nkdc = 1\nkdc = 2\n}\n"
    file = write("krb5.conf", text)
    assert "--all" in command("set", file, "realms", "A", "kdc", "3").stderr
    assert file.read_text() == text
