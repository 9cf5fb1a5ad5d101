"""Opening a file or a text in its dialect, and reading it into values or a document.

The `open_` functions for files and texts resolve the dialect, "auto" included, and return a reader
with its source. `read`, `load_values` and `open_document` take that pair.
"""

import os
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from functools import cache, partial
from typing import TYPE_CHECKING, Any, NamedTuple

from .. import dialects
from .._base.errors import WriteError
from .._base.files.host import File, Host
from .._base.source import INVISIBLE, Source
from .._base.values import Values
from .._kit.dialect import Dialect
from .._kit.reader import Reader, ReadOptions

if TYPE_CHECKING:
    from .._edit.document import Document

Opener = Callable[[Host], Source]


class DialectFactory(NamedTuple):
    """Builds the dialect that "auto" chooses. The command uses one to add its `-o` options."""

    make: Callable[[str, Mapping[str, Any]], Dialect]  # From its name and the file's own options.
    option_names: Collection[str] = ()  # The options that `make` adds to those.


_DEFAULT_FACTORY = DialectFactory(lambda name, options: dialects.find(name)(**options))


def resolve(dialect: str | Dialect) -> Dialect:
    """Return the dialect object for a name or an object. "auto" is refused."""
    if isinstance(dialect, Dialect):
        return dialect
    if dialect == "auto":
        raise WriteError('name the dialect to write: "auto" goes by a file that is there to read')
    if isinstance(dialect, str):
        return _built_in(dialect) if dialect in dialects.BUILT_IN else dialects.find(dialect)()
    raise TypeError(f"expected a dialect's name or a dialect object, not {dialect!r}")


@cache
def _built_in(name: str) -> Dialect:
    return dialects.find(name)()


def resolve_for_writing(dialect: str | Dialect, file: str) -> Dialect:
    """Return the dialect in which to write a file. "auto" goes by the file's name alone."""
    if dialect == "auto":
        from .auto.names import program_for
        from .auto.owner_rules import refuse_without_dialect

        program = program_for(file)
        if program and program.dialect:
            dialect = _DEFAULT_FACTORY.make(program.dialect, program.options)
        elif program and not program.marker:
            refuse_without_dialect(program)
    return resolve(dialect).for_file(file)


def check_for_owner(text: str, dialect: Dialect, file: str) -> None:
    """Refuse the text of a new file if the program that owns its name would reject a value."""
    from .auto.names import program_for
    from .auto.owner_rules import edit_check, refuse_new_faults

    program = program_for(file)
    if program and (program.interpolation or program.faults):
        values = read(*open_text(text, dialect, ReadOptions()))
        edit_check(program, dialect, {})(values)
        if program.faults:
            refuse_new_faults((), program.faults(values, text))


def open_file(
    file: File,
    dialect: str | Dialect,
    options: ReadOptions,
    factory: DialectFactory = _DEFAULT_FACTORY,
) -> tuple[Reader, Source]:
    """Open a path or a file object, and return a reader for it with its source."""
    name = os.fspath(file) if isinstance(file, str | os.PathLike) else getattr(file, "name", "")
    return _open(lambda host: host.open(file), str(name), dialect, options, factory)


def open_document(reader: Reader, source: Source, heeds_owner: bool = True) -> "Document":
    """Read a source as an editable document.

    With `heeds_owner`, it cannot be saved as a text that the owner of its name would refuse.
    """
    from .._edit.document import Document
    from .._edit.transaction import DocumentState
    from . import owner_checks

    reader.tracing = True
    state = DocumentState(reader, source)
    if source.guess:
        from .auto.edit_guard import GuessGuard

        state.guard = GuessGuard(reader, source)
    if source.program:
        from .auto.owner_rules import edit_check, refuse_new_faults

        state.check_values = edit_check(source.program, reader.dialect, state.values)
        if faults := source.program.faults:
            old = [*faults(state.values, source.text)]
            state.save_checks.append(
                lambda now, edited: refuse_new_faults(old, faults(now.values, edited.text))
            )
    if heeds_owner:
        state.save_checks.append(owner_checks.refuse_edit)
    state.save_checks.append(partial(owner_checks.warn_of_ineffective_edits, set(state.values)))
    _warn_of_invisible_blanks(reader)
    return Document(state)


def open_new_document(path: str, dialect: str | Dialect, options: ReadOptions) -> "Document":
    """Return an empty document for a missing file, which its first save creates."""
    from .._base.files.creating import empty_stand_in

    reader, source = open_file(empty_stand_in(path), dialect, options)
    source.path = path
    document = open_document(reader, source)
    document._is_new = True
    return document


def read(reader: Reader, source: Source) -> Values:
    """Read a source's values. The warnings are left in the reader."""
    values = reader.read(source)
    _warn_of_invisible_blanks(reader)
    return values


def open_text(
    text: str | bytes, dialect: str | Dialect, options: ReadOptions, path: str = ""
) -> tuple[Reader, Source]:
    """Return a reader for a text, with its source. `path` is the file that the text belongs to."""
    if not isinstance(text, str | bytes):
        raise TypeError(f"expected str or bytes, not {type(text).__name__}")

    def opener(host: Host) -> Source:
        source = host.text(text, path or "<string>")
        source.path = path or None
        return source

    return _open(opener, path, dialect, options)


def _open(
    opener: Opener,
    name: str,
    dialect: str | Dialect,
    options: ReadOptions,
    factory: DialectFactory = _DEFAULT_FACTORY,
) -> tuple[Reader, Source]:
    if dialect != "auto":
        reader = Reader(resolve(dialect).for_file(name), options)
        return reader, opener(reader.host)

    from .auto.names import confirmed, program_for

    program, named = program_for(name), Dialect()
    if program and (found := program.dialect):
        if _options_ask_for_guess(found, factory.option_names):
            program = None
        else:
            named = factory.make(found, program.options)
    reader, source = _open(opener, name, named, options)
    source.program = confirmed(program, source.text) if program else None
    if source.program and source.program.dialect:
        return reader, source
    reader = _reader_by_content(reader, source, factory)
    if source.program:
        from .auto.owner_rules import note_missing_dialect

        note_missing_dialect(source.program, reader, source)
    return reader, source


def _reader_by_content(probe: Reader, source: Source, factory: DialectFactory) -> Reader:
    """Guess the dialect of a source that `probe` has opened, and return a reader for it."""
    from .auto.detect import by_content

    options = probe.options
    # A foreign byte is no sign of the dialect that would take it for part of a comment.
    as_text = replace(source, has_foreign_bytes=False)
    source.guess = by_content(as_text, options, factory.option_names)
    reader = Reader(factory.make(source.guess.dialect, {}), options)
    reader.budget.left.update(probe.budget.left)
    reader.host.inspect_again(source)
    return reader


def _options_ask_for_guess(name: str, given: Collection[str]) -> bool:
    """Whether to guess from the text although the file's name gives this dialect.

    An option that the dialect lacks, such as `strict`, shows that the caller expects another one.
    """
    kind = dialects.find(name)
    return kind._guess_on_unknown_option and not kind.__dataclass_fields__.keys() >= set(given)


def load_values(reader: Reader, source: Source, schema: type[Any] | None) -> Any:
    """Read a source's values, or an instance of the schema, and emit the warnings."""
    if schema is None:
        result: Any = read(reader, source)
    else:
        from .._schema.fitting import load_with_schema

        result = load_with_schema(reader, source, schema)
        _warn_of_invisible_blanks(reader)
    reader.emit_warnings(3)
    return result


def _warn_of_invisible_blanks(reader: Reader) -> None:
    """Warn about invisible spaces that became part of a name or a value."""
    for source in reader.sources:
        if not source.text.isascii() and any(blank in source.text for blank in INVISIBLE):
            from .check import lint

            reader.warnings += lint(reader, invisible_only=True)
            return
