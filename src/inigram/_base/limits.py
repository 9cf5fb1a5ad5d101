"""How much one read may cost."""

from dataclasses import dataclass, fields

from .errors import LimitError

_COUNTED = {
    "input": "bytes of input",
    "depth": "levels of nesting",
    "includes": "includes",
    "text": "characters made by links, variables, macros and expressions",
    "values": "values",
    "steps": "steps of evaluation",
}


@dataclass(frozen=True, kw_only=True)
class Limits:
    """Bounds on one read, includes and all. Past one, reading ends in a `LimitError`."""

    input: int = 64 * 2**20
    depth: int = 100
    includes: int = 10_000
    text: int = 64 * 2**20
    values: int = 5_000_000
    steps: int = 1_000_000

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if type(value) is not int or value < 0:
                raise ValueError(f"the limit {field.name} must be a whole number, 0 or more")


DEFAULT_LIMITS = Limits()


class Budget:
    """What is left of the limits during one read. Spend before taking the memory."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.left: dict[str, int] = vars(limits).copy()

    def spend(self, limit: str, amount: int = 1) -> None:
        self.left[limit] -= amount
        if self.left[limit] < 0:
            raise self.exceeded(limit)

    def nest(self, depth: int) -> None:
        if depth > self.limits.depth:
            raise self.exceeded("depth")

    def exceeded(self, limit: str) -> LimitError:
        return LimitError(
            f"more than {getattr(self.limits, limit):,} {_COUNTED[limit]}; if that is meant, "
            f"raise the limit with Limits({limit}=...) or --limit {limit}=..."
        )


def too_deep_for_python() -> LimitError:
    return LimitError("the nesting is deeper than Python can follow, whatever the depth limit is")
