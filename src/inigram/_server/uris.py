"""The paths in the client's URIs."""

import json
import os
from contextlib import suppress
from pathlib import PurePath
from urllib.parse import unquote, urlsplit

from pygls.uris import to_fs_path


def path_of(uri: str) -> str:
    """Return a URI's path, whatever its scheme. That of an unsaved file may be a bare name."""
    if uri.startswith("file:"):
        return to_fs_path(uri) or ""
    parts = urlsplit(uri)
    if parts.scheme == "git":
        # VS Code may add ".git" to the path, and keeps the true one in the query.
        with suppress(ValueError, LookupError, TypeError):
            return str(json.loads(unquote(parts.query))["path"])
    return unquote(parts.path)


def is_local(uri: str) -> bool:
    """Tell whether the files beside this one can be looked for on this machine."""
    folder = os.path.dirname(path_of(uri))
    return uri.startswith("file:") or (os.path.isabs(folder) and os.path.isdir(folder))


def is_within(path: str, folder: str) -> bool:
    """Tell whether a path is a folder or lies below it."""
    return PurePath(path).is_relative_to(folder)
