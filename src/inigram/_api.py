"""The library's calls."""

import os
from typing import TYPE_CHECKING, Any, TypeVar, overload

from ._base.errors import Diagnostic, Error, diagnose
from ._base.host import File
from ._base.limits import Limits
from ._kit.dialect import Dialect
from ._kit.reader import Options
from ._tools.opening import (
    load_values,
    open_document,
    open_file,
    open_text,
    resolve,
    resolve_for_writing,
)

if TYPE_CHECKING:
    from ._edit.document import Document

S = TypeVar("S")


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
    return load_values(reader, source, schema)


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
    reader, source = open_text(text, dialect, Options(encoding, limits, isolated))
    return load_values(reader, source, schema)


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
    document._state.outline.reader.emit_warnings(2)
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
    document = open_document(*open_text(text, dialect, Options(encoding, limits, isolated)))
    document._state.outline.reader.emit_warnings(2)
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
    from ._tools.check import find_faults

    try:
        reader, source = open_file(file, dialect, Options(encoding, limits, isolated))
    except Error as error:
        return [diagnose(error)]
    return find_faults(reader, source, schema)


def dumps(data: Any, dialect: str | Dialect) -> str:
    """Spell a mapping or a dataclass instance. What would not read back is a `WriteError`."""
    return _spell(data, dialect, "")


def dump(data: Any, file: File, dialect: str | Dialect, *, encoding: str = "utf-8") -> None:
    """As `dumps`, to an open file, or atomically to a path."""
    from io import BufferedIOBase, RawIOBase

    from ._base.saving import replace_file
    from ._kit.writing import encode

    name = os.fspath(file) if isinstance(file, str | os.PathLike) else getattr(file, "name", "")
    text = _spell(data, resolve_for_writing(dialect, str(name)), str(name))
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
    from ._tools.template import write_template

    return write_template(schema, resolve(dialect))


def _spell(data: Any, dialect: str | Dialect, file: str) -> str:
    if hasattr(type(data), "__dataclass_fields__"):
        from ._schema.export import write_instance

        return write_instance(data, resolve(dialect), file)
    from ._kit.writing import write

    return write(data, resolve(dialect), file)
