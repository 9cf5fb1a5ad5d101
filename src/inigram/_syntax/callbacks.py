"""A transformer's methods, as each way of parsing calls them."""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import cache
from typing import TYPE_CHECKING, Any

from . import lark_internals
from .table import is_terminal

if TYPE_CHECKING:
    from lark import Token

RuleCallback = Callable[[list[Any]], Any]


class Callbacks:
    """A symbol that has an import's prefix is looked up with it, and then without."""

    def __init__(self, transformer: Any, short_names: Callable[[str], str] | None) -> None:
        self._transformer = transformer
        self._short_names = short_names
        self.is_bare = cache(self._is_bare)
        # Only plain rules are asked: a transformer is promised every token.
        self._is_plain = not hasattr(transformer, "transform")
        self.idle = frozenset(getattr(transformer, "idle", ()) if self._is_plain else ())

    def short_name(self, symbol: str) -> str:
        # A name that was imported comes from Lark as a token.
        name = str(symbol)
        if self._short_names is None:
            return name
        return self._short_names(name)

    def for_lark(self) -> object:
        """What to give Lark as its transformer."""
        if self._short_names is not None:
            return _Forwarder(self, self._transformer)
        return self._transformer

    def for_rule(self, rule: str) -> RuleCallback:
        method = self.method(rule)
        if method is None:
            default = getattr(self._transformer, "__default__", _tree)
            return lambda children: default(rule, children, None)
        if self._is_plain:  # Plain rules cannot have `v_args`.
            return method  # type: ignore[no-any-return]
        return lark_internals.rule_callback(method, rule) or _through_transform(method, rule)

    def for_terminal(self, terminal: str) -> Callable[[Token], Any] | None:
        """What a token of Lark's must go through, if anything."""
        method: Callable[[Token], Any] | None = self.method(terminal)
        short = self.short_name(terminal)
        if short == terminal:
            return method

        def rename(token: Token) -> Any:
            renamed = token.new_borrow_pos(short, token.value, token)
            return method(renamed) if method else renamed

        return rename

    def method(self, symbol: str) -> Any:
        method = getattr(self._transformer, symbol, None)
        if method is None:
            return getattr(self._transformer, self.short_name(symbol), None)
        return method

    def is_among(self, terminal: str, names: Collection[str]) -> bool:
        return terminal in names or self.short_name(terminal) in names

    def _is_bare(self, terminal: str) -> bool:
        """Whether the transformer needs only the text of this terminal."""
        if self.method(terminal) is not None:
            return False
        return self.is_among(terminal, getattr(self._transformer, "bare", ()))


class _Forwarder:
    """Answers Lark, which asks a transformer for each symbol by its full name."""

    def __init__(self, callbacks: Callbacks, transformer: Any) -> None:
        self.__callbacks = callbacks
        self.__default__ = getattr(transformer, "__default__", _tree)

    def __getattr__(self, symbol: str) -> Any:
        if is_terminal(symbol):
            found = self.__callbacks.for_terminal(symbol)
        else:
            found = self.__callbacks.method(symbol)
        if found is None:
            raise AttributeError(symbol)
        return found


def _tree(rule: str, children: list[Any], meta: Any) -> Any:
    from lark import Tree

    return Tree(rule, children, meta)


def _through_transform(method: Any, rule: str) -> RuleCallback:
    """The slow way to call a method that may have `v_args`: in a transformer of its own."""
    from lark import Transformer, Tree
    from lark.exceptions import VisitError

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
