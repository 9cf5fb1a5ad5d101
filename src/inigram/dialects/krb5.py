"""The profiles of MIT Kerberos: krb5.conf and kdc.conf."""

import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from .._base.values import KeyPath
from .._kit.edit_rules import EditRules
from .._kit.format import Style
from .._kit.owned import OwnedDialect
from .._kit.sections import Reading
from .._kit.statements import BlockEnd, BlockStart, Include, Section, TextRules
from .._syntax.failure import Failure
from .._syntax.runs import PlainStatements
from .programs import file_names_of

_ESCAPES = {r"\n": "\n", r"\t": "\t", r"\b": "\b", r"\"": '"', "\\\\": "\\"}
_SPELLINGS = str.maketrans({character: escape for escape, character in _ESCAPES.items()})
_needs_quotes = re.compile(r'\A(?:\{?\Z|["\s])|\s\Z|[\n\b]').search
_is_included = re.compile(r"[A-Za-z0-9_-]+|[^.].*\.conf").fullmatch
# The library reads 2,047 bytes at a time, and takes the rest of a line for another.
_LONGEST_ENTRY = 2000


def _without_star(name: str) -> str:
    """Return a name without the `*` that makes its relation final."""
    return name.partition("*")[0] if "*" in name else str(name)


class IncludeFolder(Include):
    """`includedir`"""


class IndentedSection(Section):
    """A header that the library ignores if it is the first of its file."""


@dataclass(slots=True)
class Preamble:
    """The text above the first header, which the library ignores."""


class Krb5Rules(TextRules):
    bare = (
        *("SECTION_NAME", "NAME", "TEXT", "QUOTE", "QUOTED_TEXT", "ESCAPE", "COMMENT"),
        *("OPENING", "BRACE", "CLOSING", "IGNORED"),
    )

    def value(self, children: list[Any]) -> list[Any]:
        """Keep the list, since even a lone quote needs decoding."""
        return children

    def indented_section(self, children: list[Any]) -> IndentedSection:
        return IndentedSection(children[0])

    def include_folder(self, children: list[Any]) -> IncludeFolder:
        return IncludeFolder(children[0])

    def preamble(self, children: list[Any]) -> Preamble:
        return Preamble()

    def block_start(self, children: list[Any]) -> BlockStart:
        return BlockStart(*children)

    def block_end(self, children: list[Any]) -> BlockEnd:
        return BlockEnd(*children)


class Krb5Reading(Reading):
    def statements(self) -> Iterator[Any]:
        return self.without_preamble(super().statements())

    def without_preamble(self, statements: Iterator[Any]) -> Iterator[Any]:
        for statement in statements:
            if isinstance(statement, IndentedSection) and self.section is self.top:
                message = "Kerberos ignores a first header that is indented; remove the blanks"
                self.reader.fault(message, code="syntax")
            if not isinstance(statement, Preamble):
                yield statement
            elif self.reader.checking:
                message = 'Kerberos ignores all text above the first "[" that starts a line'
                self.reader.warn(message, code="dropped")

    def directive(self, statement: Include) -> None:
        """A relative path starts at the working directory, as it does for the library."""
        reader, path = self.reader, str(statement.path)
        if not self.dialect.includes:
            return
        if reader.options.isolated or not isinstance(statement, IncludeFolder):
            files = [path]
        elif reader.host.exists(os.path.join(path, "")):
            files = [f for f in reader.host.matches(path, "*") if _is_included(os.path.basename(f))]
        else:
            message = f'there is no folder "{path}"{reader.include_advice()}'
            reader.fault(message, statement.path, code="include")
            return
        for file in sorted(files):
            self.read_apart(self.without_preamble(reader.include_path(file, statement.path)))


class Krb5EditRules(EditRules):
    has_inner_blocks = True
    include_keywords = ("include", "includedir")
    includes_are_top_level = True


@dataclass(frozen=True, kw_only=True)
class Krb5(OwnedDialect):
    """The profiles of MIT Kerberos: krb5.conf and kdc.conf.

    includes: `include` and `includedir` are followed; off, they are passed over.
    """

    includes: bool = True

    name = "krb5"
    grammar = "krb5"
    statement_rules = Krb5Rules
    plain_statements = PlainStatements(decode_name=_without_star)
    reading = Krb5Reading
    file_names = file_names_of(name)
    style = Style(indent="    ")
    comment = "#"
    comment_pattern = r"(?m)^[ \t]*[#;].*"
    top_section = None
    last_counts = False  # Where the library wants one value, it takes the first.
    byte_order_marks = ()
    keeps_directives = True
    _lists_are_repeats = True
    _edit_rules_class = Krb5EditRules
    _longest_line = 2047
    faults = (
        ("\0", "a line cannot hold a NUL character"),
        ("SECTION_NAME", "this header has no name"),
        ("_CLOSE", 'the "]" that closes the section\'s name is missing'),
        ("PATH", "the path to include is missing"),
        ("_EQUALS", 'a relation is "name = value", and its name has no blanks'),
        ("OPENING", 'a value or "{" must follow "="; write an empty value as ""'),
        ("=", 'the relation has no name before its "="'),
        ("", 'only "*" may follow a header; a comment needs a line of its own'),
    )

    def explain(self, failure: Failure) -> tuple[str, int]:
        if re.match(r"module[ \t]", failure.line):
            return "a module supplies these settings, and inigram loads none", failure.offset
        return super().explain(failure)

    def decode_name(self, token: str) -> str:
        return _without_star(token)

    def decode_section(self, token: str) -> str:
        return str(token)

    def decode_value(self, value: Any) -> str:
        if isinstance(value, str):
            return str(value)
        return "".join([_unescaped(token) for token in value if token != '"'])

    def respell_name(self, path: KeyPath, like: str) -> str:
        is_final = len(path) > 1 and "*" in like
        return self.spell_name(path) + ("*" if is_final else "")

    def spell_value(self, path: KeyPath, value: Any, like: str, style: Style) -> str:
        text = super().spell_value(path, value, like, style)
        if like.startswith('"') or _needs_quotes(text):
            text = f'"{text.translate(_SPELLINGS)}"'
        if len(f"{style.indent}{path[-1]}{text}".encode(errors="replace")) > _LONGEST_ENTRY:
            raise self.cannot_hold(path, value, f"more than {_LONGEST_ENTRY} bytes in a line")
        return text

    def spell_entry(self, path: KeyPath, value: Any, depth: int, style: Style) -> str:
        """Write a mapping within a section as a block."""
        if depth == 0 and len(path) > 2:
            return self.spell_entry(path[:-1], {path[-1]: value}, depth, style)
        if depth == 0 or not isinstance(value, Mapping):
            return super().spell_entry(path, value, depth, style)
        inner = self.spell_settings(path, value, style._replace(indent=style.indent + style.step))
        return f"{style.indent}{self.spell_name(path)}{style.assign}{{\n{inner}{style.indent}}}\n"


def _unescaped(token: str) -> str:
    is_escape = len(token) == 2 and token.startswith("\\")
    return _ESCAPES.get(token, token[1]) if is_escape else token
