"""What is valid in Config::Scoped, but probably not what its author meant."""

from collections.abc import Mapping
from typing import NamedTuple

from lark import Token

from ..._base.errors import quote, suggest
from ..._base.source import Source
from ..._kit.reader import Reader
from .options import ScopedOptions
from .scope import BUILT_IN_WARNINGS, is_built_in


class _Parameter(NamedTuple):
    name: str
    source: Source
    token: Token
    depth: int


class Slips:
    def __init__(self, reader: Reader, options: ScopedOptions) -> None:
        self.reader = reader
        self.own_warnings = options.warnings if isinstance(options.warnings, Mapping) else {}
        self.waiting: list[_Parameter] = []  # Those that no declaration has inherited yet.

    def await_declaration(self, name: str, token: Token, depth: int) -> None:
        self.waiting.append(_Parameter(name, self.reader.source, token, depth))

    def declaration(self) -> None:
        self.waiting.clear()

    def end_scope(self, depth: int) -> None:
        """After another fault there is no telling whether a declaration was lost with it."""
        reader, source = self.reader, self.reader.source
        while self.waiting and self.waiting[-1].depth >= depth:
            name, reader.source, token, _ = self.waiting.pop()
            if not reader.errors:
                message = f"{quote(name)} is dropped, since no declaration follows it in its scope"
                reader.warn(message, token, code="dropped")
        reader.source = source

    def check_warning(self, name: str, token: Token) -> None:
        """A subclass may have a warning of any name, so only a likely typo is reported there."""
        if not self.reader.checking or is_built_in(name) or name in self.own_warnings:
            return
        hint = suggest(name, BUILT_IN_WARNINGS)
        if hint or not self.reader.hooked:
            message = f"there is no warning {quote(name)}, so this switches nothing{hint}"
            self.reader.warn(message, token, code="unknown-warning")
