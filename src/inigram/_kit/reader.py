"""One read of one file: what a dialect is handed, and all the state that a read has."""

import os
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from .._base.errors import Diagnostic, Error, IncludeError, LimitError, ParseError, diagnose
from .._base.host import Host
from .._base.limits import DEFAULT_LIMITS, Budget, Limits, too_deep_for_python
from .._base.source import Source
from .._base.values import KeyPath, Values, clone, measure
from .._syntax.failure import Failure, name_lookalike
from .._syntax.grammar import Grammar
from .._syntax.parser import InnerCursor, parser_for

if TYPE_CHECKING:
    from .dialect import Dialect

Span = tuple[int, int]
Kind = Literal["value", "section", "block"]


class Options(NamedTuple):
    """The keywords that every reading call takes."""

    encoding: str | None = None
    limits: Limits | None = None
    isolated: bool = False


class Extent(NamedTuple):
    """Stands for a token, where a name or a value is not exactly one."""

    start_pos: int
    end_pos: int


class Mark(NamedTuple):
    """Where a value, or the header of a section, stands in its file."""

    path: KeyPath
    kind: Kind
    source: Source
    start: int
    names: Sequence[Span]  # One for each of the path's last steps.
    value: Span  # Empty if no value is written. A block's runs from bracket to bracket.


Origin = KeyPath | Mapping[str, Mark]


class Reader:
    """Gives a dialect its statements, and takes its faults and its notes of where values are.

    `tracing` asks for those notes. `checking` collects faults instead of raising the first.
    `as_text` asks that no types be inferred, because a schema will decide them.
    """

    def __init__(
        self,
        dialect: "Dialect",
        options: Options,
        *,
        tracing: bool = False,
        checking: bool = False,
        as_text: bool = False,
    ) -> None:
        self.dialect = dialect
        self.options = options
        self.tracing = tracing
        self.checking = checking
        self.as_text = as_text
        self.budget = Budget(options.limits or DEFAULT_LIMITS)
        self.host = Host(
            self.budget, options.encoding, options.isolated, dialect._code_pages, dialect._inspect
        )
        self.closers: Collection[str] = dialect.closers
        self.source: Source
        self.start = 0
        self.sources: list[Source] = []
        self.errors: list[Error] = []
        self.warnings: list[Diagnostic] = []
        self.marks: list[Mark] = []
        self.places: dict[KeyPath, Mark] = {}
        # What an edit must know to tell whether it can affect the rest of the file.
        self.shared: set[KeyPath] = set()
        self.inherited: set[str] = set()
        self.reserved: set[str] = set()
        self.computed: set[KeyPath] = set()
        self._origins: dict[KeyPath, list[Origin]] = {}
        self._first_within: dict[KeyPath, Mark] = {}
        self._broken_lines: list[str] = []
        self._open_files: list[str] = []

    def read(self, source: Source, read: Callable[["Reader"], Values] | None = None) -> Values:
        self.source = source
        self._parser = parser_for(self.dialect._syntax(), self.dialect.transformer)
        self._open_files = [os.path.realpath(source.path) if source.path else ""]
        try:
            return (read or self.dialect.read)(self)
        except RecursionError:
            raise self.source.locate(too_deep_for_python(), self.offset()) from None
        except Error as error:
            raise self.source.locate(error, self.offset()) from error.__cause__

    def statements(self) -> Iterator[Any]:
        """What the dialect's transformer makes of each statement of the file."""
        self.sources.append(self.source)
        # Within a block, only its tokens can say where a fault is.
        tokens = self.tracing or (self.checking and bool(self.closers))
        return self._parser.statements(self.source.text, self, tokens)

    def include(self, name: str, at: object = None, *, once: bool = False) -> Iterator[Any]:
        """The statements of another file, which is found relative to this one."""
        outer, start, offset = self.source, self.start, self.offset(at)
        path = os.path.join(os.path.dirname(outer.path or ""), name)
        includes = (outer.place(offset), *outer.includes)
        try:
            self.budget.nest(len(includes))
            source = self.host.include(path)
            real = os.path.realpath(path)
            if real in self._open_files:
                chain = [*self._open_files[self._open_files.index(real) :], real]
                names = " -> ".join(map(os.path.basename, chain))
                raise IncludeError(f"these files include each other in a cycle: {names}")
        except Error as error:
            error.includes = includes
            self.fault(error, at)
            self._broken_lines.append("")
            return
        if once and any(real == os.path.realpath(seen.path or "") for seen in self.sources):
            return
        source.includes = includes
        self.source = source
        self._open_files.append(real)
        yield from self.statements()
        self._open_files.pop()
        self.source, self.start = outer, start

    def fault(self, error: Error | str, at: object = None, *, code: str | None = None) -> None:
        """Report an error at a token, or else at the statement. Returns only when checking."""
        if isinstance(error, str):
            error = Error(error, code=code)
        self.source.locate(error, self.offset(at))
        if not self.checking or isinstance(error, LimitError):
            raise error from error.__cause__
        self.budget.spend("values", 50)  # An error weighs about as much.
        self.errors.append(error.with_traceback(None))

    def warn(self, message: str, at: object = None, *, code: str) -> None:
        self.budget.spend("values", 50)
        error = self.source.locate(Error(message, code=code), self.offset(at))
        self.warnings.append(diagnose(error, "warning"))

    def note(
        self,
        path: KeyPath,
        names: Sequence[Any],
        value: Sequence[Any] = (),
        *,
        kind: Kind = "value",
        start: object = None,
    ) -> Mark:
        """While tracing, record the tokens that spell an entry's names and its value."""
        begin = self.offset(start)
        try:
            if len(names) == 1:
                spans: tuple[Span, ...] = ((names[0].start_pos, names[0].end_pos),)
            else:
                spans = tuple((name.start_pos, name.end_pos) for name in names)
        except AttributeError:  # The stand-in for a broken statement has no tokens.
            spans = ((begin, begin),)
        end = spans[-1][1] if spans else begin
        extent = (value[0].start_pos, value[-1].end_pos) if value else (end, end)
        # This is Mark(...) without its constructor, which costs as much as all the above.
        mark = self.places[path] = tuple.__new__(
            Mark, (path, kind, self.source, begin, spans, extent)
        )
        self.marks.append(mark)
        return mark

    def nearest(self, path: KeyPath) -> Mark | None:
        """The mark of a path, or else of the first thing in it, or else of what holds it."""
        if not self._first_within:
            for mark in self.marks:
                for length in range(1, len(mark.path)):
                    self._first_within.setdefault(mark.path[:length], mark)
        found = (self._place_of(path) if path else None) or self._first_within.get(path)
        return found or (self.nearest(path[:-1]) if len(path) > 1 else None)

    def inherit(self, path: KeyPath, values: Values, origin: Origin) -> Values:
        """Copies of the values that a section takes from another, or from these marks."""
        self.budget.spend("values", len(values))
        if self.tracing:
            self._origins.setdefault(path, []).append(origin)
        if {dict, list}.isdisjoint(map(type, values.values())):
            return values
        self.budget.spend("values", measure(values)[0] - len(values) - 1)
        copies: Values = clone(values)
        return copies

    def _place_of(self, path: KeyPath) -> Mark | None:
        pending, seen = [path[:-1]], set()
        while pending:
            section = pending.pop()
            if mark := self.places.get((*section, path[-1])):
                return mark
            seen.add(section)
            for origin in reversed(self._origins.get(section, [])):
                if isinstance(origin, tuple):
                    pending += [origin] * (origin not in seen)
                elif path[-1] in origin:
                    return origin[path[-1]]
        return None

    def excuses(self, name: str) -> bool:
        """Whether a name may be missing only because of an error that was reported already."""
        return any(not line or name in line for line in self._broken_lines[:1000])

    def offset(self, at: object = None) -> int:
        offset = getattr(at, "start_pos", at)
        if type(offset) is int:
            return offset
        return int(self._parser.skip_ignored(self.source.text, self.start).end())

    def recover(self, failure: Failure) -> tuple[int, Any]:
        message, offset = self.dialect.explain(failure)
        self.fault(ParseError(message + name_lookalike(failure.line)), offset)
        resume, stand_in = self.dialect.resume(failure)
        text = failure.text
        # If more than this line is lost, there is no telling which names went with it.
        one_line = not text[failure.offset + len(failure.rest) : resume].strip()
        self._broken_lines.append(failure.line if one_line and failure.offset < len(text) else "")
        return resume, stand_in

    def parse(self, text: str, start: str) -> list[Any]:
        """Read a value's text again, from another rule of the dialect's grammar."""
        parser = parser_for(Grammar(self.dialect.grammar, start), self.dialect.transformer)
        cursor = InnerCursor(self.budget, lambda at: ParseError(self.dialect.explain(at)[0]))
        return list(parser.statements(text, cursor))
