"""The classic INI's options, and what they mean for its grammar and its names."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

from ..._base.values import KeyPath
from ..._kit.dialect import Dialect
from ..._kit.options import choose

# The character that starts a reference, in each style of interpolation.
MARKS = {"basic": "%", "extended": "$"}
# The terminals that an inline comment cuts short, with their priorities.
_CUT = ("_OPEN.1", "SECTION_NAME", "REST.1", "NAME", "NAMELESS", "VALUE.1", "COMMENT.4", "_END")


@dataclass(frozen=True, kw_only=True)
class ClassicOptions(Dialect):
    interpolation: Literal["basic", "extended"] | None = None
    lowercase: bool = False
    allow_no_value: bool = False
    inline_comments: bool | Collection[str] = False
    strict: bool = True

    def __post_init__(self) -> None:
        choose("interpolation", self.interpolation or None, MARKS)
        if not isinstance(self.inline_comments, bool):
            marks = self.inline_comments or ()
            object.__setattr__(self, "inline_comments", frozenset(filter(None, marks)))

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
        return name.lower() if len(path) > 1 else name  # A section's case always counts.

    def owners_name(self, path: KeyPath) -> str:
        return self.fold_name(path)  # configparser folds them, unless it is told not to.

    @property
    def comment_pattern(self) -> str:
        if not self.inline_comments:
            return r"(?m)^\s*[#;].*"
        return rf"(?m)(?:^\s*[#;]|(?<!\S)(?:{self._inline_marks()})).*"

    def overrides(self) -> str:
        if not self.inline_comments:
            return ""
        lines = [f"%override {name}: CUT_{name.split('.')[0]}\n" for name in _CUT]
        if self.inline_comments is not True:
            marks = self._inline_marks().replace("/", r"\/")
            lines.append(rf"%override NO_COMMENT: /(?!(?<!\S)(?:{marks}))/" + "\n")
        return "".join(lines)

    def _inline_marks(self) -> str:
        marks = "#;" if isinstance(self.inline_comments, bool) else self.inline_comments
        return "|".join(map(re.escape, sorted(marks)))
