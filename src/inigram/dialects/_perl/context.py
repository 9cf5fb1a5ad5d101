"""All that an expression can see."""

from collections.abc import Callable, Mapping
from typing import Any, Literal, NamedTuple

from ..._base.errors import ExpressionError
from ..._base.truth import FALSE
from ..._base.values import MISSING
from ..._kit.reader import Reader


class Context(NamedTuple):
    reader: Reader
    # A variable's value, or MISSING, from its name and the offset in the file where it is used.
    variable: Callable[[str, int], Any]
    offset: Callable[[int], int]  # From an index in the code to an offset in the file.
    unknown: Literal["error", "warning", "undefined"]  # What an unknown variable is.
    functions: Mapping[str, Callable[[str, int], Any]] = {}  # The dialect's own, called likewise.


def given_variable(variables: Mapping[str, Any] | None, name: str) -> Any:
    """One of the program's own variables, or MISSING. Its booleans become Perl's."""
    value = (variables or {}).get(name, MISSING)
    if isinstance(value, bool):
        return 1 if value else FALSE
    return value


def unsupported(construct: str) -> ExpressionError:
    return ExpressionError(
        f"{construct} is not in the part of Perl that is built in; write the value out, or, in "
        "scoped, hand eval blocks to a function of your own with the evaluate option",
        code="unsupported",
    )
