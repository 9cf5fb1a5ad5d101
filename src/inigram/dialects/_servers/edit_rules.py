"""The rules for editing the servers' files, which follow from their keyword tables."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ..._base.errors import WriteError, quote_path
from ..._base.forms import Form, FormedDict, formed
from ..._base.values import KeyPath, Values, lookup
from ..._kit.edit_rules import Doubt, EditRules, Growth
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
