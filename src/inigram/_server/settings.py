"""The client's settings: whether the workspace is trusted, and which files have which schemas."""

import os
from collections.abc import Callable, Sequence
from typing import Any

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from .._tools.auto.pyproject import Choice, choice_for, fits
from .schema_modules import SchemaModules
from .uris import is_within, path_of

SECTION = "inigram"


class Settings:
    """The settings that the client has sent for all folders, and those it gives for each one."""

    def __init__(self, server: LanguageServer) -> None:
        self._server = server
        self._is_trusted = True
        self._general: Any = None  # This and the values below are the setting "schemas".
        self._by_folder: dict[str, Any] = {}
        self._requests = 0
        self._faults: list[str] = []
        self._modules = SchemaModules()
        self._imported: dict[str, dict[str, Any]] = {}  # Each folder's schemas, by file pattern.

    def initialize(self, options: Any) -> None:
        """Take the initialization options. Nothing else can say that the workspace is trusted."""
        if isinstance(options, dict):
            self._is_trusted = options.get("trusted", True) is True
        self.replace(options)

    def replace(self, section: Any) -> None:
        """Take the settings that the client has sent unasked."""
        self._general, self._by_folder = _schemas_in(section), {}
        self.import_again()

    def subscribe(self) -> None:
        """Ask to be told when the settings change. Some clients say nothing otherwise."""
        workspace = self._server.client_capabilities.workspace
        abilities = workspace.did_change_configuration if workspace else None
        if abilities and abilities.dynamic_registration:
            wanted = types.Registration(SECTION, types.WORKSPACE_DID_CHANGE_CONFIGURATION)
            self._server.client_register_capability(types.RegistrationParams([wanted]))

    def ask(self, on_change: Callable[[], None]) -> None:
        """Ask the client for each folder's settings, if it can answer."""
        abilities = self._server.client_capabilities.workspace
        if not (self._is_trusted and abilities and abilities.configuration):
            return
        folders = self._folders()
        request = self._requests = self._requests + 1

        def take(sections: Sequence[Any]) -> None:
            answers = zip(folders, map(_schemas_in, sections or ()), strict=False)
            by_folder = {folder: schemas for folder, schemas in answers if schemas}
            is_latest = request == self._requests
            if is_latest and by_folder != self._by_folder:
                self._by_folder = by_folder
                self.import_again()
                on_change()

        items = [types.ConfigurationItem(uri, SECTION) for uri in folders.values()]
        self._server.workspace_configuration(types.ConfigurationParams(items), take)

    def import_again(self) -> None:
        """Import the schemas that the settings name. No file's content can name one."""
        self._modules.forget()
        self._imported = {}
        if not self._is_trusted:
            return
        faults = []
        folders = self._folders()
        for folder in folders:
            schemas = self._by_folder.get(folder) or self._general or {}
            if not isinstance(schemas, dict):
                faults.append('"schemas" must map patterns of files to MODULE:CLASS')
                continue
            imported = self._imported[folder] = {}
            for pattern, reference in schemas.items():
                try:
                    imported[pattern] = self._modules.load(str(reference), folder)
                except ValueError as error:
                    faults.append(f"in {folder}: {error}" if len(folders) > 1 else str(error))
        self._complain(faults)

    @property
    def names_schemas(self) -> bool:
        """Whether the server imports any schema, or tries to."""
        return self._is_trusted and bool(self._general or self._by_folder)

    def schema_for(self, path: str) -> Any:
        """Return a file's schema, ready for use, or None.

        A file belongs to the innermost folder that holds it, or else to the first.
        """
        if not path or not self._imported:
            return None
        holders = [folder for folder in self._imported if is_within(path, folder)]
        folder = max(holders, key=len, default=next(iter(self._imported)))
        try:
            relative = os.path.relpath(path, folder)
        except ValueError:  # It is on another drive.
            relative = path
        for pattern, schema in self._imported[folder].items():
            if fits(relative.replace(os.sep, "/"), pattern):
                self._modules.enter(folder)
                return schema
        return None

    def choice_for(self, path: str) -> Choice | None:
        """Return what pyproject.toml says about a file, if the workspace is trusted."""
        return choice_for(path) if self._is_trusted and os.path.isabs(path) else None

    def _folders(self) -> dict[str, str | None]:
        """Map the path of each workspace folder to its URI."""
        workspace = self._server.workspace
        uris = [folder.uri for folder in workspace.folders.values()]
        if not uris and workspace.root_uri:
            uris = [workspace.root_uri]
        return {os.path.abspath(path_of(uri)): uri for uri in uris} or {os.getcwd(): None}

    def _complain(self, faults: list[str]) -> None:
        """Show the faults that are new, or else each saved module would bring them all back."""
        for fault in dict.fromkeys(faults):
            if fault not in self._faults:
                shown = types.ShowMessageParams(types.MessageType.Error, f"inigram: {fault}")
                self._server.window_show_message(shown)
        self._faults = faults


def _schemas_in(section: Any) -> Any:
    return section.get("schemas") if isinstance(section, dict) else None
