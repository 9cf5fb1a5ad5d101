"""The exceptions, the warning and the diagnostics, with helpers for their messages.

Reading raises an `Error`. `check` collects errors and warnings as `Diagnostic` tuples instead. Both
give a file, a line and a column, and list the includes that led there as `Place` tuples.
"""

import sys
import warnings
from collections.abc import Sequence
from types import FrameType
from typing import Literal, NamedTuple

# The modules whose frames may lie between a program and our code.
_LIBRARY_MODULES = ("inigram", "contextlib", "collections")


class _Ends:
    """Adds an end position to a named tuple that holds a start position.

    The end is not an item of the tuple, so it has no effect on unpacking or comparing.
    """

    line: int
    column: int
    _end: tuple[int, int] | None = None

    @property
    def end_line(self) -> int:
        """The line on which the text ends. It is `line` if the end is unknown."""
        return self._end[0] if self._end else self.line

    @property
    def end_column(self) -> int:
        """The column after the last character. It is `column` if the end is unknown."""
        return self._end[1] if self._end else self.column


class _Place(NamedTuple):
    file: str
    line: int
    column: int


class Place(_Place, _Ends):
    """The position of a piece of text in a file, as a named tuple.

    file: the file's name.
    line: the line on which the text starts, counted from 1.
    column: the column at which it starts, counted from 1.
    """

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


class Remedy(NamedTuple):
    """The one sure way to mend a fault, which an editor offers as a quick fix.

    `new` replaces the word `old` at or after the fault's place. Without `old` it is inserted there.
    """

    new: str
    old: str = ""


class _Diagnostic(NamedTuple):
    file: str
    line: int
    column: int
    severity: Literal["error", "warning"]
    code: str
    message: str
    includes: tuple[Place, ...] = ()


class Diagnostic(_Diagnostic, _Ends):
    """An error or a warning that `check` found, as a named tuple.

    file: the file's name.
    line: the line, counted from 1.
    column: the column, counted from 1.
    severity: "error" or "warning".
    code: a short name for the kind of problem, such as "syntax".
    message: what is wrong.
    includes: the places of the includes that led to the file, innermost first.
    """

    _remedy: Remedy | None = None

    def __str__(self) -> str:
        where = Place(self.file, self.line, self.column)
        text = f"{where}: {self.severity}: {self.message}{_chain(self.includes)} [{self.code}]"
        return printable(text)


class Error(ValueError):
    """The base class of the errors about a file, or about a value to be written to one.

    message: what is wrong, without the place.
    code: a short name for the kind of problem. Each subclass has a default.

    The attributes `file`, `line` and `column` give the place, and are None if it is unknown.
    `includes` holds the places of the includes that led to the file, innermost first. If a dialect
    raises an error without a place, the error gets the place of the current statement.
    """

    code = "invalid"
    _remedy: Remedy | None = None
    __module__ = "inigram"  # Tracebacks and pickles then show the public module.

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if cls.__module__ == __name__:
            cls.__module__ = Error.__module__

    def __init__(self, message: str, *, code: str | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.code = code or self.code
        self.file: str | None = None
        self.line: int | None = None
        self.column: int | None = None
        self.includes: tuple[Place, ...] = ()
        self._end: tuple[int, int] | None = None
        # Only the command shows the excerpt, because it may hold a password and errors get logged.
        self._excerpt: tuple[str, int] | None = None

    def __str__(self) -> str:
        where = ":".join(str(part) for part in (self.file, self.line, self.column) if part)
        text = f"{self.message}{_chain(self.includes)}"
        if where:
            text = f"{where}: {text}"
        return printable(text)


class ParseError(Error):
    """The text does not match the dialect's grammar."""

    code = "syntax"


class DecodeError(Error):
    """The bytes cannot be decoded as text in the file's encoding."""

    code = "encoding"


class IncludeError(Error):
    """An included file cannot be read."""

    code = "include"


class ExpressionError(Error):
    """A Perl expression or string cannot be evaluated."""

    code = "expression"


class LimitError(Error):
    """Reading would exceed one of the `Limits`."""

    code = "limit"


class WriteError(Error):
    """The dialect cannot represent a value, or an edit would damage the file."""

    code = "write"


class FileChangedError(WriteError):
    """The file changed on disk after the document was read from it."""

    code = "file-changed"


class SchemaError(Error):
    """The values do not match the schema. The attribute `diagnostics` lists every problem."""

    code = "schema"
    diagnostics: Sequence[Diagnostic] = ()


class CacheError(Error):
    """A cache file is stale, damaged, or was not written by inigram."""

    code = "cache"


class ValidationError(Error):
    """One of Config::Scoped's checks failed. Each check has a subclass."""

    code = "validation"


class MacroError(ValidationError):
    """A macro is redefined, or its name is empty."""

    code = "macro"


class ParameterError(ValidationError):
    """A parameter is redefined."""

    code = "parameter"


class DeclarationError(ValidationError):
    """A declaration is repeated, or its name is already that of a parameter."""

    code = "declaration"


class PermissionsError(ValidationError):
    """The file belongs to another user, or others can write to it."""

    code = "permissions"


class ConfigWarning(UserWarning):
    """A file was read, but it probably does not mean what its author intended."""


def diagnose(error: Error, severity: Literal["error", "warning"] = "error") -> Diagnostic:
    """Convert an error to a diagnostic."""
    where = (error.file or "", error.line or 1, error.column or 1)
    found = Diagnostic(*where, severity, error.code, error.message, error.includes)
    found._end = error._end
    found._remedy = error._remedy
    return found


def in_order(found: list[Diagnostic]) -> list[Diagnostic]:
    """Return the diagnostics in reading order, without duplicates."""
    return sorted(dict.fromkeys(found), key=_position)


def _position(found: Diagnostic) -> list[tuple[int, int]]:
    return [*(place[1:] for place in found.includes[::-1]), (found.line, found.column)]


def printable(text: str) -> str:
    """Escape unprintable characters, which could break a line or control a terminal."""
    if text.isprintable():
        return text
    shown = []
    for character in text:
        if character.isprintable():
            shown.append(character)
        else:
            shown.append(character.encode("unicode_escape").decode())
    return "".join(shown)


def quote(name: object) -> str:
    """Return a name in double quotes, cut to 60 characters, for a message.

    Use it only for names. A message should not show a value, which may be a password.
    """
    text = str(name)
    return f'"{text[:60]}..."' if len(text) > 60 else f'"{text}"'


def quote_path(path: Sequence[object]) -> str:
    """Format a key path for a message, as in `"db" > "port"`. An empty path is "the top level"."""
    return " > ".join(map(quote, path)) or "the top level"


def among(name: str, known: list[str]) -> str:
    """Format an unknown name for a message, with the known names and the closest match."""
    listed = f" ({', '.join(known)})" if known else ""
    return f"{name!r}{listed}{suggest(name, known)}"


def suggest(name: str, known: Sequence[str]) -> str:
    """Return `; did you mean "NAME"?` for the closest known name, or "" if none is close."""
    best = closest(name, known)
    return "" if best is None else f"; did you mean {quote(best)}?"


def closest(name: str, known: Sequence[str]) -> str | None:
    """Return the known name that is most like a misspelt one, or None if none is close."""
    import difflib

    known = [other for other in known[:201] if other != name]
    # The input is capped because the comparison takes quadratic time, and the hint is optional.
    folded = {other.casefold(): other for other in known[:200] if len(other) < 100}
    name = name[:100].casefold()
    close = difflib.get_close_matches(name, folded)
    if not close:
        return None
    # Swapped letters are the most likely typo.
    swapped = [other for other in close if sorted(other) == sorted(name)]
    best = swapped[0] if swapped else close[0]
    return folded[best]


def _chain(includes: Sequence[Place]) -> str:
    if not includes:
        return ""
    places = [str(place) for place in includes]
    if len(places) > 8:
        places[4:-4] = ["..."]
    return f" (included from {', '.join(places)})"


def warn_caller(message: str) -> None:
    """Issue a `ConfigWarning` at the line of the program that has called the library."""
    frame, level = sys._getframe(), 1
    while frame.f_back and _package_of(frame) in _LIBRARY_MODULES:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ConfigWarning, level)


def _package_of(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__")).partition(".")[0]
