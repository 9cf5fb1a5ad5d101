"""Finding the transformer's method for each rule and terminal.

The scanner and both Lark drivers use `Callbacks`, so they call a transformer in the same way. If a
grammar has imports, Lark is given a `_Forwarder` in place of the transformer.
"""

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
    """Looks up a transformer's methods, first by a symbol's full name and then by its short name.

    The short name lacks the prefix that Lark adds to the symbols of an imported grammar. The
    transformer may list `bare` terminals, of which it needs only the text, and `idle` terminals,
    whose statements can be skipped if they consist of nothing else.
    """

    def __init__(
        self, transformer: Any, short_names: Callable[[str], str] | None, lark_tokens: bool
    ) -> None:
        self._transformer = transformer
        self._short_names = short_names
        self.is_bare = cache(self._is_bare)
        # A Lark Transformer must see every token, so only a plain class of rules can have idle
        # terminals.
        self._is_plain = not hasattr(transformer, "transform")
        self.needs_lark_tokens = lark_tokens or not self._is_plain
        self.idle = frozenset(getattr(transformer, "idle", ()) if self._is_plain else ())

    def short_name(self, symbol: str) -> str:
        # Lark gives an imported name as a Token.
        name = str(symbol)
        if self._short_names is None:
            return name
        return self._short_names(name)

    def for_lark(self) -> object:
        """Return the object to pass to Lark as its transformer."""
        if self._short_names is not None:
            return _Forwarder(self, self._transformer)
        return self._transformer

    def for_rule(self, rule: str) -> RuleCallback:
        """Return the function that turns a rule's children into its value."""
        method = self.method(rule)
        if method is None:
            default = getattr(self._transformer, "__default__", _tree)
            return lambda children: default(rule, children, None)
        if self._is_plain:  # Plain rules cannot have `v_args`.
            return method  # type: ignore[no-any-return]
        return lark_internals.rule_callback(method, rule) or _through_transform(method, rule)

    def for_terminal(self, terminal: str) -> Callable[[Token], Any] | None:
        """Return the function to apply to this terminal's tokens, or None if there is none."""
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
        """Return whether the transformer needs only the text of this terminal."""
        if self.method(terminal) is not None:
            return False
        return self.is_among(terminal, getattr(self._transformer, "bare", ()))


class _Forwarder:
    """Stands in for a transformer, and resolves the prefixed names that Lark looks up on it."""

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
    """Wrap a method in a Transformer of its own, which is slow but honours any `v_args`."""
    from lark import Transformer, Tree
    from lark.exceptions import VisitError

    caller: Transformer[Any, Any] = Transformer()
    setattr(caller, rule, method)
    # The children are already transformed. Wrapping each in a tuple prevents a second pass.
    setattr(caller, "$child", lambda boxes: boxes[0][0])

    def call(children: list[Any]) -> Any:
        try:
            return caller.transform(Tree(rule, [Tree("$child", [(c,)]) for c in children]))
        except VisitError as error:
            raise error.orig_exc from None

    return call
