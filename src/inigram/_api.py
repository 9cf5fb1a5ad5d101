"""The library's calls."""

import os
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar, overload

from . import dialects
from ._dialect import Dialect
from ._errors import ConfigWarning, Diagnostic, Error, WriteError, diagnose
from ._host import File, Host
from ._limits import Limits
from ._reader import Options, Reader
from ._source import Source
from ._values import Values

if TYPE_CHECKING:
    from ._edit.document import Document

S = TypeVar("S")
Opener = Callable[[Host], Source]


@overload
def load(
    file: File,
    dialect: str | Dialect,
    *,
    schema: None = None,
    encoding: str | None = None,
    limits: Limits | None = None,
    isolated: bool = False,
) -> dict[str, Any]: ...
@overload
def load(
    file: File,
    dialect: str | Dialect,
    *,
    schema: type[S],
    encoding: str | None = None,
    limits: Limits | None = None,
    isolated: bool = False,
) -> S: ...
def load(
    file: File,
    dialect: str | Dialect,
    *,
    schema: type[Any] | None = None,
    encoding: str | None = None,
    limits: Limits | None = None,
    isolated: bool = False,
) -> Any:
    """Read a path or an open file into dicts, lists and scalars, or into the schema's class."""
    reader, source = open_file(file, dialect, Options(encoding, limits, isolated))
    return _load(reader, source, schema)


@overload
def loads(
    text: str | bytes,
    dialect: str | Dialect,
    *,
    schema: None = None,
    encoding: str | None = None,
    limits: Limits | None = None,
    isolated: bool = False,
) -> dict[str, Any]: ...
@overload
def loads(
    text: str | bytes,
    dialect: str | Dialect,
    *,
    schema: type[S],
    encoding: str | None = None,
    limits: Limits | None = None,
    isolated: bool = False,
) -> S: ...
def loads(
    text: str | bytes,
    dialect: str | Dialect,
    *,
    schema: type[Any] | None = None,
    encoding: str | None = None,
    limits: Limits | None = None,
    isolated: bool = False,
) -> Any:
    """As `load`, from a string or bytes."""
    reader, source = _open_text(text, dialect, Options(encoding, limits, isolated))
    return _load(reader, source, schema)


def edit(
    path: File,
    dialect: str | Dialect,
    *,
    encoding: str | None = None,
    limits: Limits | None = None,
    isolated: bool = False,
) -> "Document":
    """Read a file for editing."""
    document = open_document(*open_file(path, dialect, Options(encoding, limits, isolated)))
    emit_warnings(document._editor.reader, 3)
    return document


def parse(
    text: str | bytes,
    dialect: str | Dialect,
    *,
    encoding: str | None = None,
    limits: Limits | None = None,
    isolated: bool = False,
) -> "Document":
    """As `edit`, from a string or bytes."""
    document = open_document(*_open_text(text, dialect, Options(encoding, limits, isolated)))
    emit_warnings(document._editor.reader, 3)
    return document


def check(
    file: File,
    dialect: str | Dialect,
    *,
    schema: type[Any] | None = None,
    encoding: str | None = None,
    limits: Limits | None = None,
    isolated: bool = False,
) -> list[Diagnostic]:
    """Every error and warning in a file, in order."""
    from ._check import find_faults

    try:
        reader, source = open_file(file, dialect, Options(encoding, limits, isolated))
    except Error as error:
        return [diagnose(error)]
    return find_faults(reader, source, schema)


def dumps(data: Any, dialect: str | Dialect) -> str:
    """Spell a mapping or a dataclass instance. What would not read back is a `WriteError`."""
    if hasattr(type(data), "__dataclass_fields__"):
        from ._schema.export import write_instance

        return write_instance(data, resolve(dialect))
    from ._write import write

    return write(data, resolve(dialect))


def dump(data: Any, file: File, dialect: str | Dialect, *, encoding: str = "utf-8") -> None:
    """As `dumps`, to an open file, or atomically to a path."""
    from io import BufferedIOBase, RawIOBase

    from ._atomic import replace_file
    from ._write import encode

    if dialect == "auto" and isinstance(file, str | os.PathLike):
        from ._detect import by_name

        dialect = by_name(os.fspath(file)) or dialect
    text = dumps(data, dialect)
    target: Any = file
    if isinstance(file, str | os.PathLike):
        replace_file(os.fspath(file), encode(text, encoding))
    elif isinstance(file, BufferedIOBase | RawIOBase) or "b" in str(getattr(file, "mode", "")):
        target.write(encode(text, encoding))
    else:
        encode(text, getattr(file, "encoding", None) or "utf-8")
        target.write(text)


def template(schema: type[Any], dialect: str | Dialect) -> str:
    """A file with the schema's defaults and comments, to start from."""
    from ._schema.template import write_template

    return write_template(schema, resolve(dialect))


def resolve(dialect: str | Dialect) -> Dialect:
    if dialect == "auto":
        raise WriteError('name the dialect to write: "auto" goes by a file that is there to read')
    if isinstance(dialect, str):
        return dialects.find(dialect)()
    if not isinstance(dialect, Dialect):
        raise TypeError(f"expected a dialect's name or a dialect object, not {dialect!r}")
    return dialect


def open_file(
    file: File,
    dialect: str | Dialect,
    options: Options,
    make: Callable[[str, str | None], Dialect] | None = None,
) -> tuple[Reader, Source]:
    """With "auto", `make` is given the dialect's name, and the reason if it went by content."""
    name = os.fspath(file) if isinstance(file, str | os.PathLike) else getattr(file, "name", "")
    return _open(lambda host: host.open(file), str(name), dialect, options, make)


def open_document(reader: Reader, source: Source) -> "Document":
    from ._edit.document import Document
    from ._edit.editor import Editor

    reader.tracing = True
    editor = Editor(reader, source)
    _warn_of_no_break_spaces(reader)
    return Document(editor)


def read(reader: Reader, source: Source) -> Values:
    values = reader.read(source)
    _warn_of_no_break_spaces(reader)
    return values


def emit_warnings(reader: Reader, stacklevel: int = 4) -> None:
    for found in reader.warnings:
        warnings.warn(str(found).replace(": warning: ", ": ", 1), ConfigWarning, stacklevel)


def _open_text(
    text: str | bytes, dialect: str | Dialect, options: Options
) -> tuple[Reader, Source]:
    if not isinstance(text, str | bytes):
        raise TypeError(f"expected str or bytes, not {type(text).__name__}")
    return _open(lambda host: host.text(text, "<string>"), "", dialect, options, None)


def _open(
    opener: Opener,
    name: str,
    dialect: str | Dialect,
    options: Options,
    make: Callable[[str, str | None], Dialect] | None,
) -> tuple[Reader, Source]:
    if dialect != "auto":
        reader = Reader(resolve(dialect), options)
        return reader, opener(reader.host)

    from ._detect import by_content, by_name

    make = make or (lambda name, _: resolve(name))
    if found := by_name(name):
        return _open(opener, name, make(found, None), options, None)
    probe = Reader(Dialect(), options)
    source = opener(probe.host)
    reader = Reader(make(*by_content(source)), options)
    reader.budget.left.update(probe.budget.left)
    reader.host.inspect_again(source)
    return reader, source


def _load(reader: Reader, source: Source, schema: type[Any] | None) -> Any:
    if schema is None:
        result: Any = read(reader, source)
    else:
        from ._check import load_with_schema

        result = load_with_schema(reader, source, schema)
        _warn_of_no_break_spaces(reader)
    emit_warnings(reader)
    return result


def _warn_of_no_break_spaces(reader: Reader) -> None:
    """One beside a name cannot be seen, and makes it another name."""
    if any("\xa0" in source.text for source in reader.sources):
        from ._check import lint

        reader.warnings += lint(reader, names_only=True)
