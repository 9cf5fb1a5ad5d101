"""The rules for editing the servers' files, which follow from their keyword tables."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any

from ..._base.errors import WriteError, quote_path
from ..._base.forms import Form, FormedDict, form_of, formed
from ..._base.values import KeyPath, Span, Values, lookup
from ..._kit.edit_rules import Doubt, EditRules, Growth
from ..._kit.trace import Mark, Trace
from .expectations import Expectation
from .server import Server
from .signatures import Word
from .unknown_keywords import unknown_keywords
from .vocabulary import FIRST_BLOCK
from .words import ignores_quotes
from .writing import Speller, Spot

# Of these, the first that matches a client is the one that counts.
_FIRST_MATCH = ("view", "class")
_CONDITIONALS = ("if", "switch")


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

    def meaning_of(self, value: Hashable, mark: Mark, trace: Trace) -> Hashable:
        spans = mark.items or [mark.value]
        quotes = tuple(self._has_telling_quotes(mark.path, mark, span) for span in spans)
        return (value, quotes) if any(quotes) else value

    def meaning_of_names(self, mark: Mark) -> Hashable:
        depths = [depth for depth, step in enumerate(mark.path) if isinstance(step, str)]
        names = zip(reversed(depths), reversed(mark.names), strict=False)
        quotes = tuple(self._has_telling_quotes(mark.path[:at], mark, span) for at, span in names)
        return quotes if any(quotes) else None

    def _has_telling_quotes(self, path: KeyPath, mark: Mark, span: Span) -> bool:
        """Tell whether the word after a path has quotes, and would mean something else without."""
        word = mark.source.text[slice(*span)]
        if '"' not in word:
            return False
        expected, text = self.dialect._top().find(path), self.dialect._text_of(word)
        types = [step.type for step, _ in expected.steps if isinstance(step, Word)]
        fitting = [kind for kind in types if kind.fits(text)]
        is_plain_name = bool(fitting) and all(ignores_quotes(kind, text) for kind in fitting)
        return not is_plain_name or expected.after_literal(text).is_known

    def rivals(self, mark: Mark, file: str) -> Hashable:
        """A setting in a condition competes with the same setting in the block around that."""
        path = mark.path
        if mark.kind != "value":
            start = -len(mark.names)
            is_first_match = bool(mark.names) and path[start] in _FIRST_MATCH
            return (*path[:start], path[start]) if is_first_match else None
        conditions = [at for at, step in enumerate(path) if step in _CONDITIONALS]
        is_option = path[-2:-1] == ("option",)
        scope = path[: conditions[0]] if conditions else path[: -2 if is_option else -1]
        return None if isinstance(path[-1], int) else (scope, path[-1])

    def is_one_value(self, path: KeyPath, value: Mapping[str, Any]) -> bool:
        form = form_of(value)
        if form is None or form.shape != "words" or len(value) != 1:
            return False
        return self.stands_once(path[-1]) or path[-1] in ("range", "range6")

    def may_reorder(self, path: KeyPath) -> bool:
        """A list, such as an ACL, is matched in order. So is all that the tables do not know."""
        dialect = self.dialect
        names = [step for step in path if isinstance(step, str)]
        if not dialect._is_strict or not dialect._is_keyword(names[-1]):
            return False
        is_in_statements = len(names) == 1 or dialect._top().find(path[:-1]).takes_statements
        return is_in_statements and isinstance(path[-1], str)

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
        expected = self._after_keyword(path)
        is_name = following is not None and not self.dialect._is_keyword(following)
        if is_name and expected.takes_words:
            return False
        if expected.takes_statements:
            return self.is_unnamed_block(path)
        return expected.leads_to_statements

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
