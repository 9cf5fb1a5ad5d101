"""What Config::Scoped's statements mean: scopes, inheritance and declarations."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from lark import Token

from ..._base.errors import DeclarationError, Error, MacroError, quote_path
from ..._base.values import MISSING, KeyPath, Values
from ..._kit.reader import Extent, Reader
from .scope import ALL, Scope, current, switch
from .tokens import Tokens
from .transformer import (
    Block,
    Declaration,
    Eval,
    Hash,
    Include,
    List,
    Macro,
    Parameter,
    Value,
    Warnings,
    Word,
    ends,
)

if TYPE_CHECKING:
    from .dialect import Scoped

GLOBAL = "_GLOBAL"


class Reading:
    """The state of one read."""

    def __init__(self, options: "Scoped", reader: Reader) -> None:
        self.options = options
        self.reader = reader
        self.scope = Scope(options._switches)
        self.tokens = Tokens(options, reader, self.scope)
        self.values: Values = {}
        self.depth = 0

    def run(self) -> Values:
        restore = current.set(self.scope)
        try:
            self.follow(self.reader.statements(), (GLOBAL,))
        finally:
            current.reset(restore)
        self.values.pop(GLOBAL, None)
        if self.values:
            self.reader.shared.add((GLOBAL,))
            self.reader.inherited.update(self.scope.parameters)
        elif self.scope.parameters:
            self.values[GLOBAL] = self.scope.parameters
        return self.values

    def follow(self, statements: Iterable[Any], path: KeyPath) -> None:
        reader = self.reader
        for statement in statements:
            try:
                if type(statement) is Parameter:
                    self.parameter(statement, path)
                else:
                    self.other(statement, path)
            except Error as error:
                first = statement.names[0] if type(statement) is Declaration else statement[0]
                reader.fault(error, ends(first)[0])

    def other(self, statement: Any, path: KeyPath) -> None:
        scope, text = self.scope, self.tokens.text
        match statement:
            case Declaration():
                self.declare(statement)
            case Block(body):
                with scope.block():
                    # Its parameters are in the result only where they are inherited.
                    self.enter(body, ("",))
            case Macro(_, name, value):
                self.macro(text(name), text(value))
            case Warnings(_, name, word):
                on = word.lower() == "on"
                scope.warnings = switch(scope.warnings, text(name) if name else ALL, on)
            case Include(_, file):
                warnings = scope.warnings
                self.follow(self.reader.include(text(file), ends(file)[0]), path)
                scope.warnings = warnings

    def enter(self, body: Hash, path: KeyPath) -> None:
        self.descend(body.opening, len(body.statements))
        self.follow(body.statements, path)
        self.depth -= 1

    def descend(self, opening: Token, size: int) -> None:
        self.depth += 1
        try:
            self.reader.budget.nest(self.depth)
            self.reader.budget.spend("values", size)
        except Error as error:
            self.reader.fault(error, opening)

    def macro(self, name: str, value: str) -> None:
        if not name:
            raise MacroError("a macro's name cannot be empty")
        self.scope.define_macro(name, str(self.options.macro_validate(name, value)))
        self.reader.reserved.add(name)

    def parameter(self, statement: Parameter, path: KeyPath) -> None:
        scope, name = self.scope, self.name(statement.name)
        value = self.value(statement.value, (*path, name), statement.name)
        if name in scope.parameters:
            self.reader.shared.add((*path, name))  # An edit must not take the old for the new.
        scope.define(scope.parameters, name, self.options.parameter_validate(name, value))
        if self.reader.tracing:
            scope.define(scope.origins, name, self.reader.places[*path, name])

    def name(self, word: Word) -> str:
        name = self.tokens.text(word)
        return name.lower() if self.options.lowercase else name

    def value(self, value: Value, path: KeyPath, name: Word | None) -> Any:
        if self.reader.tracing:
            self.note(path, [name] if name else [], value)
        if isinstance(value, List):
            self.descend(value.opening, len(value.items))
            items = [self.value(item, (*path, i), None) for i, item in enumerate(value.items)]
            self.depth -= 1
            return items
        if isinstance(value, Hash):
            with self.scope.block(inherits=False):
                self.enter(value, path)
                return dict(self.scope.parameters)
        if isinstance(value, Eval):
            self.reader.computed.add(path)
        try:
            return self.tokens.value(value)
        except Error as error:
            self.reader.fault(error, ends(value)[0])
            return MISSING

    def note(self, path: KeyPath, names: list[Word], value: Value) -> None:
        spans = [Extent(ends(name)[0].start_pos or 0, ends(name)[1].end_pos or 0) for name in names]
        self.reader.note(
            path,
            spans,
            ends(value),
            kind="block" if isinstance(value, List | Hash) else "value",
            start=ends(names[0] if names else value)[0],
        )

    def declare(self, declaration: Declaration) -> None:
        reader, scope = self.reader, self.scope
        path = tuple(map(self.name, declaration.names))
        reader.budget.nest(len(path))
        if path[0] == GLOBAL:
            message = f"a declaration named {GLOBAL} is dropped, as it is by Config::Scoped"
            reader.warn(message, ends(declaration.names[0])[0], code="dropped")
        if reader.tracing:
            self.note(path, declaration.names, declaration.body)
        outer, origins = dict(scope.parameters), dict(scope.origins)
        reader.inherited.update(outer)
        with scope.block():
            self.enter(declaration.body, path)
            contents = dict(scope.parameters)
            kept = {name: value for name, value in outer.items() if contents[name] is value}
            contents.update(reader.inherit(path, kept, origins))
            self.store(path, contents)  # In here, so that the block's own %warnings count.

    def store(self, path: tuple[str, ...], contents: Values) -> None:
        tail = self.values
        for depth, name in enumerate(path, 1):
            if not isinstance(tail := tail.setdefault(name, {}), dict):
                raise DeclarationError(f"{quote_path(path[:depth])} is a parameter already")
        self.options.declaration_validate(list(path), contents, tail)
        if tail:
            self.reader.shared.add(path)  # What it replaces would come back if it were deleted.
        tail.clear()
        tail.update(contents)
