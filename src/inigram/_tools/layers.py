"""Merging several files and the environment into one set of values. Later layers win."""

import errno
import os
import re
import warnings
from collections.abc import Iterable, Iterator
from typing import Any

from .._base.errors import ConfigWarning, Error, SchemaError, diagnose, quote_path
from .._base.files.host import File
from .._base.source import Source
from .._base.values import KeyPath, Values, clone, lookup
from .._kit.dialect import Dialect
from .._kit.letter_case import match_names
from .._kit.reader import Origins, Reader, ReadOptions, traced
from .._schema.convert import convert
from .._schema.fitting import locate_misfit, schema_error
from .._schema.misfits import Misfit, is_model
from .._schema.shapes import fields_of
from .opening import open_file, read, resolve


class Layers:
    """The merged values so far, with the origin of each, so that an error can name its place."""

    def __init__(self, dialect: str | Dialect, options: ReadOptions, as_text: bool) -> None:
        self.dialect = dialect
        self.options = options
        self.as_text = as_text
        self.values: Values = {}
        self.readers: list[Reader] = []
        self.origins: Origins = {}  # A path without one has its parent's.
        self.added: dict[KeyPath, str] = {}  # The entries that only a variable has, with its name.

    @property
    def rules(self) -> Dialect:
        """The dialect of the first file, which compares names and gives the top section."""
        if self.readers:
            assert isinstance(self.readers[0].dialect, Dialect)
            return self.readers[0].dialect
        if self.dialect == "auto":
            from .auto.detect import fallback_dialect

            return fallback_dialect()
        return resolve(self.dialect)

    def add_files(self, files: Iterable[File], missing_ok: bool) -> None:
        """Read each file and merge it in."""
        opened = [*self._open(files, missing_ok)]
        if not opened:
            return
        first = opened[0][0].dialect
        assert isinstance(first, Dialect)
        are_joined = all(first._joins_layers_of(reader.dialect) for reader, _ in opened)
        for reader, source in opened:
            reader._is_layer = are_joined
            self.add_file(reader, source)
        if are_joined:
            first._finish_layers(self.readers[0], self.values, self.origins)

    def _open(self, files: Iterable[File], missing_ok: bool) -> Iterator[tuple[Reader, Source]]:
        for file in [files] if isinstance(files, str | os.PathLike) else files:
            try:
                reader, source = open_file(_at_home(file), self.dialect, self.options)
            except OSError as error:
                if missing_ok and error.errno in (errno.ENOENT, errno.ENOTDIR):
                    continue
                raise
            yield reader, source

    def add_file(self, reader: Reader, source: Source) -> None:
        """Read one open file and merge it in, key by key."""
        reader.as_text = self.as_text
        values = read(reader, source)
        self.readers.append(reader)
        for name, value in values.items():
            is_top = name == reader.dialect.top_section and self.rules.top_section is not None
            own = str(self.rules.top_section) if is_top else name
            self._merge(self.values, (), own, value, reader, (name,))

    def add_environment(self, prefix: str, schema: Any) -> None:
        """Apply the environment variables with this prefix. `__` separates the section from the
        key.
        """
        prefix = prefix.removesuffix("_") + "_"
        for variable, text in sorted(os.environ.items()):
            names = variable.removeprefix(prefix).split("__")
            if variable.startswith(prefix) and all(names):
                self._override(variable, names, text, schema)

    def joint_reader(self) -> Reader:
        """Return a reader that knows what is inherited in any of the files."""
        joint = Reader(self.rules, self.options)
        for reader in self.readers:
            joint.inherited |= reader.inherited
            joint.shared |= reader.shared
        return joint

    def fit(self, schema: type[Any]) -> Any:
        """Convert the values to an instance of the schema, or raise `SchemaError`."""
        result, misfits = convert(self.values, schema, self.joint_reader())
        if self._drop_unknown_variables(misfits):
            result, misfits = convert(self.values, schema, self.joint_reader())
        if not misfits:
            return result
        marks = {reader: traced(reader) for reader in self.readers}
        errors = [self._locate(misfit, marks) for misfit in misfits]
        order = {reader.sources[0].name: rank for rank, reader in enumerate(self.readers)}
        errors.sort(key=lambda error: (order.get(error.file or "", len(order)), error.line or 0))
        raise schema_error(errors[0], [*map(diagnose, errors)])

    def _drop_unknown_variables(self, misfits: list[Misfit]) -> bool:
        """Warn of each variable that the schema does not know, and remove its entry.

        It may be meant for something else, as APP_CONFIG is. Return whether there was any.
        """
        unknown = {
            misfit.path: misfit.error.message
            for misfit in misfits
            if misfit.error.code in ("unknown-key", "unknown-section") and misfit.path in self.added
        }
        for path, message in unknown.items():
            del lookup(self.values, path[:-1])[path[-1]]
            warnings.warn(f"${self.added[path]} is ignored: {message}", ConfigWarning, 4)
        return bool(unknown)

    def _merge(
        self, into: Values, path: KeyPath, name: str, value: Any, reader: Reader, there: KeyPath
    ) -> None:
        """Merge one value in. `there` is its path in the file that `reader` read."""
        name = match_names(self.rules, path, [name], into)[name] if name not in into else name
        here = (*path, name)
        if isinstance(value, dict):
            if not isinstance(into.get(name), dict):
                into[name] = {}
            for inner, item in value.items():
                self._merge(into[name], here, inner, item, reader, (*there, inner))
        else:
            self._forget_below(here, into.get(name))
            into[name] = clone(value)
        self.origins[here] = reader, there

    def _forget_below(self, path: KeyPath, old: Any) -> None:
        """Drop the origins of everything within a value that is being replaced."""
        for name, item in old.items() if isinstance(old, dict) else ():
            self.origins.pop((*path, name), None)
            self._forget_below((*path, name), item)

    def _override(self, variable: str, names: list[str], text: str, schema: Any) -> None:
        """Set the value that one environment variable names."""
        holder: Any = self.values
        path: KeyPath = ()
        top = self.rules.top_section
        is_a_section = isinstance(self.values.get(_step(self.values, names[0], ())), dict)
        has_top = top is not None and (top in self.values or not self.rules._has_blocks)
        if len(names) == 1 and has_top and not is_a_section:
            holder, path = self.values.setdefault(str(top), {}), (top,)
        for left, name in zip(range(len(names), 0, -1), names, strict=True):
            is_one_section = (
                len(path) == 1 and isinstance(holder, dict) and self.rules._lists_are_repeats
            )
            if name == "0" and is_one_section and left > 1:
                continue  # Position 0 of a section that stands once is itself.
            fields = _fields(schema)
            step = _step(holder, name, fields)
            path, schema = (*path, step), fields.get(step, schema if type(step) is int else None)
            old = holder[step] if isinstance(holder, list) else holder.get(step)
            if isinstance(holder, dict) and step not in holder:
                self.added[path] = variable
            if left == 1 and not isinstance(old, dict):
                holder[step], self.origins[path] = text, variable
            elif left > 1 and old is None:
                holder[step], self.origins[path] = {}, variable
            elif left == 1 or not _can_hold(old, names[len(names) - left + 1]):
                what = "is a section" if left == 1 else f"has no part {names[1 - left]}"
                error = Error(f"{quote_path(path)} {what}", code="type")
                error.file = f"${variable}"
                raise error
            holder = holder[step]

    def _locate(self, misfit: Misfit, marks: dict[Reader, Reader]) -> SchemaError:
        """Give a schema's error the file and line, or the variable, that its value came from."""
        path = misfit.path
        known = next((path[:n] for n in range(len(path), 0, -1) if path[:n] in self.origins), ())
        origin = self.origins.get(known) or (self.readers and (self.readers[-1], ()))
        if isinstance(origin, tuple):
            reader, there = origin
            return locate_misfit(marks[reader], misfit._replace(path=there + path[len(known) :]))
        misfit.error.file = f"${origin}" if origin else "<no file>"
        return misfit.error


def _at_home(file: File) -> File:
    """Expand a path's leading `~`, unless a file really has that name."""
    if isinstance(file, str | os.PathLike) and not os.path.lexists(file):
        return os.path.expanduser(file)
    return file


def _step(holder: Any, name: str, fields: Iterable[str]) -> Any:
    """Resolve one part of a variable's name to an index, a known name, or a new name."""
    if isinstance(holder, list):
        return int(name)
    spellings = {_as_variable(known): known for known in (*fields, *holder)}
    return spellings.get(_as_variable(name), name.lower())


def _as_variable(name: str) -> str:
    return re.sub(r"[\W_]+", "_", name.upper()).strip("_")


def _can_hold(value: Any, name: str) -> bool:
    """Whether the value is a section, or a list that has this index."""
    if isinstance(value, list):
        return name.isascii() and name.isdigit() and len(name) < 10 and int(name) < len(value)
    return isinstance(value, dict)


def _fields(schema: Any) -> dict[str, Any]:
    """Return a schema's names, each with its nested schema or None."""
    if schema is None:
        return {}
    if is_model(schema):
        from .._schema.models.describing import described

        shapes = {str(field.alias[0]): field.shape for field in described(schema)}
    else:
        shapes = {name: field.shape for name, field in fields_of(schema).items()}
    return {name: shape.type if shape.kind == "record" else None for name, shape in shapes.items()}
