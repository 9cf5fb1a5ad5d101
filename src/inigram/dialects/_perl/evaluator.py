"""Walking the tree of an expression. Each rule of expression.lark has its `on_` method.

`many` is Perl's list context. A list is a tuple, which only ever comes back under `many`.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from lark import Token

from ..._base.errors import Error, ExpressionError
from . import arithmetic, calls, lists, scalars
from .assignment import assign
from .context import Context, unsupported
from .functions import KEYWORDS
from .quotes import single_quoted
from .scalars import is_true, to_text
from .strings import join_parts, unescape
from .syntax import Node, first_token, parse_code, parse_string
from .variables import Variables, empty, split_sigil

_NESTING = frozenset({"list", "array", "hash", "call", "block_call", "unary", "index", "key"})


def evaluate(code: str, context: Context) -> Any:
    """The value of a block of code, in scalar context."""
    perl = Evaluator(context)
    try:
        value = perl.scalar(parse_code(code, context))
    except _Return as returned:
        (value,) = returned.args
    return scalars.to_python(value, perl.budget)


def interpolate(text: str, context: Context) -> str:
    """The value of the text between double quotes."""
    try:
        return Evaluator(context).string(text, 0)
    except _Return:
        raise unsupported("return within a string") from None


class _Return(Exception):
    pass


class Evaluator:
    def __init__(self, context: Context) -> None:
        self.context = context
        self.budget = context.reader.budget
        self.variables = Variables(context)
        self.depth = 0

    def value(self, node: Node, many: bool) -> Any:
        nests = node.data in _NESTING
        try:
            self.depth += nests
            self.budget.nest(self.depth)
            self.budget.spend("steps")
            value = getattr(self, f"on_{node.data}")(many, *node.children)
        except Error as error:
            raise self.locate(error, node) from None
        self.depth -= nests
        return value

    def scalar(self, node: Node) -> Any:
        return self.value(node, False)

    def items(self, node: Node) -> tuple[Any, ...]:
        value = self.value(node, True)
        return value if isinstance(value, tuple) else (value,)

    def flatten(self, nodes: Sequence[Node]) -> tuple[Any, ...]:
        return tuple(item for node in nodes for item in self.items(node))

    def locate(self, error: Error, node: Node | Token) -> Error:
        if error.file is None and (token := first_token(node)):
            self.context.reader.source.locate(error, self.context.offset(token.start_pos or 0))
        return error

    def made(self, text: str) -> str:
        self.budget.spend("text", len(text))
        return text

    def weigh(self, value: Any) -> Any:
        """Looking through a long string takes time, even if it makes no text."""
        if isinstance(value, str):
            self.budget.spend("steps", len(value) // 200)
        return value

    def join(self, separator: str, items: Sequence[Any]) -> str:
        texts = [to_text(item) for item in items]
        self.budget.spend("text", sum(map(len, texts)) + len(separator) * max(len(texts) - 1, 0))
        return separator.join(texts)

    # Statements

    def on_start(self, many: bool, *statements: Node) -> Any:
        for statement in statements:
            if statement.data == "hash" and not _reads_as_hash(statement):
                raise self.locate(unsupported("a bare block (for a hash, write +{...})"), statement)
        return self.run(many, statements)

    def run(self, many: bool, statements: Sequence[Node]) -> Any:
        for statement in statements[:-1]:
            self.scalar(statement)
        return self.value(statements[-1], many) if statements else () if many else None

    def on_block(self, many: bool, *statements: Node) -> Any:
        self.variables.scopes.append({})
        value = self.run(many, statements)
        self.variables.scopes.pop()
        return value

    def on_conditional(self, many: bool, statement: Node, word: Token, test: Node) -> Any:
        condition = self.scalar(test)
        return self.value(statement, many) if is_true(condition) == (word == "if") else condition

    def on_return_(self, many: bool, _: Token, value: Node | None = None) -> Any:
        raise _Return(self.scalar(value) if value else None)

    # Operators

    def on_comma(self, many: bool, *nodes: Node) -> Any:
        return self.flatten(nodes) if many else [self.scalar(node) for node in nodes][-1]

    def on_assignment(self, many: bool, target: Node, operator: Token, source: Node) -> Any:
        return assign(self, target, operator, source, many)

    def on_ternary(self, many: bool, test: Node, then: Node, otherwise: Node) -> Any:
        return self.value(then if is_true(self.scalar(test)) else otherwise, many)

    def on_range(self, many: bool, first: Node, _: Token, last: Node) -> Any:
        if not many:
            raise unsupported('".." in scalar context (for a list, write [1 .. 3])')
        return lists.span(self.scalar(first), self.scalar(last), self.budget)

    def on_binary(self, many: bool, left: Node, operator: Token, right: Node) -> Any:
        # A long sum is flat to its author, so it must not count as deep.
        chain = [(operator, right)]
        while left.data in ("binary", "logical"):
            left, *link = left.children
            chain.append((link[0], link[1]))
        value = self.scalar(left)
        while chain:
            operator, right = chain.pop()
            try:
                value = self.combine(value, operator, right, many and not chain)
            except Error as error:
                raise self.locate(error, operator) from None
        return value

    on_logical = on_binary

    def combine(self, left: Any, operator: str, right: Node, many: bool) -> Any:
        match operator:
            case "||" | "or":
                return left if is_true(left) else self.value(right, many)
            case "&&" | "and":
                return self.value(right, many) if is_true(left) else left
            case "//":
                return self.value(right, many) if left is None else left
            case ".":
                return self.join("", (left, self.scalar(right)))
            case "x":
                text, count = to_text(left), self.count(right)
                self.budget.spend("text", len(text) * count)
                return text and text * count
        return arithmetic.OPERATORS[operator](self.weigh(left), self.weigh(self.scalar(right)))

    def on_repeat(self, many: bool, left: Node, _: Token, right: Node) -> Any:
        if not many or left.data not in ("list", "words"):
            return self.combine(self.scalar(left), "x", right, False)
        items, count = self.items(left), self.count(right)
        self.budget.spend("steps", len(items) * count)
        return items and items * count

    def count(self, node: Node) -> int:
        return max(0, scalars.to_integer(self.scalar(node)))

    def on_unary(self, many: bool, operator: Token, operand: Node) -> Any:
        if operator == "+":
            return self.value(operand, many)
        if operator == "-" and operand.data == "bareword" and len(operand.children[0]) == 1:
            raise unsupported(f'the file test "-{operand.children[0]}"')
        value = self.weigh(self.scalar(operand))
        if operator == "-":
            return arithmetic.negate(value)
        return (
            arithmetic.complement(value) if operator == "~" else scalars.boolean(not is_true(value))
        )

    def on_reference(self, many: bool, _: Token, operand: Node) -> Any:
        if operand.data != "variable" or operand.children[0][0] == "$":
            raise unsupported("a reference to anything but @name or %name")
        return self.container(operand)

    # Literals

    def on_number(self, many: bool, token: Token) -> Any:
        text = token.replace("_", "").lower()
        if text[:2] in ("0x", "0b", "0o"):
            return scalars.fit(int(text[:2] + "0" + text[2:], 0))
        octal = text[0] == "0" and text.isdigit()
        return scalars.fit(int(text, 8)) if octal else scalars.to_number(self.weigh(text))

    def on_single_quoted(self, many: bool, token: Token) -> str:
        return self.made(single_quoted(token))

    def on_double_quoted(self, many: bool, token: Token) -> str:
        return self.string(token[1:-1], (token.start_pos or 0) + 1)

    def on_words(self, many: bool, token: Token) -> Any:
        words = self.made(token[2:].lstrip()[1:-1]).split()
        self.budget.spend("steps", len(words))
        return tuple(words) if many else words[-1] if words else None

    def on_bareword(self, many: bool, token: Token) -> str:
        if token.type == "VERSION":
            raise unsupported("a version without quotes")
        if token.type == "BAREWORD" and token in KEYWORDS:
            raise unsupported(f'"{token}"')
        return str(token)

    def on_pattern(self, many: bool, _: Token) -> Any:
        raise unsupported("matching a pattern")

    def on_list(self, many: bool, inner: Node | None = None) -> Any:
        return self.value(inner, many) if inner else () if many else None

    def on_array(self, many: bool, *inner: Node) -> list[Any]:
        return list(self.flatten(inner))

    def on_hash(self, many: bool, *inner: Node) -> dict[str, Any]:
        return lists.pair_up(self.flatten(inner))

    def string(self, text: str, index: int) -> str:
        return join_parts(self.string_parts(text, index), self.made)

    def string_parts(self, text: str, index: int) -> Iterator[tuple[bool, str]]:
        for part in parse_string(text, self.budget):
            at = index + (part.start_pos or 0)
            self.budget.spend("steps", part.type != "CHARACTERS" and bool(index))
            try:
                if part.type == "CASE":
                    yield True, part[1]
                elif part.type == "INTERPOLATION":
                    yield False, self.interpolation(part, at)
                elif part.type == "UNSUPPORTED":
                    raise _unsupported_in_string(part)
                else:
                    yield False, self.made(unescape(part))
            except Error as error:
                raise self.context.reader.source.locate(error, self.context.offset(at)) from None

    def interpolation(self, code: str, index: int) -> str:
        if code.startswith("${"):
            code = "$" + code[2:-1].strip()
        if code[1:].isidentifier():  # The usual case, which needs no parser.
            value = self.variables.get(code[0], code[1:], index)
            return self.join(" ", self.spread(value, True) if code[0] == "@" else (value,))
        outer = self.context
        inner = outer._replace(offset=lambda at: outer.offset(index + at))
        self.context = self.variables.context = inner
        text = self.join(" ", self.items(parse_code(code, inner)))
        self.context = self.variables.context = outer
        return text

    # Variables

    def on_variable(self, many: bool, token: Token) -> Any:
        value = self.variables.get(*split_sigil(token), token.start_pos or 0)
        return value if token[0] == "$" else self.spread(value, many)

    def on_dereference(self, many: bool, sigil: Token, reference: Node) -> Any:
        return self.spread(self.dereference(sigil, reference), many)

    def on_last_index(self, many: bool, token: Token) -> int:
        return len(self.variables.get("@", split_sigil(token)[1], token.start_pos or 0)) - 1

    def on_my(self, many: bool, *variables: Node) -> Any:
        for variable in variables:
            self.variables.declare("".join(split_sigil(variable.children[0])))
        return self.on_comma(many, *variables)

    on_my_list = on_my

    def on_element(self, many: bool, token: Token, subscript: Node) -> Any:
        is_index = subscript.data == "index"
        container = self.variables.get("%@"[is_index], split_sigil(token)[1], token.start_pos or 0)
        find = lists.at_index if is_index else lists.at_key
        return find(container, self.subscript(subscript))

    def on_arrow(self, many: bool, reference: Node, subscript: Node) -> Any:
        container = self.scalar(reference)
        find = lists.at_index if subscript.data == "index" else lists.at_key
        return find(container, self.subscript(subscript))

    def on_list_slice(self, many: bool, source: Node, subscript: Node) -> Any:
        items, indexes = list(self.items(source)), self.items(subscript.children[0])
        chosen = tuple(lists.at_index(items, index) for index in indexes if items)
        return chosen if many else chosen[-1] if chosen else None

    def subscript(self, subscript: Node) -> Any:
        (inner,) = subscript.children
        if subscript.data == "key" and getattr(inner, "data", "") == "comma":
            raise unsupported("a list as a hash key")
        return str(inner) if isinstance(inner, Token) else self.weigh(self.scalar(inner))

    def container(self, node: Node) -> Any:
        """The list or hash that `@x`, `%x`, `@$x` or `%$x` names."""
        if node.data == "dereference":
            return self.dereference(*node.children)
        return self.variables.get(*split_sigil(node.children[0]), node.children[0].start_pos)

    def dereference(self, sigil: Token, reference: Node) -> Any:
        value = self.scalar(reference)
        return empty(sigil) if value is None else lists.expect(value, type(empty(sigil)))

    def spread(self, container: Any, many: bool) -> Any:
        if not many:
            return len(container)
        self.budget.spend("steps", len(container))
        if isinstance(container, dict):
            container = [part for pair in container.items() for part in pair]
        return tuple(map(scalars.from_python, container))

    # Functions

    def on_call(self, many: bool, name: Token, inner: Node | None = None) -> Any:
        return calls.call(self, name, calls.arguments_of(inner), many, name.start_pos or 0)

    def on_block_call(self, many: bool, name: Token, block: Node, source: Node) -> Any:
        items = calls.each(self, name, block, self.items(source))
        return items if many else len(items)


def _unsupported_in_string(part: str) -> Error:
    mend = "a backslash is written twice"
    if part[0] != "\\":
        mend = f'for the character write "\\{part[0]}", and for a variable "{part[0]}{{name}}"'
    return ExpressionError(f'"{part}" cannot be read in a string; {mend}', code="unsupported")


def _reads_as_hash(node: Node) -> bool:
    """Where a statement starts, Perl takes { for a hash only if a word and a comma follow."""
    if not node.children:
        return True
    first = node.children[0].children[0] if node.children[0].data == "comma" else None
    return getattr(first, "data", "") in ("bareword", "single_quoted", "double_quoted", "number")
