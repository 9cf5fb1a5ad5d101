"""An open file, and conversion between inigram's positions and the client's."""

import os
import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from lsprotocol import types
from pygls.uris import from_fs_path

from .._base.errors import Diagnostic, Place
from .._tools.analysis import Analysis

_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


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

    def _bom(self, line: int, file: str | None) -> str:
        """Return the BOM if the client's text has one on this line, since the client counts it."""
        is_first_line = line == 1 and file in (None, self.name)
        return "\ufeff" if is_first_line and self.text.startswith("\ufeff") else ""
