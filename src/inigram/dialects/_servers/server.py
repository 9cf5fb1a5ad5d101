"""What a server's dialect states: its tables, its quotes and where it looks for includes."""

import re
from dataclasses import dataclass
from typing import ClassVar

from ..._base.source import unify_line_ends
from ..._kit.dialect import Dialect
from ..._kit.reader import Reader
from .expectations import Expectation


@dataclass(frozen=True, kw_only=True)
class Server(Dialect):
    includes: bool = True

    # Whether a word that does not fit its keyword is refused, rather than written as it is.
    _is_strict: ClassVar[bool] = True
    # Whether a keyword that is not in the tables may open a block.
    _has_other_blocks: ClassVar[bool] = True
    # Whether a ";" that ends no statement is passed over in silence.
    _allows_spare_semicolons: ClassVar[bool] = True
    # The keywords that continue an `if`, and so cannot start a statement.
    _only_after_if: ClassVar[tuple[str, ...]] = ()

    def _top(self) -> Expectation:
        """Where a statement starts. The tables are imported only when something is written."""
        raise NotImplementedError

    def _unquote(self, text: str) -> str:
        """The value of what stands between quotes, if that has a backslash."""
        raise NotImplementedError

    def _quote(self, text: str) -> str | None:
        """The reverse, or None if the server has no way to spell it."""
        raise NotImplementedError

    def _find_includes(self, reader: Reader, name: str, directory: str | None) -> list[str]:
        """The paths that an include names. `directory` is the value of BIND's option so far."""
        raise NotImplementedError

    def _needs_semicolon(self, keyword: str) -> bool:
        """Whether a new statement that ends with a block has one."""
        raise NotImplementedError

    def _is_keyword(self, name: str) -> bool:
        return any(name in table for table in self._top().tables)

    def _may_repeat(self, keyword: str) -> bool:
        return not self._is_strict or all(table.may_repeat(keyword) for table in self._top().tables)

    def _stands_once(self, keyword: str) -> bool:
        return self._is_strict and any(table.stands_once(keyword) for table in self._top().tables)

    def _text_of(self, word: str) -> str:
        if word[0] == '"':
            text = unify_line_ends(word[1:-1])
            return self._unquote(text) if "\\" in text else text
        if word[0] == "!":
            return "!" + word.removeprefix(self._negation(word))
        if len(word.split()) == 1:
            return str(word)
        return " ".join(re.sub(self.comment_pattern, "", word).split())  # As in `else if`

    def _negation(self, word: str) -> str:
        """The `!` that a word starts with, and the blanks and comments after it."""
        found = re.match(rf"!(?:\s|{self.comment_pattern})*", word)
        return found[0] if found else ""
