"""The likely readings of a file that no sign assigns to a dialect.

Such a file is read with quotes and inline comments as part of its values, but its program may
remove them. A reading counts as likely only if the file's own values show its syntax.
"""

import re
import shlex
from collections.abc import Iterator
from typing import Any, NamedTuple

from ..._base.errors import Error
from ..._base.source import Source
from ..._base.values import KeyPath, Values, as_text
from ..._kit.format import Format
from ..._kit.reader import Reader
from ...dialects import find, signs


class Reading(NamedTuple):
    """A dialect with its options, as a message can advise it."""

    name: str
    options: dict[str, Any]

    def dialect(self) -> Format:
        return find(self.name)(**self.options)

    def flags(self, guessed: str) -> str:
        """Return the flags that ask for this reading. Options alone apply to a guessed dialect."""
        flags = [f"-o {name}={shlex.quote(as_text(value))}" for name, value in self.options.items()]
        if self.name != guessed or not flags:
            flags.insert(0, f"-d {self.name}")
        return " ".join(flags)


class Spelling(NamedTuple):
    """A value's text, in the parts that a program with quotes and inline comments would see."""

    value: str
    comment: str  # With its mark.

    @property
    def is_quoted(self) -> bool:
        return bool(re.fullmatch(signs.QUOTED, self.value))


class Habits:
    """What the values of a file show about the way in which its program reads them."""

    def __init__(self, source: Source, values: Values) -> None:
        assert source.guess
        self._source, self._guess = source, source.guess
        spellings = [self.split(text) for _, text in texts_in(values)]
        self.comments = {found.comment for found in spellings if found.comment}
        self._has_sections = not values.keys() <= {""}
        self._has_quotes = any(self.is_quoted(found.value) for found in spellings)
        self.has_bare_phrase = any(" " in s.value and not s.is_quoted for s in spellings)

    def split(self, text: str) -> Spelling:
        """Split off what looks like an inline comment, unless an option has settled that."""
        if "inline_comments" in self._guess.option_names or "\n" in text:
            return Spelling(text, "")
        quoted = re.match(signs.QUOTED, text)
        found = re.compile(signs.INLINE_COMMENT).search(text, quoted.end() if quoted else 0)
        if not found:
            return Spelling(text, "")
        return Spelling(text[: found.start()].rstrip(), text[found.start() :])

    def is_quoted(self, text: str) -> bool:
        """Whether the value is in quotes, and no option has settled what they mean."""
        return "quotes" not in self._guess.option_names and self.split(text).is_quoted

    def may_need_quotes(self, old: str) -> bool:
        """Whether the program may need quotes around the text that takes this value's place."""
        always_quotes = self._has_quotes and not self.has_bare_phrase and not self._has_sections
        return always_quotes or self.is_quoted(old)

    def mark_that_ends(self, text: str) -> str | None:
        """Return a comment mark that the file uses after values, and that would cut this text."""
        for mark in sorted({comment[0] for comment in self.comments}):
            if re.search(rf"\S[ \t]+{mark}", text) or self.split(text).comment.startswith(mark):
                return mark
        return None

    def readings_for(self, text: str) -> list[Reading]:
        """Return the readings that remove this value's quotes and comment, likeliest first."""
        if self.is_quoted(text):
            return self.readings_with_quotes()
        if comment := self.split(text).comment:
            # With both marks, the other one might end the value too early.
            choices = (True, comment[0])
            return [Reading(self._guess.dialect, {"inline_comments": marks}) for marks in choices]
        return []

    def readings_with_quotes(self) -> list[Reading]:
        """Return the readings that take quotes for syntax, likeliest first."""
        comments = {"inline_comments": True} if self.comments else {}
        readings = [Reading(signs.GENERAL, {"quotes": True, **comments})]
        if self.may_be_for_shell():
            readings.insert(0, Reading(signs.SHELL, {}))
        return readings

    def may_be_for_shell(self) -> bool:
        """Whether each line is blank, a comment, or an assignment as a shell writes it."""
        lines = self._source.text.splitlines()
        return all(re.match(signs.SHELL_LINE, line) for line in lines)


def texts_in(value: Any, path: KeyPath = ()) -> Iterator[tuple[KeyPath, str]]:
    """Yield the path and the text of each string in a value."""
    if isinstance(value, str):
        yield path, value
    elif isinstance(value, dict):
        for name, item in value.items():
            yield from texts_in(item, (*path, name))
    elif isinstance(value, list):
        for position, item in enumerate(value):
            yield from texts_in(item, (*path, position))


def read_as(
    dialect: Format, like: Reader, source: Source, tracing: bool = False
) -> tuple[Reader, Values | None]:
    """Read the text in a dialect for comparison. The values are None if it has errors.

    Values stay text, since a number is the same setting whether or not it is given a type.
    """
    # A dialect that was not chosen must not open files or read the environment.
    options = like.options if dialect is like.dialect else like.options._replace(isolated=True)
    reader = Reader(dialect, options, tracing=tracing, checking=True, as_text=True)
    try:
        values = reader.read(source)
    except Error:
        return reader, None
    if any(error.code != "isolated" for error in reader.errors):
        return reader, None
    # What the top section is called is no difference worth a word.
    top = {dialect.top_section: like.dialect.top_section or ""}
    return reader, {top.get(name, name): section for name, section in values.items()}
