"""The Sword of Moonlight INI, and its .som project files."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from lark import Token

from .._base.errors import quote
from .._base.source import next_line
from .._base.values import KeyPath, Values
from .._kit.comments import keep_comments
from .._kit.dialect import Dialect, Style
from .._kit.reader import Reader
from .._kit.statements import Section, Statements
from .._syntax.failure import Failure

# The original .som file is two lines without names.
_ORIGINAL_LINES = ("GAME", "DISC")


@dataclass(slots=True)
class _Setting:
    name: str
    pieces: tuple[Any, ...] | None  # Tokens, and a tuple of three for each variable.


@dataclass(slots=True)
class _Switch:
    name: str


class _SOMStatements(Statements):
    bare = ("SECTION_NAME", "NAME", "TEXT", "ESCAPE", "NOTHING", "VARIABLE_NAME", "BREAK")

    def setting(self, children: list[Any]) -> Any:
        return _Setting(*children)

    def switch(self, children: list[Token]) -> _Switch:
        return _Switch(children[0])

    value = lines = variable = tuple


@dataclass(frozen=True, kw_only=True)
class SOM(Dialect):
    """Sword of Moonlight's INI. See docs/som.md for the options."""

    variables: Mapping[str, Any] | None = field(default=None, hash=False)
    defines: bool | None = None

    name = "som"
    grammar = "som"
    transformer = _SOMStatements
    style = Style(assign="=")
    _code_pages = "cp932 first: the game's files are UTF-16 or in a Windows code page"

    def read(self, reader: Reader) -> Values:
        return _Reading(self, reader).run()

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
        return name.replace("^%", "^^%").replace("=", "^=") + " " * name.endswith("^")

    def spell_entry(self, path: KeyPath, value: Any, depth: int, style: Style) -> str:
        if depth and value is None:
            return f"{style.indent}{self.spell_name(path).rstrip()}\n"
        return super().spell_entry(path, value, depth, style)

    def spell_value(self, path: KeyPath, value: Any, like: str, style: Style) -> str:
        text = super().spell_value(path, value, like, style)
        if "\r" in text:
            raise self.cannot_hold(path, value, "a carriage return")
        if not text:
            return "%%"  # After a bare "=", the next line could be taken for the value.
        if "\n" not in text and not like.lstrip(" \t").startswith(("\n", "\r")):
            line = text.replace("^=", "^^=").replace("%", "^%")
            return "%%" * line.startswith((" ", "\t")) + _guard_end(line)
        lines = text.replace("%", "^%").replace("=", "^=").split("\n")
        lines[-1] = _guard_end(lines[-1])
        # %% keeps a line from being blank, a comment or a heading.
        lines = ["%%" * (not line.strip() or line[0] in ";[") + line for line in lines]
        return "\n".join(keep_comments(["", *lines], like, lambda line: line.startswith(";")))

    def _spell_settings(self, path: KeyPath, settings: Mapping[str, Any], style: Style) -> str:
        entries = [""]
        for name, value in settings.items():
            # A name alone would be one more line of a value of several lines.
            gap = "\n" * (value is None and entries[-1].count("\n") > 1)
            entries += (gap, self.spell_entry((*path, name), value, 1, style))
        return "".join(entries)

    def elements(self, text: str) -> list[str]:
        return text.split("\n") if text else []

    def from_elements(self, items: list[Any]) -> Any:
        return "\n".join(Dialect.spell_value(self, (), item, "", self.style) for item in items)


class _Reading:
    """The state of one read."""

    def __init__(self, options: SOM, reader: Reader) -> None:
        self.reader = reader
        self.given = options.variables
        self.defines = options.defines
        if self.defines is None:
            self.defines = reader.source.name.lower().endswith(".som")
        self.defined: dict[str, str] = {}
        self.outer: dict[str, str] | None = None
        self.lines_named = 0
        self.next_original_line = 0

    def run(self) -> Values:
        reader = self.reader
        simple = not (self.defines or reader.tracing)
        section = ""
        settings: Values = {}
        values = {section: settings}
        for statement in reader.statements():
            kind = type(statement)
            if kind is _Setting:
                name, pieces = statement.name, statement.pieces
                is_text = pieces and len(pieces) == 1 and pieces[0][0] not in "%^"
                if simple and is_text and "^" not in name:
                    settings[name] = pieces[0]
                else:
                    self.assign(settings, section, name, _flat(pieces or ()))
            elif kind is Section:
                section = str(statement.name or "")
                settings = values.setdefault(section, {})
                if reader.tracing:
                    reader.note((section,), [statement.name or ""], kind="section")
            elif kind is _Switch:
                self.switch(settings, section, statement.name)
        if not values[""]:
            del values[""]
        return values

    def assign(self, settings: Values, section: str, token: str, pieces: list[str]) -> None:
        name = self.identify(token)
        below = bool(pieces) and pieces[0].endswith(("\n", "\r"))
        value = settings[name] = self.expand(pieces[below:])
        if self.defines:
            self.defined[name] = value
        if below and self.reader.checking and re.search(r"(?m)^\[.*\][ \t]*;", value):
            message = f"a heading with a comment after it is part of the value of {quote(name)}"
            self.reader.warn(f"{message}; put a blank line above it", code="heading-in-value")
        if self.reader.tracing:
            self.reader.note((section, name), [token], pieces, start=token)

    def switch(self, settings: Values, section: str, token: str) -> None:
        reader = self.reader
        if self.defines and self.lines_named < 2 and reader.start == self.next_original_line:
            name = _ORIGINAL_LINES[self.lines_named]
            settings[name] = self.defined[name] = str(token)
            self.lines_named += 1
            self.next_original_line = next_line(reader.source.text, reader.start)
            reader.shared.add((section,))
            if reader.tracing:
                reader.note((section, name), [], [token])
            return
        settings[name := self.identify(token)] = None
        if reader.tracing:
            reader.note((section, name), [token])

    def identify(self, token: str) -> str:
        name = token.replace("^%", "%").replace("^=", "=")
        return name.replace(" ", "").replace("\t", "") if self.defines else name

    def expand(self, pieces: list[str]) -> str:
        """Pair up the % marks. Which belong together depends on which names are set."""
        done: list[str] = []
        opening: str | None = None  # The % that may start a name, and where that name begins.
        start = 0
        after_unknown = False
        for piece in _split_nothing(pieces):
            if piece != "%":
                done.append(_literal(piece))
                continue
            if opening is not None:
                name = "".join(done[start + 1 :])
                value = self.lookup(name, opening) if name else None if after_unknown else ""
                if value is not None:
                    done[start:] = [value]
                    opening, after_unknown = None, False
                    continue
                after_unknown = bool(name)
            opening, start = piece, len(done)
            done.append("%")
        return "".join(done)

    def lookup(self, name: str, at: str) -> str | None:
        if self.outer is None:
            given = self.reader.host.environment if self.given is None else self.given
            self.outer = _flatten(given)
        if self.defines:
            self.reader.shared.add(())
        value = self.defined.get(name, self.outer.get(name))
        if value is not None:
            self.reader.budget.spend("text", len(value))
        elif self.reader.checking and name.isidentifier():
            message = f'no variable {quote(name)} is set, so the text stays; "^%" is a plain %'
            self.reader.warn(message, at, code="unknown-variable")
        return value


def _flat(pieces: tuple[Any, ...]) -> list[str]:
    return [token for piece in pieces for token in (piece if type(piece) is tuple else (piece,))]


def _split_nothing(pieces: list[str]) -> list[str]:
    if "%%" not in pieces:
        return pieces
    return [part for piece in pieces for part in (("%", "%") if piece == "%%" else (piece,))]


def _literal(piece: str) -> str:
    if piece in ("^=", "^%"):
        return piece[1]
    if piece.endswith(("\n", "\r")):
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


def _guard_end(line: str) -> str:
    return line + "%%" * line.endswith((" ", "\t"))
