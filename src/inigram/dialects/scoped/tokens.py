"""The value of a token: bare, in either quotes, a here-doc, or an eval block."""

import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Literal

from lark import Token

from ..._base.errors import Error, ExpressionError
from ..._base.limits import Budget
from ..._base.source import line_start, next_line, unify_line_ends
from ..._base.values import measure
from ..._kit.reader import Reader
from ..._kit.trace import Extent
from .._perl.context import Context, given_variable
from .._perl.quotes import single_quoted
from .options import ScopedOptions
from .real_perl import perl
from .scope import Scope
from .transformer import Eval, Word

if TYPE_CHECKING:
    from .compartment import Compartment


class Tokens:
    def __init__(self, options: ScopedOptions, reader: Reader, scope: Scope) -> None:
        self.options = options
        self.reader = reader
        self.scope = scope
        self.compartment: Compartment | None = None
        if options.evaluate is perl:
            from . import compartment

            self.compartment = compartment.Compartment(reader, options.variables)

    def close(self) -> None:
        if self.compartment:
            self.compartment.close()

    def value(self, word: Word) -> Any:
        if isinstance(word, Eval):
            return self.evaluate(word)
        match word.type:
            case "BARE":
                if self.reader.checking and self.reader.source.text.startswith("#", word.end_pos):
                    message = 'this "#" starts a comment; put the token in quotes, or a blank here'
                    self.reader.warn(message, word.end_pos, code="cut-value")
                return str(word)
            case "SINGLE_QUOTED":
                return single_quoted(word)
            case "DOUBLE_QUOTED":
                return self.interpolate(word, 1, len(word) - 1)
        start, end = next_line(word, 0), line_start(word, len(word))
        if word[2:].lstrip(" \t").startswith("'"):
            return unify_line_ends(word[start:end])
        return self.interpolate(word, start, end)

    def text(self, word: Word) -> str:
        """A token that must be a string, such as a name."""
        value = self.value(word)
        if isinstance(value, str):
            return value
        from .._perl.scalars import to_text

        return to_text(value)

    def interpolate(self, token: Token, start: int, end: int) -> Any:
        offset = self.reader.offset(token) + start
        text, to_file = self.expand(token[start:end], offset)
        has_sigil = "$" in text or "@" in text
        if self.scope.macros or has_sigil:
            self.reader.refer()
        if not has_sigil and "\\" not in text:
            return unify_line_ends(text)
        if self.compartment and _has_variable(text):  # A block may have set it.
            self.reader.refer(())
            return self.compartment.interpolate(text, to_file)
        from .._perl.evaluator import interpolate

        return interpolate(text, self.context(to_file, "warning"))

    def evaluate(self, block: Eval) -> Any:
        reader = self.reader
        reader.refer()
        start, end = reader.offset(block.opening) + 1, reader.offset(block.closing)
        code, to_file = self.expand(reader.source.text[start:end], start)
        if self.compartment:
            reader.refer(())  # Any block above may have set what this one uses.
            value = self.compartment.evaluate(code, to_file)
        elif self.options.evaluate is None:
            value = self.evaluate_built_in(code, to_file)
        else:
            try:
                value = self.options.evaluate(unify_line_ends(code))
            except Error:
                raise
            except Exception as cause:
                raise ExpressionError(f"the evaluate function failed: {cause}") from cause
            reader.budget.spend("values", measure(value)[0])
        return "" if value is None else value

    def evaluate_built_in(self, code: str, to_file: Callable[[int], int]) -> Any:
        from .._perl.braces import starts_with_pair
        from .._perl.evaluator import evaluate

        if not starts_with_pair(code):
            return evaluate(code, self.context(to_file, "undefined"))
        # Config::Scoped hands Perl the block's braces too, so `eval { a => 1 }` is a hash.
        context = self.context(lambda index: to_file(max(index - 1, 0)), "undefined")
        return evaluate(f"{{{code}\n}}", context)

    def expand(self, text: str, start: int) -> tuple[str, Callable[[int], int]]:
        reader = self.reader
        # Looking twice must not count twice.
        found = self.scope.occurrences(text, Budget(reader.budget.limits)) if reader.tracing else ()
        for index, name in found:
            at = Extent(start + index, start + index + len(name))
            reader.link("macro", name, reader.definitions.get(name), at)
        return self.scope.expand(text, start, reader.budget)

    def context(
        self, to_file: Callable[[int], int], unknown: Literal["warning", "undefined"]
    ) -> Context:
        variables = self.options.variables
        return Context(
            self.reader, lambda name, _: given_variable(variables, name), to_file, unknown
        )


def _has_variable(text: str) -> bool:
    """Whether a string's text has a `$` or `@` that is not escaped."""
    return any(found in ("$", "@") for found in re.findall(r"\\.|[$@]", text, re.DOTALL))
