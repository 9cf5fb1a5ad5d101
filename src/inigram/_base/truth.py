"""Perl's false value, which is an empty string that a schema can tell from an empty value."""

from typing import Any


class PerlFalse(str):
    """The result of a false comparison. The evaluator returns it only when reading for a schema."""

    __slots__ = ()


FALSE = PerlFalse()


def unmarked(value: Any) -> Any:
    """Return the value with each `PerlFalse` in it replaced by a plain ""."""
    if type(value) is dict:
        return {name: unmarked(item) for name, item in value.items()}
    if type(value) is list:
        return [unmarked(item) for item in value]
    return "" if isinstance(value, PerlFalse) else value
