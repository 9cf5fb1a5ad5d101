"""Hiding the values in a file's text and in messages, for output that others may read.

Only what is plainly a name or punctuation is shown. A comment may be a disabled entry, and a word
that stands alone may be the rest of a password, so they are hidden too.
"""

import re
from collections.abc import Collection, Iterator
from itertools import groupby

from .._kit.format import Format
from .tokens import Token, tokens_of

HIDDEN = "***"

_MASK = "\0"  # No file has one, since decoding refuses it.
_MASKED_RUN = re.compile(r"\0(?:[\0 \t]*\0)?")
_COMMENT_MARK = re.compile(r"(?:[#;!]|//|/\*)?")
_has_credentials = re.compile(r"[:/][^@:/]*@").search  # As in https://user:password@host
_is_base64_padding = re.compile(r"==?\s*").fullmatch
_is_punctuation = re.compile(r"[\W_]*").fullmatch
_QUOTED = re.compile(r'(?<![\w"])"([^"]+|(?=" >))"(?![\w"])')  # Only a path has an empty name.
_UNQUOTED_VALUE = re.compile(
    r"(?<=U\+)[0-9A-F]{4,6}|(?<=the byte 0x)[0-9A-F]{2}"  # A character
    r"|(?<= )(?:\d+(?:\.\d+){3}|[0-9a-fA-F:]*::[0-9a-fA-F:]*|\w{1,4}(?::\w{1,4}){7})"  # An address
)
# After these words, a message goes on with what another program has said.
_FOREIGN_TEXT = re.compile(r"(Perl says|has stopped|function failed|is not valid): .*", re.DOTALL)


class Redaction:
    """A text with its values hidden.

    text: the text, with `***` for each hidden part. It has the same lines as the original.
    names: the names of the sections and keys that it shows, in lower case.
    """

    def __init__(self, text: str, dialect: Format) -> None:
        self.names: set[str] = set()
        pieces = []
        for line in _lines(tokens_of(text, dialect)):
            for token, is_shown in _judged(line):
                pieces.append(token.text if is_shown else _masked(token))
                if is_shown and token.kind in ("section", "key"):
                    self.names.add(token.text.strip().strip('"').lower())
        self._masked = "".join(pieces)
        self.text = _MASKED_RUN.sub(HIDDEN, self._masked)

    def excerpt(self, start: int, offset: int, end: int) -> tuple[str, int]:
        """Return what is shown from `start` to `end`, and the index in it of `offset`."""
        masked, index = self._masked[start:end], offset - start
        for run in _MASKED_RUN.finditer(masked):
            if run.start() <= index < run.end():
                index = run.start()
        return _MASKED_RUN.sub(HIDDEN, masked), len(_MASKED_RUN.sub(HIDDEN, masked[:index]))


def redact_message(message: str, names: Collection[str]) -> str:
    """Hide what a message has of values. It may quote these names, and marks such as "="."""
    message = _FOREIGN_TEXT.sub(rf"\1: {HIDDEN}", message)
    message = _UNQUOTED_VALUE.sub(HIDDEN, message)
    if '"' in _QUOTED.sub("", message):  # What it quotes has a quote, so the pairs are unknown.
        start, end = message.find('"'), message.rfind('"') + 1
    elif secrets := [each for each in _QUOTED.finditer(message) if _is_secret(each[1], names)]:
        # The text between two may be the middle of one value that has quotes.
        start, end = secrets[0].start(), secrets[-1].end()
    else:
        return message
    return f'{message[:start]}"{HIDDEN}"{message[end:]}'


def _is_secret(quoted: str, names: Collection[str]) -> bool:
    is_mark = len(quoted) <= 2 and _is_punctuation(quoted)
    return not is_mark and quoted.lower() not in names


def _lines(tokens: list[Token]) -> Iterator[list[Token]]:
    """Group tokens into lines. A token that has a line break is the last of its line."""
    line = []
    for token in tokens:
        line.append(token)
        if "\n" in token.text or "\r" in token.text:
            yield line
            line = []
    yield line


def _judged(line: list[Token]) -> Iterator[tuple[Token, bool]]:
    """Yield each token of a line, and whether it may be shown."""
    words = [token for token in line if token.kind != "space"]
    shown = set(_shown_names(words))
    for token in line:
        is_mark = token.kind == "punctuation" and bool(_is_punctuation(token.text))
        yield token, token.kind == "space" or is_mark or token in shown


def _shown_names(words: list[Token]) -> Iterator[Token]:
    """Yield the tokens of a line that are surely names, as what follows them shows."""
    end = 0
    for kind, group in groupby(words, key=lambda token: token.kind):
        run = list(group)
        end += len(run)
        if end == len(words) or _has_credentials("".join(token.text for token in run)):
            continue
        if kind == "section" and words[end].kind == "punctuation":
            yield from run
        elif kind == "key" and _leads_to_value(run[-1], words[end : end + 3]):
            yield run[0]  # In `password two words;`, only the last word counts as the value.


def _leads_to_value(key: Token, rest: list[Token]) -> bool:
    following = rest[0]
    is_spaced = key.end < following.start
    if not is_spaced and _is_base64_padding("".join(token.text for token in rest)):
        return False
    if following.kind == "punctuation":
        return following.text[0] in "=:{[("
    return is_spaced and following.kind in ("value", "reference")


def _masked(token: Token) -> str:
    """Mask each character of a token, except for line breaks and the mark of a comment."""
    mark = _COMMENT_MARK.match(token.text) if token.kind == "comment" else None
    kept = mark[0] if mark else ""
    return kept + re.sub(r"[^\r\n]", _MASK, token.text[len(kept) :])
