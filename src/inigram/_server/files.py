"""Tracking the open files: choosing each one's dialect and schema, and publishing diagnostics."""

import os
from typing import Any

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from .._base.errors import Diagnostic, Error, Place, diagnose
from .._kit.dialect import Dialect
from .._kit.reader import ReadOptions
from .._schema.importing import import_schema
from .._tools.analysis import analyze
from .._tools.auto.pyproject import choice_for, dialect_of, fits
from ..dialects import BUILT_IN, plug_ins
from ..dialects.signs import GENERAL
from .opened import Opened

_SEVERITIES = {"error": types.DiagnosticSeverity.Error, "warning": types.DiagnosticSeverity.Warning}


class Files:
    """The open files by URI. Each is analyzed again whenever its diagnostics are published."""

    def __init__(self, server: LanguageServer) -> None:
        self._server = server
        self._opened: dict[str, Opened] = {}
        self._schemas: dict[str, Any] = {}  # The keys are file patterns.
        # Editors call every file of the family "ini", so that language does not select a dialect.
        self._languages = {*BUILT_IN, *plug_ins()} - {GENERAL}

    def __getitem__(self, uri: str) -> Opened:
        return self._opened.get(uri) or self._analyze(uri)

    def configure(self, settings: Any) -> None:
        """Import the schemas that the client's settings name. No file's content can name one."""
        self._schemas = {}
        schemas = settings.get("schemas") if isinstance(settings, dict) else None
        if not schemas:
            return
        if not isinstance(schemas, dict):
            self._complain('"schemas" must map patterns of files to MODULE:CLASS')
            return
        for pattern, reference in schemas.items():
            try:
                self._schemas[pattern] = import_schema(str(reference), self._root())
            except ValueError as error:
                self._complain(str(error))

    def publish(self, uri: str) -> None:
        """Analyze a file, and send its diagnostics to the client."""
        opened = self._opened[uri] = self._analyze(uri)
        found = [_as_diagnostic(opened, fault) for fault in opened.analysis.diagnostics]
        self._server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, found))

    def publish_all(self) -> None:
        for uri in list(self._opened):
            self.publish(uri)

    def close(self, uri: str) -> None:
        self._opened.pop(uri, None)
        self._server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, []))

    def _complain(self, message: str) -> None:
        shown = types.ShowMessageParams(types.MessageType.Error, f"inigram: {message}")
        self._server.window_show_message(shown)

    def _root(self) -> str:
        return self._server.workspace.root_path or os.getcwd()

    def _analyze(self, uri: str) -> Opened:
        workspace = self._server.workspace
        document = workspace.get_text_document(uri)
        path = to_fs_path(uri) if uri.startswith("file:") else None
        relative = os.path.relpath(path, self._root()).replace(os.sep, "/") if path else ""
        schema = next((s for pattern, s in self._schemas.items() if fits(relative, pattern)), None)
        faults = []
        try:
            dialect = self._dialect(document.language_id, path)
        except Error as error:
            dialect, faults = "auto", [diagnose(error)]
        analysis = analyze(document.source, dialect, path, schema, ReadOptions())
        analysis.diagnostics.extend(faults)
        encoding = getattr(workspace.position_encoding, "value", workspace.position_encoding)
        name = path or "<string>"
        return Opened(uri, name, document.source, analysis, schema, str(encoding or "utf-16"))

    def _dialect(self, language: str | None, path: str | None) -> str | Dialect:
        """Choose the dialect: the client's language, else the project's choice, else "auto".

        If the first two agree, the project's choice is used, because it also has the options.
        """
        choice = choice_for(path) if path else None
        if language in self._languages and not (choice and choice.dialect == language):
            return str(language)
        return dialect_of(choice) if choice else "auto"


def _as_diagnostic(opened: Opened, fault: Diagnostic) -> types.Diagnostic:
    """Convert a diagnostic for the client. One from an included file is shown at the include."""
    place: Place | Diagnostic = fault
    message = fault.message
    if fault.file != opened.name:
        message = f"{fault.file}:{fault.line}: {message}"
        place = fault.includes[-1] if fault.includes else Place(opened.name, 1, 1)
    severity = _SEVERITIES[fault.severity]
    return types.Diagnostic(opened.range(place), message, severity, fault.code, source="inigram")
