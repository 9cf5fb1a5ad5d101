"""Importing a schema by its name."""

import sys
from importlib import import_module
from typing import Any

from .misfits import is_model
from .shapes import fields_of


def import_schema(reference: str, folder: str) -> type[Any]:
    """Import the schema that `module:Class` names. Raise ValueError if it cannot be used.

    `folder` is appended to `sys.path`, so the module may be there.
    """
    module, colon, name = reference.rpartition(":")
    if not colon:
        raise ValueError("a schema is named as MODULE:CLASS")
    if folder not in sys.path:
        sys.path.append(folder)
    try:
        schema: Any = import_module(module)
        for part in name.split("."):
            schema = getattr(schema, part)
        if not is_model(schema):
            fields_of(schema)
    except (Exception, SystemExit) as error:
        raise ValueError(f"cannot use the schema {reference}: {error}") from None
    return schema  # type: ignore[no-any-return]
