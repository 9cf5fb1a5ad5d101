"""The base of the dialects whose files belong to one program, such as git or systemd."""

import codecs
import re
from dataclasses import dataclass
from typing import ClassVar

from .._syntax.failure import Failure
from .dialect import Dialect
from .format import is_foreign
from .statements import LineRules, Rules


@dataclass(frozen=True, kw_only=True)
class OwnedDialect(Dialect):
    """The base of a dialect that follows one program.

    A repeated key reads as a list, and its last line counts where one value is wanted. Only the
    UTF-8 BOM is allowed. The table `faults` gives the messages for syntax errors.
    """

    statement_rules: ClassVar[type[Rules]] = LineRules
    repeats = True
    last_counts = True
    # Scripts pass the options of the guessed dialect for files that are now known by name.
    _guess_on_unknown_option = True
    byte_order_marks: ClassVar[tuple[bytes, ...] | None] = (codecs.BOM_UTF8,)

    # Pairs of a condition and a message, of which the first that applies is used. A condition is
    # the name of a terminal that was expected, or a pattern that matches at the error.
    faults: ClassVar[tuple[tuple[str, str], ...]] = ()
    # The most bytes that the program takes as one line, if it has a limit.
    _longest_line: ClassVar[int | None] = None

    @property
    def is_text_plain(self) -> bool:
        return not is_foreign(self.decode_value)

    def owners_complaint(self, text: str) -> str | None:
        limit = self._longest_line
        if limit and any(len(line) > limit for line in text.encode(errors="replace").splitlines()):
            return f"a line has more than {limit:,} bytes, which {self.name} cannot read"
        return None

    def explain(self, failure: Failure) -> tuple[str, int]:
        text, offset = failure.text, failure.offset
        is_lone_return = text.startswith("\r", offset) and not text.startswith("\r\n", offset)
        if is_lone_return and "_LINE_BREAK" in failure.expected:
            return f"in {self.name}, a carriage return alone ends no line; use LF or CRLF", offset
        for condition, message in self.faults:
            if _fits(condition, failure):
                return message, offset
        return super().explain(failure)


def _fits(condition: str, failure: Failure) -> bool:
    if condition.isupper():
        return condition in failure.expected
    return bool(re.compile(condition).match(failure.text, failure.offset))
