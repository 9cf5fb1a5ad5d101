"""The error for a command whose optional package is not installed."""

from collections.abc import Iterator
from contextlib import contextmanager

from .._base.errors import Error


@contextmanager
def needing_extra(extra: str) -> Iterator[None]:
    """Turn a failed import within the block into advice to install this extra."""
    try:
        yield
    except ModuleNotFoundError as error:
        advice = f"install inigram with its extra, as in pip install '.[{extra}]'"
        raise Error(f"this needs the package {error.name}; {advice}") from None
