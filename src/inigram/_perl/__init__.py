"""Perl's expressions and strings, evaluated without Perl and without reaching the host."""

from .context import Context
from .evaluator import evaluate, interpolate

__all__ = ["Context", "evaluate", "interpolate"]
