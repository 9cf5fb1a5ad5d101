"""An open file, and conversion between inigram's positions and the client's."""

import os
import re
from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from lsprotocol import types
from pygls.uris import from_fs_path

from .._base.errors import Diagnostic, Place
from .._tools.analysis import Analysis

_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
_SEVERITIES = {"error": types.DiagnosticSeverity.Error, "warning": types.DiagnosticSeverity.Warning}


@dataclass
class Opened:
    """An open file with its analysis.

    A `Place` counts lines and characters from 1. The client counts from 0, and measures columns in
    code units of `encoding`. The methods convert between the two.
    """

    uri: str
    name: str  # This is the file's name in a `Place`.
    text: str
    analysis: Analysis
    schema: Any
    encoding: str  # The client counts columns in this encoding's code units.
    project: str | None  # This is the pyproject.toml that has a say about the file.

    @cached_property
    def _line_starts(self) -> list[int]:
        """The offset in `text` of each line's first column. A BOM has no column."""
        ends = re.finditer(r"\r\n?|\n", self.text)
        return [len(self._bom(1, None)), *(end.end() for end in ends)]

    @cached_property
    def _lines(self) -> dict[str, list[str]]:
        texts = {source.name: source.text for source in self.analysis._reader.sources}
        texts[self.name] = self.text.removeprefix("\ufeff")
        return {name: re.split(r"\r\n?|\n", text) for name, text in texts.items()}

    def line(self, number: int, file: str | None = None) -> str:
        """Return the text of a line, counted from 1, or "" if there is no such line."""
        lines = self._lines.get(file or self.name, [])
        return lines[number - 1] if number <= len(lines) else ""

    def width(self, text: str) -> int:
        """Return a text's length in the client's code units."""
        codec, size = _CODECS[self.encoding]
        return len(text.encode(codec, "surrogatepass")) // size

    def position(self, line: int, column: int, file: str | None = None) -> types.Position:
        before = self.line(line, file)[: column - 1]
        return types.Position(line - 1, self.width(self._bom(line, file) + before))

    def range(self, place: Place | Diagnostic) -> types.Range:
        start = self.position(place.line, place.column, place.file)
        return types.Range(start, self.position(place.end_line, place.end_column, place.file))

    def offset(self, line: int, column: int) -> int:
        """Return the offset in `text` of a line and a column, both counted from 1."""
        return self._line_starts[line - 1] + column - 1

    def edit(self, start: int, end: int, new: str) -> types.TextEdit:
        """Return the edit that replaces the text between two offsets."""
        return types.TextEdit(types.Range(self._position_at(start), self._position_at(end)), new)

    def diagnostic(self, fault: Diagnostic) -> types.Diagnostic:
        """Convert a diagnostic. One from an included file is shown at the include."""
        place: Place | Diagnostic = fault
        message = fault.message
        if fault.file != self.name:
            message = f"{fault.file}:{fault.line}: {message}"
            place = fault.includes[-1] if fault.includes else Place(self.name, 1, 1)
        severity = _SEVERITIES[fault.severity]
        return types.Diagnostic(self.range(place), message, severity, fault.code, source="inigram")

    def location(self, place: Place) -> types.Location:
        uri = self.uri if place.file == self.name else from_fs_path(os.path.abspath(place.file))
        return types.Location(uri or place.file, self.range(place))

    def point(self, position: types.Position) -> tuple[int, int]:
        """Convert a client's position to a line and a column, both counted from 1."""
        codec, size = _CODECS[self.encoding]
        mark = self._bom(position.line + 1, None)
        data = (mark + self.line(position.line + 1)).encode(codec, "replace")
        before = data[: position.character * size].decode(codec, "ignore").removeprefix(mark)
        return position.line + 1, len(before) + 1

    def holds(self, place: Place, position: types.Position) -> bool:
        """Return whether the place is in this file and contains the position."""
        start, end = (place.line, place.column), (place.end_line, place.end_column)
        return place.file == self.name and start <= self.point(position) <= end

    def _position_at(self, offset: int) -> types.Position:
        line = bisect_right(self._line_starts, offset, lo=1) - 1
        start = self._line_starts[line] if line else 0
        return types.Position(line, self.width(self.text[start:offset]))

    def _bom(self, line: int, file: str | None) -> str:
        """Return the BOM if the client's text has one on this line, since the client counts it."""
        is_first_line = line == 1 and file in (None, self.name)
        return "\ufeff" if is_first_line and self.text.startswith("\ufeff") else ""
