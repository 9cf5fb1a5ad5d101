"""The language server, which needs the extra `lsp`.

`serve` routes each request to the module for its feature. `Files` keeps an `Opened` for each open
file, and the features compute their answers from that.
"""

import os
import sys
from contextlib import redirect_stdout

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from .. import __version__
from . import completion, formatting, highlighting, navigation, outline, quick_fixes
from .files import Files
from .settings import SECTION, Settings


def serve() -> int:
    """Run the server on standard input and output until the client stops it. Return the status."""
    server = LanguageServer("inigram", __version__, types.TextDocumentSyncKind.Full)
    settings = Settings(server)
    files = Files(server, settings)
    _follow_workspace(server, settings, files)
    _follow_documents(server, files)
    _answer_requests(server, files)
    status = 1  # The protocol asks for this, unless "shutdown" comes before the end.

    @server.feature(types.SHUTDOWN)
    def shutdown(params: None) -> None:
        nonlocal status
        status = 0

    # Bytecode would hide a change to a schema's module within the same second.
    sys.dont_write_bytecode = True
    # pygls gets a duplicate because it closes its stream. Standard output is redirected because a
    # schema's module may print, which would corrupt the protocol.
    with open(os.dup(sys.stdout.fileno()), "wb") as output, redirect_stdout(sys.stderr):
        server.start_io(stdout=output)
    return status


def _follow_workspace(server: LanguageServer, settings: Settings, files: Files) -> None:
    on = server.feature

    def ask_for_settings() -> None:
        settings.ask(on_change=files.publish_all)

    @on(types.INITIALIZE)
    def initialize(params: types.InitializeParams) -> None:
        settings.initialize(params.initialization_options)

    @on(types.INITIALIZED)
    def initialized(params: types.InitializedParams) -> None:
        settings.subscribe()
        ask_for_settings()

    @on(types.WORKSPACE_DID_CHANGE_CONFIGURATION)
    def did_change_settings(params: types.DidChangeConfigurationParams) -> None:
        if isinstance(params.settings, dict) and SECTION in params.settings:
            settings.replace(params.settings[SECTION])
            files.publish_all()
        ask_for_settings()

    @on(types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS)
    def did_change_folders(params: types.DidChangeWorkspaceFoldersParams) -> None:
        settings.import_again()
        files.publish_all()
        ask_for_settings()

    @on(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
    def did_change_on_disk(params: types.DidChangeWatchedFilesParams) -> None:
        if any(change.uri.endswith(".py") for change in params.changes):
            settings.import_again()
        files.publish_all()


def _follow_documents(server: LanguageServer, files: Files) -> None:
    on = server.feature

    @on(types.TEXT_DOCUMENT_DID_OPEN)
    def did_open(params: types.DidOpenTextDocumentParams) -> None:
        files.publish(params.text_document.uri)

    @on(types.TEXT_DOCUMENT_DID_CHANGE)
    def did_change(params: types.DidChangeTextDocumentParams) -> None:
        files.publish(params.text_document.uri)

    @on(types.TEXT_DOCUMENT_DID_SAVE)
    def did_save(params: types.DidSaveTextDocumentParams) -> None:
        files.publish_all()  # Another file may include it.

    @on(types.TEXT_DOCUMENT_DID_CLOSE)
    def did_close(params: types.DidCloseTextDocumentParams) -> None:
        files.close(params.text_document.uri)


def _answer_requests(server: LanguageServer, files: Files) -> None:
    on = server.feature

    @on(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
    def symbols(params: types.DocumentSymbolParams) -> list[types.DocumentSymbol]:
        return outline.symbols(files[params.text_document.uri])

    @on(types.TEXT_DOCUMENT_FOLDING_RANGE)
    def folds(params: types.FoldingRangeParams) -> list[types.FoldingRange]:
        return outline.folds(files[params.text_document.uri])

    @on(types.TEXT_DOCUMENT_HOVER)
    def hover(params: types.HoverParams) -> types.Hover | None:
        return navigation.hover(files[params.text_document.uri], params.position)

    @on(types.TEXT_DOCUMENT_DEFINITION)
    def definition(params: types.DefinitionParams) -> types.Location | None:
        return navigation.definition(files[params.text_document.uri], params.position)

    @on(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=[*"{(%#["]))
    def complete(params: types.CompletionParams) -> list[types.CompletionItem]:
        return completion.complete(files[params.text_document.uri], params.position)

    @on(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, highlighting.LEGEND)
    def highlight(params: types.SemanticTokensParams) -> types.SemanticTokens:
        return highlighting.semantic_tokens(files[params.text_document.uri])

    @on(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions([quick_fixes.KIND]))
    def fix(params: types.CodeActionParams) -> list[types.CodeAction]:
        uri, kinds = params.text_document.uri, params.context.only
        if kinds and quick_fixes.KIND not in kinds:
            return []
        return quick_fixes.quick_fixes(
            files[uri], params.range, lambda text: files.analyze(uri, text).analysis.diagnostics
        )

    @on(types.TEXT_DOCUMENT_FORMATTING)
    def format_file(params: types.DocumentFormattingParams) -> list[types.TextEdit]:
        return formatting.edits(files[params.text_document.uri])
