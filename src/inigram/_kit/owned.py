"""What the dialects share whose files belong to a program, such as git or systemd."""

import codecs
import re
from dataclasses import dataclass
from typing import ClassVar

from .._syntax.failure import Failure
from .dialect import Dialect
from .reader import is_foreign
from .statements import LineRules, Rules


@dataclass(frozen=True, kw_only=True)
class OwnedDialect(Dialect):
    """A key that repeats reads as a list. Where one value is wanted, the last counts."""

    statement_rules: ClassVar[type[Rules]] = LineRules
    repeats = True
    last_counts = True
    # Scripts pass the options of the guessed dialect for files that are now known by name.
    _guess_on_unknown_option = True
    byte_order_marks: ClassVar[tuple[bytes, ...] | None] = (codecs.BOM_UTF8,)

    # The message of the first that fits: a terminal that was expected, or else a pattern that
    # matches where the fault is.
    faults: ClassVar[tuple[tuple[str, str], ...]] = ()

    @property
    def is_text_plain(self) -> bool:
        return not is_foreign(self.decode_value)

    def explain(self, failure: Failure) -> tuple[str, int]:
        text, offset = failure.text, failure.offset
        is_lone_return = text.startswith("\r", offset) and not text.startswith("\r\n", offset)
        if is_lone_return and "_LINE_BREAK" in failure.expected:
            return f"in {self.name}, a carriage return alone ends no line; use LF or CRLF", offset
        for sign, message in self.faults:
            if _fits(sign, failure):
                return message, offset
        return super().explain(failure)


def _fits(sign: str, failure: Failure) -> bool:
    if sign.isupper():
        return sign in failure.expected
    return bool(re.compile(sign).match(failure.text, failure.offset))
