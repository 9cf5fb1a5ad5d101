"""php.ini, and whatever else PHP's parse_ini_file reads."""

from dataclasses import dataclass

from ..._kit.edit_rules import EditRules
from ..._syntax.failure import Failure
from ..programs import file_names_of
from .reading import PHPReading
from .transformer import PHPRules
from .writing import PHPWriting


class PHPEditRules(EditRules):
    include_keys = ("include",)  # PHP-FPM has this.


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
        """A quote that is never closed takes the rest of the file, but the fault is its own."""
        message, offset = super().explain(failure)
        quotes = [token for token in failure.pending if token.type == "OPENING_QUOTE"]
        ends_in_quotes = offset == len(failure.text) and "QUOTED_TEXT" in failure.expected
        if quotes and ends_in_quotes:
            return message, quotes[-1].start_pos or 0
        return message, offset
