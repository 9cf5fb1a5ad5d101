"""Tracking the open files: analyzing each one, and publishing its diagnostics."""

import os

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from .._base.errors import Error, IncludeError, diagnose
from .._kit.reader import ReadOptions
from .._tools.analysis import analyze
from .languages import dialect_for
from .opened import Opened
from .settings import Settings
from .uris import is_local, path_of
from .watching import Watching


class Files:
    """The open files by URI. Each is analyzed again whenever its diagnostics are published."""

    def __init__(self, server: LanguageServer, settings: Settings) -> None:
        self._server = server
        self._settings = settings
        self._watching = Watching(server)
        self._opened: dict[str, Opened] = {}

    def __getitem__(self, uri: str) -> Opened:
        opened = self._opened.get(uri) or self.analyze(uri)
        opened.schema = self._settings.schema_for(path_of(uri))
        return opened

    def publish(self, uri: str) -> None:
        """Analyze a file, and send its diagnostics to the client."""
        opened = self._opened[uri] = self.analyze(uri)
        self._watch()
        found = [opened.diagnostic(fault) for fault in opened.analysis.diagnostics]
        self._server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, found))

    def publish_all(self) -> None:
        for uri in list(self._opened):
            self.publish(uri)

    def close(self, uri: str) -> None:
        self._opened.pop(uri, None)
        self._watch()
        self._server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, []))

    def analyze(self, uri: str, text: str | None = None) -> Opened:
        """Analyze a file as the client has it, or as if it had another text."""
        workspace = self._server.workspace
        document = workspace.get_text_document(uri)
        text = document.source if text is None else text
        path = path_of(uri)
        schema = self._settings.schema_for(path)
        try:
            choice = self._settings.choice_for(path)
            dialect = dialect_for(document.language_id or "", path, text, choice)
            project, faults = choice.project if choice else None, []
        except Error as error:
            dialect, project, faults = "auto", error.file, [diagnose(error)]
        analysis = analyze(text, dialect, path, schema, ReadOptions())
        found = analysis.diagnostics
        if not is_local(uri):  # Its includes may well exist where the file is.
            found[:] = [fault for fault in found if fault.code != IncludeError.code]
        found.extend(faults)
        encoding = getattr(workspace.position_encoding, "value", workspace.position_encoding)
        name = path or "<string>"
        return Opened(uri, name, text, analysis, schema, str(encoding or "utf-16"), project)

    def _watch(self) -> None:
        patterns = {"**/pyproject.toml"}
        if self._settings.names_schemas:
            patterns.add("**/*.py")
        for opened in self._opened.values():
            if opened.project:  # It may be above the workspace.
                patterns.add(opened.project)
            for path in opened.analysis._reader.host.consulted:
                if "\0" not in path:
                    patterns |= {os.path.abspath(path), os.path.realpath(path)}
        self._watching.watch(patterns)
