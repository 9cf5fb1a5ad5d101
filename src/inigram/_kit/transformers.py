"""A dialect's rules as a Lark transformer, which is what the public interface promises."""

from functools import cache
from typing import Any

from lark import Transformer

from .statements import LineRules, Rules


class Statements(Rules, Transformer[Any, Any]):
    """For a grammar with the rules `section: NAME` and `setting: NAME [VALUE]`."""


class LineStatements(LineRules, Statements):
    """Also for the rules `flag: NAME`, `include: PATH`, and `value`, which holds any tokens."""


@cache
def transformer_of(rules: type[Rules]) -> type[Statements]:
    if rules in (Rules, LineRules):
        return Statements if rules is Rules else LineStatements
    name = rules.__name__.replace("Rules", "Statements")
    return type(name, (rules, Statements), {"__module__": rules.__module__})
