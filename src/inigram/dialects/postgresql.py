"""PostgreSQL's postgresql.conf, and the files that it includes."""

import os
import re
import string
from dataclasses import dataclass
from typing import Any

from .._base.errors import Error
from .._base.values import KeyPath
from .._kit.edit_rules import EditRules
from .._kit.format import Style
from .._kit.owned import OwnedDialect
from .._kit.sections import Reading
from .._kit.statements import Include, TextRules
from .._syntax.runs import PlainStatements
from .programs import file_names_of

_ESCAPES = {r"\b": "\b", r"\f": "\f", r"\n": "\n", r"\r": "\r", r"\t": "\t", "''": "'", r"\\": "\\"}
_SPELLINGS = str.maketrans({character: escape for escape, character in _ESCAPES.items()})
_ASCII_LOWER_CASE = str.maketrans(string.ascii_uppercase, string.ascii_lowercase)
# The grammar allows more without quotes, but the manual promises only words and numbers.
_needs_no_quotes = re.compile(r"[A-Za-z_][\w-]*|-?\d+(?:\.\d+|[A-Za-z]*)", re.ASCII).fullmatch
_DIRECTIVES = ("include", "include_if_exists", "include_dir")
_DEEPEST_INCLUDE = 10


class IncludeIfExists(Include):
    """`include_if_exists`"""


class IncludeFolder(Include):
    """`include_dir`"""


class PostgreSQLRules(TextRules):
    bare = ("NAME", "NUMBER", "WORD", "QUOTE", "QUOTED_TEXT", "ESCAPE", "OCTAL_ESCAPES", "COMMENT")

    def include_if_exists(self, children: list[Any]) -> IncludeIfExists:
        return IncludeIfExists(children[0])

    def include_folder(self, children: list[Any]) -> IncludeFolder:
        return IncludeFolder(children[0])


class PostgreSQLReading(Reading):
    def directive(self, statement: Include) -> None:
        """Follow an include. A relative path starts at the folder of the file that has it."""
        if not self.dialect.includes:
            return
        try:
            files = self.files_of(statement)
        except Error as error:
            self.reader.fault(error)
            return
        for file in files:
            self.read_apart(self.reader.include_path(file))

    def files_of(self, statement: Include) -> list[str]:
        """Return the files that an include stands for, in the order in which they are read."""
        host, source = self.reader.host, self.reader.source
        name = _unquote(statement.path)
        if not name.strip(" \t\r\n"):
            raise Error("the path to include is empty", code="include")
        # The server resolves ".." in the text of the path, without regard to symbolic links.
        path = os.path.normpath(host.beside(source.path or "", name, follow_link=False))
        files = self.files_in(path) if isinstance(statement, IncludeFolder) else [path]
        if files and len(source.includes) >= _DEEPEST_INCLUDE:
            raise Error(f"includes can nest only {_DEEPEST_INCLUDE} deep", code="include")
        if isinstance(statement, IncludeIfExists):
            return files if host.exists(path) and host.exists(host.real_path(path)) else []
        return files

    def files_in(self, folder: str) -> list[str]:
        """Return a folder's .conf files by name, without those that are hidden or are folders."""
        if not self.is_folder(folder):
            message = f'there is no folder "{folder}" that can be read'
            raise Error(message + self.reader.include_advice(), code="include")
        paths = self.reader.host.matches(folder, "*.conf")
        return [path for path in paths if not self.is_folder(path)]

    def is_folder(self, path: str) -> bool:
        return self.reader.host.exists(os.path.join(path, os.curdir))


class PostgreSQLEditRules(EditRules):
    delimiter_is_optional = True
    appends_new_keys = True
    include_keywords = _DIRECTIVES

    def include_spellings(self, keyword: str, file: str) -> list[str]:
        return [f"{keyword} = '{file.translate(_SPELLINGS)}'"]

    def decode_include(self, path: Any) -> str:
        return _unquote(path)


@dataclass(frozen=True, kw_only=True)
class PostgreSQL(OwnedDialect):
    """PostgreSQL's postgresql.conf and postgresql.auto.conf.

    includes: `include`, `include_if_exists` and `include_dir` are followed; off, they are skipped.
    """

    includes: bool = True

    name = "postgresql"
    grammar = "postgresql"
    statement_rules = PostgreSQLRules
    plain_statements = PlainStatements(texts=("NUMBER", "WORD", "QUOTED_TEXT"), quotes=("QUOTE",))
    reading = PostgreSQLReading
    file_names = file_names_of(name)
    has_sections = False
    repeated_keys = "last"
    repeats = False
    last_counts = False
    case_blind = True
    comment = "#"
    byte_order_marks = ()
    keeps_directives = True
    leading_zero_is_octal = True
    _edit_rules_class = PostgreSQLEditRules
    faults = (
        ("QUOTED_TEXT", r"this line ends inside quotes; write a line break as \n, and \ as \\"),
        (r"\[", "this format has no sections"),
        ("NAME", 'a name is made of letters, digits and "_", with at most one "."'),
        (r"[ \t]*(?:#|\r?\n|\Z)", "the value is missing; write an empty one as ''"),
        ('"', "only single quotes can enclose a value"),
        ("", "a value that is not one number or one plain word needs single quotes around it"),
    )

    def fold_key(self, name: str) -> str:
        return name.lower() if name.isascii() else name.translate(_ASCII_LOWER_CASE)

    def decode_value(self, value: Any) -> str:
        return _unquote(value)

    def spell_name(self, path: KeyPath) -> str:
        name = str(path[-1])
        if self.fold_key(name) in _DIRECTIVES:
            raise self.cannot_hold(path, name, "a directive as a setting; use add() or --add")
        return name

    def spell_value(self, path: KeyPath, value: Any, like: str, style: Style) -> str:
        text = super().spell_value(path, value, like, style)
        if _needs_no_quotes(text) and not like.startswith("'"):
            return text
        return f"'{text.translate(_SPELLINGS)}'"


def _unquote(value: Any) -> str:
    """Return the text of a word or a number, or of the tokens of a quoted string."""
    if isinstance(value, str):
        return str(value)
    text = "".join(map(_decode_piece, value[1:-1]))
    return text.partition("\0")[0]  # The server's strings end at a zero byte.


def _decode_piece(token: str) -> str:
    if token in _ESCAPES:
        return _ESCAPES[token]
    if not token.startswith("\\"):
        return token
    if token[1] not in string.octdigits:
        return token[1]
    try:
        return bytes(int(digits, 8) % 256 for digits in token.split("\\")[1:]).decode()
    except UnicodeDecodeError:
        raise Error("these octal escapes are not valid UTF-8", code="encoding") from None
