"""Config::Scoped's options, and the methods that a subclass overrides."""

import os
import stat
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import IO, Any, Self

from ..._base.errors import (
    DeclarationError,
    MacroError,
    ParameterError,
    PermissionsError,
    quote,
    quote_path,
)
from ..._base.host import FilePath
from ..._base.limits import Limits
from ..._base.values import KeyPath, Values
from ..._kit.blocks import skip_statement
from ..._kit.dialect import Dialect, Style
from ..._kit.reader import Options, Reader
from ..._syntax.failure import Failure
from . import writing as _spelling
from .reading import GLOBAL, Reading
from .scope import ALL, current, is_on, switch
from .transformer import ScopedStatements


@dataclass(frozen=True, kw_only=True)
class Scoped(Dialect):
    """Config::Scoped. See docs/scoped.md for the options and for subclassing."""

    lowercase: bool = False
    warnings: bool | str | Mapping[str, bool | str] = field(default=True, hash=False)
    variables: Mapping[str, Any] | None = field(default=None, hash=False)
    evaluate: Callable[[str], Any] | None = None

    name = "scoped"
    grammar = "scoped"
    transformer = ScopedStatements
    comment = "#"
    closers = ("RBRACE",)
    _may_override = False
    trailer = r"(?:[ \t]*[;,])?(?P<line>[ \t]*(?:#[^\r\n]*)?)"

    def __post_init__(self) -> None:
        _ = self._switches  # A bad switch is reported now, not at the first read.

    def warnings_on(self, name: str) -> bool:
        """Whether a warning is on: during a read, in the scope being read."""
        scope = current.get()
        return is_on(scope.warnings if scope else self._switches, name)

    def set_warnings(self, name: str, switch_to: bool | str) -> Self:
        """A copy of this dialect, with one warning (or "all") switched."""
        return replace(self, warnings=switch(self._switches, name, _as_switch(switch_to)))

    def macro_validate(self, name: str, value: str) -> str:
        """Called for each %macro. What it returns is the macro's value."""
        scope = current.get()
        if scope and name in scope.macros and self.warnings_on("macro"):
            raise MacroError(_again(f"the macro {quote(name)}", "macro"))
        return value

    def parameter_validate(self, name: str, value: Any) -> Any:
        """Called for each parameter. What it returns is the parameter's value."""
        scope = current.get()
        if scope and name in scope.parameters and self.warnings_on("parameter"):
            raise ParameterError(_again(f"the parameter {quote(name)}", "parameter"))
        return value

    def declaration_validate(self, name: list[str], value: Values, tail: Values) -> None:
        """Called for each declaration. It may change `value`; `tail` is what stands there now."""
        if tail and self.warnings_on("declaration"):
            raise DeclarationError(_again(f"the declaration {quote_path(name)}", "declaration"))

    def permissions_validate(self, file: str, handle: IO[bytes]) -> None:
        """Called for the file, each included file and each cache, before it is read."""
        if os.name != "posix" or not self.warnings_on("permissions"):
            return
        status = os.fstat(handle.fileno())
        option = 'the option warnings={"permissions": False} (-o \'warnings={"perm": false}\')'
        if status.st_uid not in (0, os.getuid()):
            raise PermissionsError(f"the file belongs to another user; chown it, or set {option}")
        if stat.S_ISREG(status.st_mode) and status.st_mode & (stat.S_IWGRP | stat.S_IWOTH):
            raise PermissionsError(f"others can write to the file; chmod go-w it, or set {option}")

    def store_cache(
        self,
        file: FilePath,
        cache: FilePath | None = None,
        *,
        encoding: str | None = None,
        limits: Limits | None = None,
        isolated: bool = False,
    ) -> Values:
        """Read the file, keep its values in `cache` (by default FILE.dump), and return them."""
        from . import cache as _cache

        return _cache.store(self, file, cache, Options(encoding, limits, isolated))

    def retrieve_cache(
        self,
        file: FilePath | None = None,
        cache: FilePath | None = None,
        *,
        encoding: str | None = None,
        limits: Limits | None = None,
        isolated: bool = False,
    ) -> Values:
        """The values that `store_cache` kept, if the files and the options are still the same."""
        from . import cache as _cache

        return _cache.retrieve(self, file, cache, Options(encoding, limits, isolated))

    @property
    def top_section(self) -> str:
        return GLOBAL

    def read(self, reader: Reader) -> Values:
        return Reading(self, reader).run()

    def explain(self, failure: Failure) -> tuple[str, int]:
        from .messages import explain

        return explain(failure)

    def spell_name(self, path: KeyPath) -> str:
        return _spelling.token(path[-1])

    def spell_value(self, path: KeyPath, value: Any, like: str, style: Style) -> str:
        return _spelling.value(self, path, value, like, style)

    def spell_entry(self, path: KeyPath, value: Any, depth: int, style: Style) -> str:
        return _spelling.entry(self, path, value, depth, style)

    @cached_property
    def _switches(self) -> Mapping[str, bool]:
        if not isinstance(self.warnings, Mapping):
            return {ALL: _as_switch(self.warnings)}
        switches: dict[str, bool] = {}
        for name in sorted(self.warnings, key=lambda name: name.lower() != ALL):
            switches = switch(switches, name, _as_switch(self.warnings[name]))
        return switches

    def _inspect(self, file: str, handle: IO[bytes]) -> None:
        self.permissions_validate(file, handle)

    def resume(self, failure: Failure) -> tuple[int, Any]:
        starts_token = "BARE" in failure.expected or "CODE" in failure.expected
        endless = failure.rest.startswith(("<<", '"', "'")) and starts_token
        return len(failure.text) if endless else skip_statement(failure), None


def _as_switch(value: object) -> bool:
    if value not in (True, False, "on", "off"):
        raise ValueError(f'a warning is switched by True, False, "on" or "off", not {value!r}')
    return value in (True, "on")


def _again(what: str, warning: str) -> str:
    return f'{what} is defined already; to allow that, put "%warnings {warning} off" above this'
