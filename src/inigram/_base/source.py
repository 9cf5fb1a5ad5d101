"""Decoding a file into a `Source`, and converting its offsets to lines and columns."""

import codecs
import re
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from .errors import DecodeError, Error, Place
from .program import Program

E = TypeVar("E", bound=Error)

# UTF-32 LE is tested first, because its BOM starts with that of UTF-16 LE.
_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
# These codecs would add a BOM when encoding, but the file's own is kept in `Source.mark`.
_WITHOUT_BOM = {"utf-8-sig": "utf-8", "utf-16": "utf-16-le", "utf-32": "utf-32-le"}
# No format trims these no-break, ideographic, typographic and zero-width spaces.
INVISIBLE = "\xa0\u3000\u202f\u205f\u2060\ufeff" + "".join(map(chr, range(0x2000, 0x200C)))
# The error handler "surrogateescape" keeps each byte that is not UTF-8 as one of these.
FOREIGN_BYTE = re.compile("[\udc80-\udcff]")
_BLOCK = 4096
_EXCERPT = 60


class Guess(NamedTuple):
    """The dialect that detection chose from a file's text."""

    dialect: str
    reason: str
    is_fallback: bool  # Whether it is a dialect for text that shows no sign of any other.
    option_names: frozenset[str] = frozenset()  # The options that the caller has set for it.


@dataclass(eq=False)
class Source:
    """A file's decoded text, with the encoding and BOM that reproduce its bytes.

    text: the text, without the BOM.
    name: the name that messages show.
    path: the file's path, or None if the text did not come from a path.
    encoding: the codec's name.
    mark: the BOM, or b"" if there is none.
    data: the original bytes, or None if the input was already text.
    includes: the places of the includes that led to this file, innermost first.
    guess: the detected dialect, or None if the caller or the name of the file gave it.
    program: the row of the table of programs, if "auto" knew the file by its name.
    has_foreign_bytes: whether the text stands for bytes that are not UTF-8.
    """

    text: str
    name: str
    path: str | None = None
    encoding: str = "utf-8"
    mark: bytes = b""
    data: bytes | None = None
    includes: tuple[Place, ...] = ()
    guess: Guess | None = None
    program: Program | None = None
    has_foreign_bytes: bool = False
    _lines_before_block: list[int] = field(default_factory=lambda: [0])

    def place(self, offset: int) -> Place:
        """Return the line and column of an offset, as a `Place`."""
        # Lines are counted on demand, because Lark counts only LF and counting for each token is
        # slow.
        counts = self._lines_before_block
        block = offset // _BLOCK
        while len(counts) <= block:
            start = (len(counts) - 1) * _BLOCK
            counts.append(counts[-1] + self._line_ends(start, start + _BLOCK))
        line = counts[block] + self._line_ends(block * _BLOCK, offset) + 1
        return Place(self.name, line, offset - line_start(self.text, offset) + 1)

    def span(self, start: int, end: int) -> Place:
        """Return the `Place` of the text between two offsets."""
        place = self.place(start)
        place._end = self.place(end)[1:]
        return place

    def locate(self, error: E, offset: int, end: int | None = None) -> E:
        """Set the error's position, unless it has one, and return the error.

        Without `end`, the error covers the word at `offset`.
        """
        if error.file is None:
            error.file, error.line, error.column = self.place(offset)
            word = re.match(r"[\w.-]+|[^\r\n]?", self.text[offset : offset + _EXCERPT])
            error._end = self.place(end or offset + (word.end() if word else 0))[1:]
            error.includes = self.includes
            start = max(offset - error.column + 1, offset - _EXCERPT)
            shown = self.text[start : offset + _EXCERPT]
            index = offset - start
            error._excerpt = (shown[: line_end(shown, index)], index)
        return error

    def _line_ends(self, start: int, end: int) -> int:
        count = self.text.count
        return count("\n", start, end) + count("\r", start, end) - count("\r\n", start, end + 1)


def line_start(text: str, offset: int) -> int:
    """Return the offset at which the line containing `offset` starts."""
    # The search widens in steps. Otherwise each call would scan back to the start of a file that
    # has no CR, or no LF.
    reach = 128
    while True:
        low = max(0, offset - reach)
        found = max(text.rfind("\n", low, offset), text.rfind("\r", low, offset))
        if found >= 0 or low == 0:
            return found + 1
        reach *= 8


def line_end(text: str, offset: int) -> int:
    """Return the offset at which the line containing `offset` ends, before its line break."""
    reach = 128
    while True:
        high = min(len(text), offset + reach)
        feed = text.find("\n", offset, high)
        if feed >= 0:
            high = feed
        carriage = text.find("\r", offset, high)
        if carriage >= 0:
            return carriage
        if feed >= 0 or high == len(text):
            return high
        reach *= 8


def next_line(text: str, offset: int) -> int:
    """Return the offset at which the next line starts, or the text's length if there is none."""
    end = line_end(text, offset)
    if text.startswith("\r\n", end):
        return end + 2
    return min(len(text), end + 1)


def unify_line_ends(text: str) -> str:
    """Return the text with each CRLF and CR replaced by LF."""
    return text.replace("\r\n", "\n").replace("\r", "\n")


def decode(
    content: str | bytes, name: str, encoding: str | None = None, code_pages: str = "cp1252"
) -> Source:
    """Decode content into a `Source`. Raise `DecodeError` for invalid bytes or a NUL.

    A BOM takes precedence over `encoding`, which defaults to UTF-8. `code_pages` names the
    encodings that the error message suggests. In UTF-8 without a BOM, invalid bytes are kept
    instead, since only a dialect can tell whether they are in comments.
    """
    encoding = codecs.lookup(encoding).name if encoding else "utf-8"
    encoding = _WITHOUT_BOM.get(encoding, encoding)
    if isinstance(content, str):
        mark = "\ufeff".encode(encoding, "ignore") if content.startswith("\ufeff") else b""
        source = Source(content.removeprefix("\ufeff"), name, None, encoding, mark)
    else:
        mark, encoding = _detect_bom(content, encoding)
        body = content[len(mark) :]
        try:
            source = Source(body.decode(encoding), name, None, encoding, mark, content)
        except UnicodeError as error:
            if mark or encoding != "utf-8" or b"\0" in body:
                raise _undecodable(body, name, encoding, error, code_pages, bool(mark)) from None
            text = body.decode(encoding, "surrogateescape")
            source = Source(text, name, data=content, has_foreign_bytes=True)
    offset = source.text.find("\0")
    if offset >= 0:
        head = source.text[:200].encode("utf-8", "replace")
        raise source.locate(_nul_error(head), offset)
    return source


def require_text(source: Source, code_pages: str) -> None:
    """Raise `DecodeError` if the source has a foreign byte anywhere."""
    if source.has_foreign_bytes and (found := FOREIGN_BYTE.search(source.text)):
        raise foreign_byte_error(source, found.start(), code_pages)


def foreign_byte_error(source: Source, offset: int, code_pages: str) -> DecodeError:
    """Return the error for the foreign byte at an offset."""
    byte = source.text[offset].encode("utf-8", "surrogateescape")[0]
    shown = Source(source.text[:offset] + "\ufffd", source.name, includes=source.includes)
    return shown.locate(_other_encoding_error(byte, "utf-8", code_pages), offset)


def _detect_bom(content: bytes, assumed: str) -> tuple[bytes, str]:
    for mark, encoding in _BOMS:
        if content.startswith(mark):
            return mark, encoding
    return b"", assumed


def _undecodable(
    body: bytes, name: str, encoding: str, cause: UnicodeError, code_pages: str, has_bom: bool
) -> DecodeError:
    start = getattr(cause, "start", 0)
    before = body[:start].decode(encoding, "replace")
    if has_bom:
        fault = _invalid(body[start], encoding)
        error = DecodeError(f"{fault}, which the byte-order mark promises; the file is damaged")
    elif b"\0" in body[:200] and not encoding.startswith(("utf-16", "utf-32")):
        error = _nul_error(body[:200])
    else:
        error = _other_encoding_error(body[start], encoding, code_pages)
    return Source(before + "\ufffd", name).locate(error, len(before))


def _other_encoding_error(byte: int, encoding: str, code_pages: str) -> DecodeError:
    return DecodeError(
        f"{_invalid(byte, encoding)}; save the file as UTF-8, or name its encoding with the "
        f"encoding option (--encoding NAME), trying {code_pages}"
    )


def _invalid(byte: int, encoding: str) -> str:
    return f"the byte 0x{byte:02X} is not valid {encoding.upper()}"


def _nul_error(head: bytes) -> DecodeError:
    # ASCII text in UTF-16 or UTF-32 has many NUL bytes, but other bytes too.
    nuls = head.count(0)
    if nuls * 5 < len(head) or nuls == len(head):
        return DecodeError("a NUL character: the file is damaged or is not text")
    width = 32 if b"\0\0\0" in head else 16
    order = "be" if head[::2].count(0) > head[1::2].count(0) else "le"
    return DecodeError(
        f"NUL characters: this looks like UTF-{width} without a byte-order mark; save it as "
        f"UTF-8, or set the encoding option (--encoding utf-{width}-{order})"
    )
