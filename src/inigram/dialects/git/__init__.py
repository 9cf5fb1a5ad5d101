"""git's config files."""

import os
import re
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..._base.values import KeyPath
from ..._kit.edit_rules import EditRules
from ..._kit.format import Style
from ..._kit.owned import OwnedDialect
from ..._kit.reader import Reader
from ..._kit.sections import Reading
from ..._kit.statements import Include, Section, Setting, TextRules
from ..._kit.trace import Mark
from ..._syntax.runs import PlainStatements
from ..programs import file_names_of
from .conditions import Conditions, UndecidedError

_ESCAPES = {r"\n": "\n", r"\t": "\t", r"\b": "\b", r"\"": '"', "\\\\": "\\"}
_SPELLINGS = str.maketrans({character: escape for escape, character in _ESCAPES.items()})
_with_subsection = re.compile(r'([^ .]*)(?: "(.*)"|\.(.*))', re.DOTALL).fullmatch
_dotted_key = re.compile(r"([A-Za-z0-9-]+)(?:\.(.*))?\.([A-Za-z][A-Za-z0-9-]*)").fullmatch
_needs_quotes = re.compile(r"[#;]|\A | \Z").search


class GitRules(TextRules):
    bare = (
        "NAME",
        "TEXT",
        "QUOTED_TEXT",
        "ESCAPE",
        "QUOTE",
        "COMMENT",
        "SECTION_NAME",
        "SUBSECTION",
    )

    def section(self, children: list[Any]) -> Section:
        """Each way to write a subsection gives the name `section "subsection"`."""
        base, quoted = children
        name, dot, subsection = base.partition(".")
        parts = [subsection.lower()] if dot else []
        if quoted:
            parts.append(re.sub(r"\\(.)", r"\1", quoted.lstrip()[1:-1]))
        if parts:
            name = f'{name} "{".".join(parts)}"'
        if type(base) is str:  # No place is asked for.
            return Section(name)
        token = base.update(value=name)
        token.end_pos = (quoted or base).end_pos
        return Section(token)


class GitReading(Reading):
    def __init__(self, reader: Reader) -> None:
        super().__init__(reader)
        self.conditions = Conditions(reader, self.dialect.repository)

    def statements(self) -> Iterator[Any]:
        statements = super().statements()
        return self.with_includes(statements) if self.dialect.includes else statements

    def with_includes(self, statements: Iterator[Any]) -> Iterator[Any]:
        for statement in statements:
            yield statement
            is_path = isinstance(statement, Setting) and statement.name.lower() == "path"
            if is_path and self.section_includes():
                yield Include(self.dialect.decode_value(statement.value))

    def section_includes(self) -> bool:
        """Tell whether the open section is `[include]`, or an `[includeIf]` that applies."""
        name, condition = _split(self.section.name)
        if condition is None:
            return name.lower() == "include"
        try:
            return name.lower() == "includeif" and self.conditions.holds(condition)
        except UndecidedError as reason:
            self.reader.warn(f"this includeIf is not followed: {reason}", code="include")
            return False

    def directive(self, statement: Include) -> None:
        """git passes over a file that is not there."""
        reader = self.reader
        name = reader.host.expand_home(statement.path)
        path = reader.host.beside(reader.source.path or "", name, follow_link=False)
        if reader.options.isolated or reader.host.exists(path):
            self.read_apart(self.with_includes(reader.include_path(path)))


class GitEditRules(EditRules):
    has_lock_file = True

    def split_key(self, name: str) -> tuple[str, str] | None:
        """git splits at the first dot and at the last, so a subsection may have dots."""
        found = _dotted_key(name)
        if not found:
            return None
        section, subsection, key = found.groups()
        return section if subsection is None else f'{section} "{subsection}"', key

    def rivals(self, mark: Mark, file: str) -> Hashable:
        """An included file overrides the keys above its line, and those below override it."""
        if mark.kind != "value" or str(mark.path[1]).lower() != "path":
            return None
        name, _ = _split(str(mark.path[0]))
        return self.EVERY_KEY if name.lower() in ("include", "includeif") else None

    def holds_includes(self, section: str | int) -> bool:
        name, _ = _split(str(section))
        return self.dialect.includes and name.lower() in ("include", "includeif")


@dataclass(frozen=True, kw_only=True)
class Git(OwnedDialect):
    """git's config files: .gitconfig, .git/config and .gitmodules.

    includes: the files that `include.path` and `includeIf` name are read.
    repository: the repository for the conditions of `includeIf`, or any folder within it.
    lowercase: the names of sections and keys become lower case; subsections do not.
    """

    includes: bool = False
    lowercase: bool = False
    repository: str | os.PathLike[str] | None = None

    name = "git"
    grammar = "git"
    statement_rules = GitRules
    reading = GitReading
    file_names = file_names_of(name)
    style = Style(indent="\t")
    comment = "#"
    comment_pattern = r"[#;][^\r\n]*"
    case_blind = True
    keys_alone = True
    leading_zero_is_octal = True
    false_words = ("",)
    empty_resets = True
    _edit_rules_class = GitEditRules
    faults = (
        ("SECTION_NAME", 'a section\'s name is made of letters, digits, "-" and "."'),
        ("RSQB", 'a header is [section] or [section "subsection"]'),
        (r"\\", r"git knows only \n, \t, \b, \" and \\; write a plain backslash as \\"),
        ("QUOTED_TEXT", "this line ends inside quotes"),
        ("_EQUALS", 'a key is made of letters, digits and "-", and "=" or nothing follows it'),
        ("NAME", "a key must start with a letter"),
        ("", 'a key alone must end its line; to give it a value, write "="'),
    )

    @cached_property
    def plain_statements(self) -> PlainStatements | None:
        if self.includes:  # Any key may be an include's `path`.
            return None
        return PlainStatements(
            texts=("TEXT", "QUOTED_TEXT"),
            section=None,
            quotes=("QUOTE",),
            decode_name=str.lower if self.lowercase else None,
        )

    def decode_name(self, token: str) -> str:
        return token.lower() if self.lowercase else str(token)

    def decode_section(self, token: str) -> str:
        name, blank, subsection = token.partition(" ")
        return (name.lower() if self.lowercase else name) + blank + subsection

    def fold_name(self, path: KeyPath) -> str:
        if len(path) > 1:
            return self.fold_key(path[-1])
        name, subsection = _split(path[0])
        return name.lower() if subsection is None else f"{name.lower()}.{subsection}"

    def decode_value(self, value: Any) -> str:
        if isinstance(value, str):
            return str(value)
        text = ""
        for token in value or ():
            kind = getattr(token, "type", "")
            if kind == "GAP":
                text += token if text else ""
            elif kind != "CONTINUATION" and token != '"':
                text += _ESCAPES.get(token, token)
        return text

    def spell_name(self, path: KeyPath) -> str:
        name, subsection = _split(path[-1]) if len(path) == 1 else (path[-1], None)
        if subsection is None:
            return name
        escaped = subsection.replace("\\", "\\\\").replace('"', '\\"')
        return f'{name} "{escaped}"'

    def spell_value(self, path: KeyPath, value: Any, like: str, style: Style) -> str:
        text = super().spell_value(path, value, like, style).translate(_SPELLINGS)
        return f'"{text}"' if like.startswith('"') or _needs_quotes(text) else text


def _split(name: str) -> tuple[str, str | None]:
    """A section's name and its subsection, from `remote "origin"` or `remote.origin`."""
    found = _with_subsection(name)
    if not found:
        return name, None
    return found[1], found[3] if found[2] is None else found[2]
