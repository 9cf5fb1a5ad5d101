"""The statement rules as Lark transformers, for the dialects and tools that want one."""

from functools import cache
from typing import Any

from lark import Transformer

from .statements import LineRules, Rules


class Statements(Rules, Transformer[Any, Any]):
    """A Lark transformer for the rules `section: NAME` and `setting: NAME [VALUE]`."""


class LineStatements(LineRules, Statements):
    """A transformer that also knows `flag: NAME`, `include: PATH`, and `value` of any tokens."""


@cache
def transformer_of(rules: type[Rules]) -> type[Statements]:
    """Return a Lark transformer class with the methods of a class of rules."""
    if rules in (Rules, LineRules):
        return Statements if rules is Rules else LineStatements
    name = rules.__name__.replace("Rules", "Statements")
    return type(name, (rules, Statements), {"__module__": rules.__module__})
