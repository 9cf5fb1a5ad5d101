"""The statements that most INI dialects share, and a transformer that makes them."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, ClassVar

from lark import Transformer


@dataclass(slots=True)
class Section:
    """A header: the settings that follow belong to this section."""

    name: str


@dataclass(slots=True)
class Setting:
    """A name and its value. Both are tokens, so that errors and edits can find them."""

    name: str
    value: str | None


class Statements(Transformer[Any, Any]):
    """For a grammar with the rules `section: NAME` and `setting: NAME [VALUE]`."""

    # Terminals whose methods need only their text. They are passed as `str`, which is faster.
    bare: ClassVar[Collection[str]] = ()

    def section(self, children: list[Any]) -> Section:
        return Section(children[0])

    def setting(self, children: list[Any]) -> Setting:
        return Setting(children[0], children[1] if len(children) > 1 else None)
