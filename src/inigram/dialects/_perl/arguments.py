"""A function call with its unevaluated arguments, and helpers for the built-in functions."""

from typing import Any

from lark import Token

from .syntax import Node
from .walker import Walker, start_of


class Call:
    """A function call: its name, its context, and its arguments as unevaluated trees."""

    def __init__(self, many: bool, name: Token, inner: Node | None = None) -> None:
        self.many = many
        self.name = str(name)
        self.at = start_of(name)
        self.arguments: list[Node]
        if inner is None:
            self.arguments = []
        elif inner.data == "comma":
            self.arguments = inner.children
        else:
            self.arguments = [inner]


def topic(perl: Walker, call: Call) -> Any:
    """Return `$_`, the default for an omitted argument."""
    return perl.variables.get("$", "_", call.at)


def list_or_count(items: tuple[Any, ...], many: bool) -> Any:
    return items if many else len(items)
