"""Walking the entries of a server's values."""

from collections.abc import Iterator
from typing import Any

from ..._base.values import MISSING, KeyPath


def entries(path: KeyPath, value: Any) -> Iterator[tuple[KeyPath, Any]]:
    """Yield the path and the value of an entry, if there is one, and of all that it holds."""
    if value is MISSING:
        return
    yield path, value
    if isinstance(value, dict):
        for name, item in value.items():
            yield from entries((*path, name), item)
    elif isinstance(value, list):
        for position, item in enumerate(value):
            yield from entries((*path, position), item)


def words_of(path: KeyPath) -> list[str]:
    """Return the names of a path in lower case, without its positions."""
    return [step.lower() for step in path if isinstance(step, str)]
