"""What Config::Scoped's statements mean: scopes, inheritance and declarations."""

from collections.abc import Iterable
from contextlib import closing
from typing import Any

from lark import Token

from ..._base.errors import (
    DeclarationError,
    Error,
    IncludeError,
    MacroError,
    ParseError,
    quote_path,
)
from ..._base.source import line_end, line_start
from ..._base.values import MISSING, KeyPath, Values, has_missing
from ..._kit.format import is_foreign
from ..._kit.reader import Reader
from ..._kit.statements import is_discarded, unhandled
from ..._kit.trace import Extent
from .options import ScopedOptions
from .scope import ALL, Scope, switch, within
from .slips import Slips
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

GLOBAL = "_GLOBAL"
_HOOKS = ("macro_validate", "parameter_validate", "declaration_validate", "warnings_on")
_BUILT_IN = ScopedOptions()  # Its checks ask the scope being read which warnings are on.


class ScopedReading:
    """The state of one read."""

    def __init__(self, options: ScopedOptions, reader: Reader) -> None:
        self.options = options
        self.reader = reader
        self.scope = Scope(options._switches)
        self.tokens = Tokens(options, reader, self.scope)
        self.values: Values = {}
        self.slips = Slips(reader, options)
        self.depth = 0
        self.faults_before = 0  # How many there were when the last declaration ended.
        if any(is_foreign(getattr(options, hook)) for hook in _HOOKS):
            reader.hooked = True

    def run(self) -> Values:
        self.reader._state["scope"] = self.scope
        with within(self.scope), closing(self.tokens):
            self.follow(self.reader.statements(), (GLOBAL,))
        self.values.pop(GLOBAL, None)
        if self.values:
            self.slips.end_scope(0)
        if self.values and self.scope.parameters:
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
                reader.fault(error, _first_token(statement))

    def other(self, statement: Any, path: KeyPath) -> None:
        scope, text = self.scope, self.tokens.text
        if isinstance(statement, Block | Macro | Warnings | Include):
            self.reader.note_directive(_first_token(statement))
        if isinstance(statement, Include):
            self.note_include(*statement)
        match statement:
            case Declaration():
                self.declare(statement)
            case Block(body):
                with scope.block():
                    # Its parameters are in the result only where they are inherited.
                    self.enter(body, ("",))
                self.slips.end_scope(self.depth + 1)
            case Macro(_, name, value):
                macro = text(name)
                self.macro(macro, text(value))
                if self.reader.tracing:
                    first, last = ends(name)
                    span = self.reader.offset(first), self.reader.offset(last) + len(last)
                    self.reader.definitions[macro] = self.reader.source.span(*span)
            case Warnings(_, name, word):
                warning = text(name) if name else ALL
                self.slips.check_warning(warning, _first_token(statement))
                scope.warnings = switch(scope.warnings, warning, word.lower() == "on")
            # A subclass may have a field of its own with this name, such as a list.
            case Include() if self.options.includes is False:
                pass
            case Include(_, file):
                warnings = scope.warnings
                reader = self.reader
                # Config::Scoped looks beside a symbolic link, and not beside the file behind it.
                found = reader.host.beside(reader.source.path or "", text(file), follow_link=False)
                self.follow(reader.include_path(found, ends(file)[0]), path)
                scope.warnings = warnings
            case str():
                pass  # A token that stands alone is a comment.
            case _ if not is_discarded(statement):
                raise unhandled(self.options, statement)

    def note_include(self, keyword: Any, file: Any) -> None:
        """Record an include with its path as it is written, since that may be computed."""
        if self.reader.tracing:
            first, last = ends(file)
            written = self.reader.source.text[first.start_pos : last.end_pos]
            self.reader._note_include(written, keyword, last)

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
        is_again = name in scope.parameters
        if is_again:
            self.reader.shared.add((*path, name))  # Deleting it would bring the old one back.
        try:
            value = self.hooks_for(value).parameter_validate(name, value)
        except Error:
            if not is_again:  # So that what needs it does not fail as well.
                scope.define(scope.parameters, name, MISSING)
            raise
        scope.define(scope.parameters, name, value)
        if self.reader.checking and path in ((GLOBAL,), ("",)):
            self.slips.await_declaration(name, _first_token(statement), self.depth)
        if self.reader.tracing:
            scope.define(scope.origins, name, self.reader.places[*path, name])

    def hooks_for(self, *values: Any) -> ScopedOptions:
        """A subclass never sees what stands in for a fault. The built-in checks still run."""
        if self.reader.errors and has_missing(list(values)):
            return _BUILT_IN
        return self.options

    def name(self, word: Word) -> str:
        name = self.tokens.text(word)
        return name.lower() if self.options.lowercase else name

    def value(self, value: Value, path: KeyPath, name: Word | None) -> Any:
        names = [name] if name else []
        if isinstance(value, List):
            self.note(path, names, value)
            self.descend(value.opening, len(value.items))
            items = [self.value(item, (*path, i), None) for i, item in enumerate(value.items)]
            self.depth -= 1
            return items
        if isinstance(value, Hash):
            self.note(path, names, value)
            with self.scope.block(inherits=False):
                self.enter(value, path)
                return dict(self.scope.parameters)
        if not isinstance(value, Token | Eval):
            raise unhandled(self.options, value)
        try:
            result = self.tokens.value(value)
        except Error as error:
            self.reader.fault(error, ends(value)[0])
            result = MISSING
        self.note(path, names, value)
        return result

    def note(self, path: KeyPath, names: list[Word], value: Value) -> None:
        if self.reader.tracing:
            self.reader.note(
                path,
                [_extent(*ends(name)) for name in names],
                _pieces(value),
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
        self.note(path, declaration.names, declaration.body)
        self.slips.declaration()
        outer = dict(scope.parameters)
        copies = reader.inherit(path, outer, dict(scope.origins))
        with scope.block():
            self.enter(declaration.body, path)
            contents = dict(scope.parameters)
            contents.update({name: copies[name] for name in outer if contents[name] is outer[name]})
            self.store(path, contents)  # In here, so that the block's own %warnings count.

    def store(self, path: tuple[str, ...], contents: Values) -> None:
        tail = self.values
        for depth, name in enumerate(path, 1):
            tail = tail.setdefault(name, {})
            if not isinstance(tail, dict):
                raise DeclarationError(f"{quote_path(path[:depth])} is a parameter already")
        hooks = self.hooks_for(contents, tail)
        lost = self.reader.errors[self.faults_before :]
        if any(isinstance(error, ParseError | IncludeError) for error in lost):
            hooks = _BUILT_IN  # Parameters may have been lost with the text.
        self.faults_before = len(self.reader.errors)
        hooks.declaration_validate(list(path), contents, tail)
        if tail:
            self.reader.shared.add(path)  # What it replaces would come back if it were deleted.
        tail.clear()
        tail.update(contents)


def _first_token(statement: Any) -> Token:
    first = statement.names[0] if isinstance(statement, Declaration) else statement[0]
    return ends(first)[0]


def _extent(first: Token, last: Token) -> Extent:
    return Extent(first.start_pos or 0, last.end_pos or 0)


def _pieces(value: Value) -> list[Any]:
    """A value's text, parted where a comment may stand."""
    if isinstance(value, Eval):
        return [value.keyword, _extent(value.opening, value.closing)]
    if not isinstance(value, Token) or value.type != "HERE_DOC":
        return [_extent(*ends(value))]
    start, tag = value.start_pos or 0, value[line_start(value, len(value)) :]
    tag_end = value.index(tag, len("<<")) + len(tag)
    return [Extent(start, start + tag_end), Extent(start + line_end(value, 0), start + len(value))]
