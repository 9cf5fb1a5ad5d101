"""The rules for editing the servers' files, which follow from their keyword tables."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ..._base.errors import WriteError, quote_path
from ..._base.forms import Form, FormedDict, formed
from ..._base.values import KeyPath, Values, lookup
from ..._kit.edit_rules import Doubt, EditRules, Growth
from .expectations import Expectation
from .server import Server
from .unknown_keywords import unknown_keywords
from .vocabulary import FIRST_BLOCK
from .writing import Speller, Spot


class ServerEditRules(EditRules):
    """A statement is several words, of which the first decides what the others may be."""

    dialect: Server
    keeps_forms = True
    include_keywords = ("include",)

    def growth(self, path: KeyPath) -> Growth | None:
        dialect = self.dialect
        if dialect._top().find(path).takes_series:
            return "items"
        keywords = [name for name in path if isinstance(name, str) and dialect._is_keyword(name)]
        return "repeats" if not keywords or dialect._may_repeat(keywords[-1]) else None

    def include_spellings(self, keyword: str, file: str) -> list[str]:
        quoted = self.dialect._quote(file)
        return [] if quoted is None else [f'{keyword} "{quoted}";']

    def decode_include(self, path: Any) -> str:
        return self.dialect._text_of(path)

    def takes_include(self, path: KeyPath, keyword: str) -> bool:
        """BIND takes one among statements, but not among the items of a list."""
        expected = self.dialect._top().find(path)
        return expected.takes_statements or not expected.takes_list

    def is_one_statement(self, value: Mapping[str, Any]) -> bool:
        return FIRST_BLOCK in value

    def stands_once(self, keyword: str | int) -> bool:
        return isinstance(keyword, str) and self.dialect._stands_once(keyword)

    def is_unnamed_block(self, path: KeyPath) -> bool:
        keyword = path[-1]
        if not isinstance(keyword, str) or not self.dialect._is_keyword(keyword):
            return False
        return all(table.may_repeat(keyword) for table in self.dialect._top().tables)

    def starts_blocks(self, path: KeyPath, following: str | None) -> bool:
        starts_statement = len(path) == 1 or self.dialect._top().find(path[:-1]).takes_statements
        if not starts_statement or isinstance(path[-1], int):
            return False
        if self.takes_bare_block(path):
            return self.is_unnamed_block(path)
        lacks_name = following is None or self.dialect._is_keyword(following)
        return lacks_name and self._after_keyword(path).leads_to_statements

    def blocks_at(self, path: KeyPath, value: Any) -> Iterator[KeyPath]:
        return self._blocks_below(path, value, self._after_keyword(path))

    def takes_bare_block(self, path: KeyPath) -> bool:
        return self._after_keyword(path).takes_statements

    def _after_keyword(self, path: KeyPath) -> Expectation:
        return self.dialect._top().after(str(path[-1]))

    def _blocks_below(self, path: KeyPath, value: Any, expected: Expectation) -> Iterator[KeyPath]:
        """Follow the words of statements to where their blocks open."""
        if isinstance(value, list):
            for position, item in enumerate(value):
                yield from self._blocks_below((*path, position), item, expected)
        if not isinstance(value, dict):
            return
        words = list(value)
        if expected.takes_statements:  # A word may still come first, such as a zone's class.
            words = [
                word
                for word in words
                if not self.dialect._is_keyword(word) and expected.after(word).takes_statements
            ]
            if not value or len(words) < len(value):
                yield path
        for word in words:
            after = expected.after(word, loosely=True)
            yield from self._blocks_below((*path, word), value[word], after)

    def vanishes_when_empty(self, path: KeyPath) -> bool:
        expected = self.dialect._top().find(path)
        return expected.takes_words and not (expected.takes_statements or expected.takes_list)

    def doubts(self, values: Values, path: KeyPath) -> Iterator[Doubt]:
        if self.dialect._is_strict:
            yield from unknown_keywords(self.dialect, path, lookup(values, path))

    def validate_shortening(self, path: KeyPath, beginnings: Sequence[KeyPath]) -> None:
        if not self.dialect._is_strict:
            return
        if any(self.dialect._top().find(words).may_end for words in beginnings):
            raise WriteError(
                f"{quote_path(path)}: the words before this one would go with it; set the "
                "whole statement, or delete it by its first word"
            )

    def respell_under(self, path: KeyPath, value: str, like: str) -> str:
        """Under another keyword, a word may need other quotes, or not fit at all."""
        if not self.dialect.quotes_count:
            return like
        return self.dialect.spell_value(path, value, like, self.dialect.style)

    def nest_in_statement(self, names: KeyPath, value: Any) -> Any:
        for name in reversed(names):
            value = formed(FormedDict({name: value}), Form("words"))
        return value

    def spell_file(self, values: Values) -> str:
        speller = Speller(self.dialect, self.dialect.style.step)
        return speller.file(Spot((), self.dialect._top(), ""), values)
