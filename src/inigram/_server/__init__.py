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
from . import completion, highlighting, navigation, outline
from .files import Files


def serve() -> None:
    """Run the server on standard input and output, until the client stops it."""
    server = LanguageServer("inigram", __version__, types.TextDocumentSyncKind.Full)
    files = Files(server)
    on = server.feature

    @on(types.INITIALIZE)
    def initialize(params: types.InitializeParams) -> None:
        files.configure(params.initialization_options)

    @on(types.WORKSPACE_DID_CHANGE_CONFIGURATION)
    def configure(params: types.DidChangeConfigurationParams) -> None:
        if isinstance(params.settings, dict) and "inigram" in params.settings:
            files.configure(params.settings["inigram"])
            files.publish_all()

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

    # pygls gets a duplicate because it closes its stream. Standard output is redirected because a
    # schema's module may print, which would corrupt the protocol.
    with open(os.dup(sys.stdout.fileno()), "wb") as output, redirect_stdout(sys.stderr):
        server.start_io(stdout=output)
