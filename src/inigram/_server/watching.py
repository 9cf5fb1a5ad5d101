"""Asking the client to report changes on disk to the files that the diagnostics depend on."""

import os
import re
from pathlib import Path

from lsprotocol import types
from pygls.lsp.server import LanguageServer

_METHOD = types.WORKSPACE_DID_CHANGE_WATCHED_FILES


class Watching:
    """Keeps one registration of watched files up to date, if the client takes registrations."""

    def __init__(self, server: LanguageServer) -> None:
        self._server = server
        self._patterns: set[str] = set()
        self._registrations = 0

    def watch(self, patterns: set[str]) -> None:
        """Watch just these patterns. One that is not absolute applies within the workspace."""
        workspace = self._server.client_capabilities.workspace
        abilities = workspace.did_change_watched_files if workspace else None
        if not (abilities and abilities.dynamic_registration) or patterns == self._patterns:
            return
        self._patterns = patterns
        convert = _with_base if abilities.relative_pattern_support else _as_glob
        watchers = [types.FileSystemWatcher(convert(pattern)) for pattern in sorted(patterns)]
        options = types.DidChangeWatchedFilesRegistrationOptions(watchers)
        old, self._registrations = self._registrations, self._registrations + 1
        # The new one comes first, so that no change falls between the two.
        new = types.Registration(f"files-{self._registrations}", _METHOD, options)
        self._server.client_register_capability(types.RegistrationParams([new]))
        if old:
            ended = types.UnregistrationParams([types.Unregistration(f"files-{old}", _METHOD)])
            self._server.client_unregister_capability(ended)


def _with_base(pattern: str) -> types.RelativePattern | str:
    """Start a pattern at a folder that exists. Only then do clients look outside the workspace."""
    if not os.path.isabs(pattern):
        return pattern
    path = Path(pattern)
    base = next((folder for folder in path.parents if os.path.isdir(folder)), path.parent)
    return types.RelativePattern(base.as_uri(), _as_glob(str(path.relative_to(base))))


def _as_glob(pattern: str) -> str:
    """Widen brackets and braces to `*`, since the protocol's patterns cannot escape them."""
    return re.sub(r"\[[^/]*\]|[\[\]{}]", "*", pattern.replace(os.sep, "/"))
