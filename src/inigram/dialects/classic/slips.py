"""What is valid in the classic INI, but probably not what its author meant."""

import re

from ..._base.errors import quote
from ..._kit.options import advise
from ..._kit.reader import Reader
from ..._kit.section_state import SectionState
from .transformer import Header, Line

# After a requirement, a ; starts an environment marker, as in `uvloop ; os_name == "posix"`.
_MARKER = r"[\s(]*(?:(?:python|platform|sys|os|implementation)[_.]\w+|extra)\b"
_comment_at_end = re.compile(rf"\s;(?!{_MARKER})\s*\w[^;]*$").search
_comment_in_name = re.compile(r"\]\s*[#;]").search
_is_quoted = re.compile(r""""[^"]*"|'[^']*'""").fullmatch
_is_name = re.compile(r"\w[\w.-]*(?: [\w.-]+)*").fullmatch
_is_assignment = re.compile(r"[\w.-]+\s*=(?!=)").match


class Slips:
    def __init__(self, reader: Reader) -> None:
        self.reader = reader
        self.spellings: dict[tuple[str, str], str] = {}

    def check_header(self, header: Header) -> None:
        rest = (header.rest or "").strip()
        if _comment_in_name(header.name):
            message = 'the name runs to the last "]", and so takes in the comment; move that'
            self.reader.warn(f"{message} to a line of its own", code="text-after-header")
        elif rest and not rest.startswith(("#", ";")):
            message = "the text after this header is dropped; move it to a line of its own"
            self.reader.warn(message, code="text-after-header")

    def check_option(self, section: SectionState, name: str, first_line: str | None) -> None:
        warn = self.reader.warn
        first = self.spellings.setdefault((section.name, name.lower()), name)
        if name in section.keys and self.reader.dialect.repeated_keys == "last":
            warn(f"{quote(name)} is set again, which drops its earlier value", code="dropped")
        elif first != name:
            message = f"to configparser, {quote(name)} and {quote(first)} are one option"
            warn(f"{message}, set twice; remove one", code="same-but-for-case")
        if first_line and _comment_at_end(first_line[-1000:]) and not _is_quoted(first_line):
            warn(
                f'the ";" and what follows it are part of the value of {quote(name)}; put a '
                f"comment on a line of its own, or set {advise('inline_comments', True)}",
                code="comment-in-value",
            )

    def check_continuation(self, option: Line, line: Line | Header) -> None:
        """A value that starts on the next line is meant to have several, whatever they hold."""
        if option.value and not option.value.endswith("\\") and _looks_apart(option, line):
            what = "a header" if isinstance(line, Header) else "an option"
            self.reader.warn(
                f"this line looks like {what}, but is indented deeper than {quote(option.name)}, "
                "and so is part of its value",
                code="swallowed-line",
            )


def _looks_apart(option: Line, line: Line | Header) -> bool:
    if isinstance(line, Header):
        return not line.rest and bool(_is_name(line.name))
    if not line.delimiter or not _is_name(line.name):
        return False
    if line.delimiter.strip() == ":":
        is_spaced = str(line.delimiter).endswith((" ", "\t"))
        return is_spaced and str(option.delimiter).strip() == ":"
    is_comparison = (line.value or "").startswith("=")  # As in `pytest==8`
    # Where the first line is an assignment as well, the value is a list of them.
    return not is_comparison and not _is_assignment(option.value)
