"""The statements that most INI dialects share, and the rules that make them."""

import sys
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar


@dataclass(slots=True)
class Section:
    """A header: the settings that follow belong to this section."""

    name: str


@dataclass(slots=True)
class Setting:
    """A name and its value. They are tokens, so that errors and edits can find them."""

    name: str
    value: Any  # A token, a list of tokens, or None if nothing follows the delimiter.

    def tokens(self) -> Sequence[Any]:
        """What spells the value, in order. Only `start_pos` and `end_pos` are used."""
        if isinstance(self.value, list):
            return self.value
        return [self.value] if self.value else []


@dataclass(slots=True)
class Flag:
    """A name alone on its line."""

    name: str


@dataclass(slots=True)
class Include:
    """Another file's statements stand here."""

    path: str


class Rules:
    """For a grammar with the rules `section: NAME` and `setting: NAME [VALUE]`.

    These are a transformer's methods without Lark, whose import is half of a short process.
    """

    # Terminals whose methods need only their text. They are passed as `str`, which is faster.
    bare: ClassVar[Collection[str]] = ()
    # A statement of these terminals alone means nothing, so a run of such is passed in one step.
    idle: ClassVar[Collection[str]] = ()

    def section(self, children: list[Any]) -> Section:
        return Section(children[0])

    def setting(self, children: list[Any]) -> Setting:
        return Setting(children[0], children[1] if len(children) > 1 else None)


class LineRules(Rules):
    """Also for the rules `flag: NAME`, `include: PATH`, and `value`, which holds any tokens."""

    def flag(self, children: list[Any]) -> Flag:
        return Flag(children[0])

    def include(self, children: list[Any]) -> Include:
        return Include(children[0])

    def value(self, children: list[Any]) -> list[Any]:
        return children


class TextRules(LineRules):
    """A value that is one token without a backslash is given as that, and not as a list."""

    idle: ClassVar[Collection[str]] = ("COMMENT", "_BLANKS", "_INDENT", "_NL", "_LINE_BREAK")

    def value(self, children: list[Any]) -> Any:
        return children[0] if len(children) == 1 and "\\" not in children[0] else children


def is_discarded(statement: Any) -> bool:
    """Whether it is `lark.Discard`, which it cannot be unless Lark has been imported."""
    lark = sys.modules.get("lark")
    return lark is not None and statement is lark.Discard


def unhandled(dialect: object, statement: Any) -> TypeError:
    """A statement that nobody gives a meaning is a fault of the dialect, not of the file."""
    if hasattr(statement, "data"):
        what = f"the rule {statement.data}"
    else:
        what = f"a {type(statement).__name__}"
    return TypeError(
        f"{type(dialect).__name__} makes nothing of {what}; have the transformer make a known "
        "statement of it, such as a Section or a Setting, or None to pass over it"
    )
