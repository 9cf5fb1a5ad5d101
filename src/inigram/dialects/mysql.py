"""The option files of MySQL and MariaDB."""

import os
import re
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, Literal

from .._base.values import KeyPath
from .._kit.edit_rules import EditRules
from .._kit.format import Style
from .._kit.owned import OwnedDialect
from .._kit.sections import Reading
from .._kit.statements import Include, Section, TextRules
from .._kit.trace import Mark
from .._syntax.runs import PlainStatements
from .programs import file_names_of

_ESCAPES = {r"\b": "\b", r"\t": "\t", r"\n": "\n", r"\r": "\r", "\\\\": "\\"}
_SPELLINGS = str.maketrans({character: escape for escape, character in _ESCAPES.items()})
_ESCAPES |= {r"\s": " ", r"\"": '"', r"\'": "'"}
_SERVER_GROUPS = ("mysqld", "server", "mariadb", "mariadbd")
_ALL_CLIENTS = "all"
_TOOLS = ("admin", "binlog", "check", "dump", "import", "show", "slap")
# The client that reads each group.
_CLIENT_GROUPS = {
    **dict.fromkeys(("client", "client-mariadb", "client-server"), _ALL_CLIENTS),
    **dict.fromkeys(("mysql", "mariadb-client"), "mysql"),
    **{prefix + tool: tool for prefix in ("mysql", "mariadb-") for tool in _TOOLS},
}
# The options to which each line adds. Of any other, the last line wins.
_is_cumulative = re.compile(
    r"(?:replicate|binlog)_(?:wild_)?(?:do|ignore|rewrite)_(?:db|table)"
    r"|ignore_(?:db_dirs?|database|table|table_data)|init_command|debug(?:_dbug)?|plugin_load_add"
    r"|optimizer_(?:switch|trace|trace_features)|performance_schema_instrument"
).fullmatch
_QUOTES = ('"', "'")
# The server trims bytes, and takes the last byte of "à" for a blank.
_needs_quotes = re.compile(r"""[#"']|\A\s|[^!-~]\Z""").search
# The server reads 4,095 bytes at a time, and takes the rest of a line for another.
_LONGEST_VALUE = 4000


class IncludeFolder(Include):
    """`!includedir`"""


class MySQLRules(TextRules):
    bare = ("NAME", "SECTION_NAME", "TEXT", "IN_DOUBLE", "IN_SINGLE", "COMMENT")
    idle = (*TextRules.idle, "SEMICOLON_COMMENT")

    def section(self, children: list[Any]) -> Section:
        return Section(children[0] or "")

    def include_folder(self, children: list[Any]) -> IncludeFolder:
        return IncludeFolder(children[0])


class MySQLReading(Reading):
    def directive(self, statement: Include) -> None:
        """A relative path starts at the working directory, as it does for the server."""
        reader, path = self.reader, str(statement.path)
        text = reader.source.text
        if text.endswith(path) and text.find("\n", reader.start) < 0:
            message = "without a line end after it, the server drops this path's last character"
            reader.warn(message, statement.path, code="include")
        if not self.dialect.includes:
            return
        if reader.options.isolated or not isinstance(statement, IncludeFolder):
            paths = [path]
        elif reader.host.exists(os.path.join(path, "")):
            paths = reader.host.matches(path, "*.cnf") + reader.host.matches(path, ".*.cnf")
        else:
            message = f'there is no folder "{path}"{reader.include_advice()}'
            reader.fault(message, statement.path, code="include")
            return
        for file in sorted(paths):
            if reader.options.isolated or reader.host.exists(file):
                self.read_apart(reader.include_path(file, statement.path))
            else:
                reader.warn(f'there is no file "{file}"', statement.path, code="include")


class MySQLEditRules(EditRules):
    include_keywords = ("!include", "!includedir")

    def needs_line_end(self, last_line: str) -> bool:
        """The server drops an include's last character, which it takes for the line end."""
        return last_line.lstrip().startswith("!")

    def counted_lines(self, path: KeyPath, values: list[Any]) -> Literal["all", "last"]:
        """An option of replication may have its connection's name and a dot before it."""
        option = self.dialect.fold_key(path[1]).lower().removeprefix("loose_").rpartition(".")[2]
        return "all" if _is_cumulative(option) else "last"

    def may_reorder(self, path: KeyPath) -> bool:
        """`plugin-load` drops what an earlier `plugin-load-add` has added."""
        return "plugin_load" not in self.dialect.fold_key(path[1])

    def has_aliases(self, file: str) -> bool:
        return True

    def setting_at(self, path: KeyPath, file: str) -> tuple[str, str]:
        group, name = path[0].lower(), self.dialect.fold_key(path[1])
        option = re.sub("^(?:loose_)?(?:skip_|enable_|disable_)?", "", name)
        return "mysqld" if group in _SERVER_GROUPS else group, option

    def rivals(self, mark: Mark, file: str) -> Hashable:
        """A client reads [client] and its own group, and the last line wins."""
        if mark.kind != "value":
            return None
        group, option = self.setting_at(mark.path, file)
        return "client" if group in _CLIENT_GROUPS else group, option

    def can_meet(self, path: KeyPath, other: KeyPath, file: str) -> bool:
        groups = {_CLIENT_GROUPS.get(str(each[0]).lower()) for each in (path, other)}
        return len(groups) == 1 or _ALL_CLIENTS in groups

    def is_fallback(self, path: KeyPath, file: str) -> bool:
        return _CLIENT_GROUPS.get(str(path[0]).lower()) == _ALL_CLIENTS


@dataclass(frozen=True, kw_only=True)
class MySQL(OwnedDialect):
    """The option files of MySQL and MariaDB: my.cnf and my.ini.

    includes: `!include` and `!includedir` are followed; off, they are passed over.
    lowercase: the names of groups become lower case.
    """

    includes: bool = True
    lowercase: bool = False

    name = "mysql"
    grammar = "mysql"
    statement_rules = MySQLRules
    plain_statements = PlainStatements()
    reading = MySQLReading
    file_names = file_names_of(name)
    comment = "#"
    comment_pattern = r"(?m)(?:#|^[ \t]*;).*"
    top_section = None
    case_blind = True
    keys_alone = True
    byte_order_marks = ()
    keeps_directives = True
    _edit_rules_class = MySQLEditRules
    _longest_line = 4094
    faults = (
        ("_CLOSE", 'the "]" that closes the group\'s name is missing'),
        ("PATH", "the path to include is missing"),
        ("=", 'the option has no name before its "="'),
        ("", "an option's name cannot hold a quote"),
    )

    def decode_section(self, token: str) -> str:
        return token.lower() if self.lowercase else str(token)

    def fold_key(self, name: str) -> str:
        return name.replace("-", "_")

    def decode_value(self, value: Any) -> str:
        if isinstance(value, str):
            return str(value)
        tokens = value or []
        if len(tokens) > 1 and tokens[0] in _QUOTES and tokens[-1].endswith(tokens[0]):
            tokens = [*tokens[1:-1], tokens[-1][:-1]]  # The last may be an escaped quote.
        return "".join([_ESCAPES.get(token, token) for token in tokens])

    def spell_value(self, path: KeyPath, value: Any, like: str, style: Style) -> str:
        text = super().spell_value(path, value, like, style).translate(_SPELLINGS)
        if like.startswith(_QUOTES) or _needs_quotes(text):
            mark = "'" if like.startswith("'") else '"'
            text = mark + text.replace(mark, "\\" + mark) + mark
        if len(text.encode(errors="replace")) > _LONGEST_VALUE:
            raise self.cannot_hold(path, value, f"more than {_LONGEST_VALUE} bytes in a line")
        return text
