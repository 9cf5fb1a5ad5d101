"""The statements that most INI dialects share, and the transformers that make them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from lark import Transformer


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


class Statements(Transformer[Any, Any]):
    """For a grammar with the rules `section: NAME` and `setting: NAME [VALUE]`."""

    # Terminals whose methods need only their text. They are passed as `str`, which is faster.
    bare: ClassVar[Collection[str]] = ()

    def section(self, children: list[Any]) -> Section:
        return Section(children[0])

    def setting(self, children: list[Any]) -> Setting:
        return Setting(children[0], children[1] if len(children) > 1 else None)


class LineStatements(Statements):
    """Also for the rules `flag: NAME`, `include: PATH`, and `value`, which holds any tokens."""

    def flag(self, children: list[Any]) -> Flag:
        return Flag(children[0])

    def include(self, children: list[Any]) -> Include:
        return Include(children[0])

    def value(self, children: list[Any]) -> list[Any]:
        return children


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
