"""A transformer's methods, as each way of parsing calls them."""

from collections.abc import Callable, Collection
from typing import Any

from lark import Token, Transformer, Tree
from lark.exceptions import VisitError

from . import internals

RuleCallback = Callable[[list[Any]], Any]


class Callbacks:
    def __init__(self, transformer: Transformer[Any, Any]) -> None:
        self.transformer = transformer
        self._bare: Collection[str] = getattr(transformer, "bare", ())

    def for_rule(self, rule: str) -> RuleCallback:
        method = self._method(rule)
        if method is None:
            default: Any = self.transformer.__default__
            return lambda children: default(rule, children, None)
        return internals.rule_callback(method, rule) or _through_transform(method, rule)

    def for_terminal(self, terminal: str) -> Callable[[Token], Any] | None:
        method: Callable[[Token], Any] | None = self._method(terminal)
        return method

    def is_bare(self, terminal: str) -> bool:
        """Whether the transformer needs only the text of this terminal."""
        return terminal in self._bare and self._method(terminal) is None

    def _method(self, name: str) -> Any:
        return getattr(self.transformer, name, None)


def _through_transform(method: Any, rule: str) -> RuleCallback:
    """The slow way to call a method that may have `v_args`: in a transformer of its own."""
    caller: Transformer[Any, Any] = Transformer()
    setattr(caller, rule, method)
    # The children are finished. Each goes in a tuple, where it is not transformed again.
    setattr(caller, "$child", lambda boxes: boxes[0][0])

    def call(children: list[Any]) -> Any:
        try:
            return caller.transform(Tree(rule, [Tree("$child", [(c,)]) for c in children]))
        except VisitError as error:
            raise error.orig_exc from None

    return call
