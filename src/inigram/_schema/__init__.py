"""Dataclasses and pydantic's models as schemas."""

from typing import Any

from .._base.values import KeyPath
from .._kit.format import Format


def adapt(dialect: Format, value: Any, path: KeyPath) -> Any:
    """As `export.adapt`. Most values are plain, and then none of this package is imported."""
    from . import export

    return export.adapt(dialect, value, path)
