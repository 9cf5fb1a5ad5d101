"""Read, check, edit and convert the INI family. Only the names listed here are public."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._api import (
        analyze,
        check,
        diff,
        dump,
        dumps,
        edit,
        format,
        load,
        load_all,
        loads,
        parse,
        template,
        tokens,
    )
    from ._base.errors import (
        CacheError,
        ConfigWarning,
        DeclarationError,
        DecodeError,
        Diagnostic,
        Error,
        ExpressionError,
        FileChangedError,
        IncludeError,
        LimitError,
        MacroError,
        ParameterError,
        ParseError,
        PermissionsError,
        Place,
        SchemaError,
        ValidationError,
        WriteError,
    )
    from ._base.limits import Limits
    from ._base.values import Raw
    from ._edit.document import Document, Entry
    from ._edit.items import Items
    from ._edit.table import Table
    from ._kit.dialect import Dialect
    from ._kit.format import Style
    from ._kit.owned import OwnedDialect
    from ._kit.reader import Reader
    from ._kit.sections import Reading
    from ._kit.statements import Flag, Include, Section, Setting
    from ._kit.transformers import LineStatements, Statements
    from ._schema.markers import (
        Comment,
        Convert,
        Name,
        Separator,
        Signed,
        Unsigned,
        Validator,
        relaxed,
    )
    from ._syntax.failure import Failure
    from ._syntax.grammar import grammar_path
    from ._tools.analysis import Analysis, Definition, Reference
    from ._tools.tokens import Token
    from .dialects.classic import Classic
    from .dialects.configobj import ConfigObj
    from .dialects.desktop import Desktop
    from .dialects.dhcpd import DHCPD
    from .dialects.dotenv import Dotenv
    from .dialects.git import Git
    from .dialects.ini import INI
    from .dialects.iod import IOD
    from .dialects.isc import ISC
    from .dialects.krb5 import Krb5
    from .dialects.mysql import MySQL
    from .dialects.named import Named
    from .dialects.php import PHP
    from .dialects.postgresql import PostgreSQL
    from .dialects.properties import Properties
    from .dialects.scoped import Scoped
    from .dialects.scoped.real_perl import perl
    from .dialects.shell import Shell
    from .dialects.som import SOM
    from .dialects.systemd import Systemd
    from .dialects.typed import Typed

__version__ = "0.2.0"

# Each name is imported when it is first used, so that a call pays only for what it needs.
_HOMES = {
    "_api": "analyze tokens check diff dump dumps edit format load load_all loads parse template",
    "_kit.dialect": "Dialect",
    "_kit.format": "Style",
    "_edit.document": "Document Entry",
    "_edit.items": "Items",
    "_edit.table": "Table",
    "_base.errors": "CacheError ConfigWarning DeclarationError DecodeError Diagnostic Error "
    "ExpressionError FileChangedError IncludeError LimitError MacroError ParameterError "
    "ParseError PermissionsError Place SchemaError ValidationError WriteError",
    "_base.limits": "Limits",
    "_kit.reader": "Reader",
    "_schema.markers": "Comment Convert Name Separator Signed Unsigned Validator relaxed",
    "_kit.sections": "Reading",
    "_kit.statements": "Flag Include Section Setting",
    "_kit.transformers": "LineStatements Statements",
    "_syntax.failure": "Failure",
    "_syntax.grammar": "grammar_path",
    "_tools.analysis": "Analysis Definition Reference",
    "_tools.tokens": "Token",
    "dialects.classic": "Classic",
    "_base.values": "Raw",
    "dialects.dhcpd": "DHCPD",
    "dialects.named": "Named",
    "dialects.git": "Git",
    "dialects.systemd": "Systemd",
    "dialects.desktop": "Desktop",
    "dialects.php": "PHP",
    "dialects.mysql": "MySQL",
    "dialects.krb5": "Krb5",
    "dialects.configobj": "ConfigObj",
    "dialects.postgresql": "PostgreSQL",
    "dialects.properties": "Properties",
    "dialects.shell": "Shell",
    "dialects.dotenv": "Dotenv",
    "dialects.ini": "INI",
    "_kit.owned": "OwnedDialect",
    "dialects.iod": "IOD",
    "dialects.isc": "ISC",
    "dialects.scoped": "Scoped",
    "dialects.scoped.real_perl": "perl",
    "dialects.som": "SOM",
    "dialects.typed": "Typed",
}

__all__ = [
    "DHCPD",
    "INI",
    "IOD",
    "ISC",
    "PHP",
    "SOM",
    "Analysis",
    "CacheError",
    "Classic",
    "Comment",
    "ConfigObj",
    "ConfigWarning",
    "Convert",
    "DeclarationError",
    "DecodeError",
    "Definition",
    "Desktop",
    "Diagnostic",
    "Dialect",
    "Document",
    "Dotenv",
    "Entry",
    "Error",
    "ExpressionError",
    "Failure",
    "FileChangedError",
    "Flag",
    "Git",
    "Include",
    "IncludeError",
    "Items",
    "Krb5",
    "LimitError",
    "Limits",
    "LineStatements",
    "MacroError",
    "MySQL",
    "Name",
    "Named",
    "OwnedDialect",
    "ParameterError",
    "ParseError",
    "PermissionsError",
    "Place",
    "PostgreSQL",
    "Properties",
    "Raw",
    "Reader",
    "Reading",
    "Reference",
    "SchemaError",
    "Scoped",
    "Section",
    "Separator",
    "Setting",
    "Shell",
    "Signed",
    "Statements",
    "Style",
    "Systemd",
    "Table",
    "Token",
    "Typed",
    "Unsigned",
    "ValidationError",
    "Validator",
    "WriteError",
    "analyze",
    "check",
    "diff",
    "dump",
    "dumps",
    "edit",
    "format",
    "grammar_path",
    "load",
    "load_all",
    "loads",
    "parse",
    "perl",
    "relaxed",
    "template",
    "tokens",
]

if not TYPE_CHECKING:  # Type checkers would accept any name if they saw `__getattr__`.

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names.split():
                value = globals()[name] = getattr(import_module(f".{module}", __name__), name)
                return value
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
