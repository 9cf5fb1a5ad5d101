"""The plain data that files read as, and paths into it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from .forms import FormedList, with_form_of

Values: TypeAlias = dict[str, Any]
KeyPath: TypeAlias = tuple[Any, ...]  # Names, and the positions of list items.
Span: TypeAlias = tuple[int, int]  # Where a text starts and ends.

# No value: there is none at a path, or `check` has reported a fault in its place.
MISSING: Any = object()


@dataclass(frozen=True)
class Raw:
    """A value in the dialect's own syntax, which is written as it is: quotes, links and all.

    It must read back as exactly one value.
    """

    text: str


@dataclass(frozen=True)
class Copied(Raw):
    """The text of a value in another file, together with what it reads as there."""

    value: Any


def without_texts(value: Any) -> Any:
    """Return the value with each `Copied` part replaced by what that reads as."""
    if isinstance(value, dict):
        return {name: without_texts(item) for name, item in value.items()}
    if isinstance(value, list):
        return [without_texts(item) for item in value]
    return value.value if isinstance(value, Copied) else value


class Edited(FormedList):
    """A list that was changed item by item, and so may read back as its only item, or none."""


class Repeats(Edited):
    """A list that is to be written by repeating its key."""


class LiveValue:
    """The base of a document's views, which stand for a value that edits go on changing."""

    def _current(self) -> Any:
        """Return the value as it is now."""
        raise NotImplementedError


def list_like(model: object, items: list[Any]) -> Any:
    """Return the items as a list that is written in the same way as the model."""
    return with_form_of(model, Repeats(items) if type(model) is Repeats else items)


def lookup(value: Any, path: KeyPath) -> Any:
    for step in path:
        if isinstance(value, dict):
            value = value.get(step, MISSING)
        elif isinstance(value, list) and isinstance(step, int) and step < len(value):
            value = value[step]
        else:
            return MISSING
    return value


def has_position(path: KeyPath) -> bool:
    return any(isinstance(step, int) for step in path)


def nest(path: KeyPath, value: Any) -> Any:
    for name in reversed(path):
        value = {name: value}
    return value


def clone(value: Any) -> Any:
    if isinstance(value, dict):
        return with_form_of(value, {name: clone(item) for name, item in value.items()})
    if isinstance(value, list):
        return list_like(value, [clone(item) for item in value])
    return value


def measure(value: Any) -> tuple[int, int]:
    """How many values this is made of, and how deep its lists and mappings nest."""
    count, depth, level = 1, 0, [value]
    while holders := [item for item in level if isinstance(item, dict | list)]:
        level = []
        for holder in holders:
            level.extend(holder.values() if isinstance(holder, dict) else holder)
        count += len(level)
        depth += 1
    return count, depth


def has_missing(value: Any) -> bool:
    """Whether a part of it had a fault, so that nobody else's code should see it."""
    if isinstance(value, dict):
        return any(map(has_missing, value.values()))
    if isinstance(value, list):
        return any(map(has_missing, value))
    return value is MISSING


def as_text(value: object) -> str:
    """A number or boolean, as it is written where all values are strings."""
    return str(value).lower() if isinstance(value, bool) else str(value)


def differences(
    wanted: Any, got: Any, loose: tuple[type, ...] = (), path: KeyPath = ()
) -> Iterator[KeyPath]:
    """The paths at which two values differ, in type too. `loose` types match their text."""
    if isinstance(wanted, Mapping) and isinstance(got, dict):
        for name, item in wanted.items():
            yield from differences(item, got.get(name, MISSING), loose, (*path, name))
        yield from ((*path, name) for name in got if name not in wanted)
    elif isinstance(wanted, list) and isinstance(got, list) and len(wanted) == len(got):
        for index, pair in enumerate(zip(wanted, got, strict=True)):
            yield from differences(*pair, loose, (*path, index))
    elif type(wanted) in loose and isinstance(got, str):
        if as_text(wanted) != got:
            yield path
    elif type(wanted) is not type(got) or wanted != got:
        yield path


def same(wanted: Any, got: Any, loose: tuple[type, ...] = ()) -> bool:
    if type(wanted) is str:
        return type(got) is str and wanted == got
    return next(differences(wanted, got, loose), None) is None
