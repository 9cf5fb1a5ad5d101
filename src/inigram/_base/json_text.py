"""Locating and rewriting the parts of a JSON text that is known to be valid."""

import json
import re
from typing import Any

from .items import align, rejoin
from .json import spell_json
from .values import Span, same

_decode = json.JSONDecoder().raw_decode
_skip_separator: Any = re.compile(r"\s*[,:]?\s*").match


def spans_in_json(text: str) -> list[Span]:
    """Return the (start, end) offsets of an array's items, or of an object's names and values.

    Names and values alternate. A scalar has no spans. The text must be valid JSON.
    """
    spans: list[Span] = []
    if text.startswith(("[", "{")):
        start = _skip_separator(text, 1).end()
        while text[start] not in "]}":
            end = _decode(text, start)[1]
            spans.append((start, end))
            start = _skip_separator(text, end).end()
    return spans


def respell_json(text: str, value: Any) -> str:
    """Return the value as JSON, keeping the formatting of the parts that `text` already has."""
    old = _decode(text)[0]
    if same(value, old):
        return text
    if old and value and isinstance(old, list) and isinstance(value, list):
        return _respell_array(text, old, value)
    if old and value and isinstance(old, dict) and isinstance(value, dict):
        return _respell_object(text, old, value)
    return spell_json(value)


def _respell_array(text: str, old: list[Any], new: list[Any]) -> str:
    spans = spans_in_json(text)

    def item(position: int, origin: int | None) -> str:
        if origin is None:
            return spell_json(new[position])
        return respell_json(text[slice(*spans[origin])], new[position])

    return rejoin(text, spans, align([*map(repr, old)], [*map(repr, new)]), item)


def _respell_object(text: str, old: dict[str, Any], new: dict[str, Any]) -> str:
    spans = spans_in_json(text)
    names, values = spans[::2], spans[1::2]
    old_names, members = list(old), list(new.items())
    positions = {name: position for position, name in enumerate(old)}
    origins = []
    for name, aligned in zip(new, align(old_names, list(new)), strict=True):
        was_renamed = aligned is not None and old_names[aligned] not in new
        origins.append(positions.get(name, aligned if was_renamed else None))

    def member(position: int, origin: int | None) -> str:
        name, value = members[position]
        if origin is None:
            return spell_json(name) + text[names[0][1] : values[0][0]] + spell_json(value)
        (name_start, name_end), (start, end) = names[origin], values[origin]
        spelled = text[name_start:name_end] if name == old_names[origin] else spell_json(name)
        return spelled + text[name_end:start] + respell_json(text[start:end], value)

    wholes = [(name[0], value[1]) for name, value in zip(names, values, strict=True)]
    return rejoin(text, wholes, origins, member)
