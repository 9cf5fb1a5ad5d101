"""Turning the schema instances in an assigned value into the values that the document needs."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from .._base.errors import Error, quote_path
from .._base.values import MISSING, KeyPath, lookup
from .._schema.misfits import is_instance
from .transaction import DocumentState


def over_old_values(state: DocumentState, value: Any, path: KeyPath) -> Any:
    """Replace each instance that is assigned over old values by its changes to those values.

    Call it within the edit's transaction, since it may warn.
    """
    if not _has_instance(value) or lookup(state.values, path) is MISSING:
        return value
    if isinstance(value, Mapping):
        return {
            name: over_old_values(state, item, (*path, state.spelling(path, name)))
            for name, item in value.items()
        }
    from .._schema.updating import Old, updated

    reader, source = state.reread()
    reader.as_text = True
    texts = state.values
    with suppress(Error):  # Within a transaction, the text need not be readable yet.
        texts = reader.read(source)
    new, defaults, withheld = updated(value, path, Old(state.values, texts), reader)
    if defaults and state.dialect.last_counts:
        state.warn(
            f"added at the schema's default: {', '.join(map(quote_path, defaults))}; that "
            "overrides the value of any earlier file, and a relaxed schema would leave it out"
        )
    if withheld:
        names = ", ".join(map(quote_path, withheld))
        state.warn(f"not written, because the model excludes it: {names}; assign that key itself")
    return new


def _has_instance(value: Any) -> bool:
    """Tell whether a value is an instance, a list of them, or a dict with either as a value."""
    items = value.values() if type(value) is dict else [value]
    return any(is_instance(item) or _is_list_of_instances(item) for item in items)


def _is_list_of_instances(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(map(is_instance, value))
