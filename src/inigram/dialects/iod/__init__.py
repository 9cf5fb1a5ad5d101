"""IOD, "INI On Drugs"."""

from ._dialect import IOD

__all__ = ["IOD"]
