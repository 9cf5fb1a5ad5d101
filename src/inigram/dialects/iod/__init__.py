"""IOD, "INI On Drugs"."""

from .dialect import IOD

__all__ = ["IOD"]
