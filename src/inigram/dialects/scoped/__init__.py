"""Config::Scoped."""

from .dialect import Scoped

__all__ = ["Scoped"]
