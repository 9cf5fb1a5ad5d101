"""The standard module `configparser`, except that `write` keeps the text that was read.

Change `import configparser` to `from inigram import configparser`. The parsers are subclasses of
the standard ones, and every other name is the standard module's own.
"""

import configparser as _standard
from configparser import *  # noqa: F403
from typing import TYPE_CHECKING

# Type checkers see the standard classes, whose signatures are the same.
if not TYPE_CHECKING:
    from ._tools.keeping_parser import KeepingParser as _KeepingParser

    __all__ = list(_standard.__all__)

    class RawConfigParser(_KeepingParser):
        """`configparser.RawConfigParser`, whose `write` keeps comments and layout."""

    class ConfigParser(RawConfigParser, _standard.ConfigParser):
        """`configparser.ConfigParser`, whose `write` keeps comments and layout."""

    if "SafeConfigParser" in __all__:  # Python 3.12 has removed it.

        class SafeConfigParser(ConfigParser, _standard.SafeConfigParser):
            """The deprecated name of `ConfigParser`."""

    def __getattr__(name: str) -> object:
        if name.startswith("__"):
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(_standard, name)

else:
    from configparser import Error as Error
