"""The rules for editing named.conf: a zone's optional class, and names that BIND takes once."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..._base.errors import WriteError, quote, quote_path
from ..._base.values import KeyPath, Values, lookup
from .edit_rules import ServerEditRules
from .entries import entries, words_of
from .vocabulary import CLASSES

# BIND compares these names in any letter case, and domains also without their last dot.
_DOMAINS = ("zone", "key")
_CASELESS = (*_DOMAINS, "acl", "http", "masters", "parental-agents", "primaries", "tls")
# A zone of one of these types may have the name of a zone of another type.
_SEPARATE_TYPES = ("hint", "redirect")


class NamedEditRules(ServerEditRules):
    def skipped_name(self, path: KeyPath, mapping: Mapping[str, Any], name: str) -> str | None:
        if len(mapping) != 1 or name.lower() in CLASSES or not takes_class(path):
            return None
        ((only, block),) = mapping.items()
        return only if only.lower() in CLASSES and isinstance(block, dict) else None

    def is_implied(self, path: KeyPath, mapping: Mapping[str, Any], name: str) -> bool:
        if name.lower() != "in" or not takes_class(path):
            return False
        return not any(other.lower() in CLASSES for other in mapping)

    def validate_result(self, values: Values, edited: Sequence[KeyPath]) -> None:
        new_names: dict[KeyPath, set[str]] = {}
        for start in edited:
            for path, _ in entries(start, lookup(values, start)):
                if _is_definition(path):
                    new_names.setdefault(path[:-1], set()).add(str(path[-1]))
            if start and takes_class(start[:-1]):
                _refuse_second_class(start[:-1], lookup(values, start[:-1]))
        for path, names in new_names.items():
            _refuse_second_definitions(path, lookup(values, path), names)


def _outside_views(path: KeyPath) -> list[str]:
    """Return the words of a path, without those of the view that it leads into."""
    words = words_of(path)
    if words[:1] != ["view"] or len(words) <= 2:
        return words
    return words[3:] if words[2] in CLASSES else words[2:]


def takes_class(path: KeyPath) -> bool:
    words = _outside_views(path)
    return len(words) == 2 and words[0] in ("zone", "view")


def _is_definition(path: KeyPath) -> bool:
    words = _outside_views(path)
    return len(words) == 2 and words[0] in _CASELESS and isinstance(path[-1], str)


def _refuse_second_definitions(path: KeyPath, definitions: Values, new_names: set[str]) -> None:
    keyword = words_of(path)[-1]
    last_dot = "." if keyword in _DOMAINS else ""
    spellings: dict[str, list[str]] = {}
    for name in definitions:
        spellings.setdefault(name.lower().removesuffix(last_dot), []).append(name)
    for name in sorted(new_names):
        kind = _separate_type(definitions[name])
        for other in spellings[name.lower().removesuffix(last_dot)]:
            if other != name and _separate_type(definitions[other]) == kind:
                raise WriteError(
                    f"{quote_path((*path, name))}: to named, this is the {keyword} {quote(other)}, "
                    "which is there already; edit it under that name"
                )


def _refuse_second_class(path: KeyPath, zone: Any) -> None:
    """Refuse a zone that stands with two classes, or both with its class and without."""
    if _outside_views(path)[0] != "zone" or not isinstance(zone, dict):
        return
    blocks = [block for name, block in zone.items() if name.lower() in CLASSES]
    if rest := {name: value for name, value in zone.items() if name.lower() not in CLASSES}:
        blocks.append(rest)
    if len(set(map(_separate_type, blocks))) < len(blocks):
        raise WriteError(
            f"{quote_path(path)}: another class would make a second zone of this name; to change "
            "the class, rename it"
        )


def _separate_type(zone: Any) -> str | None:
    for path, value in entries((), zone):
        if words_of(path)[-1:] == ["type"] and str(value).lower() in _SEPARATE_TYPES:
            return str(value).lower()
    return None
