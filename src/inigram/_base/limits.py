"""Resource limits for reading. The caller sets `Limits`, and a `Budget` tracks one read."""

from dataclasses import dataclass, fields

from .errors import LimitError

_COUNTED = {
    "input": "bytes of input",
    "depth": "levels of nesting",
    "includes": "includes",
    "text": "characters made by links, variables, macros and expressions",
    "values": "values",
    "steps": "steps of evaluation",
    "seconds": "seconds in Perl",
}


@dataclass(frozen=True, kw_only=True)
class Limits:
    """Resource limits for one read, with its includes. Exceeding one raises `LimitError`.

    input: the bytes of the file and its includes.
    depth: the levels of nesting, in lists, blocks, JSON, expressions, includes and links.
    includes: the number of files included.
    text: the characters that links, variables, macros and expressions produce.
    values: the number of values, counting those that merges and inheritance copy.
    steps: the steps of evaluation, such as operations and folder entries searched.
    seconds: the time that `inigram.perl` may spend in Perl.
    """

    input: int = 64 * 2**20
    depth: int = 100
    includes: int = 10_000
    text: int = 64 * 2**20
    values: int = 5_000_000
    steps: int = 1_000_000
    seconds: int = 10

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if type(value) is not int or value < 0:
                raise ValueError(f"the limit {field.name} must be a whole number, 0 or more")


DEFAULT_LIMITS = Limits()


class Budget:
    """Tracks how much of each limit one read has left. Spend before allocating the memory."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.left: dict[str, int] = vars(limits).copy()

    def spend(self, limit: str, amount: int = 1) -> None:
        """Subtract an amount from the named limit. Raise `LimitError` if that exceeds it."""
        self.left[limit] -= amount
        if self.left[limit] < 0:
            raise self.exceeded(limit)

    def nest(self, depth: int) -> None:
        """Raise `LimitError` if this depth exceeds the depth limit."""
        if depth > self.limits.depth:
            raise self.exceeded("depth")

    def exceeded(self, limit: str) -> LimitError:
        """Return the error for exceeding the named limit."""
        return LimitError(
            f"more than {getattr(self.limits, limit):,} {_COUNTED[limit]}; if that is meant, "
            f"raise the limit with Limits({limit}=...) or --limit {limit}=..."
        )


def too_deep_for_python() -> LimitError:
    """Return the error that is reported in place of a RecursionError."""
    return LimitError("the nesting is deeper than Python can follow, whatever the depth limit is")
