"""The tokens of a text as its dialect's grammar has them, before they get any meaning."""

import re

from .._syntax.grammar import Grammar
from .._syntax.prebuilt import table_of
from .._syntax.tokenizer import Lexeme, Lexer
from .format import Format

is_comment = re.compile("COMMENT|HASH_LINE").search

_lexers: dict[Grammar, Lexer | None] = {}


def lexemes_of(text: str, dialect: Format, start: int = 0) -> list[Lexeme]:
    """Return the grammar's own tokens, including those that it ignores."""
    grammar = dialect._syntax()
    if grammar not in _lexers:
        table = table_of(grammar)
        _lexers[grammar] = Lexer(table) if table else None
    lexer = _lexers[grammar]
    if lexer is None:  # This release of Lark does not show its table.
        lines = re.compile(r"[^\r\n]+|[\r\n]+").finditer(text, start)
        return [Lexeme("", *line.span(), is_kept=True) for line in lines]
    return lexer.lex(text, start, has_blocks=dialect._has_blocks)
