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
    """A name and its value. Both are tokens, so that errors and edits can find their places."""

    name: str
    value: Any  # A token, a list of tokens, or None if nothing follows the delimiter.

    def tokens(self) -> Sequence[Any]:
        """Return the tokens of the value, in order. Only their positions are used."""
        if isinstance(self.value, list):
            return self.value
        return [self.value] if self.value else []


@dataclass(slots=True)
class Flag:
    """A name alone on its line."""

    name: str


@dataclass(slots=True)
class Include:
    """A directive that inserts the statements of another file."""

    path: str


@dataclass(slots=True)
class BlockStart:
    """A name and an opening bracket: the settings that follow belong to this subsection."""

    name: str
    bracket: str


@dataclass(slots=True)
class BlockEnd:
    """The bracket that closes the innermost block."""

    bracket: str


class Rules:
    """Makes statements of the rules `section: NAME` and `setting: NAME [VALUE]`.

    It has the methods of a transformer but does not need Lark, whose import takes half of the time
    of a short process.
    """

    # Terminals whose methods need only their text. They are passed as `str`, which is faster.
    bare: ClassVar[Collection[str]] = ()
    # A statement made only of these terminals means nothing, so a run of them is skipped at once.
    idle: ClassVar[Collection[str]] = ()

    def section(self, children: list[Any]) -> Section:
        """Make a `Section` of a header's name."""
        return Section(children[0])

    def setting(self, children: list[Any]) -> Setting:
        """Make a `Setting` of a name and its value, if it has one."""
        return Setting(children[0], children[1] if len(children) > 1 else None)


class LineRules(Rules):
    """Also makes statements of `flag: NAME` and `include: PATH`, and a list of `value`."""

    def flag(self, children: list[Any]) -> Flag:
        """Make a `Flag` of a name."""
        return Flag(children[0])

    def include(self, children: list[Any]) -> Include:
        """Make an `Include` of a path."""
        return Include(children[0])

    def value(self, children: list[Any]) -> list[Any]:
        """Return the list of a value's tokens."""
        return children


class TextRules(LineRules):
    """Like `LineRules`, but a value of one token without a backslash stays that token."""

    idle: ClassVar[Collection[str]] = ("COMMENT", "_BLANKS", "_INDENT", "_NL", "_LINE_BREAK")

    def value(self, children: list[Any]) -> Any:
        """Return a value's only token if it needs no decoding, or else the list of them."""
        return children[0] if len(children) == 1 and "\\" not in children[0] else children


def is_discarded(statement: Any) -> bool:
    """Tell whether a statement is `lark.Discard`, without importing Lark."""
    lark = sys.modules.get("lark")
    return lark is not None and statement is lark.Discard


def unhandled(dialect: object, statement: Any) -> TypeError:
    """Return the error for a statement that no hook handles, which is a bug in the dialect."""
    if hasattr(statement, "data"):
        what = f"the rule {statement.data}"
    else:
        what = f"a {type(statement).__name__}"
    return TypeError(
        f"{type(dialect).__name__} makes nothing of {what}; have the transformer make a known "
        "statement of it, such as a Section or a Setting, or None to pass over it"
    )
