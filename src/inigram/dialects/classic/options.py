"""The classic INI's options, and what they mean for its grammar and its names."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from ..._base.values import KeyPath
from ..._kit.dialect import Dialect
from ..._kit.format import Style
from ..._kit.options import any_of, choose

# The character that starts a reference, in each style of interpolation.
MARKS = {"basic": "%", "extended": "$"}
# The terminals that have a twin for other marks, with their priorities.
_CUT = (
    *("_OPEN.1", "SECTION_NAME", "REST.1", "NAME", "NAMELESS", "DELIMITER.1", "VALUE.1"),
    *("COMMENT.4", "_END"),
)
_DELIMITERS = ("=", ":")
_COMMENT_PREFIXES = ("#", ";")


@dataclass(frozen=True, kw_only=True)
class ClassicOptions(Dialect):
    interpolation: Literal["basic", "extended"] | None = None
    lowercase: bool = False
    allow_no_value: bool = False
    inline_comments: bool | Collection[str] = False
    strict: bool = True
    delimiters: Collection[str] = _DELIMITERS
    comment_prefixes: Collection[str] = _COMMENT_PREFIXES
    default_section: str = "DEFAULT"
    empty_lines_in_values: bool = True

    def __post_init__(self) -> None:
        choose("interpolation", self.interpolation or None, MARKS)
        if not isinstance(self.inline_comments, bool):
            marks = self.inline_comments or ()
            object.__setattr__(self, "inline_comments", frozenset(filter(None, marks)))
        for option in ("delimiters", "comment_prefixes"):
            object.__setattr__(self, option, tuple(filter(None, getattr(self, option) or ())))
        if not self.delimiters:
            raise ValueError("delimiters needs at least one")

    @property
    def style(self) -> Style:  # type: ignore[override]
        delimiter = next(iter(self.delimiters))
        return Style(assign=f" {delimiter} " if delimiter.strip() else delimiter)

    @property
    def comment(self) -> str:  # type: ignore[override]
        return next(iter([*self.comment_prefixes, *self._inline_prefixes(), "#"]))

    @property
    def repeated_keys(self) -> str:
        return "error" if self.strict else "last"

    @property
    def repeated_sections(self) -> str:
        return "error" if self.strict else "merge"

    @property
    def keys_alone(self) -> bool:
        return self.allow_no_value

    @property
    def case_blind(self) -> bool:
        return self.lowercase

    def fold_name(self, path: KeyPath) -> str:
        name: str = path[-1]
        return self.fold_key(name) if len(path) > 1 else name  # A section's case always counts.

    def owners_name(self, path: KeyPath) -> str:
        return self.fold_name(path)  # configparser folds them, unless it is told not to.

    @property
    def comment_pattern(self) -> str:
        whole_line = rf"^\s*{any_of(self.comment_prefixes)}"
        if not self.inline_comments:
            return f"(?m){whole_line}.*"
        return rf"(?m)(?:{whole_line}|(?<!\S){any_of(self._inline_prefixes())}).*"

    def overrides(self) -> str:
        return self._overrides

    @cached_property
    def _overrides(self) -> str:
        marks = {}
        no_comment = rf"(?!(?<!\S){any_of(self._inline_prefixes())})"
        if self.delimiters != _DELIMITERS:
            # Blanks at the end of a line, or before its comment, are no delimiter.
            marks["_DELIMITER_MARK"] = rf"(?=[^\S\r\n]*{no_comment}\S){any_of(self.delimiters)}"
        if self.comment_prefixes != _COMMENT_PREFIXES:
            marks["_COMMENT_MARK"] = any_of(self.comment_prefixes)
        if not marks and not self.inline_comments:
            return ""
        if self.inline_comments is not True:
            marks["NO_COMMENT"] = no_comment
        twins = [f"%override {name}: CUT_{name.split('.')[0]}\n" for name in _CUT]
        return "".join(twins + [f"%override {name}: /{text}/\n" for name, text in marks.items()])

    def _inline_prefixes(self) -> list[str]:
        if isinstance(self.inline_comments, bool):
            return list(_COMMENT_PREFIXES) if self.inline_comments else []
        return sorted(self.inline_comments)
