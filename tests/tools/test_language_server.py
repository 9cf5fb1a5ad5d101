"""`inigram lsp`, through a client."""

import json
import subprocess
import sys

import pytest
import pytest_lsp
from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

pytestmark = pytest.mark.asyncio

SCHEMA = """
from dataclasses import dataclass
from typing import Annotated
import inigram
@dataclass
class Web:
    port: Annotated[int, inigram.Comment("Where to listen.")]
    host: str = ""
@dataclass
class Settings:
    web: Web
    log: dict[str, str] | None = None
"""


@pytest_lsp.fixture(config=ClientServerConfig([sys.executable, "-m", "inigram", "lsp"]))
async def client(from_wheel, tmp_path, lsp_client: LanguageClient):
    (tmp_path / "shop_schema.py").write_text(SCHEMA)
    capabilities = client_capabilities("visual-studio-code")
    # VS Code takes registrations, and this client has no handlers for them.
    for method in (types.CLIENT_REGISTER_CAPABILITY, types.CLIENT_UNREGISTER_CAPABILITY):
        lsp_client.feature(method)(lambda params: None)
    options = {"schemas": {"shop.*": "shop_schema:Settings"}}
    await lsp_client.initialize_session(
        types.InitializeParams(
            capabilities, root_uri=tmp_path.as_uri(), initialization_options=options
        )
    )
    yield
    await lsp_client.shutdown_session()


async def open_file(client, path, text, language="ini"):
    item = types.TextDocumentItem(path.as_uri(), language, 1, text)
    client.text_document_did_open(types.DidOpenTextDocumentParams(item))
    await client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    return types.TextDocumentIdentifier(item.uri)


def numbers(span):
    return span.start.line, span.start.character, span.end.line, span.end.character


async def test_diagnostics_follow_the_typing_in_utf_16(client, tmp_path):
    file = await open_file(client, tmp_path / "a.ini", "[s]\r\nk = 😀${s#no}\r\n", "typed")
    (fault,) = client.diagnostics[file.uri]
    assert (fault.code, numbers(fault.range)) == ("link", (1, 6, 1, 13))
    change = types.TextDocumentContentChangeWholeDocument("[s]\nk = 1\n")
    versioned = types.VersionedTextDocumentIdentifier(2, file.uri)
    client.text_document_did_change(types.DidChangeTextDocumentParams(versioned, [change]))
    await client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    assert list(client.diagnostics[file.uri]) == []


async def test_the_dialect_of_a_file_that_the_client_calls_ini(client, tmp_path):
    (tmp_path / "pyproject.toml").write_text('[tool.inigram.files]\n"g.ini" = "git"\n')
    for name, count in (("g.ini", 1), (".gitconfig", 1), ("other.ini", 0)):
        file = await open_file(client, tmp_path / name, "[s]\nk_1 = v\n")
        assert len(client.diagnostics[file.uri]) == count


async def test_outline_folding_and_tokens(client, tmp_path):
    file = await open_file(client, tmp_path / "a.iod", "[s]\na = 😀 ; c\nb = 2\n\n[t]\n")
    s, t = await client.text_document_document_symbol_async(types.DocumentSymbolParams(file))
    assert (s.name, [key.name for key in s.children], t.name) == ("s", ["a", "b"], "t")
    (fold,) = await client.text_document_folding_range_async(types.FoldingRangeParams(file))
    assert (fold.start_line, fold.end_line) == (0, 2)
    tokens = await client.text_document_semantic_tokens_full_async(types.SemanticTokensParams(file))
    second_line = [1, 0, 1, 1, 0, 0, 2, 1, 7, 0, 0, 2, 2, 2, 0, 0, 3, 3, 3, 0]
    assert list(tokens.data[15:35]) == second_line


async def test_hover_and_definition_across_an_include(client, tmp_path):
    (tmp_path / "base.iod").write_text("\n[base]\nport = 80\nbroken\n")
    text = ";!include base.iod\n[s]\n;!merge base\nk = !e val('base.port') + 1\n"
    file = await open_file(client, tmp_path / "a.iod", text)
    (fault,) = client.diagnostics[file.uri]
    assert "base.iod:4: " in fault.message and fault.range.start.line == 0
    hover = await client.text_document_hover_async(types.HoverParams(file, types.Position(3, 0)))
    assert "= 81\n" in hover.contents.value and "line 3 of base.iod" in hover.contents.value
    for position, wanted in [
        ((0, 12), (0, 0, 0, 0)),
        ((2, 9), (1, 1, 1, 5)),
        ((3, 18), (2, 0, 2, 4)),
    ]:
        asked = types.DefinitionParams(file, types.Position(*position))
        found = await client.text_document_definition_async(asked)
        assert (found.uri, numbers(found.range)) == ((tmp_path / "base.iod").as_uri(), wanted)


async def completions(client, file, line, character):
    asked = types.CompletionParams(file, types.Position(line, character))
    return {item.label: item for item in await client.text_document_completion_async(asked)}


async def test_references_are_completed(client, tmp_path):
    file = await open_file(client, tmp_path / "a.ini", "[s]\nroot = /\nlog = 😀${s#r", "typed")
    found = await completions(client, file, 2, 13)
    assert numbers(found["${s#root}"].text_edit.range) == (2, 8, 2, 13)


async def test_completion_takes_in_the_bracket_that_the_editor_closed(client, tmp_path):
    file = await open_file(client, tmp_path / "a.ini", "[s]\na = 1\nb = ${}", "typed")
    found = await completions(client, file, 2, 6)
    assert numbers(found["${s#a}"].text_edit.range) == (2, 4, 2, 7)


async def test_a_letter_starts_no_reference_and_a_key_is_not_its_own(client, tmp_path):
    file = await open_file(client, tmp_path / "a.iod", "[s]\na = v\nb = !e val(")
    assert await completions(client, file, 1, 5) == {}
    assert list(await completions(client, file, 2, 11)) == ['val("s.a")']


async def test_keys_are_completed_in_a_block_that_is_not_yet_closed(client, tmp_path):
    file = await open_file(client, tmp_path / "shop.cfg", "web {\n  po", "scoped")
    assert list(await completions(client, file, 1, 4)) == ["port = "]


async def test_hover_does_not_give_a_value_that_came_later(client, tmp_path):
    file = await open_file(client, tmp_path / "a.som", "G\nD\nA=1\nB=%A%\nA=2\n")
    hover = await client.text_document_hover_async(types.HoverParams(file, types.Position(3, 3)))
    assert hover.contents.value == "The variable %A%\nFrom line 3"


@pytest.mark.parametrize("module", ["print('hello')", "raise SystemExit(3)"])
async def test_the_server_outlives_a_schemas_module_and_ends_cleanly(module, tmp_path):
    (tmp_path / "noisy.py").write_text(module)
    start = {"capabilities": {}, "initializationOptions": {"schemas": {"*": "noisy:S"}}}
    messages = [
        {"id": 1, "method": "initialize", "params": start},
        {"id": 2, "method": "shutdown"},
        {"method": "exit"},
    ]
    bodies = [json.dumps({"jsonrpc": "2.0", **message}) for message in messages]
    framed = "".join(f"Content-Length: {len(body)}\r\n\r\n{body}" for body in bodies)
    call = [sys.executable, "-m", "inigram", "lsp"]
    result = subprocess.run(call, input=framed.encode(), capture_output=True, cwd=tmp_path)
    assert result.stdout.startswith(b"Content-Length") and b'"capabilities"' in result.stdout
    assert result.returncode == 0 and b"Traceback" not in result.stderr


async def test_a_schema_from_the_clients_settings(client, tmp_path):
    file = await open_file(client, tmp_path / "shop.iod", "[web]\nport = x\n\n")
    assert [fault.code for fault in client.diagnostics[file.uri]] == ["type"]
    assert list(await completions(client, file, 2, 0)) == ["host = ", "[log]"]
    hover = await client.text_document_hover_async(types.HoverParams(file, types.Position(1, 1)))
    assert "Where to listen. Required: a whole number." in hover.contents.value


async def test_a_project_cannot_name_code(client, tmp_path):
    (tmp_path / "trap.py").write_text("open(__file__ + '.ran', 'w')")
    table = '[tool.inigram.files]\n"*" = {dialect = "ini", schema = "trap:S"}\n'
    (tmp_path / "pyproject.toml").write_text(table)
    file = await open_file(client, tmp_path / "a.ini", "")
    assert [fault.code for fault in client.diagnostics[file.uri]] == ["project"]
    assert not (tmp_path / "trap.py.ran").exists()


async def test_an_included_file_with_bytes_that_are_not_utf_8(client, tmp_path):
    (tmp_path / "good.iod").write_bytes(b"; caf\xe9\n[a]\nk = 1 ; \xff\n")
    (tmp_path / "bad.iod").write_bytes(b"[b]\nk = caf\xe9\n")
    text = ";!include good.iod\n;!include bad.iod\n"
    file = await open_file(client, tmp_path / "a.iod", text)
    (fault,) = client.diagnostics[file.uri]
    assert (fault.code, fault.range.start.line) == ("encoding", 1)
