""".env files, as python-dotenv reads them without interpolation."""

import re
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from .._base.source import unify_line_ends
from .._base.values import KeyPath
from .._kit.edit_rules import EditRules
from .._kit.format import Style
from .._kit.owned import OwnedDialect
from .._kit.statements import TextRules
from .._kit.trace import Mark, Trace
from .._syntax.failure import Failure
from .._syntax.runs import PlainStatements
from .programs import file_names_of

_CONTROLS = {"a": "\a", "b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v"}
_ESCAPES = {"'": re.compile(r"\\([\\'])"), '"': re.compile(r"""\\([\\'"abfnrtv])""")}
_SPELLINGS = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r"})
_is_name = re.compile(r"[^=#'\s][^=#\s]*").fullmatch
_is_word = re.compile(r"[\w@%+=:,./-]*").fullmatch
# Node ends a value at any #, and takes a backtick for a quote.
_can_be_bare = re.compile(r"""(?!['"`\s])[^#\r\n]*(?<!\s)""").fullmatch


def _decode(written: str) -> str:
    escape = _ESCAPES.get(written[:1])
    if escape is None:
        return written
    return escape.sub(
        lambda found: _CONTROLS.get(found[1], found[1]), unify_line_ends(written[1:-1])
    )


class DotenvRules(TextRules):
    bare = ("NAME", "TEXT", "COMMENT")


class DotenvEditRules(EditRules):
    def meaning_of(self, value: Hashable, mark: Mark, trace: Trace) -> Hashable:
        """Shells and Compose expand a `$` outside single quotes, from the lines above it."""
        if "$" not in mark.raw or mark.raw.startswith("'"):
            return value
        return value, trace.earlier_values(mark, re.findall(r"\$\{?(\w+)", mark.raw))


@dataclass(frozen=True, kw_only=True)
class Dotenv(OwnedDialect):
    """.env files, as python-dotenv reads them. `${NAME}` stays as it is written."""

    name = "dotenv"
    grammar = "dotenv"
    file_names = file_names_of(name)
    statement_rules = DotenvRules
    plain_statements = PlainStatements(
        texts=("TEXT", "SINGLE_QUOTED", "DOUBLE_QUOTED"), decode_text=_decode
    )
    has_sections = False
    repeated_keys = "last"
    keys_alone = True
    quotes_count = True
    _edit_rules_class = DotenvEditRules
    style = Style(assign="=")
    comment = "#"
    faults = (
        ("=", 'the name before this "=" is missing'),
        (r"""(?<=[=\s])['"]""", "this quote is never closed"),
        ("_EQUALS", 'a name cannot hold a blank; write NAME=value, or start a comment with "#"'),
        ("NAME", "a name is missing here"),
        ("", "only a comment may follow the closing quote; put the whole value in quotes"),
    )

    def resume(self, failure: Failure) -> tuple[int, Any]:
        return super().resume(failure)[0], None  # A line that starts with "[" is no header.

    def decode_name(self, token: str) -> str:
        return token[1:-1] if token.startswith("'") else str(token)

    def decode_value(self, value: Any) -> str:
        return _decode(str(value or ""))

    def spell_name(self, path: KeyPath) -> str:
        name = str(path[-1])
        return name if _is_name(name) else f"'{name}'"

    def spell_value(self, path: KeyPath, value: Any, like: str, style: Style) -> str:
        """Return the first spelling that Node reads alike, or else one for python-dotenv alone."""
        text = super().spell_value(path, value, like, style)
        for quote in _quotes_to_try(text, like):
            if spelled := _portable(text, quote):
                return spelled
        return f'"{text.translate(_SPELLINGS)}"' if text else ""


def _quotes_to_try(text: str, like: str) -> list[str]:
    """Return the quotes for a value, the best first. "" stands for none."""
    old = like[0] if like.startswith(("'", '"')) else ""
    # Shells and Compose also read these files, and expand a $ that is not in single quotes.
    if "$" in text:
        return [old if "$" in like else "'", "'" if old == "'" else '"', "'", ""]
    if old or _is_word(text) or (like and not _is_word(like)):
        return [old, '"', "'", ""]
    return ['"', "'", ""]


def _portable(text: str, quote: str) -> str:
    """Return the text in these quotes if python-dotenv and Node both read that back, or else "".

    Node's only escape is \\n between double quotes.
    """
    if not quote:
        return text if _can_be_bare(text) else ""
    ends_in_escape = (len(text) - len(text.rstrip("\\"))) % 2
    if quote in text or "\r" in text or ends_in_escape or (quote == '"' and "\\n" in text):
        return ""
    written = quote + (text.replace("\n", "\\n") if quote == '"' else text) + quote
    return written if _decode(written) == text else ""
