"""The INI of Python's configparser."""

from .dialect import Classic

__all__ = ["Classic"]
