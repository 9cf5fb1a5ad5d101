"""dhcpd's address ranges, whose first address reads as a key and whose last as its value."""

from collections.abc import Iterator, Sequence
from ipaddress import IPv4Address, ip_network
from typing import Any, NamedTuple

from ..._base.errors import WriteError, quote_path
from ..._base.forms import form_of
from ..._base.values import Edited, KeyPath, Repeats, Values, lookup, without_texts
from ..._kit.edit_rules import Doubt
from .entries import entries, words_of


class _Range(NamedTuple):
    low: IPv4Address
    high: IPv4Address
    path: KeyPath


def refuse_pairs(path: KeyPath, old: Any, new: Any) -> None:
    """Refuse `[low, high]` for a range, since a list is one statement for each item."""
    for here, value in entries(path, new):
        is_plain_list = isinstance(value, list) and not isinstance(value, Edited | Repeats)
        if not is_plain_list or len(value) != 2 or form_of(value) or _after_range(here) != []:
            continue
        was_list = isinstance(lookup(old, here[len(path) :]), list)
        if not was_list and all(isinstance(item, str) for item in value):
            raise WriteError(
                f"{quote_path(here)}: this list would be two ranges of one address each; for one "
                f"range, set it to {_as_json(*value)} (--json)"
            )


def refuse_overlaps(values: Values, edited: Sequence[KeyPath]) -> None:
    """Refuse an edited range that shares an address with another range of its network."""
    new = {found for path in edited for found in _ranges(path, lookup(values, path))}
    for network in {_network_of(found.path) for found in new}:
        ranges = list(_ranges(network, lookup(values, network)))
        for one in sorted(new.intersection(ranges), key=lambda found: found.low):
            for other in ranges:
                if one.path != other.path and one.low <= other.high and other.low <= one.high:
                    raise WriteError(
                        f"the range {one.low} {one.high} would overlap the range {other.low} "
                        f'{other.high}; to replace a range, set "range" itself to '
                        f"{_as_json(one.low, one.high)} (--json)"
                    )


def outside_their_subnets(path: KeyPath, value: Any) -> Iterator[Doubt]:
    """Yield a doubt for each range at or under a path that its subnet does not hold."""
    for found in _ranges(path, value):
        words = words_of(found.path)
        try:
            _, address, _, mask = words[words.index("subnet") :][:4]
            subnet = ip_network(f"{address}/{mask}")
        except ValueError:  # It is in no subnet, or that is given by a host's name.
            continue
        if found.low not in subnet or found.high not in subnet:
            message = f"the range {found.low} {found.high} is not within its subnet, {subnet}"
            yield Doubt(found.path, "outside-subnet", message)


def _ranges(path: KeyPath, value: Any) -> Iterator[_Range]:
    for here, item in entries(path, value):
        last = None if isinstance(item, dict | list) else without_texts(item)
        if not isinstance(last, str) or (words := _after_range(here)) is None:
            continue
        try:
            ends = [IPv4Address(word) for word in (*words, last)]
        except ValueError:
            continue
        yield _Range(min(ends), max(ends), here)


def _after_range(path: KeyPath) -> list[str] | None:
    """Return the addresses after `range` in a path, or None if it is not that of a range."""
    words = [word for word in words_of(path) if word != "dynamic-bootp"]
    return words[words.index("range") + 1 :] if "range" in words[-2:] else None


def _network_of(path: KeyPath) -> KeyPath:
    """Return the path of the outermost subnet or shared network around a range."""
    for position, step in enumerate(path):
        if str(step).lower() in ("subnet", "shared-network"):
            return path[: position + 2]
    return ()


def _as_json(low: object, high: object) -> str:
    return f'{{"{low}": "{high}"}}'
