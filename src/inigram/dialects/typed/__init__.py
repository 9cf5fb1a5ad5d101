"""The typed-element INI."""

from ._dialect import Typed

__all__ = ["Typed"]
