"""Picking one of the sections or blocks that repeat, by the values that it holds."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from .._base.errors import Error, quote, quote_path
from .._base.source import Source
from .._base.values import MISSING, KeyPath, Values, as_text, lookup
from .format import Format
from .key_paths import MissingError, existing_name, is_position, resolve_path

Condition = tuple[str, str]  # A key, and the value that it must have.
_MOST_LISTED = 10


class Selection:
    """Some conditions, and the name on a path to whose sections they apply.

    That name is the innermost one that can repeat and is not followed by an index or by a block's
    own name. `path` leads to it, and `inner_names` are the names that follow it.
    """

    def __init__(
        self,
        values: Values,
        names: list[str],
        conditions: Sequence[Condition],
        dialect: Format,
        source: Source,
    ) -> None:
        self.values, self.names, self.conditions = values, names, conditions
        self.dialect, self.source = dialect, source
        depth = next(filter(self._repeats_at, range(len(names), 0, -1)), 0)
        if not depth:
            raise self._nothing_repeats()
        self.path, _ = resolve_path(values, names[:depth], dialect, source, create=True)
        self.inner_names = names[depth:]

    def sections(self) -> list[KeyPath]:
        """Return the path of each section or block of this kind."""
        return [*self.dialect._edit_rules().blocks_at(self.path, lookup(self.values, self.path))]

    def matches(self) -> list[KeyPath]:
        """Return the path of each one that meets all the conditions."""
        return [at for at in self.sections() if not self.unmet(at, lookup(self.values, at))]

    def one(self) -> KeyPath:
        """Return the path of the only match. None and several are both errors."""
        return self.only(self.matches())

    def only(self, found: list[KeyPath]) -> KeyPath:
        """Return the only one of some sections."""
        if not found:
            raise MissingError(f"there is no {self}")
        if len(found) > 1:
            listed = [quote_path(path) for path in found[:_MOST_LISTED]]
            more = ", ..." if len(found) > _MOST_LISTED else ""
            raise Error(
                f"there is more than one {self}: {', '.join(listed)}{more}; add a condition "
                "(--where), or name one of these"
            )
        return found[0]

    def unmet(self, path: KeyPath, section: Values) -> list[Condition]:
        """Return the conditions that a section's values do not meet."""
        return [each for each in self.conditions if not self._holds(path, section, each)]

    def words_of(self, key: str) -> list[str]:
        """Return the names in a condition's key. A statement may start with several words."""
        return (key.split() or [key]) if self.dialect._has_blocks else [key]

    def is_about(self, key: str, names: list[str]) -> bool:
        """Tell whether a condition's key is the entry that these names lead to."""
        return [*map(str.lower, self.words_of(key))] == [*map(str.lower, names)]

    def named(self, section: KeyPath) -> KeyPath:
        """Return the path of a whole block, without a last word that may be left out."""
        holder = lookup(self.values, section[:-1])
        rules = self.dialect._edit_rules()
        has_spare_word = len(section) > len(self.path) + 1 and isinstance(holder, dict)
        if has_spare_word and rules.skipped_name(section[:-1], holder, "") == section[-1]:
            return section[:-1]
        return section

    def names_to(self, section: KeyPath) -> list[str]:
        """Return all the names, with those that lead to one of the sections put in."""
        return [*map(str, section if self.inner_names else self.named(section)), *self.inner_names]

    def __str__(self) -> str:
        wanted = (f"{quote(key)} is {quote(value)}" for key, value in self.conditions)
        return f"{quote_path(self.path)} whose {' and whose '.join(wanted)}"

    def _holds(self, path: KeyPath, section: Values, condition: Condition) -> bool:
        key, value = condition
        first, *words = self.words_of(key)
        held = section.get(existing_name(self.dialect, self.source, path, first, section), MISSING)
        if held is MISSING or (isinstance(held, dict) and not self.dialect._has_blocks):
            return False
        return " ".join(filter(None, [*words, value])) in _texts(held)

    def _repeats_at(self, depth: int) -> bool:
        """Tell whether the names up to a depth lead to sections among which none is named."""
        names, dialect = self.names[:depth], self.dialect
        following = self.names[depth] if depth < len(self.names) else None
        if following is not None and is_position(following):
            return False
        if depth == 1 and not dialect._has_blocks and dialect.repeated_sections == "list":
            return names[0] != dialect.top_section
        path = tuple(int(name) if is_position(name) else name for name in names)
        if dialect._edit_rules().starts_blocks(path, following):
            return True
        with suppress(Error):
            _, value = resolve_path(self.values, names, dialect, self.source)
            return isinstance(value, list) and all(isinstance(item, dict) for item in value)
        return False

    def _nothing_repeats(self) -> Error:
        dialect = self.dialect
        message = "a condition (--where) picks among sections or blocks that repeat"
        if not self.names:
            return Error(f"{message}; name their kind too")
        message += f", and in {dialect.name} {quote_path(tuple(self.names))} leaves none to pick"
        option = dialect._edit_rules().merges_sections_option
        if option and dialect.repeated_sections == "merge":
            message += f"; to keep sections of one name apart, say -o {option}=false"
        elif self.source.guess and not dialect._has_blocks:
            message += "; if sections repeat in this file, say -d ini"
        return Error(message)


def _texts(value: Any) -> Iterator[str]:
    """Yield each line or item of a value as text. A statement's words are joined by blanks."""
    if isinstance(value, list):
        for item in value:
            yield from _texts(item)
    elif isinstance(value, dict):
        for name, item in value.items():
            yield from (f"{name} {text}".rstrip() for text in _texts(item))
    else:
        yield "" if value is None else as_text(value)
