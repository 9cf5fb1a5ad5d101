"""Parsing and formatting the standard library's scalar types, such as dates and addresses."""

import ipaddress
import re
from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any, NamedTuple
from uuid import UUID

_UNITS = {
    ("w", "week", "weeks"): timedelta(weeks=1),
    ("d", "day", "days"): timedelta(days=1),
    ("h", "hour", "hours"): timedelta(hours=1),
    ("min", "m", "minute", "minutes"): timedelta(minutes=1),
    ("s", "", "sec", "second", "seconds"): timedelta(seconds=1),
    ("ms",): timedelta(milliseconds=1),
    ("us",): timedelta(microseconds=1),
}
_AMOUNT = r"[0-9]+(?:\.[0-9]+)?"


class Scalar(NamedTuple):
    """The functions that convert one type from and to text."""

    what: str  # Messages use this phrase for the type.
    read: Callable[[str], Any]  # It raises ValueError or ArithmeticError.
    write: Callable[[Any], str] = str


def _decimal(text: str) -> Decimal:
    number = Decimal(text)
    if not number.is_finite() or not text.isascii():
        raise ValueError
    return number


def _duration(text: str) -> timedelta:
    if text.startswith("-") and not text.startswith("--"):
        return -_duration(text[1:])
    if clock := re.fullmatch(rf"([0-9]+):([0-5][0-9]):({_AMOUNT})", text):
        text = "{}h {}min {}s".format(*clock.groups())
    if not re.fullmatch(rf"{_AMOUNT}|(?:{_AMOUNT} ?[a-z]+ ?)+", text):
        raise ValueError
    units = {name: length for names, length in _UNITS.items() for name in names}
    total = timedelta()
    for amount, unit in re.findall(rf"({_AMOUNT}) ?([a-z]*)", text):
        if unit not in units:
            raise ValueError
        microseconds = Decimal(amount) * (units[unit] // timedelta.resolution)
        total += timedelta(microseconds=round(microseconds))
    return total


def _spell_duration(duration: timedelta) -> str:
    parts, rest = [], abs(duration)
    for (unit, *_), length in _UNITS.items():
        if unit != "w" and rest >= length:
            amount, rest = divmod(rest, length)
            parts.append(f"{amount}{unit}")
    sign = "-" if duration < timedelta() else ""
    return sign + " ".join(parts or ["0s"])


SCALARS: dict[Any, Scalar] = {
    Decimal: Scalar("a number", _decimal),
    datetime: Scalar("a time such as 2030-12-31T23:59", datetime.fromisoformat, datetime.isoformat),
    date: Scalar("a date such as 2030-12-31", date.fromisoformat),
    time: Scalar("a time of day such as 23:59", time.fromisoformat),
    timedelta: Scalar("a duration such as 90s or 1h 30min", _duration, _spell_duration),
    UUID: Scalar("a UUID", UUID),
    ipaddress.IPv4Address: Scalar("an IPv4 address", ipaddress.IPv4Address),
    ipaddress.IPv6Address: Scalar("an IPv6 address", ipaddress.IPv6Address),
    ipaddress.IPv4Network: Scalar("an IPv4 network", ipaddress.IPv4Network),
    ipaddress.IPv6Network: Scalar("an IPv6 network", ipaddress.IPv6Network),
    ipaddress.IPv4Interface: Scalar("an IPv4 address with its prefix", ipaddress.IPv4Interface),
    ipaddress.IPv6Interface: Scalar("an IPv6 address with its prefix", ipaddress.IPv6Interface),
    ipaddress.IPv4Address | ipaddress.IPv6Address: Scalar("an IP address", ipaddress.ip_address),
    ipaddress.IPv4Network | ipaddress.IPv6Network: Scalar("an IP network", ipaddress.ip_network),
    ipaddress.IPv4Interface | ipaddress.IPv6Interface: Scalar(
        "an IP address with its prefix", ipaddress.ip_interface
    ),
}
