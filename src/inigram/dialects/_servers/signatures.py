"""The notation of the keyword tables. A signature says what follows a keyword:

port            that word; an underscore in it is a blank
PORT            a word of that type, or else a named part, or a keyword of another table
HOST,           one such word, or several with commas between them
a | b           either; ( ) group, and [ ] may be left out
x ...           one or more
{}              a block of statements
{ x }           a block that is a list, of which each item is an x
"""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, NamedTuple

from .words import Type


class Word(NamedTuple):
    type: Type
    name: str
    is_series: bool


class Choice(NamedTuple):
    ways: tuple["Sequence", ...]


class Repeat(NamedTuple):
    step: Any


class Braces(NamedTuple):
    item: "Sequence | None"  # None: it holds statements.


class Part(NamedTuple):
    """It is looked up only when it is reached, since it may hold itself."""

    table: "Table"
    name: str


# A step is one of the above, a literal word, or a Table, which stands for any of its keywords.
Sequence = tuple[Any, ...]


class Table:
    """Keywords by their signature. Each is parsed when it is first needed.

    `around` is put around every signature. `otherwise` is that of a keyword which is not listed.
    Either `repeating` names the keywords that may come again in a block, or `single` the others.
    Those that are `named` may come again only with another word after them.
    The server also knows the `untyped` keywords, but what follows them is not listed here.
    """

    def __init__(
        self,
        keywords: Mapping[str, str],
        types: Mapping[str, Type],
        parts: Mapping[str, str] | None = None,
        *,
        tables: Mapping[str, "Table"] | None = None,
        repeating: str | None = None,
        single: str = "",
        named: str = "",
        untyped: str = "",
        around: str = "SIGNATURE",
        otherwise: str | None = None,
    ) -> None:
        self._keywords = keywords
        self._types = types
        self._parts = parts or {}
        self._tables = tables or {}
        self._repeating = repeating
        self._single = single
        self._named = named
        self._untyped = untyped
        self._around = around
        self._otherwise = otherwise
        self._parsed: dict[str, Sequence] = {}

    @cached_property
    def signatures(self) -> dict[str, str]:
        groups = self._keywords.items()
        return {name: signature for signature, names in groups for name in names.split()}

    @cached_property
    def all_keywords(self) -> frozenset[str]:
        return frozenset([*self.signatures, *self._untyped.split()])

    def __contains__(self, keyword: str) -> bool:
        return keyword.lower() in self.signatures

    def after(self, keyword: str) -> Sequence | None:
        signature = self.signatures.get(keyword.lower(), self._otherwise)
        if signature is None:
            return None
        return self._parse(self._around.replace("SIGNATURE", f"( {signature} )"))

    def part(self, name: str) -> Sequence:
        return self._parse(self._parts[name])

    def may_repeat(self, keyword: str) -> bool:
        if self._repeating is None or keyword not in self:
            return keyword.lower() not in self._single.split()
        return keyword.lower() in self._repeating.split()

    def stands_once(self, keyword: str) -> bool:
        return not self.may_repeat(keyword) and keyword.lower() not in self._named.split()

    def _parse(self, signature: str) -> Sequence:
        if signature not in self._parsed:
            self._parsed[signature] = (self._choice(signature.split()[::-1]),)
        return self._parsed[signature]

    def _choice(self, tokens: list[str]) -> Choice:
        """Takes the tokens, from the end of the list, up to and with the closing bracket."""
        ways: list[list[Any]] = [[]]
        while tokens and (token := tokens.pop()) not in (")", "]", "}"):
            if token == "|":
                ways.append([])
            elif token == "...":
                ways[-1].append(Repeat(ways[-1].pop()))
            else:
                ways[-1].append(self._step(token, tokens))
        return Choice(tuple(map(tuple, ways)))

    def _step(self, token: str, tokens: list[str]) -> Any:
        name = token.removesuffix(",")
        if token == "(":
            return self._choice(tokens)
        if token == "[":
            return Choice((*self._choice(tokens).ways, ()))
        if token == "{":
            return Braces((self._choice(tokens),))
        if token == "{}":
            return Braces(None)
        if name in self._types:
            return Word(self._types[name], name, token.endswith(","))
        if name in self._parts:
            return Part(self, name)
        return self._tables.get(name) or token.replace("_", " ")
