"""The edits that the language server offers: quick fixes and formatting."""

import pytest

from support.editor import Editor, apply_edits

SCHEMA = """
from dataclasses import dataclass
from typing import Literal
@dataclass
class Web:
    port: int = 0
    host1: str = ""
    host2: str = ""
    mode: Literal["fast", "safe"] = "safe"
@dataclass
class Settings:
    server: Web
"""


@pytest.fixture(scope="module")
def editor(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    (folder / "shop.py").write_text(SCHEMA)
    options = {"schemas": {"shop.*": "shop:Settings"}}
    with Editor(folder, initializationOptions=options) as editor:
        yield editor
        assert editor.shown == []


def fixes(editor, uri, lines=(0, 99), **context):
    start, end = ({"line": line, "character": 0} for line in lines)
    return editor.request(
        "textDocument/codeAction",
        textDocument={"uri": uri},
        range={"start": start, "end": end},
        context={"diagnostics": [], **context},
    )


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("name", "template", "wrong", "right"),
    [
        ("shop.ini", "[server]\n@ = 1\n", "prot", "port"),
        ("shop.ini", "\ufeff[@]\nport = 1\n", "sever", "server"),
        ("shop.ini", "[server]\nmode = @\n", "fsat", "fast"),
        ("named.conf", 'options {\n  directory "😀"@ };\n', "", ";"),
        ("named.conf", "options {\n  recursion no;\n}@\n", "", ";"),
        ("named.conf", "options {\n  recursion no@\n  notify no;\n};\n", "", ";"),
        ("named.conf", 'options {\n  directory "😀"; @ no;\n};\n', "recursoin", "recursion"),
        ("named.conf", "options {\n  @ { any; };\n};\n", "alow-query", "allow-query"),
        ("dhcpd.conf", "\noption @ 10.0.0.1;\n", "routres", "routers"),
    ],
)
def test_a_sure_remedy(editor, tmp_path, name, template, wrong, right, line_end):
    uri, template = (tmp_path / name).as_uri(), template.replace("\n", line_end)
    text = template.replace("@", wrong)
    editor.open(uri, text)
    (fix,) = fixes(editor, uri)
    assert fix["kind"] == "quickfix" and fix["diagnostics"][0] in editor.diagnostics[uri]
    fixed = apply_edits(text, fix["edit"]["changes"][uri])
    assert fixed == template.replace("@", right)
    assert editor.open(uri, fixed) == []


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("shop.ini", "[server]\nhost = a\n"),  # Two names are as close.
        ("shop.ini", "[server]\nport = 1\nprot = 2\n"),  # The right name is taken.
        ("named.conf", "options { recursion no # why\n};\n"),  # A ";" would join the comment.
    ],
)
def test_no_fix_that_is_unsure_or_does_not_work(editor, tmp_path, name, text):
    uri = (tmp_path / name).as_uri()
    assert editor.open(uri, text) != []
    assert fixes(editor, uri) == []


def test_fixes_are_for_the_selected_lines_and_the_wanted_kind(editor, tmp_path):
    uri = (tmp_path / "shop.ini").as_uri()
    editor.open(uri, "[server]\nprot = 1\nmdoe = fast\n")
    found = fixes(editor, uri, (2, 2), only=["quickfix"])
    assert [fix["title"] for fix in found] == ['Change to "mode"']
    assert fixes(editor, uri, only=["refactor"]) == []


def formatting(editor, uri, text):
    editor.open(uri, text)
    options = {"tabSize": 4, "insertSpaces": True}
    return editor.request("textDocument/formatting", textDocument={"uri": uri}, options=options)


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize("bom", ["", "\ufeff"])
def test_formatting_changes_only_the_whitespace(editor, tmp_path, bom, line_end):
    uri = (tmp_path / "a.service").as_uri()
    text = bom + "[Unit] \nDescription = 😀  \n\n\n\n[Service]\nUser=a".replace("\n", line_end)
    wanted = bom + "[Unit]\nDescription=😀\n\n[Service]\nUser=a\n".replace("\n", line_end)
    edits = formatting(editor, uri, text)
    assert apply_edits(text, edits) == wanted
    assert [edit["newText"].strip() for edit in edits] == [""] * 5
    assert formatting(editor, uri, wanted) == []


@pytest.mark.parametrize(
    ("name", "text"), [("a.service", "[Unit\nA = 1\n"), ("Cargo.toml", "[a]\nb=1  \n\n\n\n")]
)
def test_no_formatting_of_a_broken_file_or_another_format(editor, tmp_path, name, text):
    assert formatting(editor, (tmp_path / name).as_uri(), text) == []


def test_no_formatting_while_the_project_is_broken(editor, tmp_path):
    uri, text = (tmp_path / "a.service").as_uri(), "[Unit]\nAfter = a\n"
    assert formatting(editor, uri, text) != []
    (tmp_path / "pyproject.toml").write_text('[tool.inigram.files]\n"*" = "no-such"\n')
    assert formatting(editor, uri, text) == []
