"""Quoting text so that the shell expands none of it, and editing lists around expansions."""

import re
from collections.abc import Callable, Sequence
from itertools import count, groupby

from ..._base.errors import WriteError
from ..._base.separators import Separator
from .transformer import Node
from .words import Expansion, parts_of, text_of

_PLAIN = "A-Za-z0-9_@%+=:,./-"
_is_plain = re.compile(f"[{_PLAIN}]*").fullmatch
_SPECIAL = re.compile(f"[^{_PLAIN}]+")
_SPECIAL_IN_QUOTES = re.compile(r'[$`"\\]')
_is_variable = re.compile(r"\$(?:\w+|\{\w+\})").fullmatch


def quoted(text: str, like: str = "") -> str:
    """Return a word that reads as exactly this text, in the quotes of `like` if they can stay."""
    if like.startswith("'") and "'" not in text:
        return f"'{text}'"
    if like.startswith(("'", '"')):
        return f'"{_escaped(text)}"'
    if _is_plain(text):
        return text
    if _SPECIAL_IN_QUOTES.search(text) and "'" not in text:
        return f"'{text}'"
    return f'"{_escaped(text)}"'


def _escaped(text: str) -> str:
    return _SPECIAL_IN_QUOTES.sub(r"\\\g<0>", text)


def array_with(array: Node, item: str) -> str:
    """Return an array's text with one more element, unless it has that one."""
    words = array.nodes()
    if item in map(text_of, words):
        return str(array)
    text = str(array)
    if not words:
        return f"({quoted(item)}{text[1:]}"
    start, end = words[-1].start_pos - array.start_pos, words[-1].end_pos - array.start_pos
    new = quoted(item, str(words[-1]))
    _, line_break, indent = text[:start].rpartition("\n")
    if line_break and not indent.strip() and "\n" in text[end:]:  # Each has a line of its own.
        end = text.index("\n", end)
        return f"{text[:end]}\n{indent}{new}{text[end:]}"
    return f"{text[:end]} {new}{text[end:]}"


def array_without(array: Node, item: str) -> str:
    """Return an array's text without an element. Its comments stay."""
    places = [[] if text_of(word) == item else [str(word)] for word in array.nodes()]
    return _refilled(array, places)


def array_of(array: Node, items: list[str], separator: Separator) -> str:
    """Return an array's text with these elements. Those that it has keep their spelling."""
    words = array.nodes()
    if not words:
        return f"({' '.join(map(quoted, items))}{str(array)[1:]}"
    old = [text_of(word) for word in words]
    is_literal = [not any(isinstance(part, Expansion) for part in parts_of(w)) for w in words]
    _refuse_twins(old, is_literal)
    spelled = _reusing(old, list(map(str, words)), items, lambda new: quoted(new, str(words[-1])))
    places: list[list[str]] = [[] for _ in words]
    # An inserted word goes before the next one, since a comment may follow the previous one.
    place = len(words) - 1
    for word, origin in reversed([*zip(spelled, separator.origins(old, items), strict=True)]):
        place = place if origin is None else origin
        places[place].insert(0, word)
    return _refilled(array, places)


def _refilled(array: Node, places: list[list[str]]) -> str:
    """Return an array's text with any number of words in the place of each of its own."""
    kept: list[str] = []
    remaining = iter(places)
    for child in array.children:
        if child.type != "word":
            kept.append(str(child))
        elif words := next(remaining):
            _, line_break, indent = "".join(kept[-2:]).rpartition("\n")
            starts_line = line_break and not indent.strip()
            kept.append((f"\n{indent}" if starts_line else " ").join(words))
        elif not kept[-1].strip(" \t"):
            kept.pop()
    text = "".join(kept)
    return text if str(array).startswith("( ") else re.sub(r"\A\( +(?!#)", "(", text)


def _reusing(
    old: list[str], spellings: list[str], items: list[str], spell: Callable[[str], str]
) -> list[str]:
    """Spell the items. Each old spelling is used once, so that no new item is an expansion."""
    unused: dict[str, list[str]] = {}
    for item, spelling in zip(old, spellings, strict=True):
        unused.setdefault(item, []).append(spelling)
    return [unused[item].pop(0) if unused.get(item) else spell(item) for item in items]


def _refuse_twins(items: list[str], is_literal: list[bool]) -> None:
    """Refuse a list in which an expansion and a text read the same, as `$A` and `'$A'` do."""
    if len(set(zip(items, is_literal, strict=True))) > len(set(items)):
        raise WriteError("this list has one item both as an expansion and as text; set all of it")


class MaskedList:
    """A separated list in which one unused character stands for each expansion.

    No separator is then found within an expansion, and a new item is never taken for one.
    """

    def __init__(self, value: Node, separator: Separator, item: str) -> None:
        self.separator, self.item = separator, item
        used = set(str(value) + separator.text + item)
        unused = (chr(code) for code in count(0xE000) if chr(code) not in used)
        parts = list(parts_of(value))
        found = dict.fromkeys(part for part in parts if isinstance(part, Expansion))
        masks = dict(zip(found, unused, strict=False))
        self.expansions = {mask: expansion for expansion, mask in masks.items()}
        self.text = "".join([part if isinstance(part, str) else masks[part] for part in parts])

    def with_item(self) -> list[str | Expansion] | None:
        """Return the parts of the list with the item added, or None if it has the item."""
        if self._matches():
            return None
        return self._parts(self.separator.with_item(self.text, self.item))

    def without_item(self) -> list[str | Expansion] | None:
        """Return the parts of the list without the item, or None if it lacks the item."""
        text = self.text
        for masked in self._matches():
            text = self.separator.without_item(text, masked)
        return None if text == self.text else self._parts(text)

    def items(self) -> list[str]:
        """Return the items as they read, with the text of their expansions."""
        texts = {ord(mask): expansion.text for mask, expansion in self.expansions.items()}
        return [masked.translate(texts) for masked in self.separator.items(self.text)]

    def of(self, items: list[str]) -> list[str | Expansion]:
        """Return the parts of the list with these items. Those that it has still expand."""
        old, masked = self.items(), self.separator.items(self.text)
        _refuse_twins(old, list(map(str.__eq__, old, masked)))
        return self._parts(self.separator.with_items(self.text, _reusing(old, masked, items, str)))

    def _matches(self) -> set[str]:
        pairs = zip(self.separator.items(self.text), self.items(), strict=True)
        return {masked for masked, item in pairs if item == self.item}

    def _parts(self, text: str) -> list[str | Expansion]:
        parts: list[str | Expansion] = []
        for is_mask, run in groupby(text, self.expansions.__contains__):
            piece = "".join(run)
            parts += [self.expansions[mask] for mask in piece] if is_mask else [piece]
        return parts


def joined(parts: Sequence[str | Expansion], like: str) -> str:
    """Return a word in which the expansions still expand, and the texts do not."""
    expansions = [part for part in parts if isinstance(part, Expansion)]
    texts = [part for part in parts if isinstance(part, str)]
    if not expansions:
        return quoted("".join(texts), like)
    needs_quotes = like.startswith('"') or not _is_plain("".join(texts))
    in_quotes = needs_quotes and all(e.is_quoted or _is_variable(e.text) for e in expansions)
    pieces: list[str] = []
    for part in parts:
        if isinstance(part, Expansion):
            pieces.append(f'"{part.text}"' if part.is_quoted and not in_quotes else part.text)
            continue
        if pieces and re.fullmatch(r"\$\w+", pieces[-1]) and re.match(r"\w", part):
            pieces.append('""')  # The text would otherwise go on with the variable's name.
        pieces.append(_escaped(part) if in_quotes else _SPECIAL.sub(lambda m: quoted(m[0]), part))
    return '"' + "".join(pieces) + '"' if in_quotes else "".join(pieces)
