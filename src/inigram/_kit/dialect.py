"""What a dialect is: a grammar, a way to read its statements, and a way to spell values."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import IO, TYPE_CHECKING, Any, ClassVar, NamedTuple

from lark import Transformer, Tree

from .._base.errors import WriteError, quote, quote_path
from .._base.source import next_line
from .._base.values import KeyPath, Values, as_text
from .._syntax.failure import Failure, explain
from .._syntax.grammar import Grammar
from .statements import Section, Setting, Statements

if TYPE_CHECKING:
    from .reader import Reader

_KINDS = {list: "a list", dict: "a mapping", bytes: "bytes", type(None): "a missing value (None)"}


class Style(NamedTuple):
    """How the entries around a new one are laid out."""

    indent: str = ""
    assign: str = " = "
    terminator: str = ""
    step: str = "    "  # How much deeper the inside of a block is indented.


@dataclass(frozen=True)
class Dialect:
    """The base of every dialect. A subclass's fields are its options.

    As it stands it reads and writes sections of string settings, so a dialect of that shape
    needs only a `name` and a `grammar`.
    """

    name: ClassVar[str]
    grammar: ClassVar["str | os.PathLike[str]"]  # A .lark file's path, or its text.
    transformer: ClassVar[type[Transformer[Any, Any]]] = Statements
    style: ClassVar[Style] = Style()
    comment: ClassVar[str] = ";"
    not_in_values: ClassVar[str] = "comments"  # What `convert` says that it leaves behind.
    repeats: ClassVar[bool] = False  # Whether a name that repeats makes a list.
    closers: ClassVar[tuple[str, ...]] = ()  # The terminals that end a block, if it has blocks.
    # What belongs to an entry after its value. `line` does only if the entry has its line alone.
    trailer: ClassVar[str] = r"(?P<line>[^\r\n]*)"

    _code_pages: ClassVar[str] = "cp1252 (Western), cp1251 (Cyrillic) or cp932 (Japanese)"
    _leading_zero_is_octal: ClassVar[bool] = False
    _may_override: ClassVar[bool] = True  # Whether a section may set what it inherits.

    @property
    def top_section(self) -> str | None:
        """The section of the settings that come before any header."""
        return ""

    @property
    def written_as_text(self) -> tuple[type, ...]:
        """The types that are written plainly and read back as their text."""
        return (int, float, bool)

    def overrides(self) -> str:
        """Lines to add to the grammar, for options that change the syntax."""
        return ""

    def read(self, reader: "Reader") -> Values:
        """Give the statements their meaning."""
        values: Values = {}
        section = self.top_section or ""
        for statement in reader.statements():
            if isinstance(statement, Section):
                section = str(statement.name)
                values.setdefault(section, {})
                if reader.tracing:
                    reader.note((section,), [statement.name], kind="section")
            elif isinstance(statement, Setting):
                name, value = str(statement.name), statement.value
                self._assign(reader, values.setdefault(section, {}), name, str(value or ""))
                if reader.tracing:
                    reader.note((section, name), [statement.name], [value] if value else [])
            elif isinstance(statement, Tree):
                raise TypeError(
                    f"{type(self).__name__} makes nothing of the rule {statement.data}; name it "
                    "section or setting, or give the transformer a method for it"
                )
        return values

    def explain(self, failure: Failure) -> tuple[str, int]:
        """A syntax error in the format's words, and the offset to report it at."""
        return explain(failure), failure.offset

    def spell_name(self, path: KeyPath) -> str:
        """The text for the last name of a path."""
        return str(path[-1])

    def spell_value(self, path: KeyPath, value: Any, like: str, style: Style) -> str:
        """The text for a value. `like` is the text that it replaces, if any."""
        if not isinstance(value, str | int | float):
            raise self.cannot_hold(path, value)
        return as_text(value)

    def spell_header(self, path: KeyPath) -> str:
        return f"[{self.spell_name(path)}]"

    def spell_entry(self, path: KeyPath, value: Any, depth: int, style: Style) -> str:
        """Whole lines that set `path`, for a place where its first `depth` steps are open."""
        if depth == 0:
            if len(path) > 1:
                entry = self.spell_entry(path, value, len(path) - 1, style)
            elif isinstance(value, Mapping):
                entry = self._spell_settings(path, value, style)
            else:
                raise WriteError(f"{quote_path(path)}: {self.name} has values only in sections")
            return f"{self.spell_header(path[:-1] or path)}\n{entry}"
        text = self.spell_value(path, value, "", style)
        assign = style.assign if text and text[0] != "\n" else style.assign.rstrip()
        return f"{style.indent}{self.spell_name(path)}{assign}{text}{style.terminator}\n"

    def cannot_hold(self, path: KeyPath, value: Any, what: str = "") -> WriteError:
        what = what or _KINDS.get(type(value), f"a {type(value).__name__}")
        return WriteError(f"{quote_path(path)}: {self.name} cannot hold {what}")

    def _assign(self, reader: "Reader", settings: Values, name: str, value: str) -> None:
        if name not in settings:
            settings[name] = value
        elif not self.repeats:
            reader.fault(f"{quote(name)} is set twice; remove one", code="duplicate-key")
        elif isinstance(settings[name], list):
            settings[name].append(value)
        else:
            settings[name] = [settings[name], value]

    def _spell_settings(self, path: KeyPath, settings: Mapping[str, Any], style: Style) -> str:
        return "".join(
            self.spell_entry((*path, k), v, len(path), style) for k, v in settings.items()
        )

    def _syntax(self) -> Grammar:
        return Grammar(self.grammar, "start", self.overrides())

    def resume(self, failure: Failure) -> tuple[int, Any]:
        """After a syntax error: where to go on, and a statement to stand in for the broken one."""
        line = failure.line.strip()
        header = Section(line[1:].split("]")[0].strip()) if line.startswith("[") else None
        return next_line(failure.text, failure.offset), header

    def _inspect(self, file: str, handle: IO[bytes]) -> None:
        """Look at a file before it is read."""

    def elements(self, text: str) -> list[str]:
        """A string as the list that a schema wants there."""
        return [text] if text else []

    def from_elements(self, items: list[Any]) -> Any:
        """The reverse: what to write for a list that a schema will read."""
        return items
