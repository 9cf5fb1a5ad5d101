"""Validating values against a schema, which is a dataclass or a pydantic model.

`shapes` analyzes a dataclass's annotations, and `convert` builds an instance from a file's values.
`models` does that job for pydantic. `fitting` adds file positions to their errors, and `export`
goes the other way, from an instance to text.
"""

from typing import Any

from .._base.values import KeyPath
from .._kit.format import Format


def adapt(dialect: Format, value: Any, path: KeyPath) -> Any:
    """Call `export.adapt`, importing it late. Writing plain values then never imports it."""
    from . import export

    return export.adapt(dialect, value, path)


def adapt_for_edit(dialect: Format, value: Any, path: KeyPath) -> Any:
    """Do as `adapt` does, for a document that the value's schema will read again."""
    from . import export

    return export.adapt(dialect, value, path, "edit")
