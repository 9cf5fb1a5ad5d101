"""What a dialect states about its format: the grammar, the rules for names, and the spelling."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import IO, TYPE_CHECKING, Any, ClassVar, NamedTuple, Self, cast

from .._base.errors import Remedy, WriteError, quote_path
from .._base.source import next_line
from .._base.values import KeyPath, Raw, Repeats, Values, as_text
from .._syntax.failure import Failure, explain
from .._syntax.grammar import Grammar
from .._syntax.parser import Parser, parser_for
from .._syntax.runs import PlainStatements
from .edit_rules import EditRules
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
    """The layout of an entry.

    indent: the blanks before its name.
    assign: the delimiter, with the blanks around it.
    terminator: what ends it, such as `;`.
    step: how much deeper the inside of a block is indented.
    """

    indent: str = ""
    assign: str = " = "
    terminator: str = ""
    step: str = "    "


class _TransformerFromRules:
    """A descriptor that builds a dialect's Lark transformer from its rules, on first use."""

    def __get__(self, instance: object, owner: "type[Format]") -> type:
        from .transformers import transformer_of

        return transformer_of(cast(type, owner.statement_rules))


@dataclass(frozen=True)
class Format:
    """The members of `Dialect` that need no reader. They are apart so that readers can use them."""

    name: ClassVar[str]
    grammar: ClassVar["str | os.PathLike[str]"]  # A .lark file's path, or its text.
    statement_rules: ClassVar[type[Rules]] = Rules
    if TYPE_CHECKING:
        transformer: ClassVar[type[Transformer[Any, Any]]]
    else:  # With an annotation, `dataclass` would ask for it at once.
        transformer = _TransformerFromRules()
    file_names: ClassVar[tuple[str, ...]] = ()  # Wildcard patterns, by which "auto" knows it.
    # The options that "auto" gives a file of one of those names.
    file_options: ClassVar[Mapping[str, Mapping[str, Any]]] = {}
    # Whether "auto" guesses from the text after all, when it is given an option that this lacks.
    _guess_on_unknown_option: ClassVar[bool] = False
    has_sections: ClassVar[bool] = True  # Without any, all keys are in the top section.
    style: ClassVar[Style] = Style()
    comment: ClassVar[str] = ";"
    not_in_values: ClassVar[str] = "comments"  # What `convert` says that it leaves behind.
    repeats: ClassVar[bool] = False  # Short for `repeated_keys = "list"`.
    closers: ClassVar[tuple[str, ...]] = ()  # The terminals that end a block, if it has blocks.
    # Matches what belongs to an entry after its value. Its group `line` belongs to the entry
    # only if that has its line to itself.
    trailer: ClassVar[str] = r"(?P<line>[^\r\n]*)"
    code_pages: ClassVar[str] = "cp1252 (Western), cp1251 (Cyrillic) or cp932 (Japanese)"
    leading_zero_is_octal: ClassVar[bool] = False
    false_words: ClassVar[tuple[str, ...]] = ()  # More words that a schema reads as false.
    # Whether the last line of a repeated key is the one that counts, where one value is wanted.
    last_counts: ClassVar[bool] = False
    keeps_directives: ClassVar[bool] = False  # Whether they stay when their section is deleted.
    byte_order_marks: ClassVar[tuple[bytes, ...] | None] = None  # The BOMs that are allowed.
    quotes_count: ClassVar[bool] = False  # Whether equal values may mean different things.
    empty_resets: ClassVar[bool] = False  # Whether an empty value drops the key's earlier ones.
    _edit_rules_class: ClassVar[type[EditRules]] = EditRules

    # The rules are properties so that an option can decide them. A plain attribute will do too.

    @property
    def top_section(self) -> str | None:
        """The section of the settings above the first header. With None, those are errors."""
        return ""

    @property
    def repeated_keys(self) -> str:
        """What a repeated key means: an "error", the "last" wins, or they make a "list"."""
        return "list" if self.repeats else "error"

    @property
    def repeated_sections(self) -> str:
        """What a repeated section means: an "error", they "merge", or they make a "list"."""
        return "merge"

    @property
    def case_blind(self) -> bool:
        """Whether two names are the same if `fold_name` makes them equal."""
        return False

    @property
    def plain_statements(self) -> PlainStatements | None:
        """The statements that can be stored without the hooks for names and values."""
        return None

    @property
    def is_text_plain(self) -> bool:
        """Whether a value that is one bare token can be taken without `decode_value`."""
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
        """A regular expression that finds a comment in the text between two tokens."""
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
        """Return the dialect for a file of this name, if the name changes what the text means."""
        return self

    # Syntax

    def overrides(self) -> str:
        """Return lines to add to the grammar, for options that change the syntax."""
        return ""

    def explain(self, failure: Failure) -> tuple[str, int]:
        """Return a syntax error's message in the format's words, and the offset to report it at."""
        return explain(failure), failure.offset

    def _remedy_for(self, failure: Failure) -> Remedy | None:
        """Return the sure remedy for a syntax error, if it has one, at the offset of `explain`."""
        return None

    def resume(self, failure: Failure) -> tuple[int, Any]:
        """Return the offset at which to go on after a syntax error, and a stand-in statement."""
        line = failure.line.strip()
        header = Section(line[1:].split("]")[0].strip()) if line.startswith("[") else None
        return next_line(failure.text, failure.offset), header

    # Reading

    def read(self, reader: Any) -> Values:
        """Return the values of a file. `Dialect` has the default."""
        raise NotImplementedError

    def _value_hooks(self) -> list[object]:
        """Return the classes and methods that could make a value depend on other lines."""
        return [self.read]

    def decode_name(self, token: str) -> str:
        """Return the name of a key or a section, from its token."""
        return str(token)

    def decode_section(self, token: str) -> str:
        """Return the name of a section from its token, where that differs from `decode_name`."""
        return self.decode_name(token)

    def fold_name(self, path: KeyPath) -> str:
        """Return the form in which `case_blind` compares the last name of a path."""
        return self.fold_key(str(path[-1])) if len(path) > 1 else str(path[-1]).lower()

    def fold_key(self, name: str) -> str:
        """Return the form in which `case_blind` compares a key, if its section does not matter."""
        return name.lower()

    def owners_name(self, path: KeyPath) -> str:
        """Return the form in which the program that owns the file compares a path's last name."""
        return self.fold_name(path) if self.case_blind else str(path[-1])

    def decode_value(self, value: Any) -> Any:
        """Return a setting's value, from its token, its list of tokens or None."""
        if isinstance(value, list):
            return "".join(value)
        return str(value or "")

    def elements(self, text: str) -> list[str]:
        """Split a string into the items of the list that a schema wants in its place."""
        return [text] if text else []

    # Writing

    def from_elements(self, items: list[Any]) -> Any:
        """Return the value to write for a schema's list. This is the reverse of `elements`."""
        return items

    def spell_name(self, path: KeyPath) -> str:
        """Return the text for the last name of a path."""
        return str(path[-1])

    def respell_name(self, path: KeyPath, like: str) -> str:
        """Return the text for the last name of a path, when it replaces the text `like`."""
        return self.spell_name(path)

    def spell_value(self, path: KeyPath, value: Any, like: str, style: Style) -> str:
        """Return the text for a value. `like` is the text that it replaces, if any."""
        if not isinstance(value, str | int | float):
            raise self.cannot_hold(path, value)
        return as_text(value)

    def spell_item(self, path: KeyPath, item: Any, like: str, style: Style) -> str:
        """Return the text for one item of a list on one line. `like` is another item's text."""
        return self.spell_value(path, item, like, style)

    def spell_reference(self, target: KeyPath, holder: KeyPath) -> str | None:
        """Return the text that refers to `target` from within the section `holder`, or None."""
        return None

    def spell_header(self, path: KeyPath) -> str:
        """Return a section's header, without its line end."""
        return f"[{self.spell_name(path)}]"

    def is_subsection(self, path: KeyPath, value: Any) -> bool:
        """Tell whether a value within a section is written as a section of its own."""
        return False

    def spell_entry(self, path: KeyPath, value: Any, depth: int, style: Style) -> str:
        """Return the entry's lines. `depth` of its enclosing sections exist already."""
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
        """Return the lines of a section, without its header."""
        return "".join(
            self.spell_entry((*path, name), value, len(path), style)
            for name, value in settings.items()
        )

    def cannot_hold(self, path: KeyPath, value: Any, what: str = "") -> WriteError:
        """Return the `WriteError` for a value that the format cannot spell. `what` describes it."""
        if not what:
            known = [words for kind, words in _KINDS.items() if isinstance(value, kind)]
            what = known[0] if known else f"a {type(value).__name__}"
        return WriteError(f"{quote_path(path)}: {self.name} cannot hold {what}")

    def _spell_section(self, path: KeyPath, value: Any, style: Style) -> str:
        if not self.has_sections:
            advice = f'its keys are all in the section "{self.top_section}"'
            raise WriteError(f"{quote_path(path[:1])}: {self.name} has no sections; {advice}")
        if len(path) > 1 and not self.is_subsection(path, value):
            entry = self.spell_entry(path, value, len(path) - 1, style)
            return f"{self.spell_header(path[:-1])}\n{entry}"
        if isinstance(value, list) and self.repeated_sections == "list":
            return "\n".join(self.spell_entry(path, section, 0, style) for section in value)
        if isinstance(value, list) and (option := self._edit_rules().merges_sections_option):
            advice = advise(option, False)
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
        if keys or not inner or any(has_relative_header(self, (*path, name)) for name in inner):
            sections.insert(
                0, f"{self.spell_header(path)}\n{self.spell_settings(path, keys, style)}"
            )
        return "\n".join(sections)

    def _needs_repeats(self, path: KeyPath, value: Any) -> bool:
        """Tell whether a list is written as one line for each item."""
        if not isinstance(value, list) or self.repeated_keys != "list":
            return False
        return isinstance(value, Repeats) or not can_spell(self, path, value, "")

    def _rules(self) -> type:
        """Return the class that makes statements: the transformer if one is set, else the rules."""
        kind: type = type(self)
        return self.transformer if _sets_transformer(kind) else self.statement_rules

    def _syntax(self) -> Grammar:
        return Grammar(self.grammar, "start", self.overrides())

    def _statement_parser(self, grammar: Grammar | None = None) -> Parser:
        """Return the parser for the dialect's grammar, or for another start rule of it."""
        lark_tokens = is_foreign(type(self))  # A third party's code may count on their class.
        return parser_for(grammar or self._syntax(), self._rules(), lark_tokens)

    def _inspect(self, state: dict[str, Any], file: str, handle: IO[bytes]) -> None:
        """Validate an open file before it is read. `state` is the dialect's own for that read."""

    def owners_complaint(self, text: str) -> str | None:
        """Return why the program that owns the `file_names` would refuse a text, or None."""
        return None

    def _edit_rules(self) -> EditRules:
        """Return the rules that the editor follows in this format."""
        return self._edit_rules_class(self)

    def placement_tier(self, keyword: str) -> int | None:
        """Return a name's rank where order counts. A new entry goes above those of a higher one."""
        return None


def is_foreign(code: object) -> bool:
    """Tell whether a class or a function is a third party's, and so may do anything."""
    return not str(getattr(code, "__module__", "")).startswith("inigram.")


@lru_cache(maxsize=256)
def _sets_transformer(dialect: type) -> bool:
    return any("transformer" in vars(kind) for kind in dialect.__mro__ if kind is not Format)


def spell_any(dialect: Format, path: KeyPath, value: Any, like: str, style: Style) -> str:
    """Return the text for a value, as `spell_value` does, or the text of a `Raw`."""
    return value.text if isinstance(value, Raw) else dialect.spell_value(path, value, like, style)


def has_relative_header(dialect: Format, path: KeyPath) -> bool:
    """Tell whether a subsection's header leaves out the section that it is in, as `[[b]]` does."""
    elsewhere = (f"{path[0]}x", *path[1:])
    return len(path) > 1 and dialect.spell_header(path) == dialect.spell_header(elsewhere)


def needs_header(dialect: Format, path: KeyPath, value: Any) -> bool:
    """Tell whether a value within a section can be written only as a subsection."""
    return dialect.is_subsection(path, value) and not can_spell(dialect, path, value, "")


def can_spell(dialect: Format, path: KeyPath, value: Any, like: str) -> bool:
    """Tell whether a value can stand after a delimiter, or needs an entry of another form."""
    try:
        spell_any(dialect, path, value, like, dialect.style)
    except WriteError:
        return False
    return True
