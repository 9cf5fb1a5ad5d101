"""Variable scopes for one expression.

`Variables` looks up names. `OwnList` and `OwnHash` mark the containers that the expression made, so
that it cannot change those of the file or the caller.
"""

from typing import Any

from ..._base.errors import ExpressionError, quote
from ..._base.values import MISSING
from .context import Context, unsupported
from .scalars import from_python

_KINDS = {"$": object, "@": list, "%": dict}


class OwnList(list[Any]):
    """A list that the expression made, and therefore may change."""


class OwnHash(dict[str, Any]):
    """A hash that the expression made, and therefore may change."""


class Variables:
    """Resolves a name: first among `my` variables, then `$_`, `$a` and `$b`, then the dialect's."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.scopes: list[dict[str, Any]] = []
        # Each scope's new variables wait here, since only the next statement can see them.
        self.declared: list[dict[str, Any]] = []
        self.aliases: dict[str, Any] = {}  # These are $_ in map and grep, and $a and $b in sort.
        self.warned: set[int] = set()  # This keeps map from repeating a warning at one offset.

    def get(self, sigil: str, name: str, index: int) -> Any:
        variable = sigil + name
        scope = self._scope_of(variable)
        if scope is not None:
            return scope[variable]
        if variable in self.aliases:
            return self.aliases[variable]
        value = self.context.variable(name, self.context.offset(index))
        if value is MISSING:
            return self._unknown(sigil, name, index)
        value = from_python(value)
        if isinstance(value, _KINDS[sigil]):
            return value
        if self.context.unknown == "error":
            wanted = "a list" if sigil == "@" else "a hash"
            raise ExpressionError(f"{quote(name)} is not {wanted}")
        return self._unknown(sigil, name, index)

    def _unknown(self, sigil: str, name: str, index: int) -> Any:
        what = f"there is no variable {quote(sigil + name)}"
        if self.context.unknown == "error":
            raise ExpressionError(f"{what}: no earlier key in this section, nor in variables")
        offset = self.context.offset(index)
        if self.context.unknown == "warning" and offset not in self.warned:
            self.warned.add(offset)
            self.context.reader.warn(
                f'{what}, so it reads as nothing; write "\\{sigil}", or use single quotes',
                offset,
                code="unknown-variable",
            )
        return None if sigil == "$" else _KINDS[sigil]()

    def enter_block(self) -> None:
        self.scopes.append({})
        self.declared.append({})

    def leave_block(self) -> None:
        self.scopes.pop()
        self.declared.pop()

    def end_statement(self) -> None:
        self.scopes[-1].update(self.declared[-1])
        self.declared[-1].clear()

    def declare(self, variable: str) -> dict[str, Any]:
        """Declare a variable, and return the mapping that holds it until the statement ends."""
        self.declared[-1][variable] = empty(variable[0])
        return self.declared[-1]

    def own(self, variable: str) -> dict[str, Any]:
        """Return the scope that holds a variable. Raise unless it was declared with `my`."""
        scope = self._scope_of(variable)
        if scope is None:
            raise unsupported(f"changing {quote(variable)} without my")
        return scope

    def _scope_of(self, variable: str) -> dict[str, Any] | None:
        for scope in self.scopes[::-1]:
            if variable in scope:
                return scope
        return None


def empty(sigil: str) -> Any:
    if sigil == "$":
        return None
    return OwnList() if sigil == "@" else OwnHash()


def split_sigil(token: str) -> tuple[str, str]:
    """Return the sigil and the name of `$x`, `${ x }`, `$#x` and the like."""
    return token[0], token[1:].lstrip("#").strip("{}").strip()
