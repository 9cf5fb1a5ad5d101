"""Carrying values from one file to another of the same owner, spelled as they are."""

from typing import Any

from .._base.values import KeyPath, Raw, Values, lookup, same
from .._edit.outline import Outline


def as_spelled(outline: Outline, path: KeyPath, value: Any, present: Values) -> Any:
    """A spelling may be a meaning: PHP's `${HOME}` is a variable, and `"None"` is not `None`.

    What is `present` in the other file already is left as a value, so that it is not written.
    """
    if not outline.dialect.last_counts or same(value, lookup(present, path)):
        return value
    if isinstance(value, dict):
        return {k: as_spelled(outline, (*path, k), item, present) for k, item in value.items()}
    if isinstance(value, list):
        return [as_spelled(outline, (*path, i), item, present) for i, item in enumerate(value)]
    nodes = outline.nodes(path)
    is_one_line = len(nodes) == 1 and nodes[0].body != "" and nodes[0].body.isprintable()
    return Raw(nodes[0].body) if is_one_line else value
