"""Importing schemas from the workspace's folders, and forgetting them when their code changes."""

import importlib
import os
import sys
import sysconfig
from pathlib import PurePath
from types import ModuleType
from typing import Any

from .._schema.importing import import_schema
from .uris import is_within


class SchemaModules:
    """Keeps the modules of each folder apart, since two folders may each have a `settings.py`.

    Only those of the folder that was entered last are in `sys.modules`.
    """

    def __init__(self) -> None:
        self._folder: str | None = None
        self._set_aside: dict[str, dict[str, ModuleType]] = {}
        self._own_path = list(sys.path)
        self._own_packages = {name.partition(".")[0] for name in sys.modules}

    def load(self, reference: str, folder: str) -> type[Any]:
        """Import the schema `module:Class` for a folder. Raise ValueError if it cannot be used."""
        self.enter(folder)
        return import_schema(reference, folder)

    def enter(self, folder: str) -> None:
        """Make a folder's modules the current ones. A schema's annotations are looked up there."""
        if folder != self._folder:
            self._leave()
            self._folder = folder
            sys.modules.update(self._set_aside.pop(folder, {}))
            if folder not in sys.path:
                sys.path.append(folder)

    def forget(self) -> None:
        """Drop the modules of every folder, so that they are read from the disk again."""
        self._leave()
        self._set_aside.clear()
        importlib.invalidate_caches()

    def _leave(self) -> None:
        folder, self._folder = self._folder, None
        if folder is None:
            return
        names = [
            name
            for name, module in list(sys.modules.items())
            if name.partition(".")[0] not in self._own_packages and _is_from(module, folder)
        ]
        self._set_aside[folder] = {name: sys.modules.pop(name) for name in names}
        if folder in sys.path and folder not in self._own_path:
            sys.path.remove(folder)


def _is_from(module: ModuleType, folder: str) -> bool:
    """Tell whether a module is a folder's own code, and not a library that is installed there."""
    attributes = getattr(module, "__dict__", {})
    path = attributes.get("__file__") or next(iter(attributes.get("__path__", ())), None)
    if not isinstance(path, str) or not is_within(os.path.abspath(path), folder):
        return False
    is_installed = not {"site-packages", "dist-packages"}.isdisjoint(PurePath(path).parts)
    return not is_installed and not is_within(path, sysconfig.get_path("stdlib"))
