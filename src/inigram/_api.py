"""The library's calls."""

import os
from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar, overload

from ._base.errors import Diagnostic, Error, diagnose
from ._base.files.host import File
from ._base.limits import Limits
from ._kit.dialect import Dialect
from ._kit.reader import ReadOptions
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
    from ._tools.analysis import Analysis
    from ._tools.tokens import Token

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
    """Read a path or an open file into dicts, lists and scalars, or into the schema's class.

    dialect: a name such as "ini", "auto", or a dialect object with its options.
    schema: a dataclass or a pydantic model.
    encoding: for a file that is not UTF-8 and has no byte-order mark.
    limits: bounds on the size of the file and of what it makes.
    isolated: no includes, wildcards, home folders or environment.
    """
    reader, source = open_file(file, dialect, ReadOptions(encoding, limits, isolated))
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
    reader, source = open_text(text, dialect, ReadOptions(encoding, limits, isolated))
    return load_values(reader, source, schema)


@overload
def load_all(
    files: Iterable[File],
    dialect: str | Dialect,
    schema: None = None,
    environment: str | None = None,
    missing_ok: bool = False,
    *,
    encoding: str | None = None,
    limits: Limits | None = None,
    isolated: bool = False,
) -> dict[str, Any]: ...
@overload
def load_all(
    files: Iterable[File],
    dialect: str | Dialect,
    schema: type[S],
    environment: str | None = None,
    missing_ok: bool = False,
    *,
    encoding: str | None = None,
    limits: Limits | None = None,
    isolated: bool = False,
) -> S: ...
def load_all(
    files: Iterable[File],
    dialect: str | Dialect,
    schema: type[Any] | None = None,
    environment: str | None = None,
    missing_ok: bool = False,
    *,
    encoding: str | None = None,
    limits: Limits | None = None,
    isolated: bool = False,
) -> Any:
    """Read files as layers: the later wins, key by key, and a list is replaced whole.

    schema: a dataclass or a pydantic model, which is applied once, at the end.
    environment: a prefix. With "APP", the variable APP_DB__HOST overrides "db" > "host".
    missing_ok: a file that is not there is passed over.
    encoding, limits, isolated: as for `load`, for each file.
    """
    from ._tools.layers import Layers

    layers = Layers(dialect, ReadOptions(encoding, limits, isolated), as_text=schema is not None)
    layers.add_files(files, missing_ok)
    if environment is not None:
        layers.add_environment(environment, schema)
    for reader in layers.readers:
        reader.emit_warnings(2)
    return layers.values if schema is None else layers.fit(schema)


def edit(
    path: File,
    dialect: str | Dialect,
    *,
    encoding: str | None = None,
    limits: Limits | None = None,
    isolated: bool = False,
) -> "Document":
    """Read a file for editing. `encoding`, `limits` and `isolated` are as for `load`."""
    document = open_document(*open_file(path, dialect, ReadOptions(encoding, limits, isolated)))
    document._state.index.reader.emit_warnings(2)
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
    document = open_document(*open_text(text, dialect, ReadOptions(encoding, limits, isolated)))
    document._state.index.reader.emit_warnings(2)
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
    """Every error and warning in a file, in order. The keywords are as for `load`."""
    from ._tools.check import find_faults

    try:
        reader, source = open_file(file, dialect, ReadOptions(encoding, limits, isolated))
    except Error as error:
        return [diagnose(error)]
    return find_faults(reader, source, schema)


def analyze(
    text: str | bytes,
    dialect: str | Dialect,
    path: "str | os.PathLike[str] | None" = None,
    *,
    schema: type[Any] | None = None,
    encoding: str | None = None,
    limits: Limits | None = None,
    isolated: bool = False,
) -> "Analysis":
    """The diagnostics, entries, headers, references and values of a text. No text makes it raise.

    path: where the text will be saved, by which its includes are found and "auto" chooses.
    The keywords are as for `load`.
    """
    from ._tools import analysis

    return analysis.analyze(text, dialect, path, schema, ReadOptions(encoding, limits, isolated))


def tokens(text: str, dialect: str | Dialect) -> "list[Token]":
    """Every character once, in tokens with kinds. No text makes it raise."""
    from ._tools.tokens import tokens_of

    if dialect == "auto":
        dialect = analyze(text, dialect, isolated=True).dialect or "ini"
    return tokens_of(text, resolve(dialect))


def dumps(data: Any, dialect: str | Dialect, *, comments: bool = False) -> str:
    """Spell a mapping or a schema's instance. What would not read back is a `WriteError`.

    comments: the schema's comments are written above an instance's entries.
    """
    return _spell(data, resolve(dialect), "", comments)


def dump(
    data: Any,
    file: File,
    dialect: str | Dialect,
    *,
    encoding: str = "utf-8",
    comments: bool = False,
) -> None:
    """As `dumps`, to an open file, or atomically to a path. "auto" goes by the file's name."""
    from io import BufferedIOBase, RawIOBase

    from ._base.files.saving import replace_file
    from ._kit.dump import encode

    name = os.fspath(file) if isinstance(file, str | os.PathLike) else getattr(file, "name", "")
    text = _spell(data, resolve_for_writing(dialect, str(name)), str(name), comments)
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


def _spell(data: Any, dialect: Dialect, file: str, comments: bool) -> str:
    from ._schema import adapt
    from ._schema.misfits import is_model

    if not hasattr(type(data), "__dataclass_fields__") and not is_model(type(data)):
        from ._kit.dump import plain, write

        return write(plain(data, (), partial(adapt, dialect)), dialect, file)
    from ._schema.export import write_instance

    text = write_instance(data, dialect, file)
    if not comments:
        return text
    from ._tools.template import with_comments

    return with_comments(text, data, dialect)
