"""Evaluating an expression's tree, within the limits.

The `Walker` knows no construct of Perl. It is given a function for each rule of the grammar, so
those functions can call it without a circular import.

`many` is true in Perl's list context. A list is a tuple, and is returned only in that context.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from lark import Token

from ..._base.errors import Error
from .context import Context
from .scalars import to_text
from .syntax import Node, first_token
from .variables import Variables

# A rule's function takes the walker, `many`, and the children of the node.
Rule = Callable[..., Any]

# These rules count towards the depth limit.
_NESTING = frozenset(
    {"list", "array", "hash", "call", "block_call", "unary", "if_statement"}
    | {"element", "arrow", "list_slice", "dereference"}
    | {"slice", "reference_slice", "reference_last_index"}
)


class Walker:
    """Evaluates nodes by calling their rules' functions, and holds the evaluation's state."""

    def __init__(self, context: Context, rules: Mapping[str, Rule], code: str) -> None:
        self.code = code  # The current tree was parsed from this text.
        self.context = context
        self.rules = rules
        self.budget = context.reader.budget
        self.variables = Variables(context)
        self.depth = 0

    def value(self, node: Node, many: bool) -> Any:
        """Evaluate a node, in list context if `many` is true."""
        name = str(node.data)  # Lark's may be a Token, which is slow to compare.
        outer_depth = self.depth
        try:
            if name in _NESTING:
                self.depth += 1
                self.budget.nest(self.depth)
            self.budget.spend("steps")
            value = self.rules[name](self, many, *node.children)
        except Error as error:
            raise self.locate(error, node) from None
        self.depth = outer_depth
        return value

    @contextmanager
    def deeper(self) -> Iterator[None]:
        """Count one level of nesting, for recursion that does not go through `value`."""
        self.depth += 1
        self.budget.nest(self.depth)
        self.budget.spend("steps")
        yield
        self.depth -= 1

    def scalar(self, node: Node) -> Any:
        return self.value(node, False)

    def items(self, node: Node) -> tuple[Any, ...]:
        value = self.value(node, True)
        return value if isinstance(value, tuple) else (value,)

    def flatten(self, nodes: Sequence[Node]) -> tuple[Any, ...]:
        items: list[Any] = []
        for node in nodes:
            items += self.items(node)
        return tuple(items)

    def locate(self, error: Error, node: Node | Token) -> Error:
        """Give the error the place of the node, unless it has one."""
        if error.file is not None:
            return error
        token = first_token(node)
        if token:
            self.context.reader.source.locate(error, self.context.offset(start_of(token)))
        return error

    def charge_text(self, text: str) -> str:
        """Charge a new string to the text limit, and return it."""
        self.budget.spend("text", len(text))
        return text

    def charge_scan(self, value: Any) -> Any:
        """Charge the steps that scanning a long string takes, and return the value."""
        if isinstance(value, str):
            self.budget.spend("steps", len(value) // 200)
        return value

    def join(self, separator: str, items: Sequence[Any]) -> str:
        texts = [to_text(item) for item in items]
        gaps = max(len(texts) - 1, 0)
        self.budget.spend("text", sum(map(len, texts)) + gaps * len(separator))
        return separator.join(texts)


def start_of(token: Token) -> int:
    return token.start_pos or 0


def list_or_last(items: Sequence[Any], many: bool) -> Any:
    """Return the items in list context, and the last item in scalar context."""
    if many:
        return tuple(items)
    return items[-1] if items else None
