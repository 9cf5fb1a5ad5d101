"""php.ini, and whatever else PHP's parse_ini_file reads."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from ..._base.values import KeyPath, Repeats
from ..._kit.edit_rules import EditRules
from ..._kit.file_names import has_name
from ..._kit.trace import Mark, Trace
from ..._syntax.failure import Failure
from ..._syntax.runs import PlainStatements
from ..programs import PHP_INI, file_names_of
from .meaning import meaning_of
from .options import REPEATING
from .reading import PHPReading
from .transformer import PHPRules
from .writing import PHPWriting

_has_variable = re.compile(r"[^\]]*\$\{").match
_is_empty_with_comment = re.compile(r"[ \t]*=[ \t]*;").match


class PHPEditRules(EditRules):
    include_keys = ("include",)  # PHP-FPM has this.

    def meaning_of(self, value: Hashable, mark: Mark, trace: Trace) -> Hashable:
        return value if self.dialect.evaluate else meaning_of(value, mark.raw, self.dialect)

    def has_aliases(self, file: str) -> bool:
        return True

    def setting_at(self, path: KeyPath, file: str) -> Hashable:
        """At start-up PHP ignores sections, except those that name a path or a host."""
        is_ignored = self.ignores_sections(file) and not self.dialect.placement_tier(path[0])
        return path[1:] if is_ignored and path[1] not in REPEATING else path

    def ignores_sections(self, file: str) -> bool:
        return has_name(file, PHP_INI.patterns)

    def section_for(self, key: str, sections: Sequence[str]) -> str:
        """The stock file has `opcache.jit` in [opcache], and the core's keys in [PHP]."""
        spellings = {section.lower(): section for section in sections}
        return spellings.get(key.partition(".")[0].lower()) or spellings.get("php", "")

    def is_cumulative(self, key: str) -> bool:
        return key in REPEATING

    def counted_lines(self, path: KeyPath, values: list[Any]) -> Literal["all", "last"]:
        """The lines of an array, `k[] = a`, are no repeats."""
        is_cumulative = path[1] in (*REPEATING, *self.include_keys)
        return "last" if isinstance(values, Repeats) and not is_cumulative else "all"


@dataclass(frozen=True, kw_only=True)
class PHP(PHPWriting):
    """php.ini, and whatever else PHP's parse_ini_file reads.

    evaluate: the values are those of parse_ini_file, in which `Off` is "" and `E_ALL` a number.
    constants: with `evaluate`, the constants beside the E_ ones.
    variables: with `evaluate`, what `${NAME}` finds, in place of the environment.
    """

    name = "php"
    grammar = "php"
    statement_rules = PHPRules
    plain_statements = PlainStatements(texts=("WORD", "GAP", "KEYWORD"))
    reading = PHPReading
    file_names = file_names_of(name)
    # Between tokens, a `#` can only start a line that PHP drops.
    comment_pattern = r";[^\r\n]*|#[^;\r\n]*"
    keys_alone = True
    _edit_rules_class = PHPEditRules
    false_words = ("", "none", "null")
    quotes_count = True
    faults = (
        ("SECTION_NAME", 'a header is a name in brackets, without ";", and quoted whole or not'),
        ("_CLOSE", 'the "]" that closes the section\'s name is missing'),
        (
            "FALLBACK_TEXT",
            'a fallback must end with "}" on its line; put ; and \' in double quotes',
        ),
        ("QUOTED_TEXT", 'a double quote is never closed, or a "${" in it is not'),
        ("'", "this quote is never closed; put the value in double quotes"),
        (r"(?<= )\[", "PHP refuses a header that is indented with spaces"),
        ("_EQUALS", 'PHP allows none of ; & | ^ $ ~ ( ) { } ! " in a key, nor a tab'),
        ("NAME", "a key must come first, and cannot be a keyword such as on, no or null"),
        (
            "",
            'PHP reads = ! ~ & | ^ ( ) $ and words such as "on" as syntax; quote the value',
        ),
    )

    def explain(self, failure: Failure) -> tuple[str, int]:
        message, offset = super().explain(failure)
        if reason := _reason_in_brackets(failure) or _reason_at_file_end(failure):
            return reason, offset
        # A quote that is never closed takes the rest of the file, but the fault is its own.
        quotes = [token for token in failure.pending if token.type == "OPENING_QUOTE"]
        ends_in_quotes = offset == len(failure.text) and "QUOTED_TEXT" in failure.expected
        if quotes and ends_in_quotes:
            return message, quotes[-1].start_pos or 0
        return message, offset


def _reason_in_brackets(failure: Failure) -> str | None:
    """Explain a name that PHP reads and the grammar does not."""
    is_header = "SECTION_NAME" in failure.expected or "_CLOSE" in failure.expected
    is_offset = "OFFSET" in failure.expected and failure.rest.lstrip().startswith("[")
    if (is_header or is_offset) and _has_variable(failure.rest):
        return 'inigram does not read "${...}" in a name in brackets; write the name out'
    if is_header and failure.rest.startswith(('"', "'")) and "]" in failure.rest:
        return "a section's name must be quoted whole or not at all; single quotes hold \\ and $"
    return None


def _reason_at_file_end(failure: Failure) -> str | None:
    is_last_line = failure.offset + len(failure.rest) == len(failure.text)
    is_first_equals = failure.line.count("=") == failure.rest.count("=")
    if is_last_line and is_first_equals and _is_empty_with_comment(failure.rest):
        return "PHP refuses a comment after an empty value at the very end; add a line break"
    return None
