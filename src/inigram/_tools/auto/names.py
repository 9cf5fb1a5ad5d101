"""Detecting a file's dialect by its name."""

import warnings
from collections.abc import Mapping
from typing import Any

from ..._kit.file_names import first_fitting, has_name
from ...dialects import BUILT_IN, find, plug_ins
from ...dialects.programs import file_names_of

# A template's output is in a dialect, but the template itself is not.
_TEMPLATES = (".j2", ".jinja", ".jinja2", ".in", ".erb", ".tmpl", ".tpl", ".template")


def by_name(file: str) -> str | None:
    """Return the name of the dialect that owns this file name, or None.

    The built-in dialects come first, so that installing a package takes no file from them.
    """
    if not file or file.lower().endswith(_TEMPLATES):
        return None
    owners = {pattern: name for name in BUILT_IN for pattern in file_names_of(name)}
    if owner := first_fitting(file, owners):
        return owner
    for name in plug_ins():
        try:
            if has_name(file, find(name).file_names):
                return name
        except Exception as error:  # One broken package must not stop every other file.
            warnings.warn(f"the dialect {name!r} cannot be loaded: {error}", stacklevel=1)
    return None


def options_for(name: str, file: str) -> Mapping[str, Any]:
    """Return the options that a dialect gives a file of this name."""
    for pattern, options in find(name).file_options.items():
        if has_name(file, [pattern]):
            return options
    return {}
