"""Evaluating double-quoted strings, with the variables and code inside them."""

from collections.abc import Iterator
from typing import Any

from lark import Token

from ..._base.errors import Error, ExpressionError
from .access import spread
from .context import Context
from .quotes import qq_quoted
from .strings import join_parts, unescape
from .syntax import parse_code, parse_string
from .walker import Walker, start_of


def on_double_quoted(perl: Walker, many: bool, token: Token) -> str:
    if token.type == "QQ":
        start, text = qq_quoted(token)
        return string(perl, text, start_of(token) + start)
    return string(perl, token[1:-1], start_of(token) + 1)


def string(perl: Walker, text: str, index: int) -> str:
    """Evaluate a string's text. `index` is its offset in the code, or 0 if it stands alone."""
    return join_parts(_parts(perl, text, index), perl.charge_text)


def _parts(perl: Walker, text: str, index: int) -> Iterator[tuple[bool, str]]:
    """Yield (True, letter) for each case modifier, and (False, text) for each other part."""
    is_in_code = index > 0
    for part in parse_string(text, perl.budget):
        at = index + start_of(part)
        if is_in_code and part.type != "CHARACTERS":  # Code can run a string many times.
            perl.budget.spend("steps")
        try:
            if part.type == "CASE":
                yield True, part[1]
            elif part.type == "INTERPOLATION":
                yield False, _interpolated(perl, part, at)
            elif part.type == "UNSUPPORTED":
                raise _unsupported_in_string(part)
            else:
                yield False, perl.charge_text(unescape(part))
        except Error as error:
            raise perl.context.reader.source.locate(error, perl.context.offset(at)) from None


def _interpolated(perl: Walker, code: str, index: int) -> str:
    if code.startswith("${") and not code.startswith("${$"):
        code = "$" + code[2:-1].strip()
    outer, outer_code = perl.context, perl.code
    perl.code = code
    perl.context = perl.variables.context = _within_string(outer, index)
    text = perl.join(" ", _items(perl, code))
    perl.context = perl.variables.context = outer
    perl.code = outer_code
    return text


def _within_string(outer: Context, index: int) -> Context:
    # The inner code is parsed by itself, so its positions count from its own start.
    inner = outer._replace(offset=lambda at: outer.offset(index + at))
    # Code may test an unset variable on purpose, but in "me@example.org" it is a mistake.
    if outer.unknown == "undefined" and outer.reader.checking:
        return inner._replace(unknown="warning")
    return inner


def _items(perl: Walker, code: str) -> tuple[Any, ...]:
    sigil, name = code[0], code[1:]
    if not name.isidentifier():
        return perl.items(parse_code(code, perl.context))
    value = perl.variables.get(sigil, name, 0)  # A plain variable needs no parser.
    if sigil == "$":
        return (value,)
    return tuple(spread(perl, value, True))


def _unsupported_in_string(part: str) -> Error:
    first = part[0]
    if first == "\\":
        mend = "a backslash is written twice"
    else:
        mend = f'for the character write "\\{first}", and for a variable "{first}{{name}}"'
    return ExpressionError(f'"{part}" cannot be read in a string; {mend}', code="unsupported")
