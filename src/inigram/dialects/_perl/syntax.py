"""Parsing Perl with expression.lark, and wording its syntax errors."""

import re
from contextlib import suppress
from typing import Any, Protocol

from lark import Token, Transformer, Tree

from ..._base.errors import Error, ExpressionError
from ..._base.limits import Budget
from ..._syntax.grammar import Grammar
from ..._syntax.lark_errors import LarkParseError
from ..._syntax.parser import InnerCursor, parser_for
from .context import Context, unsupported
from .functions import KEYWORDS
from .strings import StringParts


class Node(Protocol):
    """A tree of expression.lark. Its rule says what its children are."""

    data: str
    children: list[Any]


# Shorter code goes to the scanner, which needs no compiling. Longer code goes to Lark, where each
# token can be charged to the budget as it is read.
_SHORT_CODE = 1000
# A token costs about as much time as this many steps.
_STEPS_PER_TOKEN = 3

# This finds the text that an error quotes: a name, an operator, or one character.
_CULPRIT = r"[$@%&]?\w{1,40}|[=!][=~]|\+\+|--|<<|>>|::|[$@%]?\S"


def parse_code(code: str, context: Context) -> Node:
    """Parse code into a tree. Raise a located `ExpressionError` at a syntax error."""
    budget = context.reader.budget
    parser = parser_for(Grammar("expression"), Transformer)
    if len(code) <= _SHORT_CODE:
        budget.spend("steps", len(code) // 2)
        with suppress(_RejectedError):
            return Tree("start", list(parser.statements(code, _cursor(budget))))
    try:
        tree: Node = parser.whole(code, lambda: budget.spend("steps", _STEPS_PER_TOKEN))
    except LarkParseError as failure:
        index = failure.offset
        if index == len(code):
            index = len(code.rstrip())
        error, index = _explain(code, index, failure.unfinished)
        raise context.reader.source.locate(error, context.offset(index)) from None
    return tree


def parse_string(text: str, budget: Budget) -> list[Token]:
    """Split the text of a double-quoted string into tokens."""
    parser = parser_for(Grammar("expression", "string"), StringParts)
    parts = list(parser.statements(text, _cursor(budget)))
    budget.spend("values", -len(parts))  # The parts count as values only until they are joined.
    return parts


def without_parentheses(node: Node) -> Node:
    """Strip enclosing parentheses, a leading + and a trailing comma from an expression."""
    while True:
        if node.data in ("list", "comma") and len(node.children) == 1:
            node = node.children[0]
        elif node.data == "unary" and node.children[0] == "+":
            node = node.children[1]
        else:
            return node


def first_token(node: Node | Token) -> Token | None:
    stack = [node]
    while stack:
        top = stack.pop()
        if isinstance(top, Token):
            return top
        stack += reversed(top.children)
    return None


class _RejectedError(ExpressionError):
    """A syntax error without details. `parse_code` gets them by parsing again with Lark."""


def _cursor(budget: Budget) -> InnerCursor:
    return InnerCursor(budget, lambda _: _RejectedError("this cannot be read as Perl"))


def _is_keyword(token: Token) -> bool:
    return token.type in ("BAREWORD", "FUNCTION") and token in KEYWORDS


def _explain(code: str, index: int, stack: list[Any]) -> tuple[Error, int]:
    """Return the error for a syntax error at `index`, and the index at which to report it."""
    for value in stack:
        if isinstance(value, Token | Tree):
            token = first_token(value)
            if token and _is_keyword(token):
                return unsupported(f'"{token}"'), token.start_pos or 0
    last = stack[-1] if stack else None
    if isinstance(last, Token) and last.type == "BAREWORD" and not code.startswith("::", index):
        return unsupported(f'calling "{last[:40]}"'), last.start_pos or 0
    found = re.compile(_CULPRIT).match(code, index)
    if not found:
        return ExpressionError("the expression ends before it is complete"), index
    if found[0] in "'\"":
        return ExpressionError("this quote is never closed, or an operator is missing"), index
    return unsupported(f'"{found[0]}", as it is used here,'), index
