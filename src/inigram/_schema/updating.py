"""Writing an instance of a schema over a document's values, changing only what differs.

No rule here knows how a field is read. Each old value is instead put in the place of the new one,
and it stays if the schema still reads the same instance. That covers other spellings, repeated
keys, the keys that a relaxed schema ignores, and defaults that the file leaves out.
"""

from collections.abc import Callable, Mapping
from contextlib import suppress
from copy import copy
from dataclasses import fields, is_dataclass
from functools import partial
from typing import Any, NamedTuple

from .._base.errors import WriteError, quote_path
from .._base.values import MISSING, KeyPath, Values, clone, has_missing, lookup, same
from .._kit.dump import plain
from .._kit.format import Format
from .._kit.letter_case import match_names
from .._kit.reader import Reader
from .convert import convert, convert_section
from .excluded import Exclusion
from .export import adapt, lower_settings
from .markers import RELAXED_SCHEMAS
from .misfits import Purpose, is_instance, is_model
from .shapes import Shape, fields_of

# Tells whether the schema reads the wanted instance if one place has this value, or is MISSING.
Trial = Callable[[Any], bool]


class Old(NamedTuple):
    """A value of the document, as an edit sees it and as a schema reads it."""

    value: Any
    text: Any

    def at(self, *path: str | int) -> "Old":
        return Old(lookup(self.value, path), lookup(self.text, path))


class Updated(NamedTuple):
    """The plain value to assign, with the paths that the user should hear about."""

    value: Any
    added_defaults: list[KeyPath]  # Only a strict dataclass adds any.
    withheld: list[KeyPath]  # These fields differ from the document, but their model excludes them.


def updated(instances: Any, path: KeyPath, document: Old, reader: Reader) -> Updated:
    """Return what makes a path read as an instance, or as a list of them."""
    dialect = reader.dialect
    new = _written(instances, path, document.value, dialect, "trial")
    wanted = instances if isinstance(instances, list) else [instances]
    are_relaxed = [_is_within_relaxed(type(instance)) for instance in wanted]

    def reading(value: Any) -> Any:
        sections = value if isinstance(value, list) else [value]
        if len(sections) != len(wanted):
            return MISSING
        read = [*map(partial(_read, reader, path), sections, map(type, wanted), are_relaxed)]
        return MISSING if has_missing(read) else _comparable(read)

    # The two differ if a validator changes values, or if the format cannot tell two values apart.
    as_given, as_written = _comparable(wanted), reading(new)

    def trial(value: Any) -> bool:
        return _is_either(reading(value), as_given, as_written)

    may_ignore_keys = any(are_relaxed) or is_model(type(wanted[0]))
    if as_written is MISSING and may_ignore_keys and not trial(document.at(*path).text):
        # No trial could pass, so the ignored keys would be lost.
        where = f"{quote_path(path)}: " if path else ""
        raise WriteError(f"{where}once written, this instance would not fit its own schema")
    update = _Update(reader, adds_defaults=not may_ignore_keys)
    result = update.value(new, document.at(*path), path, trial)
    allowed = _written(instances, path, document.value, dialect, "edit")
    exclusion = Exclusion(dialect)
    result = exclusion.value(result, new, allowed, document.at(*path).value, path)
    return Updated(result, update.added_defaults, exclusion.withheld)


def _written(
    instances: Any, path: KeyPath, document: Any, dialect: Format, purpose: Purpose
) -> Any:
    """Return instances as plain values, under the names that their schema reads."""
    values = plain(instances, path, partial(adapt, dialect, purpose=purpose, document=document))
    return values if path else lower_settings(values, type(instances), dialect)


def _is_either(read: Any, first: Any, second: Any) -> bool:
    """Tell whether each field has its value from one of two readings."""
    if read is MISSING:
        return False
    if all(isinstance(v, dict) and v.keys() == read.keys() for v in (read, first, second)):
        return all(_is_either(item, first[name], second[name]) for name, item in read.items())
    if all(isinstance(value, list) and len(value) == len(read) for value in (read, first, second)):
        return all(map(_is_either, read, first, second))
    return bool(read in (first, second))


class _Update:
    """Walks a new value beside the old one, and keeps each old part that passes its trial."""

    def __init__(self, reader: Reader, adds_defaults: bool) -> None:
        self.dialect = reader.dialect
        self.adds_defaults = adds_defaults
        self.added_defaults: list[KeyPath] = []

    def value(self, new: Any, old: Old, path: KeyPath, trial: Trial) -> Any:
        if old.value is MISSING:
            return new
        if same(new, old.value) or trial(old.text):
            return clone(old.value)
        if isinstance(new, dict) and isinstance(old.value, dict):
            return self.section(new, old, path, trial)
        if isinstance(new, list):
            return self.items(new, old, path, trial)
        has_reset = isinstance(old.value, list) and old.value[:1] == [""]
        if has_reset and self.dialect.empty_resets and new != "" and trial(["", new]):
            return ["", new]
        return new

    def section(self, new: Values, old: Old, path: KeyPath, trial: Trial) -> Values:
        def trial_of(name: str, value: Any) -> bool:
            others = {key: item for key, item in new.items() if key != name}
            return trial(others if value is MISSING else {**new, name: value})

        spellings = match_names(self.dialect, path, new, old.value)
        result = {}
        for name, value in new.items():
            spelled, own_trial = spellings[name], partial(trial_of, name)
            if spelled in old.value:
                result[spelled] = self.value(value, old.at(spelled), (*path, spelled), own_trial)
            elif own_trial(MISSING):
                if self.adds_defaults:
                    result[name] = value
                    self.added_defaults.append((*path, name))
            elif isinstance(value, dict):
                result[name] = self.section(value, Old({}, {}), (*path, name), own_trial)
            else:
                result[name] = value
        for name in old.value:
            if name not in result and trial_of(name, old.at(name).text):
                result[name] = clone(old.value[name])
        return result

    def items(self, new: list[Any], old: Old, path: KeyPath, trial: Trial) -> list[Any]:
        """Keep the old items that are still there, wherever they have moved."""

        def trial_of(position: int, value: Any) -> bool:
            return trial([*new[:position], value, *new[position + 1 :]])

        is_list = isinstance(old.value, list)
        unused = [old.at(position) for position in range(len(old.value))] if is_list else [old]
        result, changed = copy(new), []
        for position, item in enumerate(new):
            own_trial = partial(trial_of, position)
            kept = _equal_item(item, unused, own_trial)
            if kept is None:
                changed.append((item, own_trial))
            else:
                unused.remove(kept)
                result[position] = clone(kept.value)
        for item, own_trial in changed:
            _refuse_to_guess(item, unused, path, own_trial)
        return result


def _equal_item(item: Any, candidates: list[Old], trial: Trial) -> Old | None:
    """Return the old item that means the same. Comparing first saves most trials."""
    for old in candidates:
        if same(item, old.value, (int, float, bool)):
            return old
    return next((old for old in candidates if trial(old.text)), None)


def _refuse_to_guess(item: Any, candidates: list[Old], path: KeyPath, trial: Trial) -> None:
    """Refuse a changed section in a list if it may be an old one that has ignored keys.

    Keeping them could give one section another's keys, and dropping them could lose its own.
    """
    for old in candidates:
        if not (isinstance(item, dict) and isinstance(old.text, dict)):
            continue
        known = {name.lower() for name in item}
        for name, text in old.text.items():
            if name.lower() not in known and trial({**item, name: text}):
                raise WriteError(
                    f"{quote_path(path)}: a section that changed has keys that the schema "
                    "ignores; assign it by its position, so that they stay with it"
                )


def _read(reader: Reader, path: KeyPath, section: Any, schema: type, relaxed: bool) -> Any:
    """Return the instance that a section reads as, or MISSING if it does not fit."""
    if not isinstance(section, dict):
        return MISSING
    if not path:
        instance, misfits = convert(section, schema, reader)
        return MISSING if misfits else instance
    return convert_section(section, schema, reader, path, relaxed)


def _comparable(value: Any) -> Any:
    """Return all the fields as plain data, since a class's own `==` may skip or add some."""
    if is_model(type(value)):
        return _comparable(dict(value))
    if is_instance(value):
        return [_comparable(getattr(value, field.name)) for field in fields(value) if field.init]
    if isinstance(value, Mapping):
        return {name: _comparable(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [_comparable(item) for item in value]
    return isinstance(value, bool), value  # True == 1, but they are written differently.


def _is_within_relaxed(schema: type) -> bool:
    """Tell whether a relaxed schema holds this dataclass, which an instance does not remember."""
    waiting = [Shape("record", outer) for outer in RELAXED_SCHEMAS]
    seen = set()
    while waiting and is_dataclass(schema):
        shape = waiting.pop()
        if shape.kind in ("list", "dict"):
            waiting += [shape.type, *shape.parts]
        elif shape.kind == "record" and shape.type not in seen:
            seen.add(shape.type)
            with suppress(TypeError, NameError):  # Nothing can have been read with such a schema.
                waiting += [field.shape for field in fields_of(shape.type).values()]
    return schema in seen
