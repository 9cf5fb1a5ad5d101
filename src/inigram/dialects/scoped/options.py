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
from ..._base.values import Values
from ..._kit.dialect import Dialect
from .scope import ALL, current, is_on, switch, within


@dataclass(frozen=True, kw_only=True)
class ScopedOptions(Dialect):
    lowercase: bool = False
    warnings: bool | str | Mapping[str, bool | str] = field(default=True, hash=False)
    variables: Mapping[str, Any] | None = field(default=None, hash=False)
    evaluate: Callable[[str], Any] | None = None
    includes: bool = True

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

    @property
    def case_blind(self) -> bool:
        return self.lowercase

    @cached_property
    def _switches(self) -> Mapping[str, bool]:
        if not isinstance(self.warnings, Mapping):
            return {ALL: _as_switch(self.warnings)}
        switches: dict[str, bool] = {}
        for name in sorted(self.warnings, key=lambda name: name.lower() != ALL):
            switches = switch(switches, name, _as_switch(self.warnings[name]))
        return switches

    def _inspect(self, state: dict[str, Any], file: str, handle: IO[bytes]) -> None:
        with within(state.get("scope")):
            self.permissions_validate(file, handle)


def _as_switch(value: object) -> bool:
    if value not in (True, False, "on", "off"):
        raise ValueError(f'a warning is switched by True, False, "on" or "off", not {value!r}')
    return value in (True, "on")


def _again(what: str, warning: str) -> str:
    return f'{what} is defined already; to allow that, put "%warnings {warning} off" above this'
