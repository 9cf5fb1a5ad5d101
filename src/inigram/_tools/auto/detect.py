"""Detecting a file's dialect by the signs in its text: syntax that only one dialect has."""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from ..._base.errors import Error, LimitError
from ..._base.limits import DEFAULT_LIMITS, Budget
from ..._base.source import Guess, Source, line_start, unify_line_ends
from ..._kit.dialect import Dialect
from ..._kit.format import Format
from ..._kit.reader import Reader, ReadOptions
from ...dialects import find
from ...dialects.signs import EITHER_SERVER, FALLBACK, GENERAL, SERVERS, SIGNS, Signs
from .repeats import needs_general_dialect

# Signs are looked for in this much of each line, which keeps the search linear.
_LINE = 500
_HEADER = re.compile(r"^[ \t]*\[([^\]\n]*[^\s\]][ \t]*)\][ \t]*(?:[;#].*)?$", re.MULTILINE)


class Sign(NamedTuple):
    """A sign that was found in a text: its dialect, its description and its line."""

    dialect: str
    what: str
    line: int

    def __str__(self) -> str:
        return f"{self.what} on line {self.line}"


def by_content(source: Source, options: ReadOptions, option_names: Collection[str] = ()) -> Guess:
    """Guess a dialect from a text. Raise an error if the text has signs of two.

    `option_names` are the options that the caller will give to the dialect.
    """
    given = frozenset(option_names)
    text = "\n".join(line[:_LINE] for line in unify_line_ends(source.text).split("\n"))
    headers = list(_HEADER.finditer(text))
    sections = {header[1].strip() for header in headers}
    # A list in a block may look like a header too, but is indented, or has blanks in its brackets.
    has_header = any(re.match(r"\[\S", header[0]) for header in headers)
    signs = []
    for dialect, known in SIGNS.items():
        for what, found in _find_signs(known, text, sections, has_header):
            if re.match(known.certain, found[0]) or _agrees_with_sign(
                dialect, source, options, has_header
            ):
                signs.append(Sign(dialect, what, text.count("\n", 0, found.end()) + 1))
                break
    if len(signs) > 1:
        first, second = sorted(signs, key=lambda sign: sign.line)[:2]
        error = Error(
            f"this file has signs of both {first.dialect} ({first}) and {second.dialect} "
            f"({second}); name its dialect (-d {first.dialect} or -d {second.dialect})",
            code="ambiguous-dialect",
        )
        error.file, error.line, error.column = source.name, second.line, 1
        raise error
    if signs:
        name = _narrow(signs[0].dialect, text, source, options)
        return Guess(name, f"it has {signs[0]}", is_fallback=False, option_names=given)
    takes_options = not given or given <= find(GENERAL).__dataclass_fields__.keys()
    if takes_options and needs_general_dialect(source, options):
        reason = "it has a repeat or a key without a value"
        return Guess(GENERAL, reason, is_fallback=True, option_names=given)
    return Guess(
        FALLBACK, "it has no sign of another dialect", is_fallback=True, option_names=given
    )


def fallback_dialect() -> Dialect:
    """Return the dialect for text that shows no sign of any other."""
    return find(FALLBACK)()


def _narrow(dialect: str, text: str, source: Source, options: ReadOptions) -> str:
    """Choose one server's dialect in place of the general one, if the text has only its words."""
    if dialect == EITHER_SERVER:
        found = [name for name, sign in SERVERS.items() if re.search(sign, text, re.MULTILINE)]
        if len(found) == 1 and parses(find(found[0])(), source, options):
            return found[0]
    return dialect


def parses(dialect: Format, source: Source, options: ReadOptions) -> bool:
    """Whether the text has no syntax error. No error is built, so no grammar need be compiled."""
    budget = Budget(options.limits or DEFAULT_LIMITS)
    try:
        return dialect._statement_parser().scans(source.text, budget)
    except LimitError:
        return False


def _find_signs(
    known: Signs, text: str, sections: set[str], has_header: bool
) -> Iterator[tuple[str, re.Match[str]]]:
    """Yield the description and the first match of each of a dialect's signs."""
    # Braces in the values of a file that has sections are just text.
    unindented = r"^(?![ \t])" if has_header and not known.line_based else ""
    for what, pattern in known.patterns.items():
        for found in re.finditer(unindented + pattern, text, re.MULTILINE):
            section = found.groupdict().get("section")
            if section is None or (section.strip() in sections and _is_in_value(found)):
                yield what, found
                break


def _is_in_value(found: re.Match[str]) -> bool:
    before = found.string[line_start(found.string, found.start()) : found.start()]
    return bool(re.fullmatch("[^;#=]*=[^;]*", before))


def _agrees_with_sign(name: str, source: Source, options: ReadOptions, has_header: bool) -> bool:
    """Whether the rest of the file agrees with a sign, allowing for a few errors.

    Detection ignores a sign that the rest of the file contradicts.
    """
    if parses(find(name)(), source, options):
        return True
    if not SIGNS[name].line_based:
        return not has_header
    try:
        Reader(fallback_dialect(), options).read(source)
    except Error:
        return True
    return False
