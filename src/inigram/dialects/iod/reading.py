"""What IOD's statements mean: repeated keys, encodings, includes and merges."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from lark import Token

from ..._base import json
from ..._base.errors import Error, ExpressionError, quote, suggest
from ..._base.values import MISSING, KeyPath, Values
from ..._kit.reader import Extent, Reader
from ..._kit.statements import Section
from .transformer import Directive, Encoded, Key, StrayDirective

if TYPE_CHECKING:
    from .dialect import IOD

ENCODINGS = ("json", "hex", "base64", "expr", "path", "paths", "none")
DIRECTIVES = ("include", "merge", "noop")


class _ReportedError(Exception):
    """An expression needs a key whose own error has been reported."""


class _Section:
    def __init__(self, name: str, path: KeyPath, keys: Values) -> None:
        self.name = name
        self.path = path
        self.keys = keys
        self.repeated: set[str] = set()  # Keys whose list we made, unlike a JSON array.
        self.merged: Values = {}  # The keys that are not its own. A set would take more memory.
        self.inner: set[str] = set()  # With `nested`: names that are sections, not keys.


class Reading:
    """The state of one read."""

    def __init__(self, options: "IOD", reader: Reader) -> None:
        self.options = options
        self.reader = reader
        self.values: Values = {}
        self.sections: dict[str, _Section] = {}
        self.opened: set[str] = set()
        self.merging: list[_Section] = []
        self.numbers = options.numbers and not reader.as_text
        self.top = _Section(options.default_section, (options.default_section,), {})
        self.section = self.sections[self.top.name] = self.top
        self.values[self.top.name] = self.top.keys

    def run(self) -> Values:
        self.follow(self.reader.statements())
        self.merge()
        if not self.top.keys:
            del self.values[self.top.name]
        return self.values

    def follow(self, statements: Iterator[Any]) -> None:
        reader = self.reader
        simple = not (self.numbers or reader.tracing)
        keys = self.section.keys
        for statement in statements:
            kind = type(statement)
            if kind is Key:
                value = statement.value
                if simple and type(value) is str and statement.name not in keys:
                    keys[statement.name] = value
                else:
                    self.assign(statement)
                if statement.comment and reader.checking:
                    self.check_comment(statement)
                continue
            if kind is Section:
                self.open(statement.name)
            elif kind is Directive:
                self.obey(statement)
            elif kind is StrayDirective:
                self.reject(statement.line)
            keys = self.section.keys

    def open(self, token: str) -> None:
        name, reader = str(token), self.reader
        if name != self.section.name:
            self.merge()
            if name in self.opened:
                self.allow("split-sections", f"opening {quote(name)} again")
        self.opened.add(name)
        self.section = self.sections.get(name) or self.create(name)
        if reader.tracing:
            start, spans = reader.offset(token), []
            for part in self.section.path:
                spans.append(Extent(start, start + len(part)))
                start += len(part) + 1
            reader.note(self.section.path, spans, kind="section")

    def create(self, name: str) -> _Section:
        path = tuple(name.split(".")) if self.options.nested else (name,)
        self.reader.budget.nest(len(path))
        section, holder = _Section(name, path, {}), self.values
        if "" in path and len(path) > 1:
            self.reader.fault(f"with nested on, {quote(name)} has an empty part", code="clash")
            return section
        if len(path) > 1:
            outer = ".".join(path[:-1])
            parent = self.sections.get(outer) or self.create(outer)
            if path[-1] in parent.keys and path[-1] not in parent.merged:
                message = f"the section {quote(name)} clashes with the key {quote(path[-1])}"
                self.reader.fault(message, code="clash")
                return section
            parent.merged.pop(path[-1], None)
            parent.inner.add(path[-1])
            holder = parent.keys
        holder[path[-1]] = section.keys
        return self.sections.setdefault(name, section)

    def assign(self, key: Key) -> None:
        section, name, reader = self.section, str(key.name), self.reader
        if isinstance(key.value, Encoded):
            value = self.decode(key.value)
            if key.value.encoding in ("expr", "paths"):
                reader.computed.add((*section.path, name))
            tokens: list[Any] = key.value.tokens
        else:
            value = as_number(key.value) if self.numbers and key.value else str(key.value or "")
            tokens = [key.value] if key.value else []
        if name not in section.keys or name in section.merged:
            section.merged.pop(name, None)
            section.keys[name] = value
        elif name in section.inner:
            reader.fault(f"the key {quote(name)} clashes with a section's name", code="clash")
        elif name in section.repeated:
            section.keys[name].append(value)
        elif self.allow("duplicate-keys", f"repeating the key {quote(name)}"):
            section.repeated.add(name)
            section.keys[name] = [section.keys[name], value]
        if reader.tracing:
            reader.note((*section.path, name), [key.name], tokens, start=key.name)

    def decode(self, value: Encoded) -> Any:
        encoding, offset = value.encoding, self.reader.offset(value.tokens[0])
        text, start = "".join(value.text), offset
        if encoding in ("json", "expr"):
            start = self.reader.offset(value.text[0])
            text = self.reader.source.text[start : value.text[-1].end_pos]
        try:
            if encoding not in ENCODINGS:
                raise Error(
                    f"there is no encoding {quote(value.prefix)}; for text that starts with !, "
                    f"put it in double quotes{suggest(encoding, ENCODINGS)}",
                    code="unknown-encoding",
                )
            if self.allow(encoding, f"the {encoding} encoding", offset):
                return self.decode_as(encoding, text, start)
        except json.JSONError as error:
            if not value.prefix:
                error.message += '; for text that starts this way, write "!none" before it'
            self.reader.fault(error, start + error.offset)
        except Error as error:
            self.reader.fault(error, offset)
        return MISSING

    def decode_as(self, encoding: str, text: str, offset: int) -> Any:
        host = self.reader.host
        match encoding:
            case "json":
                return json.parse(text, self.reader.budget)
            case "expr":
                return self.evaluate(text, offset)
            case "path":
                path = host.expand_home(text)
                return path.rstrip("/") or path[:1]
            case "paths":
                return [path for pattern in text.split() for path in host.glob(pattern)]
            case "none":
                return text
        data = _decode_bytes(encoding, text)
        try:
            return data if self.options.binary else data.decode()
        except UnicodeDecodeError:
            return data

    def evaluate(self, code: str, offset: int) -> Any:
        from .._perl.context import Context
        from .._perl.evaluator import evaluate

        def variable(name: str) -> Any:
            value = self.earlier(self.section, name)
            return (self.options.variables or {}).get(name, MISSING) if value is MISSING else value

        def val(name: str) -> Any:
            section_name, dot, key = name.rpartition(".")
            self.reader.shared.add((*self.section.path, name))
            section = self.sections.get(section_name) if dot else self.section
            value = self.earlier(section, key) if section else MISSING
            if value is MISSING and (value := self.earlier(self.section, name)) is MISSING:
                raise ExpressionError(f"val() finds no key {quote(name)} above this line")
            return value

        context = Context(
            self.reader, variable, offset.__add__, unknown="error", functions={"val": val}
        )
        try:
            return evaluate(code, context)
        except _ReportedError:
            return MISSING

    def earlier(self, section: _Section, name: str) -> Any:
        self.reader.shared.add((*section.path, name))
        value = section.keys.get(name, MISSING)
        if value is MISSING and (name in section.keys or self.reader.excuses(name)):
            raise _ReportedError
        return value

    def obey(self, directive: Directive) -> None:
        name, reader = str(directive.name), self.reader
        if directive.bang == "!":
            self.allow("bang-only", 'a directive without its ";"')
        if not self.allow(name, f"the {name} directive"):
            return
        arguments = [(self.argument(token), token) for token in directive.arguments]
        if name == "merge":
            found = (self.merge_source(*argument) for argument in arguments)
            self.merging = list(dict.fromkeys(filter(None, found)))
        elif name == "include" and len(arguments) != 1:
            message = "include takes one path, and no comment; put a path with blanks in quotes"
            reader.fault(message if arguments else "include needs a path", code="directive")
        elif name == "include":
            self.follow(reader.include(*arguments[0], once=self.options.include_once))

    def argument(self, token: Token) -> str:
        try:
            return str(json.parse(token, self.reader.budget) if token[0] == '"' else token)
        except Error as error:
            self.reader.fault(error, token)
            return token[1:-1]

    def merge_source(self, name: str, token: Token) -> _Section | None:
        section = self.sections.get(name)
        if section and (section.keys or name in self.opened or section is not self.top):
            self.reader.shared.add(section.path)
            self.reader.inherited.add("")  # New sections at the end would be merged into.
            return section
        if section is not self.section and not self.reader.excuses(name):
            message = f"cannot merge {quote(name)}: no such section comes before this line"
            hint = "; no comment may follow a directive" * name.startswith((";", "#"))
            hint = hint or suggest(name, [*self.sections])
            self.reader.fault(message + hint, token, code="merge")
        return None

    def merge(self) -> None:
        """The section has ended: give it the keys that it lacks."""
        section, reader = self.section, self.reader
        for source in self.merging:
            if source is section:
                continue
            reader.budget.spend("values", 1 + len(source.keys) // 10)  # Looking costs time too.
            lacking = dict(source.keys)
            for name in source.inner | (source.keys.keys() & section.keys.keys()):
                del lacking[name]
            reader.inherited.update(source.keys)
            section.keys.update(reader.inherit(section.path, lacking, source.path))
            section.merged.update(lacking)

    def reject(self, line: Token) -> None:
        if "unknown-directives" in self.options.ignore or "directives" in self.options.ignore:
            return
        if line.type == "UNKNOWN_DIRECTIVE":
            name = line.lstrip("; \t!").split()[0]
            message = f"there is no directive {quote(name)}{suggest(name, DIRECTIVES)}"
        else:
            message = 'a directive must start with ";!" in the first column'
        hint = 'to read such lines as comments, put "unknown-directives" in the ignore option'
        self.reader.fault(f"{message} ({hint})", line, code="directive")

    def allow(self, feature: str, what: str, at: object = None) -> bool:
        if feature not in self.options.forbid:
            return True
        self.reader.fault(f'{what} is not allowed: forbid has "{feature}"', at, code="forbidden")
        return False

    def check_comment(self, key: Key) -> None:
        offset = self.reader.offset(key.comment)
        text = self.reader.source.text
        plain = not isinstance(key.value, Encoded) or key.value.encoding not in ("json", "expr")
        is_colour = key.value is None and re.fullmatch("#[0-9a-fA-F]{3,8} *", key.comment or "")
        if is_colour or (plain and text[offset - 1] not in " \t"):
            self.reader.warn(
                f'this "{text[offset]}" starts a comment and cuts the value of {quote(key.name)}; '
                "put the value in double quotes, or a blank before the comment",
                offset,
                code="cut-value",
            )


def as_number(text: str) -> str | int | float:
    """The number, if it prints back as the same text."""
    if text[-1:].isdigit():
        for convert in (int, float):
            try:
                if str(number := convert(text)) == text:
                    return number
            except ValueError:
                pass
    return str(text)


def _decode_bytes(encoding: str, text: str) -> bytes:
    import binascii

    try:
        if encoding == "hex":
            return binascii.a2b_hex(text)
        return binascii.a2b_base64(text, strict_mode=True)
    except ValueError:
        wanted = "pairs of hexadecimal digits" if encoding == "hex" else "valid, padded Base64"
        raise Error(f"the value after !{encoding} must be {wanted}", code=encoding) from None
