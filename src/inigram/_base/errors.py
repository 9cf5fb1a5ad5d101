"""What inigram raises, warns with and reports."""

from collections.abc import Sequence
from typing import Literal, NamedTuple


class _Ends:
    """The end is no item of the tuple, so that it unpacks and compares by its start alone."""

    line: int
    column: int
    _end: tuple[int, int] | None = None

    @property
    def end_line(self) -> int:
        return self._end[0] if self._end else self.line

    @property
    def end_column(self) -> int:
        """The column after the last character."""
        return self._end[1] if self._end else self.column


class _Place(NamedTuple):
    file: str
    line: int
    column: int


class Place(_Place, _Ends):
    """A position in a file, and where what stands there ends. Lines and columns count from 1."""

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


class _Diagnostic(NamedTuple):
    file: str
    line: int
    column: int
    severity: Literal["error", "warning"]
    code: str
    message: str
    includes: tuple[Place, ...] = ()


class Diagnostic(_Diagnostic, _Ends):
    """One fault that `check` found."""

    def __str__(self) -> str:
        where = Place(self.file, self.line, self.column)
        text = f"{where}: {self.severity}: {self.message}{_chain(self.includes)} [{self.code}]"
        return printable(text)


class Error(ValueError):
    """A file, or a value meant for one, is wrong.

    An error that a dialect raises without a place gets that of the statement being read.
    """

    code = "invalid"
    __module__ = "inigram"  # Tracebacks and pickles name the public home, not this private one.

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
        # Settings hold passwords and errors go to logs, so only the command shows this.
        self._excerpt: tuple[str, int] | None = None

    def __str__(self) -> str:
        where = ":".join(str(part) for part in (self.file, self.line, self.column) if part)
        text = f"{self.message}{_chain(self.includes)}"
        if where:
            text = f"{where}: {text}"
        return printable(text)


class ParseError(Error):
    """The text breaks the dialect's grammar."""

    code = "syntax"


class DecodeError(Error):
    """The bytes are not text in the encoding that was assumed."""

    code = "encoding"


class IncludeError(Error):
    """An included file cannot be read."""

    code = "include"


class ExpressionError(Error):
    """A Perl expression or string cannot be evaluated."""

    code = "expression"


class LimitError(Error):
    """Reading would pass one of the `Limits`."""

    code = "limit"


class WriteError(Error):
    """A dialect cannot spell a value, or an edit would harm the file."""

    code = "write"


class FileChangedError(WriteError):
    """The file on disk is no longer the one that the document was read from."""

    code = "file-changed"


class SchemaError(Error):
    """The values do not fit the schema. `diagnostics` lists every fault."""

    code = "schema"
    diagnostics: Sequence[Diagnostic] = ()


class CacheError(Error):
    """A cache file is stale, damaged, or not ours."""

    code = "cache"


class ValidationError(Error):
    """One of Config::Scoped's checks failed."""

    code = "validation"


class MacroError(ValidationError):
    code = "macro"


class ParameterError(ValidationError):
    code = "parameter"


class DeclarationError(ValidationError):
    code = "declaration"


class PermissionsError(ValidationError):
    code = "permissions"


class ConfigWarning(UserWarning):
    """A file was read, but probably does not say what its author meant."""


def diagnose(error: Error, severity: Literal["error", "warning"] = "error") -> Diagnostic:
    where = (error.file or "", error.line or 1, error.column or 1)
    found = Diagnostic(*where, severity, error.code, error.message, error.includes)
    found._end = error._end
    return found


def in_order(found: list[Diagnostic]) -> list[Diagnostic]:
    """In the order of reading, each once."""
    return sorted(dict.fromkeys(found), key=_position)


def _position(found: Diagnostic) -> list[tuple[int, int]]:
    return [*(place[1:] for place in found.includes[::-1]), (found.line, found.column)]


def printable(text: str) -> str:
    """Escape what would break a line, or drive a terminal."""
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
    """A name as messages show it. Messages never show values."""
    text = str(name)
    return f'"{text[:60]}..."' if len(text) > 60 else f'"{text}"'


def quote_path(path: Sequence[object]) -> str:
    return " > ".join(map(quote, path)) or "the top level"


def among(name: str, known: list[str]) -> str:
    """An unknown name, with the names that there are and the nearest of them."""
    listed = f" ({', '.join(known)})" if known else ""
    return f"{name!r}{listed}{suggest(name, known)}"


def suggest(name: str, known: Sequence[str]) -> str:
    """A "did you mean" to append to a message, or nothing."""
    import difflib

    known = [other for other in known[:201] if other != name]
    # The comparison is quadratic in a name's length, and the hint is only a courtesy.
    folded = {other.casefold(): other for other in known[:200] if len(other) < 100}
    name = name[:100].casefold()
    close = difflib.get_close_matches(name, folded)
    if not close:
        return ""
    # Swapped letters are the likeliest slip.
    swapped = [other for other in close if sorted(other) == sorted(name)]
    best = swapped[0] if swapped else close[0]
    return f"; did you mean {quote(folded[best])}?"


def _chain(includes: Sequence[Place]) -> str:
    if not includes:
        return ""
    places = [str(place) for place in includes]
    if len(places) > 8:
        places[4:-4] = ["..."]
    return f" (included from {', '.join(places)})"
