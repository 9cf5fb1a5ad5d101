"""Keeping the fields that a model excludes from its dump out of an edit."""

from copy import copy
from typing import Any

from .._base.errors import WriteError, quote_path
from .._base.values import MISSING, KeyPath, Values, clone, same
from .._kit.format import Format
from .._kit.letter_case import match_names


class Exclusion:
    """Puts back what the document had for each excluded field.

    The methods take four values of one place: `result` is the edit with the excluded fields, `full`
    and `allowed` are the instance with and without them, and `old` is what the document has.
    """

    def __init__(self, dialect: Format) -> None:
        self.dialect = dialect
        self.withheld: list[KeyPath] = []

    def value(self, result: Any, full: Any, allowed: Any, old: Any, path: KeyPath) -> Any:
        if same(full, allowed) or same(result, old):
            return result
        if isinstance(result, dict) and isinstance(allowed, dict):
            return self.section(result, full, allowed, old if isinstance(old, dict) else {}, path)
        if isinstance(result, list):
            return _sections(result, allowed, old, path)
        return allowed

    def section(
        self, result: Values, full: Values, allowed: Values, old: Values, path: KeyPath
    ) -> Values:
        result = copy(result)
        for name, spelled in match_names(self.dialect, path, full, {**old, **result}).items():
            here, before = (*path, spelled), old.get(spelled, MISSING)
            if spelled not in result or same(result[spelled], before):
                continue
            if name in allowed:
                new = result[spelled]
                result[spelled] = self.value(new, full[name], allowed[name], before, here)
                continue
            self.withheld.append(here)
            if before is MISSING:
                del result[spelled]
            else:
                result[spelled] = clone(before)
        return result


def _sections(result: list[Any], allowed: list[Any], old: Any, path: KeyPath) -> list[Any]:
    """Return a list of sections. Refuse if a new one may be an old one that has changed."""
    if not isinstance(old, list):
        old = [] if old is MISSING else [old]
    added = [position for position, section in enumerate(result) if section not in old]
    if added and any(section not in result for section in old):
        raise WriteError(
            f"{quote_path(path)}: a section that changed has excluded fields; "
            "assign it by its position, so that they stay with it"
        )
    result = copy(result)
    for position in added:
        result[position] = allowed[position]
    return result
