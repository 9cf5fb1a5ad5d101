"""Formatting an open file, as small edits that leave the cursor and the marks where they are."""

import re
from collections.abc import Iterator

from lsprotocol import types

from .._base.errors import Error
from .._tools.auto.owner_rules import refuse_without_dialect
from .._tools.formatting import format_source
from .opened import Opened

_SPACE = re.compile(r"[ \t\f\r\n]*")


def edits(opened: Opened) -> list[types.TextEdit]:
    """Return the edits that `inigram fmt` would make. There are none if it would refuse."""
    dialect, reader = opened.analysis.dialect, opened.analysis._reader
    if dialect is None or not reader.sources:
        return []
    if any(fault.code == "project" for fault in opened.analysis.diagnostics):
        return []  # The project may mean another dialect than the one that was guessed.
    source = reader.sources[0]
    try:
        refuse_without_dialect(source.program)
        formatted = format_source(source, dialect, reader.options, sort=False)
    except Error:
        return []
    bom = opened.text.removesuffix(source.text)
    return [opened.edit(*change) for change in _changes(opened.text, bom + formatted)]


def _changes(old: str, new: str) -> Iterator[tuple[int, int, str]]:
    """Yield the start, the end and the new text of each run of whitespace that differs.

    The formatter changes nothing else, so the runs of the two texts pair up.
    """
    if _SPACE.sub("", old) != _SPACE.sub("", new):
        yield 0, len(old), new
        return
    for before, after in zip(_runs(old), _runs(new), strict=True):
        if before[0] != after[0]:
            yield before.start(), before.end(), after[0]


def _runs(text: str) -> Iterator[re.Match[str]]:
    """Yield the whitespace before each other character and at the end, even where it is empty."""
    end = -1
    for run in _SPACE.finditer(text):
        if run.start() != end:  # An empty match follows each run.
            yield run
        end = run.end()
