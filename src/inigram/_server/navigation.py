"""Hover and go-to-definition."""

import os

from lsprotocol import types

from .._base.errors import Place, quote_path
from .._base.json import spell_json
from .._base.values import MISSING, KeyPath, lookup
from .._schema.explaining import explanations
from .._tools.analysis import Definition, Reference
from .opened import Opened


def hover(opened: Opened, position: types.Position) -> types.Hover | None:
    """Describe the entry or reference at a position: its effective value, and where that is set."""
    if reference := _reference_at(opened, position):
        place = reference.place
        lines = [f"The {reference.kind} {reference.name}"]
        if reference.path is not None and not _is_overridden(opened, reference):
            lines += _in_effect(opened, reference.path)
        elif reference.target:
            lines.append(f"From {_describe(opened, reference.target)}")
    elif entry := _entry_at(opened, position):
        place = entry.place
        lines = [quote_path(entry.path), *_in_effect(opened, entry.path)]
        lines += _explanation(opened, entry.path)
        sources = [r for r in opened.analysis.references if r.target and _is_in(r.place, place)]
        told = [f"{r.name} is from {_describe(opened, r.target)}" for r in sources if r.target]
        lines += dict.fromkeys(told)
    else:
        return None
    content = types.MarkupContent(types.MarkupKind.PlainText, "\n".join(lines))
    return types.Hover(content, opened.range(place))


def definition(opened: Opened, position: types.Position) -> types.Location | None:
    """Return the target of a reference or, for a key, the line that sets its effective value."""
    if reference := _reference_at(opened, position):
        return opened.location(reference.target) if reference.target else None
    entry = _entry_at(opened, position)
    winner = opened.analysis.definition(*entry.path) if entry else None
    return opened.location(winner.name_place) if winner else None


def _reference_at(opened: Opened, position: types.Position) -> Reference | None:
    return next((r for r in opened.analysis.references if opened.holds(r.place, position)), None)


def _entry_at(opened: Opened, position: types.Position) -> Definition | None:
    analysis = opened.analysis
    for entry in analysis.entries:
        if opened.holds(entry.place, position):
            return entry
    return next((h for h in analysis.headers if opened.holds(h.name_place, position)), None)


def _is_overridden(opened: Opened, reference: Reference) -> bool:
    """Return whether the target was set again later, so the reference got an earlier value."""
    winner = opened.analysis.definition(*reference.path or ())
    return winner is not None and winner.name_place != reference.target


def _in_effect(opened: Opened, path: KeyPath) -> list[str]:
    value, winner = lookup(opened.analysis.values, path), opened.analysis.definition(*path)
    lines = [] if value is MISSING else [f"= {spell_json(value)[:1000]}"]
    if winner:
        lines.append(f"Set at {_describe(opened, winner.place)}")
    return lines


def _explanation(opened: Opened, path: KeyPath) -> list[str]:
    dialect = opened.analysis.dialect
    if opened.schema is None or dialect is None:
        return []
    known = explanations(opened.schema, path[:-1], dialect)
    wanted = dialect.owners_name(path)
    return [
        e.text for name, e in known.items() if dialect.owners_name((*path[:-1], name)) == wanted
    ]


def _is_in(inner: Place, outer: Place) -> bool:
    return inner.file == outer.file and outer[1:] <= inner[1:] <= (outer.end_line, outer.end_column)


def _describe(opened: Opened, place: Place) -> str:
    if place.file == opened.name:
        return f"line {place.line}"
    return (
        f"line {place.line} of {os.path.relpath(place.file, os.path.dirname(opened.name) or '.')}"
    )
