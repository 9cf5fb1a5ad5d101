"""What a dialect states about its format: the grammar, the rules for names, and the spelling."""

import os
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import IO, TYPE_CHECKING, Any, ClassVar, NamedTuple, Self, cast

from .._base.errors import WriteError, quote_path
from .._base.source import next_line
from .._base.values import KeyPath, Raw, Repeats, Values, as_text
from .._syntax.failure import Failure, explain
from .._syntax.grammar import Grammar
from .options import advise
from .statements import Rules, Section

if TYPE_CHECKING:
    from lark import Transformer

_KINDS: dict[type, str] = {
    bytes: "bytes",
    list: "a list",
    dict: "a mapping",
    type(None): "a missing value (None)",
}


class Style(NamedTuple):
    """How the entries around a new one are laid out."""

    indent: str = ""
    assign: str = " = "
    terminator: str = ""
    step: str = "    "  # How much deeper the inside of a block is indented.


class _MadeOfRules:
    """The transformer of a dialect that sets none. It is made when someone asks for it."""

    def __get__(self, instance: object, owner: "type[Format]") -> type:
        from .transformers import transformer_of

        return transformer_of(cast(type, owner.statement_rules))


@dataclass(frozen=True)
class Format:
    """All of a `Dialect` that needs no reader. The manual explains each member."""

    name: ClassVar[str]
    grammar: ClassVar["str | os.PathLike[str]"]  # A .lark file's path, or its text.
    statement_rules: ClassVar[type[Rules]] = Rules
    if TYPE_CHECKING:
        transformer: ClassVar[type[Transformer[Any, Any]]]
    else:  # With an annotation, `dataclass` would ask for it at once.
        transformer = _MadeOfRules()
    file_names: ClassVar[tuple[str, ...]] = ()  # Wildcard patterns, by which "auto" knows it.
    # The options that "auto" gives a file of one of those names.
    file_options: ClassVar[Mapping[str, Mapping[str, Any]]] = {}
    # Whether "auto" guesses from the text after all, when it is given an option that this lacks.
    _guess_on_unknown_option: ClassVar[bool] = False
    style: ClassVar[Style] = Style()
    comment: ClassVar[str] = ";"
    not_in_values: ClassVar[str] = "comments"  # What `convert` says that it leaves behind.
    repeats: ClassVar[bool] = False  # Short for `repeated_keys = "list"`.
    closers: ClassVar[tuple[str, ...]] = ()  # The terminals that end a block, if it has blocks.
    # What belongs to an entry after its value. `line` does only if the entry has its line alone.
    trailer: ClassVar[str] = r"(?P<line>[^\r\n]*)"
    code_pages: ClassVar[str] = "cp1252 (Western), cp1251 (Cyrillic) or cp932 (Japanese)"
    leading_zero_is_octal: ClassVar[bool] = False
    false_words: ClassVar[tuple[str, ...]] = ()  # More that a schema takes for no, in lower case.
    # Whether the last line of a repeated key is the one that counts, where one value is wanted.
    last_counts: ClassVar[bool] = False
    keeps_directives: ClassVar[bool] = False  # Whether they stay when their section is deleted.
    byte_order_marks: ClassVar[tuple[bytes, ...] | None] = None  # Those allowed, if not all.
    # Whether spelling is meaning. Then a value that is set back to what it was gets its old text.
    _keeps_forms: ClassVar[bool] = False
    quotes_count: ClassVar[bool] = False  # Whether equal values may mean different things.
    empty_resets: ClassVar[bool] = False  # Whether an empty value drops the key's earlier ones.
    _includes_follow_links: ClassVar[bool] = True  # A link's includes start at the real file.

    # The rules are properties so that an option can decide them. A plain attribute will do too.

    @property
    def top_section(self) -> str | None:
        """The section of the settings that come before any header. With None they are errors."""
        return ""

    @property
    def repeated_keys(self) -> str:
        """A key that comes again is an "error", or the "last" wins, or they make a "list"."""
        return "list" if self.repeats else "error"

    @property
    def repeated_sections(self) -> str:
        """A section that comes again is an "error", or they "merge", or they make a "list"."""
        return "merge"

    @property
    def case_blind(self) -> bool:
        """Whether two spellings of a name are one name, if `fold_name` makes them equal."""
        return False

    @property
    def is_text_plain(self) -> bool:
        """Whether a value that is one bare token needs no decoding."""
        return False

    @property
    def keys_alone(self) -> bool:
        """Whether a key may stand without a value, and then reads as None."""
        return False

    @property
    def written_as_text(self) -> tuple[type, ...]:
        """The types that are written plainly and read back as their text."""
        return (int, float, bool)

    @property
    def comment_pattern(self) -> str:
        """Finds a comment in the text between two tokens."""
        return re.escape(self.comment) + r"[^\r\n]*"

    # `closers` and `last_counts` each imply these, in a dialect of a third party too.

    @property
    def _has_blocks(self) -> bool:
        """Whether entries nest in brackets, instead of standing on lines below headers."""
        return bool(self.closers)

    @property
    def _lists_are_repeats(self) -> bool:
        """Whether only repeating a key makes a list, so that a single line is a list of one."""
        return self.last_counts

    @property
    def _copies_value_text(self) -> bool:
        """Whether a value goes into another file of the dialect as it was written."""
        return self.last_counts

    def for_file(self, file: str) -> Self:
        """The dialect for a file of this name, if the name changes what the text means."""
        return self

    # Syntax

    def overrides(self) -> str:
        """Lines to add to the grammar, for options that change the syntax."""
        return ""

    def explain(self, failure: Failure) -> tuple[str, int]:
        """A syntax error in the format's words, and the offset to report it at."""
        return explain(failure), failure.offset

    def resume(self, failure: Failure) -> tuple[int, Any]:
        """After a syntax error: where to go on, and a statement to stand in for the broken one."""
        line = failure.line.strip()
        header = Section(line[1:].split("]")[0].strip()) if line.startswith("[") else None
        return next_line(failure.text, failure.offset), header

    # Reading

    def read(self, reader: Any) -> Values:
        """Give the statements their meaning. `Dialect` has the default."""
        raise NotImplementedError

    def decode_name(self, token: str) -> str:
        """The name of a key or a section, from its text."""
        return str(token)

    def decode_section(self, token: str) -> str:
        """The name of a section, where that differs from the name of a key."""
        return self.decode_name(token)

    def fold_name(self, path: KeyPath) -> str:
        """With `case_blind`: what all spellings of a path's last name have in common."""
        return self.fold_key(str(path[-1])) if len(path) > 1 else str(path[-1]).lower()

    def fold_key(self, name: str) -> str:
        """The same for a key, if its section does not matter."""
        return name.lower()

    def owners_name(self, path: KeyPath) -> str:
        """A path's last name, as the program that usually reads such a file compares it."""
        return self.fold_name(path) if self.case_blind else str(path[-1])

    def decode_value(self, value: Any) -> Any:
        """A setting's value, from its token or its list of tokens."""
        if isinstance(value, list):
            return "".join(value)
        return str(value or "")

    def elements(self, text: str) -> list[str]:
        """A string as the list that a schema wants there."""
        return [text] if text else []

    # Writing

    def from_elements(self, items: list[Any]) -> Any:
        """The reverse of `elements`: what to write for a list that will be read as one."""
        return items

    def spell_name(self, path: KeyPath) -> str:
        """The text for the last name of a path."""
        return str(path[-1])

    def respell_name(self, path: KeyPath, like: str) -> str:
        """The same, for a name that replaces the text `like`."""
        return self.spell_name(path)

    def spell_value(self, path: KeyPath, value: Any, like: str, style: Style) -> str:
        """The text for a value. `like` is the text that it replaces, if any."""
        if not isinstance(value, str | int | float):
            raise self.cannot_hold(path, value)
        return as_text(value)

    def spell_item(self, path: KeyPath, item: Any, like: str, style: Style) -> str:
        """The text for one item of a list that is a single value. `like` is another item's."""
        return self.spell_value(path, item, like, style)

    def spell_reference(self, target: KeyPath, holder: KeyPath) -> str | None:
        """How to refer to a key or a section from within the section `holder`, if one can."""
        return None

    def spell_header(self, path: KeyPath) -> str:
        return f"[{self.spell_name(path)}]"

    def is_subsection(self, path: KeyPath, value: Any) -> bool:
        """Whether a value within a section gets a header of its own, where sections nest."""
        return False

    def spell_entry(self, path: KeyPath, value: Any, depth: int, style: Style) -> str:
        """Whole lines that set `path`, for a place where its first `depth` steps are open."""
        if depth == 0:
            return self._spell_section(path, value, style)
        if self._needs_repeats(path, value):
            return "".join(self.spell_entry(path, item, depth, style) for item in value)
        name = style.indent + self.spell_name(path)
        if value is None and self.keys_alone:
            return f"{name.rstrip()}{style.terminator}\n"
        text = spell_any(self, path, value, "", style)
        starts_on_line = text and not text.startswith("\n")
        assign = style.assign if starts_on_line else style.assign.rstrip()
        return f"{name}{assign}{text}{style.terminator}\n"

    def spell_settings(self, path: KeyPath, settings: Mapping[str, Any], style: Style) -> str:
        """The lines of a section, without its header."""
        return "".join(
            self.spell_entry((*path, name), value, len(path), style)
            for name, value in settings.items()
        )

    def cannot_hold(self, path: KeyPath, value: Any, what: str = "") -> WriteError:
        if not what:
            known = [words for kind, words in _KINDS.items() if isinstance(value, kind)]
            what = known[0] if known else f"a {type(value).__name__}"
        return WriteError(f"{quote_path(path)}: {self.name} cannot hold {what}")

    def _spell_section(self, path: KeyPath, value: Any, style: Style) -> str:
        if len(path) > 1 and not self.is_subsection(path, value):
            entry = self.spell_entry(path, value, len(path) - 1, style)
            return f"{self.spell_header(path[:-1])}\n{entry}"
        if isinstance(value, list) and self.repeated_sections == "list":
            return "\n".join(self.spell_entry(path, section, 0, style) for section in value)
        if isinstance(value, list) and hasattr(self, "merge_sections"):
            advice = advise("merge_sections", False)
            raise self.cannot_hold(path, value, f"a list of sections without {advice}")
        if not isinstance(value, Mapping):
            message = f"{quote_path(path)}: {self.name} has values only in sections"
            if "." in str(path[-1]):
                message += "; give the section and the key as two names"
            raise WriteError(message)
        inner = {
            name: item for name, item in value.items() if self.is_subsection((*path, name), item)
        }
        keys = {name: item for name, item in value.items() if name not in inner}
        sections = [self.spell_entry((*path, name), item, 0, style) for name, item in inner.items()]
        if keys or not inner:
            sections.insert(
                0, f"{self.spell_header(path)}\n{self.spell_settings(path, keys, style)}"
            )
        return "\n".join(sections)

    def _needs_repeats(self, path: KeyPath, value: Any) -> bool:
        """Whether a list is written as a line for each item."""
        if not isinstance(value, list) or self.repeated_keys != "list":
            return False
        return isinstance(value, Repeats) or not can_spell(self, path, value, "")

    def _rules(self) -> type:
        """What makes the statements: the plain rules, unless a class has set a transformer."""
        return (
            self.transformer if _sets_transformer(cast(type, type(self))) else self.statement_rules
        )

    def _syntax(self) -> Grammar:
        return Grammar(self.grammar, "start", self.overrides())

    def _inspect(self, state: dict[str, Any], file: str, handle: IO[bytes]) -> None:
        """Look at a file before it is read. `state` is the dialect's own, for that one read."""

    def owners_complaint(self, text: str) -> str | None:
        """Why the usual reader of the `file_names` refuses a text that the dialect takes."""
        return None

    def _spell_file(self, values: Values) -> str | None:
        """A whole file, if it is more than its top-level entries one after another."""
        return None

    def _is_one_statement(self, value: Mapping[str, Any]) -> bool:
        """Whether a mapping must be written anew when it gains or loses a name."""
        return False

    def _grows(self, path: KeyPath) -> str | None:
        """How a key takes another value: as "repeats" of it, as "items" of its one, or not."""
        return "repeats" if self.repeated_keys == "list" else None

    def _stands_once(self, keyword: str) -> bool:
        """Whether a block may have only one statement that starts with this word."""
        return False

    def _may_end(self, path: KeyPath) -> bool:
        """Whether a statement is whole after these words, so that any more are its options."""
        return False

    def _why_not(self, path: KeyPath, old: Any, new: Any) -> str | None:
        """Why an old value must not be replaced, though the new one could be written."""
        return None

    def placement_tier(self, keyword: str) -> int | None:
        """Where order counts: a new entry goes above the first one of a higher tier."""
        return None

    def _disarm(self, text: str, reserved: Collection[str]) -> str:
        """New text, spelled so that none of the file's reserved words is found in it."""
        return text


@lru_cache(maxsize=256)
def _sets_transformer(dialect: type) -> bool:
    return any("transformer" in vars(kind) for kind in dialect.__mro__ if kind is not Format)


def spell_any(dialect: Format, path: KeyPath, value: Any, like: str, style: Style) -> str:
    """As `spell_value`, which never sees a `Raw` by itself."""
    return value.text if isinstance(value, Raw) else dialect.spell_value(path, value, like, style)


def can_spell(dialect: Format, path: KeyPath, value: Any, like: str) -> bool:
    """Whether the value can stand after a delimiter, or needs an entry of another form."""
    try:
        spell_any(dialect, path, value, like, dialect.style)
    except WriteError:
        return False
    return True
