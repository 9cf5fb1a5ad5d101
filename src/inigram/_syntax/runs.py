"""Runs of plain statements, which the parser hands over as matches instead of building them.

A dialect's `PlainStatements` say which rules and terminals need no transformer. `forms_of` compares
them with each shape of a fused pattern, and gives those that fit a `Form`: where a match has its
name and its value. The pattern is the scanner's own, so the grammar still decides what a line is.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from enum import Enum, auto
from functools import lru_cache
from typing import Any, NamedTuple

from .scanner import Fused, Group, Outline


class PlainStatements(NamedTuple):
    """The statements that mean just what they spell, so that a read can store them directly.

    texts: the terminals of a plain value. It is the text from the first such token to the last.
    key: the terminal of a key's name.
    section: the terminal of a section's name, or None if no header is plain.
    marks: terminals that may stand around a name or a value, and mean nothing, besides the idle.
    quotes: terminals that may enclose a value, and are no part of its text.
    setting: the rule of a setting.
    continuation: the rule of a line that adds its text to the value above, after a line break.
    decode_name: turns the text of a key's token into its name, if the two can differ.
    decode_text: turns the text of a value into the value, if the two can differ.
    """

    texts: tuple[str, ...] = ("TEXT",)
    key: str = "NAME"
    section: str | None = "SECTION_NAME"
    marks: tuple[str, ...] = ()
    quotes: tuple[str, ...] = ()
    setting: str = "setting"
    continuation: str | None = None
    decode_name: Callable[[str], str] | None = None
    decode_text: Callable[[str], Any] | None = None


class Kind(Enum):
    SETTING = auto()
    HEADER = auto()
    CONTINUATION = auto()
    IDLE = auto()
    OTHER = auto()  # It is not plain, but neither can it continue a value.
    UNKNOWN = auto()


class Form(NamedTuple):
    """How to read a match without building its statement.

    name: the group of the name.
    first, last: the groups with which the value starts and ends.
    cost: what it counts against the limit on values.
    """

    kind: Kind
    name: int = 0
    first: int = 0
    last: int = 0
    cost: int = 0


class Forms(NamedTuple):
    """The forms of a fused pattern's matches, by the last group that has matched."""

    by_group: dict[int | None, tuple[Kind, int, int, int, int]]  # A bare tuple unpacks faster.
    openers: frozenset[int]  # The groups of the settings and headers. A run starts with one.


class Run:
    """Stands among the statements for all the plain ones that start here.

    Its consumer takes matches while it can, and sets `end` to the start of the first statement that
    it has not taken. The parser goes on from there, and builds that statement.
    """

    __slots__ = ("end", "forms", "matches")

    def __init__(self, matches: Iterator[re.Match[str]], forms: Forms, start: int) -> None:
        self.matches = matches
        self.forms = forms.by_group
        self.end = start


NO_FORMS = Forms({}, frozenset())
_UNKNOWN = Form(Kind.UNKNOWN)
_OTHER = Form(Kind.OTHER)


@lru_cache(maxsize=256)
def forms_of(fused: Fused, plain: PlainStatements, with_positions: bool) -> Forms:
    """Return the form of every match of a pattern.

    `with_positions` leaves only the settings whose name and value are one token each, since only
    the statement knows the positions of any other.
    """
    last_groups: list[int | None] = [None, *range(fused.pattern.groups + 1)]
    forms = dict.fromkeys(last_groups, _UNKNOWN)
    for group, outline in fused.outlines.items():
        form = _form_of(outline, plain, group)
        if with_positions and not _has_own_positions(form, outline, plain):
            form = _UNKNOWN if form.kind in (Kind.CONTINUATION, Kind.UNKNOWN) else _OTHER
        forms[group] = form
    openers = (g for g in fused.outlines if forms[g].kind in (Kind.SETTING, Kind.HEADER))
    return Forms({group: (*form,) for group, form in forms.items()}, frozenset(openers))


def _form_of(outline: Outline, plain: PlainStatements, empty_group: int) -> Form:
    if not outline.cost:
        return Form(Kind.IDLE)
    tokens = _strip(outline.tokens, plain.marks)
    if outline.rules == (plain.continuation,):
        return _continuation(outline, plain)
    if outline.rules == ("section",) and [token.terminal for token in tokens] == [plain.section]:
        return Form(Kind.HEADER, tokens[0].number, cost=outline.cost)
    if outline.rules != (plain.setting,) or not tokens or tokens[0].terminal != plain.key:
        return _OTHER
    value = _strip(tokens[1:], plain.marks + plain.quotes)
    if any(token.terminal not in plain.texts for token in value):
        return _OTHER
    first, last = (value[0].number, value[-1].number) if value else (empty_group, empty_group)
    return Form(Kind.SETTING, tokens[0].number, first, last, outline.cost)


def _continuation(outline: Outline, plain: PlainStatements) -> Form:
    """After its indent, a plain continuation line looks like a setting, or like a name alone."""
    text = outline.tokens[1:]
    if not text or text[0].terminal != plain.key:
        return _UNKNOWN
    return Form(Kind.CONTINUATION, 0, text[0].number, text[-1].number, outline.cost)


def _has_own_positions(form: Form, outline: Outline, plain: PlainStatements) -> bool:
    if form.kind is not Kind.SETTING:
        return form.kind is Kind.IDLE
    tokens = _strip(outline.tokens, plain.marks)
    value = _strip(tokens[1:], plain.marks)
    return len(value) == 1 and value[0].terminal in plain.texts


def _strip(tokens: Sequence[Group], terminals: tuple[str, ...]) -> Sequence[Group]:
    """Return the tokens without those of these terminals at either end."""
    inner = [index for index, token in enumerate(tokens) if token.terminal not in terminals]
    return tokens[inner[0] : inner[-1] + 1] if inner else ()
