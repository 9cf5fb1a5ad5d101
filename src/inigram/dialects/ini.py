"""INI as most programs read it. Options stand for the ways in which they differ."""

import re
from collections.abc import Collection, Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

from .._base.values import KeyPath
from .._kit.edit_rules import EditRules
from .._kit.file_names import has_name
from .._kit.format import Style
from .._kit.options import advise, any_of
from .._kit.owned import OwnedDialect
from .._kit.statements import TextRules
from .._kit.trace import Mark
from .._syntax.runs import PlainStatements
from .programs import EDITORCONFIG, SAMBA, editorconfig, file_names_of, file_options_of, samba

_COMMENTS = (";", "#")
_QUOTES = ('"', "'")
_EXACT_SECTIONS = r"""
%override SECTION_NAME: /[^\r\n]+?/ /(?=/ _HEADER_END /)/
%override _OPEN: /\[/
%override _CLOSE: /\]/
"""


class INIRules(TextRules):
    bare = ("NAME", "SECTION_NAME", "TEXT", "COMMENT", "INLINE_COMMENT")
    idle = (*TextRules.idle, "INLINE_COMMENT")


class INIEditRules(EditRules):
    merges_sections_option = "merge_sections"
    is_general = True
    identifying_keys: ClassVar = {"Peer": ("PublicKey",)}
    include_keys = ("include", ".include", "%include")

    def has_aliases(self, file: str) -> bool:
        return has_name(file, SAMBA.patterns)

    def setting_at(self, path: KeyPath, file: str) -> Hashable:
        if self.has_aliases(file) and _key_of(path) != "include":
            return samba.setting_of(str(path[0]), _key_of(path))
        return path

    def rivals(self, mark: Mark, file: str) -> Hashable:
        """In .editorconfig, the last section that matches a file and has the key decides."""
        if mark.kind != "value":
            return None
        if has_name(file, EDITORCONFIG.patterns):
            return _key_of(mark.path) if mark.path[0] else None
        if _key_of(mark.path) == "include" and has_name(file, SAMBA.patterns):
            return self.EVERY_KEY
        return super().rivals(mark, file)

    def can_meet(self, path: KeyPath, other: KeyPath, file: str) -> bool:
        if has_name(file, EDITORCONFIG.patterns):
            return editorconfig.may_overlap(str(path[0]), str(other[0]))
        return True

    def is_fallback(self, path: KeyPath, file: str) -> bool:
        return path[0] in editorconfig.FOR_ALL_FILES and has_name(file, EDITORCONFIG.patterns)


def _key_of(path: KeyPath) -> str:
    """Return the name of the key at a path, which may also hold positions, in lower case."""
    return next(step for step in reversed(path) if isinstance(step, str)).lower()


@dataclass(frozen=True, kw_only=True)
class INI(OwnedDialect):
    """INI as most programs read it: Windows and game files, Samba, WireGuard.

    delimiters: the marks that part a key from its value. The first is the one that is written.
    comments: the marks that start a comment line.
    inline_comments: those that start a comment after a value; True means those of `comments`.
    comments_need_blank: such a mark counts only after a blank.
    quotes: a pair of quotes around a value is taken off.
    inner_quotes: with `quotes`, a value that has a quote anywhere is written in quotes.
    continuation: a backslash at the end of a line joins the next line.
    ignore_case: names that differ only in letter case are one name.
    merge_sections: a section that comes again goes on; off, they make a list.
    lowercase: all names become lower case.
    comments_need_value: a mark that starts a value is part of it, and starts no comment.
    prefer_first_delimiter: the other delimiters count only on a line that lacks the first.
    exact_sections: a section's name keeps its blanks and its letter case, which always counts.
    """

    delimiters: Collection[str] = ("=",)
    comments: Collection[str] = _COMMENTS
    inline_comments: bool | Collection[str] = False
    comments_need_blank: bool = True
    quotes: bool = False
    inner_quotes: bool = False
    continuation: bool = False
    ignore_case: bool = True
    merge_sections: bool = False
    lowercase: bool = False
    comments_need_value: bool = False
    prefer_first_delimiter: bool = False
    exact_sections: bool = False

    name = "ini"
    grammar = "ini"
    statement_rules = INIRules
    file_options = file_options_of(name)
    file_names = file_names_of(name)
    keys_alone = True
    byte_order_marks = None
    _edit_rules_class = INIEditRules
    faults = (
        ("SECTION_NAME", "a header is a name in brackets, and only a comment may follow it"),
        ("", "the key has no name before its delimiter"),
    )

    def __post_init__(self) -> None:
        if self.inline_comments is True:
            object.__setattr__(self, "inline_comments", self.comments)
        for option in ("delimiters", "comments", "inline_comments"):
            given = getattr(self, option) or ()
            marks = (given,) if isinstance(given, str) else tuple(given)
            if not all(re.fullmatch(r"[^\s\[]\S*", mark) for mark in marks):
                raise ValueError(f'{option} takes marks without blanks that do not start with "["')
            object.__setattr__(self, option, marks)
        if not self.delimiters or not self.comments:
            raise ValueError("delimiters and comments each need a mark")

    @property
    def style(self) -> Style:  # type: ignore[override]
        delimiter = next(iter(self.delimiters))
        return Style(assign=": " if delimiter == ":" else f" {delimiter} ")

    @property
    def comment(self) -> str:  # type: ignore[override]
        return next(iter(self.comments))

    @property
    def comment_pattern(self) -> str:
        return rf"(?m)(?:^[ \t]*{_any_of(self.comments)}|{self._inline_mark()}).*"

    @property
    def case_blind(self) -> bool:
        return self.ignore_case or self.lowercase

    @property
    def repeated_sections(self) -> str:
        return "merge" if self.merge_sections else "list"

    @cached_property
    def plain_statements(self) -> PlainStatements:
        return PlainStatements(
            texts=("TEXT", "MARKED_TEXT"), decode_name=str.lower if self.lowercase else None
        )

    def overrides(self) -> str:
        return self._overrides

    @cached_property
    def _overrides(self) -> str:
        terminals, stops = {}, []
        if self.comments != _COMMENTS:
            terminals["_COMMENT_MARK"] = _any_of(self.comments)
        if self.inline_comments:
            terminals["_INLINE_MARK"] = self._inline_mark()
            stops.append(self._inline_mark())
        if self.delimiters != ("=",) or stops:
            terminals["_DELIMITER"] = _any_of(self.delimiters)
            terminals["_NAME_CHARACTER"] = _all_but([*stops, _any_of(self.delimiters)])
        if self.prefer_first_delimiter:
            first = _any_of([next(iter(self.delimiters))])
            up_to_first = rf"(?:{_all_but([*stops, first])})+(?<![ \t])(?=[ \t]*{first})"
            up_to_any = rf"(?:{_all_but([*stops, _any_of(self.delimiters)])})+(?<![ \t])"
            terminals["NAME"] = rf"(?![\[ \t])(?:{up_to_first}|{up_to_any})"
        if self.continuation:
            stops.append(r"\\(?![^\r\n])")
        if stops:
            terminals["_VALUE_CHARACTER"] = _all_but(stops)
        lines = [f"%override {name}: /{pattern}/\n" for name, pattern in terminals.items()]
        if self.comments_need_value:
            lines.append("%extend _value: MARKED_TEXT\n")
        if self.exact_sections:
            lines.append(_EXACT_SECTIONS)
        if self.quotes:
            lines.append("%extend _value: QUOTED\n")
        if self.continuation:
            lines.append("%extend _value: value\nvalue: TEXT? (CONTINUATION TEXT?)+\n")
        return "".join(lines)

    def decode_name(self, token: str) -> str:
        return token.lower() if self.lowercase else str(token)

    def decode_section(self, token: str) -> str:
        return str(token) if self.exact_sections else self.decode_name(token)

    def fold_name(self, path: KeyPath) -> str:
        is_exact = self.exact_sections and len(path) == 1
        return str(path[0]) if is_exact else super().fold_name(path)

    def decode_value(self, value: Any) -> str:
        if isinstance(value, list):
            return "".join(map(_piece, value)).strip(" \t")
        return value[1:-1] if getattr(value, "type", "") == "QUOTED" else str(value or "")

    def spell_value(self, path: KeyPath, value: Any, like: str, style: Style) -> str:
        text = super().spell_value(path, value, like, style)
        needs_quotes = re.search(rf"\A[ \t\"']|[ \t\\]\Z|{self._inline_mark()}", text)
        marks = [mark for mark in (like[:1], *_QUOTES) if mark in _QUOTES and mark not in text]
        if self.quotes and self.inner_quotes and _has_bare_quote(text):
            if not marks:
                raise self.cannot_hold(path, value, "both kinds of quote, unless they are escaped")
            return marks[0] + text + marks[0]
        if self.quotes and marks and (needs_quotes or like.startswith(_QUOTES)):
            return marks[0] + text + marks[0]
        if text != text.strip(" \t") and not self.quotes:
            advice = advise("quotes", True)
            raise self.cannot_hold(path, value, f"a blank at an end without {advice}")
        return text

    def _inline_mark(self) -> str:
        if isinstance(self.inline_comments, bool) or not self.inline_comments:
            return r"[^\s\S]"
        after_blank = r"(?<![^ \t])" if self.comments_need_blank else ""
        return after_blank + _any_of(self.inline_comments)


def _has_bare_quote(text: str) -> bool:
    """Tell whether a text has a quote or a backtick that no backslash escapes."""
    return any(mark in re.sub(r"\\.", "", text) for mark in (*_QUOTES, "`"))


def _piece(token: str) -> str:
    """Of a backslash that joins two lines, the blanks before it stay, or else one after it."""
    if getattr(token, "type", "") != "CONTINUATION":
        return token
    is_indented = token.endswith((" ", "\t"))
    return token.partition("\\")[0] or (" " if is_indented else "")


def _any_of(marks: Collection[str]) -> str:
    return any_of(sorted(marks, key=len, reverse=True))


def _all_but(patterns: list[str]) -> str:
    return rf"(?!{'|'.join(patterns)})[^\r\n]"
