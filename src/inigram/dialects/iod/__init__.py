"""IOD, "INI On Drugs"."""

import re
from dataclasses import dataclass

from ..._syntax.failure import Failure
from ..._syntax.runs import PlainStatements
from ..programs import file_names_of
from .reading import IODReading
from .transformer import IODRules
from .writing import IODWriting


@dataclass(frozen=True, kw_only=True)
class IOD(IODWriting):
    """IOD 0.9.12.

    default_section: the section of the keys above any header.
    numbers: a plain value becomes a number if it prints back the same.
    nested: dots in a section's name nest.
    binary: `!hex` and `!base64` always give bytes.
    include_once: a second include of the same file is skipped.
    variables: values for `$name` in expressions.
    forbid: features that become errors.
    ignore: features that are read as plain text or as a comment.
    includes: included files are read; off, an include is passed over and stays in the file.
    """

    name = "iod"
    grammar = "iod"
    statement_rules = IODRules
    plain_statements = PlainStatements(setting="key")
    reading = IODReading
    file_names = file_names_of(name)
    repeats = True
    comment_pattern = r"[;#][^\r\n]*"

    def explain(self, failure: Failure) -> tuple[str, int]:
        expected, line = failure.expected, failure.line.lstrip(" \t")
        last = failure.pending[-1].type if failure.pending else ""
        if "SECTION_NAME" in expected:
            message = 'the section has no name; write "[name]"'
        elif "RSQB" in expected:
            message = 'the "]" that closes the section\'s name is missing'
        elif last == "RSQB" or line.startswith("["):
            message = 'only a comment may follow a section\'s "]"; start it with ";"'
        elif "EQUAL" in expected and re.match(r"[ \t]+![ \t]*\w", failure.line):
            return "a directive must not be indented", failure.pending[-1].start_pos or 0
        elif "EQUAL" in expected:
            message = 'this line has no "="; write "name = value", or start a comment with ";"'
        elif last in ("JSON_PREFIX", "EXPR_PREFIX"):
            message = f"a value must follow {failure.pending[-1]}"
        elif failure.rest.startswith("="):
            message = 'the key has no name before its "="'
        elif "WORD" in expected:
            message = "this argument's quotes are unbalanced; it must be one JSON string"
        else:
            return super().explain(failure)
        return message, failure.offset
