"""Pygments lexers. `inigram.lexers.NAME` is the lexer for the built-in or plug-in dialect NAME."""

from collections.abc import Iterator
from fnmatch import fnmatchcase
from functools import cache
from typing import Any

from pygments.lexer import Lexer
from pygments.lexers import get_all_lexers
from pygments.token import Comment, Error, Keyword, Name, Punctuation, String, Text, Whitespace

_TYPES = {
    "section": Keyword,
    "key": Name.Attribute,
    "value": String,
    "comment": Comment,
    "escape": String.Escape,
    "reference": Name.Variable,
    "directive": Comment.Preproc,
    "punctuation": Punctuation,
    "space": Whitespace,
    "error": Error,
    "text": Text,
}


def __getattr__(name: str) -> type[Lexer]:
    try:
        if not name.startswith("_"):
            return _lexer_class(name)
    except ValueError:
        pass
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


@cache
def _lexer_class(dialect: str) -> type[Lexer]:
    from .dialects import find

    kind = find(dialect)

    class DialectLexer(Lexer):
        name = f"inigram-{dialect}"
        aliases = [name]  # noqa: RUF012 - Pygments wants lists.
        filenames = [pattern for pattern in kind.file_names if _is_free(pattern)]  # noqa: RUF012

        def get_tokens_unprocessed(self, text: str) -> Iterator[tuple[int, Any, str]]:
            from ._tools.tokens import tokens_of

            for token in tokens_of(text, kind()):
                yield token.start, _TYPES[token.kind], token.text

    DialectLexer.__doc__ = kind.__doc__
    return DialectLexer


def _is_free(pattern: str) -> bool:
    """Return whether a lexer may claim a file name pattern.

    Pygments matches only base names, and a pattern that one of its own lexers has is left to it.
    """
    if pattern.endswith(".*"):  # It would fit a file with any other lexer's suffix.
        return False
    sample = pattern.replace("*", "")
    return "/" not in pattern and not any(fnmatchcase(sample, other) for other in _taken())


@cache
def _taken() -> list[str]:
    return [pattern for _, _, patterns, _ in get_all_lexers(plugins=False) for pattern in patterns]
