"""The rules for editing a format that go beyond how it spells names and values."""

from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, ClassVar, Literal, NamedTuple

from .._base.errors import Remedy
from .._base.separators import Separator
from .._base.values import KeyPath, Values, nest
from .trace import Mark, Trace

# A key takes another value as one more line of that key, or as one more item on its line.
Growth = Literal["repeats", "items"]
# The lines of a repeated key that the file's program takes. "unknown" if that depends on the key.
Counted = Literal["all", "last", "unknown"]


class Doubt(NamedTuple):
    """An entry that the file's program will probably refuse. `check` and edits warn of it."""

    path: KeyPath
    code: str
    message: str
    remedy: Remedy | None = None


class EditRules:
    """What the editor asks a dialect before it changes a file.

    These defaults allow everything, which suits a format whose keys are independent of each
    other. Any other built-in dialect sets its `_edit_rules_class` to a subclass.
    """

    # What `rivals` returns for an include, which may set any key.
    EVERY_KEY: ClassVar[Hashable] = object()

    # Whether values remember their spelling, because it is part of their meaning. A value that
    # is set back to what it was then gets its old text again.
    keeps_forms = False
    # Whether the file's program creates `NAME.lock` while it changes the file, so a save must too.
    has_lock_file = False
    # Whether a comma alone makes a value a list, so that a list of one is written `a,`.
    has_comma_lists = False
    # Whether single quotes and backslashes keep an item of a separated list together.
    has_shell_like_items = False
    # Whether each line of a value may end in a comment.
    has_comments_within_values = False
    # Whether it stands for many programs, whose files need not share its style.
    is_general = False
    # Whether its sections hold blocks, whose braces each end or start a line.
    has_inner_blocks = False
    # Whether blanks can stand for the "=", so that the words of a comment may read as a setting.
    delimiter_is_optional = False
    # Whether a new key goes at the end of the file, where no include can come after it.
    appends_new_keys = False
    # The option that, set to false, makes a list of the sections that have one name.
    merges_sections_option = ""
    # For the kinds of section that repeat: the keys whose values tell one from another.
    identifying_keys: ClassVar[Mapping[str, tuple[str, ...]]] = {}
    # The keys that include a file which may open a section. A new key goes above them.
    include_keys: tuple[str, ...] = ()
    # The names under which includes are added and found.
    include_keywords: tuple[str, ...] = ()
    # Whether those names are ordinary keys within a section.
    includes_are_top_level = False

    def __init__(self, dialect: Any) -> None:
        self.dialect = dialect

    def growth(self, path: KeyPath) -> Growth | None:
        """Return how the key at a path takes another value, or None if it cannot."""
        if self.dialect.repeated_keys == "list":
            return "repeats"
        return "items" if self.has_comma_lists else None

    def has_aliases(self, file: str) -> bool:
        """Tell whether keys at different paths can be one setting. `setting_at` tells which."""
        return False

    def setting_at(self, path: KeyPath, file: str) -> Hashable:
        """Return what the paths have in common that are one setting to the owner of a file."""
        return path

    def split_key(self, name: str) -> tuple[str, str] | None:
        """Return the section and the key, if the owner writes both in a name like this."""
        return None

    def ignores_sections(self, file: str) -> bool:
        """Tell whether the owner of a file names its keys without their sections."""
        return False

    def section_for(self, key: str, sections: Sequence[str]) -> str:
        """Return the section for a new key, among some that the owner ignores."""
        return ""

    def is_cumulative(self, key: str) -> bool:
        """Tell whether each line of a key counts, in a file where otherwise only the last does."""
        return False

    def counted_lines(self, path: KeyPath, values: list[Any]) -> Counted:
        """Return which lines of a key, which have these values, give a separated list its items."""
        return "unknown"

    def starts_blocks(self, path: KeyPath, following: str | None) -> bool:
        """Tell whether a path ends in the keyword of blocks that repeat.

        If they have names, that holds only if the `following` name is not one.
        """
        return False

    def blocks_at(self, path: KeyPath, value: Any) -> Iterator[KeyPath]:
        """Yield the path of each section or block in the value of a name that may repeat."""
        if isinstance(value, dict):
            yield path
        elif isinstance(value, list):
            yield from ((*path, at) for at, item in enumerate(value) if isinstance(item, dict))

    def takes_bare_block(self, path: KeyPath) -> bool:
        """Tell whether a section or block can be added at a path without a name of its own."""
        return True

    def meaning_of(self, value: Hashable, mark: Mark, trace: Trace) -> Hashable:
        """Return what the spellings of a value have in common that the owner reads alike.

        It is asked only where `quotes_count`. By default, every difference in the text counts.
        """
        return value, mark.raw

    def meaning_of_names(self, mark: Mark) -> Hashable:
        """Return what the quotes around the names of a statement mean, or None if nothing."""
        return None

    def rivals(self, mark: Mark, file: str) -> Hashable:
        """Return what the statements have in common whose order counts, or None for any other.

        `EVERY_KEY` is for a statement whose order counts against all keys.
        """
        if mark.kind == "value" and self.has_aliases(file):
            return self.setting_at(mark.path, file)
        return None

    def can_meet(self, path: KeyPath, other: KeyPath, file: str) -> bool:
        """Tell whether two rivals can ever apply together. If not, their order does not count."""
        return True

    def is_fallback(self, path: KeyPath, file: str) -> bool:
        """Tell whether a key is one that its rivals are meant to override."""
        return False

    def is_one_value(self, path: KeyPath, value: Mapping[str, Any]) -> bool:
        """Tell whether a mapping's names are the words of one value, and not keys of their own."""
        return False

    def may_reorder(self, path: KeyPath) -> bool:
        """Tell whether the key at a path means the same at any place among its neighbours."""
        return True

    def is_one_statement(self, value: Mapping[str, Any]) -> bool:
        """Tell whether a mapping must be written anew when it gains or loses a name."""
        return False

    def stands_once(self, keyword: str | int) -> bool:
        """Tell whether a block may have only one statement that starts with this word."""
        return False

    def is_unnamed_block(self, path: KeyPath) -> bool:
        """Tell whether the block at a path is of a kind that repeats and has no name."""
        return False

    def vanishes_when_empty(self, path: KeyPath) -> bool:
        """Tell whether the mapping at a path has no text but that of its entries."""
        return False

    def skipped_name(self, path: KeyPath, mapping: Mapping[str, Any], name: str) -> str | None:
        """Return the mapping's own name that a caller has left out before `name`, if any.

        A zone's class is such a name: `zone a file` also finds `zone a IN { file ...; }`.
        """
        return None

    def is_implied(self, path: KeyPath, mapping: Mapping[str, Any], name: str) -> bool:
        """Tell whether the file has left out this name, which then means the mapping itself."""
        return False

    def doubts(self, values: Values, path: KeyPath) -> Iterable[Doubt]:
        """Return what deserves a warning at or under a path of the file's values."""
        return ()

    def validate_value(self, path: KeyPath, old: Any, new: Any) -> None:
        """Raise a `WriteError` if a value would not mean what it seems to. `old` may be missing."""

    def validate_result(self, values: Values, edited: Sequence[KeyPath]) -> None:
        """Raise a `WriteError` if what is at the edited paths conflicts with the other values."""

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

    def words_to_escape(self, reserved: Collection[str], is_retry: bool) -> Collection[str]:
        """Return the reserved words to keep out of new text. A first attempt may leave them in."""
        return reserved if is_retry else ()

    def escape_reserved(self, text: str, reserved: Collection[str]) -> str:
        """Respell new text so that the file's reserved words, such as macros, do not act on it."""
        return text

    def escape_non_ascii(self, text: str) -> str:
        """Respell new text for a file that is to stay ASCII, if the format keeps files so."""
        return text

    def unescape_comment(self, text: str) -> str:
        """Undo `escape_non_ascii` in the text of a comment."""
        return text

    def with_item(self, path: KeyPath, like: str, item: str, separator: Separator) -> str | None:
        """Return the text `like` of a separated list, with the item added if the list lacks it.

        With None, the editor changes the value and spells it anew, which suits plain text.
        """
        return None

    def without_item(self, path: KeyPath, like: str, item: str, separator: Separator) -> str | None:
        """Return the text `like` of a separated list without the item, or None as above."""
        return None

    def items_of(self, like: str, separator: Separator) -> list[str] | None:
        """Return the items of a list's text `like`, or None if they are those of its value."""
        return None

    def with_items(
        self, path: KeyPath, like: str, items: list[str], separator: Separator
    ) -> str | None:
        """Return the text `like` of a separated list with just these items, or None as above."""
        return None

    def include_spellings(self, keyword: str, file: str) -> list[str]:
        """Return the statements that may include a file. The first that reads back is written."""
        return [f"{keyword} {file}", f'{keyword} "{file}"', f"{keyword} = {file}"]

    def decode_include(self, path: Any) -> str:
        """Return the file that an include names, from the path in its statement."""
        return str(path)

    def takes_include(self, path: KeyPath, keyword: str) -> bool:
        """Tell whether an include may stand in the block at a path, which starts with `keyword`."""
        return True

    def holds_includes(self, section: str | int) -> bool:
        """Tell whether a section's values name files that are read, by the option `includes`."""
        return False

    def needs_line_end(self, last_line: str) -> bool:
        """Tell whether the file's program misreads this line if nothing ends it."""
        return False

    def spell_file(self, values: Values) -> str | None:
        """Return the text of a whole file, or None if that is its entries one after another."""
        return None
