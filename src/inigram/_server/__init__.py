"""The language server. It needs the extra `lsp`. Each feature has a file of its own."""

import os
import sys
from contextlib import redirect_stdout

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from .. import __version__
from . import completion, highlighting, navigation, outline
from .files import Files


def serve() -> None:
    """Speaks on standard input and output, until the client says to stop."""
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

    # pygls closes the stream that it is given, and a schema's module may print.
    with open(os.dup(sys.stdout.fileno()), "wb") as output, redirect_stdout(sys.stderr):
        server.start_io(stdout=output)
