"""Syntax highlighting, as the protocol's semantic tokens."""

import re

from lsprotocol import types

from .._tools.tokens import tokens_of
from .opened import Opened

_TYPES = {
    "section": "namespace",
    "key": "property",
    "value": "string",
    "comment": "comment",
    "escape": "regexp",
    "reference": "variable",
    "directive": "macro",
    "punctuation": "operator",
}
_NUMBERS = {kind: number for number, kind in enumerate(_TYPES)}
LEGEND = types.SemanticTokensLegend(list(_TYPES.values()), [])


def semantic_tokens(opened: Opened) -> types.SemanticTokens:
    """Return the file's tokens, split at line ends, each positioned relative to the previous."""
    dialect = opened.analysis.dialect
    data: list[int] = []
    line = column = last_line = last_column = 0
    for token in tokens_of(opened.text, dialect) if dialect else ():
        for found in re.finditer(r"[^\r\n]+|[\r\n]", token.text):
            if found[0] in "\r\n":
                if not opened.text.startswith("\r\n", token.start + found.start()):
                    line, column = line + 1, 0
                continue
            width = opened.width(found[0])
            if token.kind in _NUMBERS:
                start = column - last_column if line == last_line else column
                data += [line - last_line, start, width, _NUMBERS[token.kind], 0]
                last_line, last_column = line, column
            column += width
    return types.SemanticTokens(data)
