"""The INI of Python's configparser."""

from ._dialect import Classic

__all__ = ["Classic"]
