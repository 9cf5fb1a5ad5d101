"""The Sword of Moonlight INI, and its .som project files."""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from .._base.errors import quote
from .._base.source import next_line
from .._base.values import KeyPath
from .._kit.comments import keep_comments
from .._kit.dialect import Dialect
from .._kit.file_names import has_name
from .._kit.format import Style
from .._kit.reader import Reader
from .._kit.sections import Reading
from .._kit.statements import Flag, Rules, Setting
from .._kit.trace import Extent
from .._syntax.failure import Failure
from .._syntax.runs import PlainStatements
from .programs import file_names_of

_BLANKS = (" ", "\t")
_LINE_ENDS = ("\n", "\r")
_is_word = re.compile(r"\w+").fullmatch
_looks_like_heading = re.compile(r"[ \t]*\[.*\][ \t]*(?:;|$)").match


def _unescape_name(token: str) -> str:
    return token.replace("^%", "%").replace("^=", "=") if "^" in token else str(token)


@dataclass(slots=True)
class _Lines(Setting):
    """A setting whose value is the lines below it. A break comes before each."""

    def tokens(self) -> Sequence[Any]:
        start = self.value[0].start_pos
        return [Extent(start, start), *(token for line in self.lines() for token in line)]

    def lines(self) -> list[list[str]]:
        lines: list[list[str]] = []
        for piece in self.value:
            if piece.endswith(_LINE_ENDS):
                lines.append([])
            else:
                lines[-1].append(piece)
        return lines


class _SOMRules(Rules):
    idle = ("COMMENT", "_NL")
    bare = ("SECTION_NAME", "NAME", "TEXT", "ESCAPE", "NOTHING", "VARIABLE_NAME", "BREAK")

    def setting(self, children: list[Any]) -> Setting:
        name, pieces = children
        if type(pieces) is tuple:
            return _Lines(name, list(pieces))
        return Setting(name, pieces)

    def switch(self, children: list[str]) -> Flag:
        return Flag(children[0])

    def value(self, children: list[Any]) -> list[str]:
        if len(children) == 1 and isinstance(children[0], str):
            return children
        pieces: list[str] = []
        for child in children:
            if type(child) is tuple:
                pieces.extend(child)
            else:
                pieces.append(child)
        return pieces

    def lines(self, children: list[Any]) -> tuple[str, ...]:
        return tuple(self.value(children))

    variable = tuple


class _SOMReading(Reading):
    def __init__(self, reader: Reader) -> None:
        super().__init__(reader)
        self.defines = self.dialect.defines
        if self.defines is None:
            name = reader.source.name
            self.defines = ".som" in name.lower() and has_name(name, ["*.som"])
        self.variables = _flatten(self.dialect.variables or {})
        self.defined: dict[str, KeyPath] = {}  # The setting that gave each variable its value.
        # The names that the first two lines have if they lack a "=", by the lines' offsets.
        self.line_names: dict[int, str] = {}
        if self.defines:
            self.variables = _predefined(reader) | self.variables
            self.line_names = {next_line(reader.source.text, 0): "DISC", 0: "GAME"}
            self.plain_statements = None  # Each setting defines a variable.
        elif self.plain_statements and "^" in reader.source.text:
            self.plain_statements = self.plain_statements._replace(decode_name=_unescape_name)

    def section_name(self, token: str | None) -> str:
        return str(token or "")

    def key_name(self, token: str) -> str:
        name = _unescape_name(token)
        return name.replace(" ", "").replace("\t", "") if self.defines else name

    def value(self, name: str, setting: Setting) -> Any:
        pieces = setting.value or []
        if type(setting) is _Lines:
            value = self.expand(pieces[1:])
            if self.reader.checking:
                self.check_headings(name, setting)
        elif len(pieces) == 1 and pieces[0][0] not in "%^":
            value = str(pieces[0])
        else:
            value = self.expand(pieces)
        if self.defines:
            self.variables[name] = value
            self.defined[name] = (*self.section.path, name)
        return self.dialect.decode_value(value)

    def items(self, setting: Setting) -> Sequence[Sequence[Any]]:
        return setting.lines() if type(setting) is _Lines else ()

    def flag(self, flag: Flag) -> None:
        reader = self.reader
        if self.defines:
            reader.shared.add(self.section.path)  # Its meaning depends on the lines above it.
        if name := self.line_names.get(reader.start):
            self.variables[name] = str(flag.name)
            self.defined[name] = (*self.section.path, name)
            reader.refer()
            self.assign(name, self.dialect.decode_value(flag.name), None, [flag.name])
        else:
            super().flag(flag)

    def finish(self) -> None:
        self.drop_if_empty(self.top)

    def expand(self, pieces: list[str]) -> str:
        """Pair up the % marks. Which belong together depends on which names are set."""
        done: list[str] = []
        opening: str | None = None  # The % that may start a name,
        start = 0  # and its place in `done`.
        rest = _split_nothing(pieces)[::-1]
        while rest:
            piece = rest.pop()
            if piece != "%":
                done.append(_literal(piece))
                continue
            name = "".join(done[start + 1 :]) if opening else ""
            value = self.lookup(name, opening, piece) if opening and name else None
            if value is not None:
                done[start:] = [value]
                opening = None
            elif rest and rest[-1] == "%" and not _is_word(name):
                rest.pop()  # %% is nothing, unless its first half closes a name.
                opening = None
            else:
                opening, start = piece, len(done)
                done.append("%")
        return "".join(done)

    def lookup(self, name: str, opening: Any, closing: Any) -> str | None:
        reader = self.reader
        if self.defines:
            reader.refer(())  # Any setting above may define it.
        value = self.variables.get(name)
        if value is None and self.dialect.variables is None:
            value = reader.host.variable(name)
        if reader.tracing and (value is not None or _is_word(name)):
            has_tokens = hasattr(opening, "start_pos") and hasattr(closing, "end_pos")
            at = Extent(opening.start_pos, closing.end_pos) if has_tokens else None
            reader.link("variable", f"%{name}%", self.defined.get(name), at)
        if value is not None:
            reader.budget.spend("text", len(value))
        elif reader.checking and name.isidentifier():
            message = f'no variable {quote(name)} is set, so the text stays; "^%" is a plain %'
            reader.warn(message, opening, code="unknown-variable")
        return value

    def check_headings(self, name: str, setting: _Lines) -> None:
        for line in setting.lines():
            if _looks_like_heading("".join(line)):
                message = f"a line that looks like a heading is part of the value of {quote(name)}"
                advice = 'put a blank line above it, or "%%" before it if it is text'
                self.reader.warn(f"{message}; {advice}", code="heading-in-value")
                return


@dataclass(frozen=True, kw_only=True)
class SOM(Dialect):
    """Sword of Moonlight's INI.

    variables: what `%NAME%` expands to; by default, the process's environment.
    defines: each assignment also sets a variable; by default, on for a .som file.
    """

    variables: Mapping[str, Any] | None = field(default=None, hash=False)
    defines: bool | None = None

    name = "som"
    grammar = "som"
    statement_rules = _SOMRules
    plain_statements = PlainStatements()  # The reading adds the decoding of "^", if needed.
    reading = _SOMReading
    file_names = file_names_of(name)
    repeated_keys = "last"
    keys_alone = True
    style = Style(assign="=")
    code_pages = "cp932 first: the game's files are UTF-16 or in a Windows code page"

    def explain(self, failure: Failure) -> tuple[str, int]:
        line = failure.line.lstrip(" \t")
        if line.startswith("[") and "]" in line:
            return 'only a comment may follow a heading\'s "]"', failure.offset
        if line.startswith("["):
            end = failure.offset + len(failure.rest.rstrip(" \t"))
            return 'the "]" that closes the section\'s name is missing', end
        if line.startswith("="):
            return 'the setting has no name before its "="; in a value, write "^="', failure.offset
        if line.startswith("%%"):
            return "%% is built in, and cannot be assigned", failure.offset
        return super().explain(failure)

    def spell_name(self, path: KeyPath) -> str:
        name: str = path[-1]
        if len(path) == 1:
            return name
        text = name.replace("^%", "^^%").replace("=", "^=")
        return f"{text} " if text.endswith("^") else text  # Or it would escape the "=".

    def spell_value(self, path: KeyPath, value: Any, like: str, style: Style) -> str:
        text = super().spell_value(path, value, like, style)
        if "\r" in text:
            raise self.cannot_hold(path, value, "a carriage return")
        if not text:
            return "%%"  # After a bare "=", the next line could be taken for the value.
        ending = "%%" if text.endswith(_BLANKS) else ""  # It keeps the last blank.
        if "\n" not in text and not like.lstrip(" \t").startswith(_LINE_ENDS):
            line = text.replace("^=", "^^=").replace("%", "^%") + ending
            return f"%%{line}" if line.startswith(_BLANKS) else line
        lines = (text.replace("%", "^%").replace("=", "^=") + ending).split("\n")
        return "\n".join(keep_comments(["", *map(_guard_line, lines)], like, "^;"))

    def spell_item(self, path: KeyPath, item: Any, like: str, style: Style) -> str:
        """The original two lines have no name, and no escapes."""
        return super().spell_value(path, item, like, style)

    def spell_settings(self, path: KeyPath, settings: Mapping[str, Any], style: Style) -> str:
        entries = [""]
        for name, value in settings.items():
            if value is None and entries[-1].count("\n") > 1:
                entries.append("\n")  # A name alone would be one more line of the value above.
            entries.append(self.spell_entry((*path, name), value, 1, style))
        return "".join(entries)

    def spell_reference(self, target: KeyPath, holder: KeyPath) -> str | None:
        return f"%{target[1]}%" if len(target) == 2 and self.defines is not False else None

    def elements(self, text: str) -> list[str]:
        return text.split("\n") if text else []

    def from_elements(self, items: list[Any]) -> Any:
        return "\n".join(Dialect.spell_value(self, (), item, "", self.style) for item in items)


def _predefined(reader: Reader) -> dict[str, str]:
    """Return the variables that are set before the first line of a .som file."""
    file = reader.source.path
    if not file:
        return {}
    title = os.path.splitext(os.path.basename(file))[0]
    if reader.options.isolated:
        return {"TITLE": title}
    path = os.path.abspath(os.path.join(reader.options.folder, file))
    return {"SOM": path, "CD": os.path.dirname(path), "TITLE": title}


def _split_nothing(pieces: list[str]) -> list[str]:
    split = []
    for piece in pieces:
        split += ["%", "%"] if piece == "%%" else [piece]
    return split


def _literal(piece: str) -> str:
    if piece in ("^=", "^%"):
        return piece[1]
    if piece.endswith(_LINE_ENDS):  # A break keeps the blanks that end its line.
        return piece[: len(piece) - len(piece.lstrip(" \t"))] + "\n"
    return str(piece)


def _flatten(variables: Mapping[str, Any]) -> dict[str, str]:
    """Variables by name. A .som file's whole result may stand for its settings."""
    flat: dict[str, str] = {}
    for name, value in variables.items():
        if isinstance(value, Mapping):
            flat.update(_flatten(value))
        elif value is not None:
            flat[name] = str(value)
    return flat


def _guard_line(line: str) -> str:
    """%% keeps a line of a value from being blank, a comment or a heading."""
    if not line.strip() or line.startswith((";", "[")):
        return f"%%{line}"
    return line
