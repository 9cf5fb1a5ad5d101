"""The classic INI's options, and how it spells values."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, Literal

from ..._base.values import KeyPath, Values
from ..._kit.comments import keep_comments
from ..._kit.dialect import Dialect, Style
from ..._kit.options import choose
from ..._kit.reader import Reader
from ..._syntax.failure import Failure
from .reading import MARKS, Reading
from .transformer import ClassicStatements

# The terminals that an inline comment cuts short, with their priorities.
_CUT = ("_OPEN.1", "SECTION_NAME", "REST.1", "NAME", "NAMELESS", "VALUE.1", "COMMENT.4", "_END")


@dataclass(frozen=True, kw_only=True)
class Classic(Dialect):
    """What Python's configparser reads. See docs/classic.md for the options."""

    interpolation: Literal["basic", "extended"] | None = None
    lowercase: bool = False
    allow_no_value: bool = False
    inline_comments: bool | Collection[str] = False
    strict: bool = True

    name = "classic"
    grammar = "classic"
    transformer = ClassicStatements
    comment = "#"

    def __post_init__(self) -> None:
        choose("interpolation", self.interpolation or None, MARKS)
        if not isinstance(self.inline_comments, bool):
            marks = self.inline_comments or ()
            object.__setattr__(self, "inline_comments", frozenset(filter(None, marks)))

    def overrides(self) -> str:
        if not self.inline_comments:
            return ""
        lines = [f"%override {name}: CUT_{name.split('.')[0]}\n" for name in _CUT]
        if not isinstance(self.inline_comments, bool):
            marks = "|".join(re.escape(m).replace("/", r"\/") for m in sorted(self.inline_comments))
            lines.append(rf"%override NO_COMMENT: /(?!(?<!\S)(?:{marks}))/" + "\n")
        return "".join(lines)

    def read(self, reader: Reader) -> Values:
        return Reading(self, reader).run()

    def explain(self, failure: Failure) -> tuple[str, int]:
        # Every line parses, so only interpolation can fail.
        if self.interpolation == "basic":
            return 'a "%" must start "%(name)s"; for a plain one, write "%%"', failure.offset
        return 'a "$" must start "${name}" or "${section:name}"; else write "$$"', failure.offset

    def spell_entry(self, path: KeyPath, value: Any, depth: int, style: Style) -> str:
        if depth and value is None and self.allow_no_value:
            return f"{style.indent}{self.spell_name(path)}\n"
        return super().spell_entry(path, value, depth, style)

    def spell_value(self, path: KeyPath, value: Any, like: str, style: Style) -> str:
        text = super().spell_value(path, value, like, style)
        if mark := MARKS.get(self.interpolation or ""):
            text = text.replace(mark, mark * 2)
        first, *more = text.split("\n")
        if "\r" in text or any(line != line.strip() for line in (first, *more)):
            raise self.cannot_hold(path, value, "blanks at the ends of a line")
        if not more:
            return first
        old_indent = re.search(r"[\r\n]([ \t]+)[^\s#;]", like)
        indent = old_indent[1] if old_indent else style.indent + "    "
        lines = [first, *(indent * bool(line) + line for line in more)]
        return "\n".join(keep_comments(lines, like, lambda old: old.lstrip()[:1] in ("#", ";")))

    def elements(self, text: str) -> list[str]:
        return [line for line in text.split("\n") if line]

    def from_elements(self, items: list[Any]) -> Any:
        lines = [Dialect.spell_value(self, (), item, "", self.style) for item in items]
        return "\n" * (len(lines) > 1) + "\n".join(lines)
