"""Editing the items of a separated list in its text, where that runs over joined lines.

The value of `After=a \\` with `b` on the next line has no line break, so writing it anew would put
it on one line. Here the item is added to the old text, or cut out of it, instead.
"""

import re
from itertools import pairwise

from .._base.items import align_in_place
from .._base.source import unify_line_ends
from .._base.values import Span
from .tree import Node

_has_line_break = re.compile(r"[\r\n]").search


def is_joined(node: Node, value: str) -> bool:
    """Tell whether a node's text has line breaks that its value lacks."""
    return bool(_has_line_break(node.body)) and "\n" not in value


def with_item(node: Node, items: list[str], item: str, separator: str) -> str | None:
    """Return the text with one more item, joined as the last one is. None if that fails."""
    spans = _find(node, items)
    if not spans:
        return None
    text, end = node.body, spans[-1][1]
    return unify_line_ends(text[:end] + _last_joint(text, spans, separator) + item + text[end:])


def with_items(node: Node, items: list[str], new: list[str], separator: str) -> str | None:
    """Return the text with the `new` items in the places of its own. None if that fails."""
    spans, text = _find(node, items), node.body
    if not spans or not new:
        return None
    gaps = [text[before[1] : after[0]] for before, after in pairwise(spans)]
    joint = _last_joint(text, spans, separator)
    parts, previous = [text[: spans[0][0]]], None
    for position, (item, origin) in enumerate(zip(new, align_in_place(items, new), strict=True)):
        if origin is not None and previous is not None:
            # The gap right before an item has its comment, so that one wins a tie.
            between = reversed(gaps[previous:origin])
            parts.append(max(between, key=lambda gap: len(gap.splitlines())))
        elif position > 0:
            parts.append(joint)
        parts.append(item)
        previous = previous if origin is None else origin
    return unify_line_ends("".join(parts) + text[spans[-1][1] :])


def without_item(node: Node, items: list[str], item: str) -> str | None:
    """Return the text without an item. Its line goes too, if it has no other. None on failure."""
    spans, text = _find(node, items), node.body
    if not spans or set(items) == {item}:
        return None
    ends, starts = [end for _, end in spans], [start for start, _ in spans]
    gaps = [text[end:start] for end, start in zip([0, *ends], [*starts, len(text)], strict=True)]
    kept = list(items)
    while item in kept:
        position = kept.index(item)
        before, after = gaps[position : position + 2]
        if position == 0:
            gap = before
        elif position == len(kept) - 1:
            gap = after
        else:
            gap = max(before, after, key=lambda gap: len(gap.splitlines()))
        gaps[position : position + 2] = [gap]
        del kept[position]
    return unify_line_ends("".join(map(str.__add__, gaps, [*kept, ""])))


def _last_joint(text: str, spans: list[Span], separator: str) -> str:
    """Return the text between the last two items, without its comment lines."""
    joint = text[spans[-2][1] : spans[-1][0]] if len(spans) > 1 else separator
    lines = joint.splitlines(keepends=True)
    return lines[0] + lines[-1] if len(lines) > 2 else joint


def _find(node: Node, items: list[str]) -> list[Span]:
    """Return each item's span in the node's text, or [] if one is not written as it reads."""
    if node.mark is None:
        return []
    offset = node.mark.value[0]
    # Comments lie between the value's tokens, and are blanked out so that no item is found there.
    searched = ""
    for start, end in node.mark.pieces or [node.mark.value]:
        searched = searched.ljust(start - offset) + node.body[start - offset : end - offset]
    spans, position = [], 0
    for item in items:
        start = searched.find(item, position)
        if start < 0:
            return []
        position = start + len(item)
        spans.append((start, position))
    return spans
