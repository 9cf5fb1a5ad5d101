"""Translating Python's regular expressions to JavaScript's, for the `u` flag.

A pattern that has no exact translation is an error.
"""

import re
import sys
from functools import cache
from importlib import import_module
from typing import Any

from ..._base.errors import Error

# Python's own parser of patterns. Nothing public says what a pattern is made of.
_parser: Any = import_module("re._parser")

_CATEGORIES = {"DIGIT": r"\d", "SPACE": r"\s", "WORD": r"\w"}
_CATEGORIES |= {f"NOT_{name}": escape.upper() for name, escape in _CATEGORIES.items()}
_SINGLE = ("LITERAL", "NOT_LITERAL", "ANY", "IN")


class Translator:
    """Translates patterns to the text of template strings.

    A long character class is stored once, in `classes`, and a pattern refers to it as `${C0}`.
    """

    def __init__(self) -> None:
        self.classes: dict[str, str] = {}  # Each class's name, by its text.
        self._certain: set[int] = set()

    def translate(self, pattern: str) -> str:
        parsed = _parser.parse(pattern)
        self._certain = set()
        return self._sequence(parsed, parsed.state.flags, is_certain=True)

    def _sequence(self, items: Any, flags: int, is_certain: bool = False) -> str:
        return "".join(self._item(str(kind), what, flags, is_certain) for kind, what in items)

    def _item(self, kind: str, what: Any, flags: int, is_certain: bool) -> str:
        if kind in _SINGLE:
            return self._character(kind, what, flags)
        if kind == "BRANCH":
            return f"(?:{'|'.join(self._sequence(way, flags) for way in what[1])})"
        if kind == "SUBPATTERN":
            number, added, removed, items = what
            inner = self._sequence(items, (flags | added) & ~removed, is_certain)
            if number and is_certain:
                self._certain.add(number)
            return f"({inner})" if number else f"(?:{inner})"
        if kind in ("MAX_REPEAT", "MIN_REPEAT"):
            return self._repeat(what, flags, is_lazy=kind == "MIN_REPEAT")
        if kind in ("ASSERT", "ASSERT_NOT"):
            direction, items = what
            opening = ("(?<" if direction < 0 else "(?") + ("=" if kind == "ASSERT" else "!")
            return f"{opening}{self._sequence(items, flags)})"
        if kind == "AT":
            return self._anchor(str(what), flags)
        if kind == "FAILURE":
            return "(?!)"
        # In JavaScript, a reference to a group that took no part matches the empty text.
        if kind == "GROUPREF" and what in self._certain and not flags & re.IGNORECASE:
            return f"(?:\\{what})"
        raise Error(f"JavaScript has nothing that is exactly this {kind.lower().replace('_', ' ')}")

    def _repeat(self, what: Any, flags: int, is_lazy: bool) -> str:
        least, most, items = what
        inner = self._sequence(items, flags)
        if (least, most) == (0, 1):  # With a `?`, JavaScript would refuse an empty match.
            return f"(?:|{inner})" if is_lazy else f"(?:{inner}|)"
        if items.getwidth()[0] == 0:
            raise Error("JavaScript repeats otherwise what may be empty")
        bounds = f"{{{least},{'' if most == _parser.MAXREPEAT else most}}}"
        return f"(?:{inner}){bounds}{'?' if is_lazy else ''}"

    def _anchor(self, anchor: str, flags: int) -> str:
        if anchor == "AT_BEGINNING" and flags & re.MULTILINE:
            return r"(?<![^\n])"
        if anchor == "AT_END":
            return r"(?![^\n])" if flags & re.MULTILINE else r"(?=\n?$)"
        if "BOUNDARY" not in anchor:
            return "^" if "BEGINNING" in anchor else "$"
        word = self._class(r"\w", flags & re.ASCII)
        edge = f"(?:(?<={word})(?!{word})|(?<!{word})(?={word}))"
        return edge if anchor == "AT_BOUNDARY" else f"(?!{edge})"

    def _character(self, kind: str, what: Any, flags: int) -> str:
        if kind == "ANY":
            return "[^]" if flags & re.DOTALL else r"[^\n]"
        members = what if kind == "IN" else [("LITERAL", what)]
        if kind == "NOT_LITERAL":
            members = [("NEGATE", None), *members]
        has_category = any(str(member) == "CATEGORY" for member, _ in members)
        if has_category or flags & re.IGNORECASE:
            python = "".join(_member(str(k), w, lambda code: rf"\U{code:08x}") for k, w in members)
            return self._class(f"[{python}]", flags & (re.IGNORECASE | re.ASCII))
        inner = "".join(_member(str(member), value, _literal) for member, value in members)
        return inner if kind == "LITERAL" else f"[{inner}]"

    def _class(self, pattern: str, flags: int) -> str:
        text = _as_ranges(pattern, flags)
        if len(text) < 200:
            return text
        return "${" + self.classes.setdefault(text, f"C{len(self.classes)}") + "}"


def _member(kind: str, what: Any, spell: Any) -> str:
    if kind == "NEGATE":
        return "^"
    if kind == "CATEGORY":
        return _CATEGORIES[str(what).removeprefix("CATEGORY_")]
    return f"{spell(what[0])}-{spell(what[1])}" if kind == "RANGE" else str(spell(what))


def _literal(code: int) -> str:
    return chr(code) if code < 128 and chr(code).isalnum() else rf"\u{{{code:x}}}"


@cache
def _as_ranges(pattern: str, flags: int) -> str:
    """Spell out a character class as ranges, by asking Python which characters it matches."""
    runs = [run.span() for run in re.finditer(f"{pattern}+", _every_character(), flags)]
    ranges = [
        _literal(start) if end == start + 1 else f"{_literal(start)}-{_literal(end - 1)}"
        for start, end in runs
    ]
    return f"[{''.join(ranges)}]"


@cache
def _every_character() -> str:
    return "".join(map(chr, range(sys.maxunicode + 1)))
