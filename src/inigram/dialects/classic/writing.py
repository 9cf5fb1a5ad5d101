"""How the classic INI spells values."""

import re
from typing import Any

from ..._base.values import KeyPath
from ..._kit.comments import keep_comments
from ..._kit.format import Style
from ..._kit.options import any_of
from .options import MARKS, ClassicOptions
from .transformer import Reference


class ClassicWriting(ClassicOptions):
    def spell_value(self, path: KeyPath, value: Any, like: str, style: Style) -> str:
        text = super().spell_value(path, value, like, style)
        if mark := MARKS.get(self.interpolation or ""):
            text = text.replace(mark, mark * 2)
        first, *more = text.split("\n")
        if "\r" in text or any(line != line.strip() for line in (first, *more)):
            raise self.cannot_hold(path, value, "blanks at the ends of a line")
        if not more:
            return first
        old_indent = re.search(rf"[\r\n]([ \t]+)(?!{any_of(self.comment_prefixes)})\S", like)
        indent = old_indent[1] if old_indent else style.indent + "    "
        lines = [first, *(indent + line if line else "" for line in more)]
        return "\n".join(keep_comments(lines, like, self.comment_pattern))

    def spell_reference(self, target: KeyPath, holder: KeyPath) -> str | None:
        if len(target) != 2 or not self.interpolation:
            return None
        section, name = target
        is_near = (section,) == holder or section == self.default_section
        if self.interpolation == "basic" and not is_near:
            return None
        return Reference(None if is_near else section, name).spell(self.interpolation)

    def elements(self, text: str) -> list[str]:
        return [line for line in text.split("\n") if line]

    def from_elements(self, items: list[Any]) -> Any:
        lines = [ClassicOptions.spell_value(self, (), item, "", self.style) for item in items]
        if len(lines) > 1:
            lines.insert(0, "")  # So that all items stand below the name.
        return "\n".join(lines)
