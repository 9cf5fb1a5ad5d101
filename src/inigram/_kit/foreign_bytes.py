"""Bytes that are not UTF-8, which a file may have only in its comments."""

from .._base.source import FOREIGN_BYTE, Source, foreign_byte_error
from .format import Format


def require_in_comments(source: Source, dialect: Format) -> None:
    """Raise `DecodeError` at the first foreign byte that is outside the grammar's comments."""
    if not source.has_foreign_bytes:
        return
    from .._syntax.tokenizer import ERROR
    from .lexemes import is_comment, lexemes_of

    for lexeme in lexemes_of(source.text, dialect):
        found = FOREIGN_BYTE.search(source.text, lexeme.start, lexeme.end)
        # A grammar may drop a comment as part of another token, such as the end of a line.
        is_dropped = not lexeme.is_kept and lexeme.terminal != ERROR
        if found and not is_dropped and not is_comment(lexeme.terminal):
            raise foreign_byte_error(source, found.start(), dialect.code_pages)
