"""Config::Scoped."""

from ._dialect import Scoped

__all__ = ["Scoped"]
