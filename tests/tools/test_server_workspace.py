"""The language server in a workspace: language ids, URIs, folders, settings, trust and changes."""

import json
from urllib.parse import quote

import pytest

from support.editor import Editor

SCHEMA = """
from __future__ import annotations
from dataclasses import dataclass
open(__file__ + ".ran", "w").close()
@dataclass
class Settings:
    web: Web
@dataclass
class Web:
    port: {}
"""
SCHEMAS = {"schemas": {"etc/shop.ini": "shop:Settings"}}
SHOP = "[web]\nport = x\n"
GIT = '[a]\nb = "x\n'  # Only git minds the open quote.


def project(folder, port="int"):
    """Make a folder with a schema. Return it as the protocol has it, and its settings' URI."""
    folder.mkdir()
    (folder / "shop.py").write_text(SCHEMA.format(port))
    return {"uri": folder.as_uri(), "name": folder.name}, (folder / "etc/shop.ini").as_uri()


def changed(editor, path):
    editor.notify("workspace/didChangeWatchedFiles", changes=[{"uri": path.as_uri(), "type": 2}])


@pytest.fixture(scope="module")
def editor(tmp_path_factory):
    with Editor(tmp_path_factory.mktemp("cwd")) as editor:
        yield editor
        assert editor.shown == []


@pytest.mark.parametrize(
    ("languages", "name", "text", "value"),
    [
        ("gitconfig git-config git", "work", '[a]\nk = "x" ; c\n', "x"),
        ("jproperties java-properties", "work", "\nk \\u0041\n", "A"),
        ("systemd systemd-unit-file", "work", "[a]\nk=x\\\ny\n", "x y"),
        ("desktop", "work", "[a]\nk=x\\sy\n", "x y"),
        ("dotenv env shellscript sh bash", "work", "\nexport k='x' # c\n", "x"),
        ("named dhcpd", "work", '\ninclude-me "x";\n', "x"),
        ("samba", "work", "[a]\nk:1 = x\n", "x"),
        ("editorconfig", "work", "root = true\nk = x\n[*]\n", "x"),
        ("ini properties dosini confini plaintext shellscript", ".gitconfig", '[a]\nk="x"\n', "x"),
        ("ini properties", "a.properties", "\nk \\u0041\n", "A"),
        ("properties", "work.cfg", "[a]\nk = \\u0041\n", "\\u0041"),
    ],
)
def test_language_ids(editor, tmp_path, languages, name, text, value):
    for language in languages.split():
        uri = (tmp_path / language / name).as_uri()
        editor.open(uri, text, language)
        assert [fault for fault in editor.diagnostics[uri] if fault["severity"] == 1] == []
        position = {"line": 1, "character": 7 if "export" in text else 0}
        hover = editor.request("textDocument/hover", textDocument={"uri": uri}, position=position)
        assert f"\n= {json.dumps(value)}\n" in hover["contents"]["value"], language


@pytest.mark.parametrize(
    "uri",
    [
        "untitled:.gitconfig",
        "vscode-remote://ssh-remote%2Bbox/no%20such/.git/config",
        "git:/no/.gitconfig.git?" + quote('{"path": "/no/.gitconfig", "ref": "HEAD"}'),
    ],
)
def test_the_name_in_any_uri_counts(editor, uri):
    assert editor.open(uri, GIT) == ["syntax"]
    assert editor.open("untitled:Untitled-1", GIT) == []


def test_an_include_on_another_machine_is_not_missed(editor, tmp_path):
    text = ";!include base.iod\n"
    assert editor.open("vscode-remote://box/no/such/a.iod", text) == []
    assert editor.open((tmp_path / "a.iod").as_uri(), text) == ["include"]


def test_each_folder_has_its_own_modules(tmp_path):
    one, in_one = project(tmp_path / "one", "int")
    two, in_two = project(tmp_path / "two", "str")
    with Editor(tmp_path, workspaceFolders=[one], initializationOptions=SCHEMAS) as editor:
        assert editor.open(in_one, SHOP) == ["type"]
        assert editor.open(in_two, SHOP + "more = 1\n") == []
        event = {"added": [two], "removed": []}
        editor.notify("workspace/didChangeWorkspaceFolders", event=event)
        assert (editor.codes(in_one), editor.codes(in_two)) == (["type"], ["unknown-key"])
        event = {"added": [], "removed": [one]}
        editor.notify("workspace/didChangeWorkspaceFolders", event=event)
        assert (editor.codes(in_one), editor.codes(in_two)) == ([], ["unknown-key"])
        assert editor.shown == []


def test_settings_are_asked_for_each_folder_and_again_after_a_change(tmp_path):
    (one, in_one), (two, in_two) = project(tmp_path / "one"), project(tmp_path / "two")
    with Editor(tmp_path, {one["uri"]: SCHEMAS}, workspaceFolders=[one, two]) as editor:
        assert (editor.open(in_one, SHOP), editor.open(in_two, SHOP)) == (["type"], [])
        editor.settings = {two["uri"]: SCHEMAS}
        editor.notify("workspace/didChangeConfiguration", settings=None)
        assert (editor.codes(in_one), editor.codes(in_two)) == ([], ["type"])


def test_a_client_that_only_sends_its_settings(tmp_path):
    folder, uri = project(tmp_path / "one")
    with Editor(tmp_path, capabilities={}, rootUri=folder["uri"]) as editor:
        assert editor.open(uri, SHOP) == []
        editor.notify("workspace/didChangeConfiguration", settings={"inigram": SCHEMAS})
        assert editor.codes(uri) == ["type"]
        editor.notify("workspace/didChangeConfiguration", settings={"inigram": {}})
        assert (editor.codes(uri), editor.registrations) == ([], {})


@pytest.mark.parametrize("trusted", [True, False])
def test_only_a_trusted_workspace_has_a_say(tmp_path, trusted):
    root = tmp_path / "one"
    folder, uri = project(root)
    (root / "pyproject.toml").write_text('[tool.inigram.files]\n"g.ini" = "git"\n')
    options = {"trusted": trusted, **SCHEMAS}
    start = {"workspaceFolders": [folder], "initializationOptions": options}
    with Editor(tmp_path, {folder["uri"]: SCHEMAS}, **start) as editor:
        sent = {"inigram": {"trusted": True, **SCHEMAS}}
        editor.notify("workspace/didChangeConfiguration", settings=sent)
        changed(editor, root / "shop.py")
        assert editor.open(uri, SHOP) == (["type"] if trusted else [])
        assert editor.open((root / "g.ini").as_uri(), GIT) == (["syntax"] if trusted else [])
        assert editor.open((root / ".gitconfig").as_uri(), GIT) == ["syntax"]
    assert (root / "shop.py.ran").exists() == trusted


def test_an_include_is_watched_before_it_exists(editor, tmp_path):
    uri, base = (tmp_path / "a.iod").as_uri(), tmp_path / "sub/base.iod"
    assert editor.open(uri, ";!include sub/base.iod\n") == ["include"]
    assert {"baseUri": tmp_path.as_uri(), "pattern": "sub/base.iod"} in editor.watched()
    base.parent.mkdir()
    for text, codes in [("broken\n", ["syntax"]), ("[a]\n", [])]:
        base.write_text(text)
        changed(editor, base)
        assert editor.codes(uri) == codes
    editor.notify("textDocument/didClose", textDocument={"uri": uri})
    assert tmp_path.as_uri() not in str(editor.watched())


def test_a_folder_of_includes_is_watched(editor, tmp_path):
    (tmp_path / "conf.d").mkdir()
    editor.open((tmp_path / "my.cnf").as_uri(), f"!includedir {tmp_path}/conf.d\n")
    assert {"baseUri": (tmp_path / "conf.d").as_uri(), "pattern": "*.cnf"} in editor.watched()


def test_a_changed_schema_and_project_are_read_again(tmp_path):
    root = tmp_path / "one"
    folder, uri = project(root)
    with Editor(tmp_path, workspaceFolders=[folder], initializationOptions=SCHEMAS) as editor:
        assert editor.open(uri, '[web]\nport = "x\n') == ["type"]
        assert editor.watched() == ["**/*.py", "**/pyproject.toml"]
        (root / "shop.py").write_text(SCHEMA.format("str"))
        changed(editor, root / "shop.py")
        assert editor.codes(uri) == []
        (root / "pyproject.toml").write_text('[tool.inigram.files]\n"*.ini" = "git"\n')
        changed(editor, root / "pyproject.toml")
        assert editor.codes(uri) == ["syntax"]


@pytest.mark.parametrize(("shuts_down", "status"), [(True, 0), (False, 1)])
def test_the_exit_status(tmp_path, shuts_down, status):
    with Editor(tmp_path) as editor:
        if shuts_down:
            editor.send(id=2, method="shutdown")
        editor.send(method="exit")
    assert editor.process.returncode == status


def test_a_missing_schema_is_reported_once_and_used_when_it_comes(tmp_path):
    with Editor(tmp_path, initializationOptions=SCHEMAS) as editor:
        uri = (tmp_path / "etc/shop.ini").as_uri()
        changed(editor, tmp_path / "other.py")
        assert editor.open(uri, SHOP) == []
        (tmp_path / "shop.py").write_text(SCHEMA.format("int"))
        changed(editor, tmp_path / "shop.py")
        assert editor.codes(uri) == ["type"]
        (message,) = editor.shown
        assert "cannot use the schema shop:Settings" in message
