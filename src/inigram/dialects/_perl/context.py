"""The `Context`, through which a dialect gives an expression its variables and functions."""

from collections.abc import Callable, Mapping
from typing import Any, Literal, NamedTuple

from ..._base.errors import ExpressionError
from ..._base.truth import FALSE
from ..._base.values import MISSING
from ..._kit.reader import Reader


class Context(NamedTuple):
    """Everything outside itself that a Perl expression can use.

    reader: the current `Reader`, which supplies the limits and takes the warnings.
    variable: takes a variable's name and the file offset of its use, and returns its value or
        MISSING.
    offset: converts an index in the code to an offset in the file.
    unknown: how to treat an unknown variable: "error", "warning" or "undefined".
    functions: the dialect's own functions, by name. Each takes its one argument as text, and the
        file offset of the call.
    """

    reader: Reader
    variable: Callable[[str, int], Any]
    offset: Callable[[int], int]
    unknown: Literal["error", "warning", "undefined"]
    functions: Mapping[str, Callable[[str, int], Any]] = {}


def given_variable(variables: Mapping[str, Any] | None, name: str) -> Any:
    """Return a variable from the caller's mapping, or MISSING. A bool becomes a Perl boolean."""
    value = (variables or {}).get(name, MISSING)
    if isinstance(value, bool):
        return 1 if value else FALSE
    return value


def unsupported(construct: str) -> ExpressionError:
    """Return the error for a construct that the evaluator does not implement."""
    return ExpressionError(
        f"{construct} is not in the part of Perl that is built in; write the value out, or, in "
        "scoped, let the real Perl run it with the evaluate option inigram.perl (--perl)",
        code="unsupported",
    )
