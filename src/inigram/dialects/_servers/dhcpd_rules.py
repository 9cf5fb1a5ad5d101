"""The rules for editing dhcpd.conf: option definitions, ranges, and hosts."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from ..._base.errors import WriteError, quote, quote_path, suggest
from ..._base.respelling import respelling
from ..._base.values import KeyPath, Raw, Values, lookup
from ..._kit.edit_rules import Doubt
from . import ranges
from .edit_rules import ServerEditRules
from .entries import entries, words_of
from .unknown_keywords import MOST_HINTS, similar

# An option may be defined in a file that includes this one, so only a near miss is reported.
_NEAR_MISS = 0.85
_BLOCKS_WITH_INCLUDES = (
    *("shared-network", "subnet", "subnet6", "pool", "pool6"),
    *("group", "host", "class", "subclass"),
)


class DHCPDEditRules(ServerEditRules):
    def takes_include(self, path: KeyPath, keyword: str) -> bool:
        return keyword.lower() in _BLOCKS_WITH_INCLUDES

    def may_reorder(self, path: KeyPath) -> bool:
        return False  # dhcpd runs a block's statements in order.

    def validate_replacement(self, path: KeyPath, old: Any, new: Any) -> None:
        if path[-2:-1] == ("option",) and _defines_option(old) and not _defines_option(new):
            raise WriteError(
                f"{quote_path(path)}: this would drop the option's definition; name its value by "
                "its position, from 0, or add one (--add)"
            )

    def validate_value(self, path: KeyPath, old: Any, new: Any) -> None:
        ranges.refuse_pairs(path, old, new)

    def validate_result(self, values: Values, edited: Sequence[KeyPath]) -> None:
        ranges.refuse_overlaps(values, edited)
        new_hosts = [
            path
            for start in edited
            for path, value in entries(start, lookup(values, start))
            if _is_host(path, value)
        ]
        counts = Counter(_host_names(values) if new_hosts else ())
        for path in new_hosts:
            if counts[str(path[-1])] > 1:
                raise WriteError(
                    f"{quote_path(path)}: the file has a host of this name already, and dhcpd "
                    "takes each name only once"
                )

    def doubts(self, values: Values, path: KeyPath) -> Iterator[Doubt]:
        yield from super().doubts(values, path)
        yield from _misspelled_options(values, path)
        yield from ranges.outside_their_subnets(path, lookup(values, path))


def _is_host(path: KeyPath, value: Any) -> bool:
    is_named = len(path) > 1 and isinstance(path[-1], str) and str(path[-2]).lower() == "host"
    return is_named and isinstance(value, dict | list)


def _host_names(value: Any) -> Iterator[str]:
    """Yield the name of each host declaration, at any depth."""
    if isinstance(value, list):
        for item in value:
            yield from _host_names(item)
    elif isinstance(value, dict):
        for keyword, item in value.items():
            if keyword.lower() == "host" and isinstance(item, dict):
                for name, host in item.items():
                    yield from [name] * (len(host) if isinstance(host, list) else 1)
            else:
                yield from _host_names(item)


def _misspelled_options(values: Values, path: KeyPath) -> Iterator[Doubt]:
    from .dhcpd_keywords import OPTIONS

    unknown: dict[str, KeyPath] = {}
    for here, _ in entries(path, lookup(values, path)):
        name = here[-1] if here else None
        if not isinstance(name, str) or words_of(here[-2:-1]) != ["option"]:
            continue
        if "." not in name and name.lower() not in OPTIONS.all_keywords:  # A dot names a space.
            unknown.setdefault(name, here)
    for name, here in list(unknown.items())[:MOST_HINTS]:
        close = similar(name, OPTIONS.signatures, _NEAR_MISS)
        hint = suggest(name, close)
        if hint and not _is_defined(values, name):
            message = f"dhcpd has no option {quote(name)}, and the file defines none{hint}"
            yield Doubt(here, "unknown-keyword", message, respelling(name, close))


def _is_defined(values: Values, option: str) -> bool:
    return any(
        words_of(path)[-2:] == ["option", option.lower()] and _defines_option(value)
        for path, value in entries((), values)
    )


def _defines_option(value: Any) -> bool:
    if isinstance(value, list):
        return any(map(_defines_option, value))
    if isinstance(value, Raw):
        return value.text.lower().startswith("code")
    return isinstance(value, dict) and "code" in map(str.lower, value)
