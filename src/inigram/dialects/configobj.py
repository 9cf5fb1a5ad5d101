"""The files of Python's configobj package."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from .._base.errors import WriteError, quote, quote_path
from .._base.source import unify_line_ends
from .._base.values import KeyPath, Values
from .._kit.edit_rules import EditRules
from .._kit.format import Style
from .._kit.owned import OwnedDialect
from .._kit.sections import Reading
from .._kit.statements import Section, Setting, TextRules
from .._syntax.failure import Failure
from .._syntax.runs import PlainStatements
from .programs import file_names_of

_QUOTES = ('"', "'")
_TRIPLE_QUOTES = ('"""', "'''")
_is_plain_value = re.compile(r"""(?![\s"'])[^,#\n]+(?<!\s)""").fullmatch
_is_plain_name = re.compile(r"""(?![\s"'])[^\[\]=#]+(?<!\s)""").fullmatch


def _unquoted(token: str) -> str:
    return token[1:-1] if token.startswith(_QUOTES) else str(token)


@dataclass(slots=True)
class Header(Section):
    """A header, with the number of brackets on each side of its name."""

    level: int
    closing_level: int


class ConfigObjRules(TextRules):
    bare = (
        *("OPENING", "SECTION_NAME", "CLOSING", "NAME", "COMMENT"),
        *("TEXT", "QUOTED", "QUOTED_ITEM", "TRIPLE_QUOTED", "COMMA"),
    )

    def section(self, children: list[Any]) -> Header:
        opening, name, closing = children
        return Header(name, opening.count("["), closing.count("]"))

    def list(self, children: list[Any]) -> list[Any]:
        """Return the items and the commas between them."""
        return children


class ConfigObjReading(Reading):
    def statements(self) -> Iterator[Any]:
        for statement in super().statements():
            if isinstance(statement, Header):
                self.outer = self.outer_path(statement)
            yield statement

    def outer_path(self, header: Header) -> KeyPath:
        """Return the path of the section that holds the one with this header."""
        name, fault = self.section_name(header.name), self.reader.fault
        open_path = () if self.section is self.top else self.section.path
        if header.level != header.closing_level:
            message = f'this header has {header.level} "[" but {header.closing_level} "]"'
            fault(message, code="syntax")
        elif header.level > len(open_path) + 1:
            advice = f"no section of level {header.level - 1} is open"
            fault(f"the section {quote(name)} has too many brackets: {advice}", code="syntax")
        elif header.level == 1 and name in self.top.keys:
            fault(f"the section {quote(name)} clashes with the key {quote(name)}", code="clash")
        return open_path[: header.level - 1]

    def section_path(self, name: str) -> KeyPath:
        return (*self.outer, name)

    def items(self, setting: Setting) -> Sequence[Sequence[Any]]:
        return [[item] for item in _items(setting.value)] if isinstance(setting.value, list) else ()


class ConfigObjEditRules(EditRules):
    has_comma_lists = True

    def validate_result(self, values: Values, edited: Sequence[KeyPath]) -> None:
        """The keys above the first header and the outermost sections share their names."""
        keys = values.get("", {})
        for path in edited:
            names = keys if path == ("",) else path[:2]
            if clash := next((name for name in names if name in keys and name in values), ""):
                fault = f"the section {quote(clash)} clashes with the key {quote(clash)}"
                raise WriteError(
                    f"{quote_path(path)}: this edit would leave the file unreadable: {fault}"
                )


@dataclass(frozen=True, kw_only=True)
class ConfigObj(OwnedDialect):
    """The files of Python's configobj package, in which `[[name]]` opens a subsection."""

    name = "configobj"
    grammar = "configobj"
    file_names = file_names_of(name)
    statement_rules = ConfigObjRules
    plain_statements = PlainStatements(
        texts=("TEXT", "QUOTED"), section=None, decode_name=_unquoted, decode_text=_unquoted
    )
    reading = ConfigObjReading
    style = Style(step="")
    comment = "#"
    repeats = False
    repeated_sections = "error"
    last_counts = False
    is_text_plain = False
    _edit_rules_class = ConfigObjEditRules
    faults = (
        ("SECTION_NAME", "this header has no name, or the quotes around its name do not close"),
        ("CLOSING", 'the "]" that closes the section\'s name is missing'),
        ("_EQUALS", 'this line is neither "key = value" nor a header; a comment starts with "#"'),
        ("=", 'the key has no name before its "="'),
        ("NAME", 'a key in quotes must be followed by its closing quote and "="'),
        ("\"{3}|'{3}", "triple quotes must enclose a whole value, and only a comment may follow"),
        ("[\"']", "this quote is not closed, or text follows the closing one"),
        (r"\s*,", 'an item is missing before this comma; write an empty one as ""'),
        ("", "only a comment may follow here"),
    )

    def resume(self, failure: Failure) -> tuple[int, Any]:
        offset, header = super().resume(failure)
        if header is None:
            return offset, None
        level = failure.line.count("[")
        return offset, Header(failure.line.strip("[] \t") or "[]", level, level)

    def decode_name(self, token: str) -> str:
        return _unquoted(token)

    def decode_value(self, value: Any) -> str | list[str]:
        if isinstance(value, list):
            return [_unquoted(item) for item in _items(value)]
        if value and value.startswith(_TRIPLE_QUOTES):
            return unify_line_ends(value[3:-3])
        return _unquoted(value or "")

    def spell_name(self, path: KeyPath) -> str:
        return self.respell_name(path, "")

    def respell_name(self, path: KeyPath, like: str) -> str:
        name = str(path[-1])
        is_plain = _is_plain_name(name) and not like.startswith(_QUOTES)
        return name if is_plain else _quoted(name, like, _QUOTES)

    def spell_header(self, path: KeyPath) -> str:
        return "[" * len(path) + self.spell_name(path) + "]" * len(path)

    def is_subsection(self, path: KeyPath, value: Any) -> bool:
        return isinstance(value, Mapping) and path[0] != self.top_section

    def spell_entry(self, path: KeyPath, value: Any, depth: int, style: Style) -> str:
        """Indent a subsection's header one step less than its keys."""
        if depth or not self.is_subsection(path, value):
            return super().spell_entry(path, value, depth, style)
        if len(path) == 1:
            style = style._replace(step=style.indent)
        deeper = style._replace(indent=style.indent + style.step)
        keys = {name: item for name, item in value.items() if not isinstance(item, Mapping)}
        header = style.indent.removesuffix(style.step) + self.spell_header(path)
        inner = [self.spell_entry((*path, n), value[n], 0, deeper) for n in value if n not in keys]
        return "\n".join([f"{header}\n{self.spell_settings(path, keys, style)}", *inner])

    def spell_value(self, path: KeyPath, value: Any, like: str, style: Style) -> str:
        if isinstance(value, list):
            items = [self.spell_item((*path, i), item, like, style) for i, item in enumerate(value)]
            return ", ".join(items) + ("," if len(items) < 2 else "")
        text = super().spell_value(path, value, like, style)
        has_both_quotes = all(mark in text for mark in _QUOTES)
        if _is_plain_value(text) and not like.startswith(_QUOTES):
            return text
        if "\n" in text or has_both_quotes or like.startswith(_TRIPLE_QUOTES):
            return _quoted(text, like, _TRIPLE_QUOTES)
        return _quoted(text, like, _QUOTES)

    def spell_item(self, path: KeyPath, item: Any, like: str, style: Style) -> str:
        text = super().spell_value(path, item, like, style)
        if "\n" in text:
            raise self.cannot_hold(path, item, "a line break in an item of a list")
        is_plain = _is_plain_value(text) and not like.startswith(_QUOTES)
        return text if is_plain else _quoted(text, like, _QUOTES)


def _items(tokens: list[Any]) -> list[Any]:
    """Return the items of a list, without its commas."""
    return tokens[::2] if len(tokens) > 1 else []


def _quoted(text: str, like: str, marks: tuple[str, str]) -> str:
    """Put a text in quotes that it does not contain. Those of `like` are preferred."""
    mark = min(marks, key=lambda mark: (mark in text, not like.startswith(mark[0])))
    return mark + text + mark
