"""The state of one read of a file, which a dialect gets its statements from and reports to."""

import os
import warnings
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, partial
from typing import Any, NamedTuple

from .._base.errors import (
    ConfigWarning,
    Diagnostic,
    Error,
    IncludeError,
    LimitError,
    ParseError,
    Place,
    diagnose,
)
from .._base.files.host import Host
from .._base.limits import DEFAULT_LIMITS, Budget, Limits, too_deep_for_python
from .._base.source import Source, line_end
from .._base.values import KeyPath, Span, Values, clone, measure
from .._syntax.failure import Failure, name_lookalike
from .._syntax.grammar import Grammar
from .._syntax.parser import InnerCursor
from .._syntax.runs import PlainStatements
from .foreign_bytes import require_in_comments
from .format import Format, is_foreign
from .options import advise
from .trace import Code, Extent, IncludeMark, Kind, Link, Lock, Mark, Origin, Trace, beginning


class ReadOptions(NamedTuple):
    """The keywords that every reading call takes."""

    encoding: str | None = None
    limits: Limits | None = None
    isolated: bool = False
    folder: str = ""  # The working directory of a document's first read, for its later ones.


class Reader(Trace):
    """Gives a dialect the statements of a file, and records its errors and positions.

    tracing: whether positions are wanted, so that the dialect must call `note`.
    checking: whether errors are collected, instead of the first being raised.
    as_text: whether values must stay text, because a schema will decide their types.
    _is_layer: whether the dialect's `_finish_layers` will follow, once the files are merged.
    """

    def __init__(
        self,
        dialect: Format,
        options: ReadOptions,
        *,
        tracing: bool = False,
        checking: bool = False,
        as_text: bool = False,
    ) -> None:
        self._keys_repeat = dialect.repeated_keys == "list"
        self.dialect = dialect
        self.options = options
        self.tracing = tracing
        self.checking = checking
        self.as_text = as_text
        self.budget = Budget(options.limits or DEFAULT_LIMITS)
        self._state: dict[str, Any] = {}
        self.host = Host(
            self.budget,
            options.encoding,
            options.isolated,
            dialect.code_pages,
            partial(dialect._inspect, self._state),
            options.folder,
        )
        self.closers: Collection[str] = dialect.closers
        self.closes_blocks = False
        self._is_layer = False
        self._plain: PlainStatements | None = None  # A `Reading` sets this, since it can take runs.
        self.source: Source
        self.start = 0
        self.sources: list[Source] = []
        self.errors: list[Error] = []
        self.warnings: list[Diagnostic] = []
        self._answers_noted = 0
        self._is_computing = False
        self._broken_lines: list[str] = []
        self._open_files: list[str] = []

    @cached_property
    def hooked(self) -> bool:
        """Whether a third party's code sees the values."""
        return any(map(is_foreign, self.dialect._value_hooks()))

    def read(self, source: Source, read: Callable[["Reader"], Values] | None = None) -> Values:
        """Return the values of a source, as the dialect reads it, or else as `read` does."""
        self.source = source
        require_in_comments(source, self.dialect)
        self._parser = self.dialect._statement_parser()
        self._open_files = [self.host.real_path(source.path) if source.path else ""]
        try:
            return (read or self.dialect.read)(self)
        except RecursionError:
            raise self.source.locate(too_deep_for_python(), self.offset()) from None
        except Error as error:
            raise self.source.locate(error, self.offset()) from error.__cause__

    def statements(self) -> Iterator[Any]:
        """Yield the statements of the file, as the dialect's transformer makes them."""
        self.sources.append(self.source)
        allowed = self.dialect.byte_order_marks
        if self.source.mark and allowed is not None and self.source.mark not in allowed:
            message = f"{self.dialect.name} files cannot have this byte-order mark"
            self.fault(f"{message}; save the file as plain UTF-8", 0, code="encoding")
        # Within a block, only its tokens can say where a fault is.
        tokens = self.tracing or (self.checking and self.dialect._has_blocks)
        return self._parser.statements(self.source.text, self, tokens, self._plain)

    def _statement_at(self, source: Source, offset: int) -> Any:
        """Parse one statement of a file again, where an earlier read has found it."""
        self.source, self.start, self._parser = source, offset, self.dialect._statement_parser()
        return self._parser.statement_at(source.text, offset, self)

    def include(self, name: str, at: object = None, *, once: bool = False) -> Iterator[Any]:
        """Yield the statements of another file, whose name is relative to this one."""
        path = self.host.beside(self.source.path or "", name, follow_link=True)
        return self.include_path(path, at, once=once)

    def include_advice(self) -> str:
        """Return the end of an include's error: how to go without includes, if the dialect can."""
        if getattr(self.dialect, "includes", None) is not True:
            return ""
        return f"; to skip includes, use {advise('includes', False)}"

    def include_path(self, path: str, at: object = None, *, once: bool = False) -> Iterator[Any]:
        """Yield the statements of a file that the dialect has found in its own way."""
        outer, start, offset = self.source, self.start, self.offset(at)
        end = line_end(outer.text, offset)
        includes = (outer.span(offset, end), *outer.includes)
        try:
            self.budget.nest(len(includes))
            source = self.host.include(path)
            require_in_comments(source, self.dialect)
            real = self.host.real_path(path)
            if real in self._open_files:
                chain = [*self._open_files[self._open_files.index(real) :], real]
                names = " -> ".join(map(os.path.basename, chain))
                raise IncludeError(f"these files include each other in a cycle: {names}")
        except Error as error:
            error.includes = includes
            if isinstance(error, IncludeError):
                error.message += self.include_advice()
            self.fault(error, at)
            self._broken_lines.append("")
            return
        self.link("include", path, Place(path, 1, 1), Extent(offset, end))
        if once and any(real == self.host.real_path(seen.path or "") for seen in self.sources):
            return
        source.includes = includes
        self.source = source
        self._open_files.append(real)
        yield from self.statements()
        self._open_files.pop()
        self.source, self.start = outer, start

    def fault(self, error: Error | str, at: object = None, *, code: str | None = None) -> None:
        """Report an error at a token, or else at the statement. It raises, unless checking."""
        if isinstance(error, str):
            error = Error(error, code=code)
        self.source.locate(error, self.offset(at), getattr(at, "end_pos", None))
        if not self.checking or isinstance(error, LimitError):
            raise error from error.__cause__
        self.budget.spend("values", 50)  # An error weighs about as much.
        self.errors.append(error.with_traceback(None))

    def warn(self, message: str, at: object = None, *, code: str) -> None:
        """Report a warning at a token, or else at the statement."""
        self.budget.spend("values", 50)
        end = getattr(at, "end_pos", None)
        error = self.source.locate(Error(message, code=code), self.offset(at), end)
        self.warnings.append(diagnose(error, "warning"))

    def note(
        self,
        path: KeyPath,
        names: Sequence[Any],
        value: Sequence[Any] = (),
        *,
        kind: Kind = "value",
        start: object = None,
        items: Sequence[Sequence[Any]] = (),
    ) -> Mark:
        """Record the tokens that spell an entry's names, its value and its items."""
        try:
            spans = [(name.start_pos, name.end_pos) for name in names]
        except AttributeError:  # The stand-in for a broken statement has no tokens.
            spans = [(self.offset(start), self.offset(start))]
        if start is None and spans and spans[0][0] == self.start:
            begin = self.start  # As most are, it is the very start of its statement.
        else:
            begin = self.offset(start)
            if start is None and self.marks and self._is_within_last(begin):
                begin = self.offset((names or value or [None])[0])
        end = spans[-1][1] if spans else begin
        extent = _span(value) if value else (end, end)
        pieces = [(token.start_pos, token.end_pos) for token in value] if len(value) > 1 else ()
        item_spans = [_span(item) for item in items] if items else ()
        mark = Mark(path, kind, self.source, begin, tuple(spans), extent, pieces, item_spans)
        self._add(mark)
        return mark

    def _note_spans(self, path: KeyPath, name: Span, value: Span) -> None:
        """Record a plain setting, which is a statement of its own."""
        begin = self.start if name[0] == self.start else self.offset()
        fields = path, "value", self.source, begin, (name,), value, (), ()
        self._add(tuple.__new__(Mark, fields))  # `Mark(...)` would cost one more call of Python.

    def _add(self, mark: Mark) -> None:
        self.places[mark.path] = mark
        self.marks.append(mark)
        if self._is_computing or self.host.answers > self._answers_noted:
            self.computed.add(mark.path)
            self._is_computing, self._answers_noted = False, self.host.answers

    def _is_within_last(self, offset: int) -> bool:
        """Tell whether an entry of this statement has been noted already, as in a block."""
        last = self.marks[-1]
        return last.start >= offset and last.source is self.source

    def note_directive(self, at: object = None) -> None:
        """Record that a statement is no entry, and may act on the entries after it."""
        if self.tracing:
            self.directives.add(beginning(self.source.text, self.offset(at)))

    def _note_include(self, path: Any, first: object = None, last: Any = None) -> None:
        """Record an include from its first token to its last, or else to the end of its line."""
        if self.tracing:
            start = self.offset(first)
            end = line_end(self.source.text, start) if last is None else last.end_pos
            self.include_marks.append(IncludeMark(self.source, (start, end), path))

    def note_code(
        self, statement: Any, values: Sequence[Any] = (), names: Collection[KeyPath] = ()
    ) -> None:
        """Record a statement of the top file in which edits may change only these values.

        `names` are the paths that it mentions, which then cannot be renamed.
        """
        starts = [statement.start_pos, *(value.end_pos for value in values)]
        ends = [*(value.start_pos for value in values), statement.end_pos]
        texts = tuple(self.source.text[start:end] for start, end in zip(starts, ends, strict=True))
        self.code.append(Code((starts[0], ends[-1]), texts))
        self.named_in_code.update(names)

    def lock(self, path: KeyPath, reason: str, at: object = None) -> None:
        """Forbid every edit of a path. `reason` completes a sentence that starts with its name."""
        self.locks.setdefault(path, Lock(reason, self.source, self.offset(at)))

    def refer(self, target: KeyPath | None = None, *, by: KeyPath | None = None) -> None:
        """Record that a value is computed, and from which path, if that is in the file.

        `by` is the path of the computed value. By default, it is the value that is noted next.
        """
        if target is not None:
            self.shared.add(target)
        if by is None:
            self._is_computing = True
        else:
            self.computed.add(by)

    def link(
        self,
        kind: str,
        name: str,
        target: KeyPath | Place | None,
        at: Any = None,
        *,
        by: KeyPath | None = None,
    ) -> None:
        """Record a reference, so that editors can follow it. `at` is its token.

        Without a token, `name` is searched for in the value at `by`, or else in the next to be
        noted.
        """
        if not self.tracing:
            return
        span = (at.start_pos, at.end_pos) if hasattr(at, "end_pos") else None
        in_effect = self.places.get(target) if type(target) is tuple else None
        before = len(self.marks)
        self.links.append(Link(kind, str(name), target, self.source, span, by, before, in_effect))

    def inherit(self, path: KeyPath, values: Values, origin: Origin) -> Values:
        """Return copies of the values that the section at `path` takes from `origin`."""
        self.budget.spend("values", len(values))
        self.inherited.update(values)
        if isinstance(origin, tuple):
            self.shared.add(origin)
        if self.tracing:
            self._origins.setdefault(path, []).append(origin)
        if {dict, list}.isdisjoint(map(type, values.values())):
            return values
        self.budget.spend("values", measure(values)[0] - len(values) - 1)
        copies: Values = clone(values)
        return copies

    def excuses(self, name: str) -> bool:
        """Tell whether a name may be missing only because of an error that was reported already."""
        return any(not line or name in line for line in self._broken_lines[:1000])

    def offset(self, at: object = None) -> int:
        """Return the offset of a token, or else that of the present statement."""
        offset = getattr(at, "start_pos", at)
        if type(offset) is int:
            return offset
        return int(self._parser.skip_ignored(self.source.text, self.start).end())

    def recover(self, failure: Failure) -> tuple[int, Any]:
        """Report a syntax error. Return where to go on, and a statement to stand in."""
        message, offset = self.dialect.explain(failure)
        error = ParseError(message + name_lookalike(failure.line))
        error._remedy = self.dialect._remedy_for(failure)
        self.fault(error, offset)
        resume, stand_in = self.dialect.resume(failure)
        text = failure.text
        # If more than this line is lost, there is no telling which names went with it.
        one_line = not text[failure.offset + len(failure.rest) : resume].strip()
        self._broken_lines.append(failure.line if one_line and failure.offset < len(text) else "")
        return resume, stand_in

    def emit_warnings(self, stacklevel: int) -> None:
        """Issue the warnings of the read through Python's `warnings` module."""
        for found in self.warnings:
            warnings.warn(str(found).replace(": warning: ", ": ", 1), ConfigWarning, stacklevel + 1)

    def parse(self, text: str, start: str) -> list[Any]:
        """Parse a value's text from another start rule of the grammar, and return the children."""
        parser = self.dialect._statement_parser(Grammar(self.dialect.grammar, start))
        cursor = InnerCursor(self.budget, lambda at: ParseError(self.dialect.explain(at)[0]))
        return list(parser.statements(text, cursor))


# Where each merged value is from: a file's reader and its path there, or a variable's name.
Origins = dict[KeyPath, tuple[Reader, KeyPath] | str]


def traced(reader: Reader) -> Reader:
    """Return a reader that has the positions of this one's entries.

    Positions cost time, so they come from a second read, which is made only to report a fault.
    """
    if reader.tracing:
        return reader
    again = Reader(reader.dialect, reader.options, tracing=True, checking=True, as_text=True)
    with suppress(Error):  # The marks up to there are still good.
        again.read(reader.sources[0])
    return again


def has_foreign_grammar(dialect: Format) -> bool:
    """Tell whether a third party's class has set the dialect's grammar."""
    owners = [kind for kind in type(dialect).__mro__ if "grammar" in vars(kind)]
    return not owners or is_foreign(owners[0])


def _span(tokens: Sequence[Any]) -> Span:
    return tokens[0].start_pos, tokens[-1].end_pos
