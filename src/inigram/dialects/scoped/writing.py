"""How Config::Scoped spells names and values."""

import re
from collections.abc import Collection
from typing import Any

from ..._base.errors import WriteError, quote_path
from ..._base.source import line_start, next_line, unify_line_ends
from ..._base.values import KeyPath, Raw, as_text
from ..._kit.edit_rules import EditRules
from ..._kit.format import Style
from .options import ScopedOptions

_is_bare = re.compile(r"(?!(?i:eval|perl_code)\Z)[^\s{}\[\]<>();,'\"=#%\0\ufeff]+").fullmatch
# The Perl module leaves the backslash of an escape in single quotes, so none is written there.
_needs_escape = re.compile(r"['\r\0]|\\(?:\\|\Z)").search
_needs_backslash = re.compile(r'[\\"$@\n\t\r\0]').search
_QUOTED = re.compile(
    r"""
    <<[ \t]*(?P<quote>['"]?)(?P<tag>[^'"\r\n]+?)(?P=quote)(?P<rest>[ \t;,]*(?:\#.*)?\r?\n)
        (?P<lines>(?:.*\n)*?)(?P=tag)(?![^\r\n])
    | '[^']*'
    | "(?P<string>(?:[^"\\]|\\[\s\S])*)"
    """,
    re.VERBOSE,
)
_ESCAPES = {"\n": "\\n", "\t": "\\t", "\r": "\\r", "\0": "\\x00"}
_UNESCAPES = {escape: character for character, escape in _ESCAPES.items()}


class _ScopedEditRules(EditRules):
    include_keywords = ("%include",)

    def needs_line_end(self, last_line: str) -> bool:
        """Config::Scoped refuses a file that ends within a comment."""
        return "#" in last_line

    def include_spellings(self, keyword: str, file: str) -> list[str]:
        return [] if _needs_escape(file) else [f"{keyword} {_token(file)}"]

    def decode_include(self, path: Any) -> str:
        """Remove the quotes. Macros and escapes stay as they are written."""
        return str(path[1:-1] if path.startswith(("'", '"')) else path)

    def takes_include(self, path: KeyPath, keyword: str) -> bool:
        return False

    def words_to_escape(self, reserved: Collection[str], is_retry: bool) -> Collection[str]:
        # An escape within a name, as in "\@HOME\@", hides it from our reader but not from Perl's.
        return [name for name in reserved if is_retry or _needs_backslash(name, 1)]

    def escape_reserved(self, text: str, reserved: Collection[str]) -> str:
        return _QUOTED.sub(lambda token: _without_macros(token, reserved), text)


class ScopedWriting(ScopedOptions):
    _edit_rules_class = _ScopedEditRules

    def spell_name(self, path: KeyPath) -> str:
        return _token(path[-1])

    def spell_value(self, path: KeyPath, value: Any, like: str, style: Style) -> str:
        if isinstance(value, Raw):
            return value.text
        if isinstance(value, str | int | float):
            return _token(as_text(value), like)
        if isinstance(value, list):
            items = [self.spell_value((*path, i), item, "", style) for i, item in enumerate(value)]
            separator = ", " if "," in like else " "
            return f"[ {separator.join(items)} ]" if items else "[]"
        if not isinstance(value, dict):
            raise self.cannot_hold(path, value)
        return self._spell_block(path, value, style)

    def _spell_block(self, path: KeyPath, value: dict[str, Any], style: Style) -> str:
        inner = self.spell_settings(path, value, style._replace(indent=style.indent + style.step))
        return f"{{\n{inner}{style.indent}}}" if inner else "{}"

    def spell_entry(self, path: KeyPath, value: Any, depth: int, style: Style) -> str:
        if depth == 0:
            return self._spell_declaration(path, value, style)
        text = self.spell_value(path, value, "", style)
        if isinstance(path[-1], str):
            text = _token(path[-1]) + style.assign + text
        return f"{style.indent}{text}{style.terminator}\n"

    def _spell_declaration(self, path: KeyPath, value: Any, style: Style) -> str:
        if not isinstance(value, dict):
            if len(path) == 1:
                raise WriteError(f"{quote_path(path)}: scoped has values only in declarations")
            path, value = path[:-1], {path[-1]: value}
        if value and all(isinstance(inner, dict) for inner in value.values()):
            return "\n".join(
                self._spell_declaration((*path, name), inner, style)
                for name, inner in value.items()
            )
        names = " ".join(map(_token, path))
        return f"{names} {self._spell_block(path, value, style._replace(indent=''))}\n"


def _token(text: str, like: str = "") -> str:
    """Single quotes are the default, since no macro or variable is expanded in them."""
    if like.startswith("<<") and (here_doc := _here_doc(text, like)):
        return here_doc
    if _is_bare(text) and not like.startswith(("'", '"')):
        return text
    if like.startswith('"') or _needs_escape(text):
        return f'"{_escape(text)}"'
    return f"'{text}'"


def _here_doc(text: str, like: str) -> str | None:
    opening = unify_line_ends(like[: next_line(like, 0)])
    tag = like[line_start(like, len(like)) :]
    if text[-1:] not in ("", "\n") or tag in text.split("\n") or "\r" in text or "\0" in text:
        return None
    if not opening[2:].lstrip().startswith("'"):
        if '"' in text:  # The Perl module cannot read one there.
            return None
        text = re.sub(r"[\\$@]", r"\\\g<0>", text)
    return opening + text + tag


def _escape(text: str) -> str:
    return re.sub(r'[\\"$@\n\t\r\0]', lambda c: _ESCAPES.get(c[0], "\\" + c[0]), text)


def _unescape(text: str) -> str:
    return re.sub(r"\\x00|\\.", lambda escape: _UNESCAPES.get(escape[0], escape[0][1]), text)


def _without_macros(token: re.Match[str], macros: Collection[str]) -> str:
    """Respell a token of ours, if a macro would act on it.

    Config::Scoped replaces macros in double quotes both before and after it reads the escapes, so
    no escape hides one there. In an `eval` block it replaces them only before.
    """
    written = token["string"] or token["lines"]
    if not written or token["quote"] == "'":
        return token[0]
    text = _unescape(written)
    is_ours = written in (_escape(text), re.sub(r"[\\$@]", r"\\\g<0>", text))
    if not is_ours or not any(name in text or name in written for name in macros):
        return token[0]
    if token["tag"]:
        return f"<<'{token['tag']}'{token['rest']}{text}{token['tag']}"
    if not _needs_escape(text):
        return f"'{text}'"
    # An escape for a character beyond ASCII would not give Perl the bytes that the file has.
    hidden = {next(filter(str.isascii, name), "") for name in macros if name in text}
    code = "".join(f"\\x{ord(c):02X}" if c in hidden else _escape(c) for c in text)
    return f'eval {{ "{code}" }}'
