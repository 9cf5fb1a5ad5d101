"""Spelling values for PHP."""

import re
from dataclasses import dataclass
from typing import Any

from ..._base.values import KeyPath, Repeats
from ..._kit.format import Style, spell_any
from .options import REPEATING, PHPOptions

# PHP reads these two as nothing, though `samesite = None` looks like a word.
_is_word = re.compile(r"(?!(?:none|null)\Z)[\w./:\\@+,*-]+", re.IGNORECASE).fullmatch
_is_number = re.compile(r"-?[0-9]+(?:\.[0-9]+)?").fullmatch
_OPERAND = r"[~!( ]*(?:[A-Z]+_[A-Z0-9_]+|[0-9]+)(?: *\))*"
_is_expression = re.compile(rf"(?! )(?=.*_){_OPERAND}(?: *[&|^]{_OPERAND})*").fullmatch


@dataclass(frozen=True, kw_only=True)
class PHPWriting(PHPOptions):
    def spell_name(self, path: KeyPath) -> str:
        name: str = path[-1]
        if len(path) == 2:
            return name
        is_plain = not re.search(r"""[;'\]]|\A\s""", name)
        if len(path) > 2:
            is_plain = is_plain and not (self.evaluate and name.isupper())
        text = name if is_plain else f'"{name}"'
        if re.search(r'["\\$]', name):
            text = f"'{name}'"
        return text if len(path) == 1 else f"[{text}]"

    def respell_name(self, path: KeyPath, like: str) -> str:
        is_item = len(path) == 2 and like.endswith("]")
        return self.spell_name(path) + ("[]" if is_item else "")

    def spell_value(self, path: KeyPath, value: Any, like: str, style: Style) -> str:
        text = super().spell_value(path, value, like, style)
        if text.lstrip("~!( ").startswith("E_") and self._may_be_bare(text):
            return text  # In the old value's quotes, PHP would take error levels for text.
        if like.startswith("'") and text and "'" not in text:
            return f"'{text}'"
        if not like.startswith('"') and self._may_be_bare(text):
            return text
        text = re.sub(r'"|\$(?=\{)|\\(?=["\\$]|\Z)', r"\\\g<0>", text)
        # At the end of a line, PHP would take \" for a backslash and the closing quote.
        return '"' + text.replace('\\"\n', '\\"""\n') + '"'

    def spell_entry(self, path: KeyPath, value: Any, depth: int, style: Style) -> str:
        if depth == 0:
            return super().spell_entry(path, value, depth, style)
        if len(path) == 3:
            return self._assignment(path[1] + self.spell_name(path), path, value, style)
        if isinstance(value, dict) and value:
            return self.spell_settings(path, value, style)
        repeats = isinstance(value, Repeats) or path[1] in REPEATING
        if isinstance(value, list) and (self.evaluate or not repeats):
            return "".join(self._assignment(f"{path[1]}[]", path, item, style) for item in value)
        return super().spell_entry(path, value, depth, style)

    def placement_tier(self, keyword: str) -> int | None:
        """At start-up, all that follows a [PATH=...] or [HOST=...] holds only for that place."""
        if not keyword:
            return None
        return 1 if keyword.upper().startswith(("PATH=", "HOST=")) else 0

    def _assignment(self, name: str, path: KeyPath, value: Any, style: Style) -> str:
        text = spell_any(self, path, value, "", style)
        return f"{style.indent}{name}{style.assign}{text}".rstrip(" ") + "\n"

    def _may_be_bare(self, text: str) -> bool:
        if not text or _is_number(text):
            return True
        if self.evaluate:
            return False
        return bool(_is_word(text) or (_is_expression(text) and _is_balanced(text)))


def _is_balanced(text: str) -> bool:
    depth = 0
    for bracket in re.findall("[()]", text):
        depth += 1 if bracket == "(" else -1
        if depth < 0:
            return False
    return depth == 0
