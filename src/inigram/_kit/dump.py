"""Writing values as a whole file. Every text is read back before it is returned."""

import sys
from collections.abc import Callable, Mapping, MutableSequence
from dataclasses import fields
from typing import Any

from .._base.errors import Error, WriteError, quote_path
from .._base.forms import with_form_of
from .._base.limits import DEFAULT_LIMITS, Limits
from .._base.source import unify_line_ends
from .._base.values import (
    MISSING,
    Edited,
    KeyPath,
    LiveValue,
    Raw,
    Values,
    differences,
    list_like,
    lookup,
    nest,
)
from .format import Format, Style
from .letter_case import match_names
from .reader import Reader, ReadOptions

_UNLIMITED = Limits(**{field.name: sys.maxsize for field in fields(Limits)})
_SCALARS = (str, bool, int, float, bytes, type(None))


def plain(
    value: Any, path: KeyPath = (), adapt: Callable[[Any, KeyPath], Any] | None = None
) -> Any:
    """Return a copy that is made of dicts, lists and scalars alone.

    `adapt` gets any other value, and returns one of those types, or the value itself if it cannot.
    """
    depth = DEFAULT_LIMITS.depth
    if type(value) in _SCALARS or (isinstance(value, Raw) and type(value.text) is str):
        if type(value) is int and value.bit_length() > 14_000:
            raise WriteError(f"{quote_path(path)}: this number has too many digits")
        return value
    if len(path) > depth + 1:
        raise WriteError(f"{quote_path(path[:3])}: this nests more than {depth} deep")
    if isinstance(value, LiveValue):
        return plain(value._current(), path, adapt)
    if isinstance(value, Mapping):
        for name in value:
            if type(name) is not str:
                raise WriteError(f"{quote_path((*path, name))}: a name must be a string")
        entries = {name: plain(item, (*path, name), adapt) for name, item in value.items()}
        return with_form_of(value, entries)
    if isinstance(value, tuple | MutableSequence):
        items = [plain(item, (*path, i), adapt) for i, item in enumerate(value)]
        return list_like(value, Edited(items) if type(value) is Edited else items)
    if adapt and (adapted := adapt(value, path)) is not value:
        return plain(adapted, path, adapt)
    raise WriteError(f"{quote_path(path)}: a {type(value).__name__} cannot be written; convert it")


def spell_file(data: Values, dialect: Format) -> str:
    """Return the text for some values, without checking it."""
    if (text := dialect._edit_rules().spell_file(data)) is not None:
        return text
    top = dialect.top_section
    names = sorted(data, key=lambda name: name != top)
    parts = [spell_top_level((name,), data[name], dialect, dialect.style) for name in names]
    return dialect._edit_rules().escape_non_ascii("\n".join(parts))


def spell_top_level(path: KeyPath, value: Any, dialect: Format, style: Style) -> str:
    """Return the lines of a top-level entry. Those of the top section get no header."""
    if path[0] != dialect.top_section or len(path) > 2:
        return dialect.spell_entry(path, value, 0, style)
    if not isinstance(settings := nest(path[1:], value), dict):
        raise dialect.cannot_hold(path, value, "a value in the place of a section")
    return dialect.spell_settings(path[:1], settings, style)


def write(data: Any, dialect: Format, file: str = "") -> str:
    """Return the checked text for some values. `file` is its name, which may affect its meaning."""
    data = plain(data)
    if not isinstance(data, dict):
        raise WriteError("only a mapping or a dataclass can be written as a file")
    if not dialect.has_sections:
        data.setdefault(dialect.top_section, {})
    text = spell_file(data, dialect)
    if problem := _problem(text, data, dialect, file):
        raise _blame(data, dialect, file, (), problem)
    return text


def read_back(text: str, dialect: Format, file: str = "", *, as_text: bool = False) -> Values:
    """Return the values of a text that we have written."""
    return _read(text, dialect, file, as_text=as_text)[1]


def _read(
    text: str, dialect: Format, file: str, isolated: bool = True, **how: bool
) -> tuple[Reader, Values]:
    reader = Reader(dialect, ReadOptions(None, _UNLIMITED, isolated=isolated), **how)
    return reader, reader.read(reader.host.text(text, file or "<text>"))


def encode(text: str, encoding: str, where: str = "the text") -> bytes:
    """Encode a text, or raise `WriteError`.

    The bytes are decoded again, because some codecs replace a character by a similar one.
    """
    try:
        data = text.encode(encoding)
        if data.decode(encoding) == text:
            return data
    except UnicodeError:
        pass
    lacking = next(c for c in text if c.encode(encoding, "ignore").decode(encoding) != c)
    raise WriteError(f"{where}: {encoding} has no character U+{ord(lacking):04X}")


def not_read_back(path: KeyPath, wanted: Any, got: Any, dialect: Format) -> WriteError:
    """Return the error for a value that does not read back as it was meant to."""
    if wanted is MISSING:
        what = "it would appear, although it was not set"
    elif got is MISSING:
        what = "it would be missing when read back; see whether its names are allowed"
    elif isinstance(wanted, Raw):
        what = "this text would not read back as exactly one value"
    elif _kind(got) != _kind(wanted):
        what = f"this {_kind(wanted)} would read back as a {_kind(got)}"
    else:
        what = "it would read back as another value"
    return WriteError(f"{quote_path(path)}: {dialect.name} cannot hold this: {what}")


def holds_raw(reader: Reader, path: KeyPath, raw: Raw) -> bool:
    """Tell whether raw text lies within the one entry at the path, and ends with its value."""
    mark = reader.nearest(path)
    if mark is None or (mark.path[: len(path)] != path and path[: len(mark.path)] != mark.path):
        return False
    entry = unify_line_ends(mark.source.text[mark.start : mark.value[1]])
    return mark.kind != "section" and entry.endswith(unify_line_ends(raw.text).strip())


def _has_raw(value: Any) -> bool:
    if isinstance(value, dict):
        return any(map(_has_raw, value.values()))
    return any(map(_has_raw, value)) if isinstance(value, list) else isinstance(value, Raw)


def _kind(value: Any) -> str:
    if isinstance(value, dict | list):
        return "dict" if isinstance(value, dict) else "list"
    return type(value).__name__


def _problem(
    text: str, data: Values, dialect: Format, file: str
) -> tuple[KeyPath, WriteError] | None:
    """Return the first path at which a text does not read back, with the error for it."""
    try:
        encode(text, "utf-8")
        isolated = not _has_raw(data)  # A `Raw` may name a home folder or a variable.
        got = _read(text, dialect, file, isolated)[1]
    except Error as error:
        return (), WriteError(f"{dialect.name} cannot hold this: {error.message}")
    traced = None
    data = _as_spelled(data, got, dialect, ())
    for path in differences(data, got, dialect.written_as_text):
        wanted, value = lookup(data, path), lookup(got, path)
        if isinstance(wanted, Raw) and value is not MISSING:
            traced = traced or _read(text, dialect, file, isolated, tracing=True)[0]
            if holds_raw(traced, path, wanted):
                continue
        return path, not_read_back(path, wanted, value, dialect)
    return None


def _as_spelled(data: Any, got: Any, dialect: Format, path: KeyPath) -> Any:
    """Return the data with its names spelled as they read back, where letter case is ignored."""
    if not (dialect.case_blind and isinstance(data, dict) and isinstance(got, dict)):
        return data
    names = match_names(dialect, path, data, got)
    if len(set(names.values())) < len(data):
        return data
    return {
        name: _as_spelled(data[old], got.get(name), dialect, (*path, name))
        for old, name in names.items()
    }


def _blame(
    value: Any, dialect: Format, file: str, path: KeyPath, problem: tuple[KeyPath, WriteError]
) -> WriteError:
    """Return the error for the smallest part that fails when it is written alone."""
    parts = value if isinstance(value, dict) and len(path) < 10 else {}
    for name, item in parts.items():
        alone = nest((*path, name), item)
        if own := _problem(spell_file(alone, dialect), alone, dialect, file):
            return _blame(item, dialect, file, (*path, name), own)
    where, error = problem
    return error if where else WriteError(f"{quote_path(path)}: {error.message}")
