"""The rules for editing a format that go beyond how it spells names and values."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any, Literal

from .._base.values import KeyPath, Values, nest

# A key takes another value as one more line of that key, or as one more item on its line.
Growth = Literal["repeats", "items"]


class EditRules:
    """What the editor asks a dialect before it changes a file.

    These defaults allow everything, which suits a format whose keys are independent of each
    other. A dialect with keywords or macros returns a subclass from `Format._edit_rules`.
    """

    # Whether values remember their spelling, because it is part of their meaning. A value that
    # is set back to what it was then gets its old text again.
    keeps_forms = False

    def __init__(self, keys_repeat: bool, has_comma_lists: bool = False) -> None:
        self._has_comma_lists = has_comma_lists
        self._keys_repeat = keys_repeat

    def growth(self, path: KeyPath) -> Growth | None:
        """Return how the key at a path takes another value, or None if it cannot."""
        if self._keys_repeat:
            return "repeats"
        return "items" if self._has_comma_lists else None

    def is_one_statement(self, value: Mapping[str, Any]) -> bool:
        """Tell whether a mapping must be written anew when it gains or loses a name."""
        return False

    def stands_once(self, keyword: str | int) -> bool:
        """Tell whether a block may have only one statement that starts with this word."""
        return False

    def validate_replacement(self, path: KeyPath, old: Any, new: Any) -> None:
        """Raise a `WriteError` if the new value must not take the place of the old one."""

    def validate_shortening(self, path: KeyPath, beginnings: Sequence[KeyPath]) -> None:
        """Raise a `WriteError` if deleting the words at a path must not delete their statement.

        `beginnings` are the paths of the statement's first word, its first two, and so on.
        """

    def respell_under(self, path: KeyPath, value: str, like: str) -> str:
        """Return the text for a value whose key was renamed to `path`. `like` is its old text."""
        return like

    def nest_in_statement(self, names: KeyPath, value: Any) -> Any:
        """Return the value that puts these further names and `value` into one statement."""
        return nest(names, value)

    def escape_reserved(self, text: str, reserved: Collection[str]) -> str:
        """Respell new text so that the file's reserved words, such as macros, do not act on it."""
        return text

    def spell_file(self, values: Values) -> str | None:
        """Return the text of a whole file, or None if that is its entries one after another."""
        return None
