"""The typed-element INI."""

from .dialect import Typed

__all__ = ["Typed"]
