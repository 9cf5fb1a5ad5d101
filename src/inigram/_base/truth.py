"""Perl's false, which is the empty string, and yet not an empty value to a schema."""

from typing import Any


class PerlFalse(str):
    """What a comparison gives when it fails. It leaves the evaluator only for a schema."""

    __slots__ = ()


FALSE = PerlFalse()


def unmarked(value: Any) -> Any:
    """The value, with a plain "" for each false in it."""
    if type(value) is dict:
        return {name: unmarked(item) for name, item in value.items()}
    if type(value) is list:
        return [unmarked(item) for item in value]
    return "" if isinstance(value, PerlFalse) else value
