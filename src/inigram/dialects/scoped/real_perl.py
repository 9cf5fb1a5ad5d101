"""`inigram.perl`, the value of the `evaluate` option that chooses the real Perl."""

from contextlib import closing
from typing import Any

from ..._base.source import Source
from ..._kit.dialect import Dialect
from ..._kit.reader import Reader, ReadOptions


def perl(code: str) -> Any:
    """Evaluate the code of an `eval` block in the real Perl's Safe compartment.

    As `Scoped(evaluate=perl)`, it has all of a file's code run in one compartment, with the
    dialect's `variables` and the read's limits. Called directly, it starts a Perl for this code.
    """
    from .compartment import Compartment

    reader = Reader(Dialect(), ReadOptions())
    reader.source = Source(code, "<perl>")
    with closing(Compartment(reader, None)) as compartment:
        value = compartment.evaluate(code, lambda index: index)
    reader.emit_warnings(2)
    return value
