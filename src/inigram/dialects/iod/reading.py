"""What IOD's statements mean: encodings, includes and merges."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from ..._base.errors import Error, ExpressionError, quote, suggest
from ..._base.json import JSONError, parse_json
from ..._base.json_text import spans_in_json
from ..._base.values import KeyPath
from ..._kit.options import advise
from ..._kit.reader import Reader
from ..._kit.section_state import SectionState
from ..._kit.sections import Reading, ReportedError
from ..._kit.trace import Extent
from .._perl.context import Context, given_variable
from .encodings import as_number, decode_bytes
from .options import DIRECTIVES, ENCODINGS, IODOptions
from .transformer import Directive, Encoded, Key, StrayDirective

if TYPE_CHECKING:
    from lark import Token

_NEAR = 4  # The most that stands before a name, as in `( "` or `$#{`.
_prefix_without_blank = re.compile(rf"!(?:{'|'.join(ENCODINGS)}|j|h|e)(?=[\[{{(\"'$~/:=])").match


class IODReading(Reading):
    dialect: IODOptions

    def __init__(self, reader: Reader) -> None:
        super().__init__(reader)
        self.merging: list[SectionState] = []
        self.numbers = self.dialect.numbers and not reader.as_text
        if reader.checking:  # Any value may get a warning.
            self.plain_statements = None
        elif self.numbers and self.plain_statements:
            self.plain_statements = self.plain_statements._replace(decode_text=as_number)

    def section_name(self, token: str) -> str:
        name = str(token)
        if self.dialect.nested and "." in name and "" in name.split("."):
            self.reader.fault(f"with nested on, {quote(name)} has an empty part", code="clash")
        return name

    def section_path(self, name: str) -> KeyPath:
        parts = name.split(".")
        return tuple(parts) if self.dialect.nested and "" not in parts else (name,)

    def value(self, name: str, setting: Any) -> Any:
        value = setting.value
        if self.reader.checking and isinstance(setting, Key):
            self.check_comment(setting)
            self.check_prefix(name, value)
        if type(value) is Encoded:
            value = self.decode(value)
        else:
            value = as_number(value) if self.numbers and value else str(value or "")
        return self.dialect.decode_value(value)

    def items(self, setting: Any) -> Sequence[Sequence[Any]]:
        value = setting.value
        if type(value) is not Encoded or value.encoding != "json" or value.text[0][0] != "[":
            return ()
        offset, text = self.text_of(value)
        try:
            return [[Extent(offset + start, offset + end)] for start, end in spans_in_json(text)]
        except (ValueError, IndexError, RecursionError):  # It has been reported as invalid.
            return ()

    def directive(self, statement: Any) -> None:
        if isinstance(statement, Directive):
            self.obey(statement)
        elif isinstance(statement, StrayDirective):
            self.reject(statement.line)
        else:
            super().directive(statement)

    def repeated_key(self, name: str, first_line: int) -> None:
        self.allow("duplicate-keys", f"repeating the key {quote(name)}")

    def repeated_section(self, name: str, first_line: int) -> None:
        if name != self.section.name:
            self.allow("split-sections", f"opening {quote(name)} again")

    def leave_section(self) -> None:
        for source in self.merging:
            if source is not self.section:
                self.reader.budget.spend("values")
                self.inherit(self.section, source)

    def finish(self) -> None:
        self.drop_if_empty(self.top)

    def text_of(self, value: Encoded) -> tuple[int, str]:
        """Where the text after the prefix starts, and that text with the blanks in it."""
        if not value.text:
            return self.reader.offset(value.prefix), ""
        start = self.reader.offset(value.text[0])
        if len(value.text) == 1:
            return start, str(value.text[0])
        return start, self.reader.source.text[start : value.text[-1].end_pos]

    def decode(self, value: Encoded) -> Any:
        encoding, reader = value.encoding, self.reader
        start, text = self.text_of(value)
        try:
            if encoding not in ENCODINGS:
                raise Error(
                    f"there is no encoding {quote(value.prefix)}; for text that starts with !, "
                    f"put it in double quotes{suggest(encoding, ENCODINGS)}",
                    code="unknown-encoding",
                )
            if self.allow(encoding, f"the {encoding} encoding", value.tokens[0]):
                return self.decode_as(encoding, text, start)
        except JSONError as error:
            if not value.prefix:
                error.message += '; for text that starts this way, write "!none" before it'
            reader.fault(error, start + error.offset)
        except Error as error:
            reader.fault(error, value.tokens[0])
        raise ReportedError

    def decode_as(self, encoding: str, text: str, offset: int) -> Any:
        host = self.reader.host
        match encoding:
            case "json":
                return parse_json(text, self.reader.budget)
            case "expr":
                return self.evaluate(text, offset)
            case "path":
                path = host.expand_home(text)
                return path.rstrip("/") or path[:1]
            case "paths":
                return host.glob_all(text)
            case "none":
                return text
        data = decode_bytes(encoding, text)
        try:
            return data if self.dialect.binary else data.decode()
        except UnicodeDecodeError:
            return data

    def evaluate(self, code: str, offset: int) -> Any:
        from .._perl.evaluator import evaluate

        self.reader.refer()
        functions = {"val": self.val}
        return evaluate(
            code, Context(self.reader, self.variable, offset.__add__, "error", functions)
        )

    def variable(self, name: str, offset: int) -> Any:
        try:
            return self.refer(self.section, name, self.extent(name, offset))
        except KeyError:
            return given_variable(self.dialect.variables, name)

    def val(self, name: str, offset: int) -> Any:
        at = self.extent(name, offset + len("val")) or Extent(offset, offset + len("val"))
        section_name, dot, key = name.rpartition(".")
        if dot and (section := self.find(section_name)):
            with suppress(KeyError):
                return self.refer(section, key, at)
        try:
            return self.refer(self.section, name, at)
        except KeyError:
            raise ExpressionError(f"val() finds no key {quote(name)} above this line") from None

    def extent(self, name: str, offset: int) -> Extent | None:
        """Where a name stands, just after its sigil or its bracket and quote, unless computed."""
        start = self.reader.source.text.find(name, offset, offset + _NEAR + len(name))
        return Extent(start, start + len(name)) if start >= 0 else None

    def obey(self, directive: Directive) -> None:
        name = str(directive.name)
        if directive.bang == "!":
            self.allow("bang-only", 'a directive without its ";"')
        if not self.allow(name, f"the {name} directive"):
            return
        arguments = [(self.argument(token), token) for token in directive.arguments]
        if name == "merge":
            found = (self.merge_source(*argument) for argument in arguments)
            self.merging = list(dict.fromkeys(filter(None, found)))
        elif name == "include" and len(arguments) == 1:
            self.reader._note_include(arguments[0][0])
            # A subclass may have a field of its own with this name, such as a list.
            if self.dialect.includes is not False:
                self.include(*arguments[0], once=self.dialect.include_once)
        elif name == "include":
            message = "include takes one path, and no comment; put a path with blanks in quotes"
            self.reader.fault(message if arguments else "include needs a path", code="directive")

    def argument(self, token: Token) -> str:
        try:
            return str(parse_json(token, self.reader.budget) if token[0] == '"' else token)
        except Error as error:
            self.reader.fault(error, token)
            return token[1:-1]

    def merge_source(self, name: str, token: Token) -> SectionState | None:
        section = self.find(name)
        is_unused_top = section is self.top and not self.top.keys and self.top.start is None
        if section and (section is self.section or not is_unused_top):
            self.reader.refer(section.path, by=self.section.path)
            self.reader.link("merge", name, section.path, token)
            return section
        if not self.reader.excuses(name):
            message = f"cannot merge {quote(name)}: no such section comes before this line"
            if name.startswith((";", "#")):
                message += "; no comment may follow a directive"
            else:
                message += suggest(name, [known.name for known in self.sections()])
            self.reader.fault(message, token, code="merge")
        return None

    def reject(self, line: Token) -> None:
        if "unknown-directives" in self.dialect.ignore or "directives" in self.dialect.ignore:
            return
        if line.type == "UNKNOWN_DIRECTIVE":
            name = line.lstrip("; \t!").split()[0]
            message = f"there is no directive {quote(name)}{suggest(name, DIRECTIVES)}"
        else:
            message = 'a directive must start with ";!" in the first column'
        option = advise("ignore", "unknown-directives")
        message += f"; to read such lines as comments, set {option}"
        self.reader.fault(message, line, code="directive")

    def allow(self, feature: str, what: str, at: object = None) -> bool:
        if feature not in self.dialect.forbid:
            return True
        self.reader.fault(f'{what} is not allowed: forbid has "{feature}"', at, code="forbidden")
        return False

    def check_prefix(self, name: str, value: Any) -> None:
        found = _prefix_without_blank(value) if isinstance(value, str) else None
        if found and not {"encodings", "expr"} & set(self.dialect.ignore):
            message = f"the value of {quote(name)} is plain text, since no blank follows {found[0]}"
            self.reader.warn(f"{message}; add one, or use double quotes", code="not-encoded")

    def check_comment(self, key: Key) -> None:
        if not key.comment:
            return
        offset, text = self.reader.offset(key.comment), self.reader.source.text
        ends_itself = isinstance(key.value, Encoded) and key.value.encoding in ("json", "expr")
        touches_value = not ends_itself and text[offset - 1] not in " \t"
        is_colour = key.value is None and re.fullmatch("#[0-9a-fA-F]{3,8} *", key.comment)
        if touches_value or is_colour:
            self.reader.warn(
                f'this "{text[offset]}" starts a comment and cuts the value of {quote(key.name)}; '
                "put the value in double quotes, or a blank before the comment",
                offset,
                code="cut-value",
            )
