"""Edits of properties and postgresql files."""

import pytest

import inigram

STOCK = "#a = 'x'\t# one;\n\t\t# two\nb = 1\t\t# three;\n\t\t# four\nc = 2\n"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("a=1\n", "a=1\n# \\u00F1\n\\u00E9=\\uD83D\\uDE00\n"),
        ("a=ü\n", "a=ü\n# ñ\né=😀\n"),
    ],
)
def test_a_properties_file_that_is_ascii_stays_so(old, new):
    document = inigram.parse(old, "properties")
    document[""]["é"] = "😀"
    document[""].set_comment("é", "ñ")
    assert str(document) == new
    assert document[""].comment("é") == "ñ"


def test_a_latin_1_file_gets_escapes():
    document = inigram.parse("a=ü\n".encode("latin-1"), "properties", encoding="latin-1")
    document[""].rename("a", "日")
    assert str(document) == "\\u65E5=ü\n"


@pytest.mark.parametrize(
    ("old", "new"), [("a", "a=v"), ("a:", "a: v"), ("a = ", "a = v"), ("a x\\\n  y", "a v")]
)
def test_a_property_keeps_its_delimiter(old, new):
    document = inigram.parse(old + "\n", "properties")
    document[""]["a"] = "v"
    assert str(document) == new + "\n"


@pytest.mark.parametrize("line", ["#port=80", "# port = 80", "# port: 80", "#port 80", "!port:80"])
def test_enable_takes_a_setting_among_prose(line):
    document = inigram.parse(f"# port to use\n\n{line}\n# port is needed\n", "properties")
    document[""].enable("port")
    assert document.to_dict() == {"": {"port": "80"}}


@pytest.mark.parametrize("dialect", ["properties", "postgresql"])
@pytest.mark.parametrize(
    "line", ["# port", "# port number", "# port: in use", "#port: the one that we use"]
)
def test_enable_takes_no_prose(dialect, line):
    with pytest.raises(KeyError):
        inigram.parse(line + "\n", dialect)[""].enable("port")


def test_a_comment_does_not_replace_a_disabled_property():
    document = inigram.parse("#a: 1\na: 2\n", "properties")
    document[""].set_comment("a", "new")
    assert str(document) == "#a: 1\n# new\na: 2\n"


def test_comment_lines_that_continue_a_trailing_comment_stay_with_it():
    document = inigram.parse(STOCK, "postgresql")
    settings = document[""]
    assert settings.comment("b") is settings.comment("c") is None
    settings.set_comment("c", "new")
    settings.insert("d", 3, after="b")
    settings.enable("a")
    settings["a"] = "y"
    expected = STOCK.replace("#a = 'x'", "a = 'y'").replace("c = 2", "d = 3\n# new\nc = 2")
    assert str(document) == expected


def test_a_new_setting_goes_below_the_includes():
    document = inigram.parse("a = 1\ninclude 'x'\n", inigram.PostgreSQL(includes=False))
    document[""].update(b="*", c=2)
    assert str(document) == "a = 1\ninclude 'x'\nb = '*'\nc = 2\n"


def test_an_edit_that_an_include_overrides_is_refused(tmp_path):
    (tmp_path / "local.conf").write_text("a = 2\nb = 2\n")
    (tmp_path / "main.conf").write_text("a = 1\ninclude 'local.conf'\nb = 1\n")
    document = inigram.edit(tmp_path / "main.conf", "postgresql")
    with pytest.raises(inigram.WriteError, match=r"included file.*local\.conf:1"):
        document[""]["a"] = 3
    with pytest.raises(inigram.WriteError, match=r"included file.*local\.conf:2"):
        del document[""]["b"]
    document[""]["b"] = 3
    document.save()
    assert (tmp_path / "main.conf").read_text() == "a = 1\ninclude 'local.conf'\nb = 3\n"


def test_a_directive_is_not_a_name():
    with pytest.raises(inigram.WriteError, match="directive"):
        inigram.dumps({"": {"Include": "x"}}, "postgresql")


def test_the_top_section_stays_when_it_is_deleted():
    document = inigram.parse("a=1\n", "properties")
    del document[""]
    assert (str(document), document.to_dict()) == ("", {"": {}})
