"""Warning about an assignment that replaces several statements, where that is easy to overlook."""

from typing import Any

from .._base.errors import quote, quote_path
from .._base.values import KeyPath, as_text, lookup
from .transaction import DocumentState

_SHOWN = 3


def warn_of_dropped_repeats(state: DocumentState, path: KeyPath, new: Any) -> None:
    """Warn if setting the path removes some of several statements that start with its names."""
    old, nodes = lookup(state.values, path), state.index.nodes(path)
    if len(nodes) < 2 or not isinstance(old, dict | list):
        return
    if isinstance(old, dict) and any(node.kind == "section" for node in nodes):
        return  # It is one section, which was opened again.
    dropped = _dropped(old, new)
    if not dropped:
        return
    listed = ", ".join(dropped[:_SHOWN])
    if len(dropped) > _SHOWN:
        listed += f" and {len(dropped) - _SHOWN} more"
    advice = "merge" if isinstance(old, dict) else "add (set --add)"
    state.warn(
        f"{quote_path(path)} stood {len(nodes)} times, and this edit drops {listed}; to keep what "
        f"is there, use {advice}"
    )


def _dropped(old: dict[str, Any] | list[Any], new: Any) -> list[str]:
    """Describe each name or item that the new value lacks."""
    if isinstance(old, dict):
        return [quote(name) for name in old if not (isinstance(new, dict) and name in new)]
    kept = new if isinstance(new, list) else [new]
    texts = {repr(item) for item in kept}
    return [
        f"item {position}" if isinstance(item, dict | list) else quote(as_text(item))
        for position, item in enumerate(old)
        if item != "" and repr(item) not in texts
    ]
