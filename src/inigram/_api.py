"""The public functions that read, check, edit and write files."""

import os
from collections.abc import Iterable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar, overload

from ._base.errors import Diagnostic, Error, diagnose
from ._base.files.host import File
from ._base.limits import Limits
from ._kit.dialect import Dialect
from ._kit.reader import ReadOptions
from ._tools.opening import (
    check_for_owner,
    load_values,
    open_document,
    open_file,
    open_new_document,
    open_text,
    resolve,
    resolve_for_writing,
)

if TYPE_CHECKING:
    from ._edit.comparing import Change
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
    """Read a file, and return its values as a dict or as an instance of the schema.

    file: a path or an open file.
    dialect: a name such as "ini", a dialect object with its options, or "auto" to detect it.
    schema: a dataclass or a pydantic model to validate and convert the values.
    encoding: the encoding of a file that is not UTF-8 and has no BOM.
    limits: the resource limits, if not the default `Limits`.
    isolated: whether to refuse includes, wildcards and home folders, and hide the environment.

    Raise `Error` if the file is invalid, and OSError if it cannot be opened.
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
    """Read a string or bytes, and return its values. The other parameters are as for `load`."""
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
    """Read several files, and return their merged values.

    A later file overrides an earlier one key by key. A list is replaced as a whole.

    files: the paths or open files, from the lowest priority to the highest.
    schema: a dataclass or a pydantic model, which is applied once, to the merged values.
    environment: the prefix of environment variables that override the files. With "APP", the
        variable APP_DB__HOST sets the key "host" in the section "db".
    missing_ok: whether to skip files that do not exist.

    The other parameters are as for `load`, and apply to each file.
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
    create: bool = False,
    encoding: str | None = None,
    limits: Limits | None = None,
    isolated: bool = False,
) -> "Document":
    """Read a file, and return a `Document` for editing it.

    With `create`, a missing file reads as empty, and `save` creates it and its folders. The other
    parameters are as for `load`.
    """
    options = ReadOptions(encoding, limits, isolated)
    if create and isinstance(path, str | os.PathLike) and not os.path.lexists(path):
        document = open_new_document(os.fspath(path), dialect, options)
    else:
        document = open_document(*open_file(path, dialect, options))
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
    """Read a string or bytes, and return a `Document`. The other parameters are as for `load`."""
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
    """Return a file's errors and warnings, in reading order. The parameters are as for `load`.

    For a folder, return those of every `*.ini` below it, and of every file that is known by its
    name or listed in pyproject.toml. There, a file that cannot be opened is a diagnostic too.
    """
    from ._tools.check import find_faults
    from ._tools.check_folder import check_folder, dialect_in_project

    def check_file(file: File, dialect: str | Dialect) -> list[Diagnostic]:
        try:
            reader, source = open_file(file, dialect, ReadOptions(encoding, limits, isolated))
        except Error as error:
            return [diagnose(error)]
        return find_faults(reader, source, schema)

    if isinstance(file, str | os.PathLike) and os.path.isdir(file):
        folder = os.fspath(file)
        return [*check_folder(folder, lambda at: check_file(at, dialect_in_project(at, dialect)))]
    return check_file(file, dialect)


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
    """Return an `Analysis` of a text: its diagnostics, entries, headers, references and values.

    Invalid text is reported in the diagnostics, and never raises.

    path: where the text will be saved. It is used to find includes and to detect the dialect.

    The other parameters are as for `load`.
    """
    from ._tools import analysis

    return analysis.analyze(text, dialect, path, schema, ReadOptions(encoding, limits, isolated))


def tokens(text: str, dialect: str | Dialect) -> "list[Token]":
    """Split a text into tokens for syntax highlighting, and return them in order.

    Every character is in exactly one token. Invalid text never raises.
    """
    from ._tools.tokens import tokens_of
    from .dialects.signs import GENERAL

    if dialect == "auto":
        dialect = analyze(text, dialect, isolated=True).dialect or GENERAL
    return tokens_of(text, resolve(dialect))


def format(text: str, dialect: str | Dialect, sort: bool = False) -> str:
    """Return a text with its whitespace evened out, and no value or comment changed.

    sort: whether to sort the keys of each run of entries too, where their order has no meaning.

    Raise `Error` if the text has a syntax error.
    """
    from ._tools.formatting import format_source

    reader, source = open_text(text, dialect, ReadOptions())
    chosen: Any = reader.dialect
    return ("\ufeff" if source.mark else "") + format_source(source, chosen, reader.options, sort)


def dumps(data: Any, dialect: str | Dialect, *, comments: bool = False) -> str:
    """Return data as text in a dialect. Raise `WriteError` if it would not read back the same.

    data: a mapping, or an instance of a dataclass or a pydantic model.
    dialect: a name such as "ini", or a dialect object with its options.
    comments: whether to write the schema's comments above an instance's entries.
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
    """Write data to a file in a dialect.

    file: an open file, or a path, which is written atomically.
    dialect: as for `dumps`, or "auto" to choose it by the file's name.
    encoding: the encoding for a path or a binary file. A text file uses its own.

    The other parameters are as for `dumps`.
    """
    from io import BufferedIOBase, RawIOBase

    from ._base.files.saving import replace_file
    from ._base.source import Source
    from ._kit.dump import encode
    from ._tools.owner_checks import refuse_for_owner

    name = os.fspath(file) if isinstance(file, str | os.PathLike) else getattr(file, "name", "")
    chosen = resolve_for_writing(dialect, str(name))
    text = _spell(data, chosen, str(name), comments)
    refuse_for_owner(chosen, "", Source(text, str(name)))
    if dialect == "auto":
        check_for_owner(text, chosen, str(name))
    target: Any = file
    if isinstance(file, str | os.PathLike):
        lock_file = chosen._edit_rules().has_lock_file
        replace_file(os.fspath(file), encode(text, encoding), lock_file=lock_file)
    elif isinstance(file, BufferedIOBase | RawIOBase) or "b" in str(getattr(file, "mode", "")):
        target.write(encode(text, encoding))
    else:
        encode(text, getattr(file, "encoding", None) or "utf-8")
        target.write(text)


def diff(a: Mapping[str, Any], b: Mapping[str, Any]) -> "list[Change]":
    """Return the changes from one document or mapping to another. Equal meanings give none.

    Order, spacing, comments, quotes and letter case count only where they do for the program that
    owns the file. Each change has a `kind` ("added", "removed", "changed" or "moved"), a `path`,
    the values `old` and `new`, and the places `old_place` and `new_place`. A side that is absent
    has None for both, and a plain mapping has no places.
    """
    from ._edit.comparing import compare
    from ._edit.table import version_of

    return [difference.as_change() for difference in compare(version_of(a), version_of(b))]


def template(schema: type[Any], dialect: str | Dialect) -> str:
    """Return the text of a starter file, with the schema's defaults and comments.

    schema: a dataclass or a pydantic model.
    dialect: a name such as "ini", or a dialect object with its options.
    """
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
