"""Turning the statements of a line dialect into sections of values.

`Reading` runs the loop, and keeps a `SectionState` for each section. A dialect overrides its hooks,
and those call its helper methods.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from .._base.errors import Error, quote
from .._base.values import MISSING, KeyPath, Values, has_missing, lookup
from .._syntax.runs import Run
from .plain import plain_statements_of, store_run
from .reader import Reader
from .section_state import SectionState
from .statements import (
    BlockEnd,
    BlockStart,
    Flag,
    Include,
    Section,
    Setting,
    is_discarded,
    unhandled,
)
from .trace import Extent

_is_position = re.compile("0|[1-9][0-9]{0,17}").fullmatch


class ReportedError(Exception):
    """Raised for a value that cannot be computed, if its fault has been reported already."""


class _OpenBlock(NamedTuple):
    """A block whose closing bracket has not come yet."""

    name: str
    start: int
    outer: SectionState  # What goes on after it.
    mark: int  # The index of its mark, if the read is tracing.


class Reading:
    """Builds the values of one file from its statements.

    A dialect whose values depend on each other overrides the hooks. An instance is made for each
    read, so it may keep state.
    """

    def __init__(self, reader: Reader) -> None:
        self.reader = reader
        self.dialect: Any = reader.dialect
        self.values: Values = {}
        self._sections: dict[KeyPath, SectionState] = {}
        self._blocks: list[_OpenBlock] = []
        self._case_blind: bool = self.dialect.case_blind
        self._repeated_keys: str = self.dialect.repeated_keys
        self.plain_statements = plain_statements_of(self.dialect)
        top = self._top_name = self.dialect.top_section
        self._outside = SectionState("", ()) if top is None else None
        self.section = self._outside or self._create(str(top), (top,), self._key((top,)))
        self.top = self.section

    @cached_property
    def is_text_plain(self) -> bool:
        """Whether a `Setting` whose value is a bare token is stored without a call of `value`."""
        return self.dialect.is_text_plain and not self.reader.hooked

    def run(self) -> Values:
        """Read all statements, and return the values."""
        self.reader._plain = self.plain_statements
        self._follow(self.statements())
        if self._blocks:
            self._end_open_blocks(len(self.reader.source.text.rstrip()))
        self.leave_section()
        self.finish()
        if self.top.start is None and self.dialect.has_sections:
            self.drop_if_empty(self.top)
        return self.values

    # The hooks

    def statements(self) -> Iterator[Any]:
        """Yield the statements of the top file."""
        return self.reader.statements()

    def section_name(self, token: Any) -> str:
        """Return the name of a section, from the token in its header."""
        return self.reader.dialect.decode_section(token)

    def section_path(self, name: str) -> KeyPath:
        """Return the path of a section in the values. It has several names if sections nest."""
        return (name,)

    def key_name(self, token: Any) -> str:
        """Return the name of a key, from its token."""
        return self.reader.dialect.decode_name(token)

    def key_decoder(self) -> Callable[[Any], str]:
        """Return a function that does what `key_name` does."""
        return self.key_name

    def value(self, name: str, setting: Any) -> Any:
        """Return a setting's value. An `Error` that it raises is reported at the setting."""
        return self.reader.dialect.decode_value(setting.value)

    def items(self, setting: Any) -> Sequence[Sequence[Any]]:
        """Return the tokens of each item, if a setting's value is a list or can be read as one."""
        return ()

    def flag(self, flag: Flag) -> None:
        """Handle a key that has no value."""
        if self.dialect.keys_alone:
            self.assign(self.key_name(flag.name), None, flag.name)
        else:
            self.reader.fault(f"{quote(flag.name)} has no value; give it one", code="syntax")

    def entry(self, statement: Any) -> bool:
        """Handle a statement of the dialect's own that sets a key. Return whether it was one."""
        return False

    def directive(self, statement: Any) -> None:
        """Handle any statement that is not a header, a key or a comment."""
        if not isinstance(statement, Include):
            raise unhandled(self.dialect, statement)
        self.include(str(statement.path), statement.path)

    def repeated_key(self, name: str, first_line: int) -> None:
        """Report a repeated key, where that is an error."""
        self.reader.fault(f"{quote(name)} is set twice; remove one", code="duplicate-key")

    def start_list(self, name: str, values: list[Any]) -> list[Any]:
        """Return the list for a repeated key, given its first two values."""
        return values

    def repeated_section(self, name: str, first_line: int) -> None:
        """Report a repeated section, where that is an error."""
        message = f"the section {quote(name)} is here again; join the two"
        self.reader.fault(message, code="duplicate-section")

    def leave_section(self) -> None:
        """Act on the end of `self.section`, before the next one opens or the file ends."""

    def finish(self) -> None:
        """Act on the values once all statements have been read."""

    # What the hooks can call

    def sections(self) -> list[SectionState]:
        """Return all sections that have been seen."""
        return list(self._sections.values())

    def find(self, name: str) -> SectionState | None:
        """Return the section of this name, or None. Of a list of sections, return the last."""
        if name == self._top_name:
            return self.top
        return self._sections.get(self._key(self.section_path(name)))

    def refer(self, section: SectionState, name: str, at: Any = None) -> Any:
        """Return another key's value for use in the one being read, or raise `KeyError`.

        `at` is the token that refers to it, for editors.
        """
        name = section._spellings.get(self._fold((*section.path, name)), name)
        self.reader.refer((*section.path, name))
        if name in section.keys:
            self.reader.link("variable", name, (*section.path, name), at)
        if name not in section.keys and self.reader.excuses(name):
            raise ReportedError
        value = section.keys[name]
        if self.reader.errors and has_missing(value):
            raise ReportedError
        return value

    def inherit(self, section: SectionState, source: SectionState) -> None:
        """Give a section the keys of another that it lacks. Its own keys win, even later ones."""
        reader = self.reader
        reader.budget.spend("values", len(source.keys) // 10)  # Looking costs time too.
        lacking = dict(source.keys)
        for name in source._inner | (source.keys.keys() & section.keys.keys()):
            del lacking[name]
        for folded, name in source._spellings.items():
            if name in lacking and section._spellings.setdefault(folded, name) != name:
                del lacking[name]
        reader.inherited.update(source.keys)
        section.keys.update(reader.inherit(section.path, lacking, source.path))
        section._sources.append(source)

    def include(self, path: str, at: object = None, *, once: bool = False) -> None:
        """Read another file as if its text stood here."""
        self._follow(self.reader.include(path, at, once=once))

    def assign(self, name: str, value: Any, token: Any, tokens: Sequence[Any] = ()) -> None:
        """Set a key of the open section. `token` spells the name, and `tokens` the value."""
        name = self._first_spelling(self.section, name)
        if self._admit(name):
            self._store(name, value)
            if self.reader.tracing:
                self.reader.note((*self.section.path, name), [token] if token else [], tokens)

    def assign_item(
        self, name: str, key: str | None, value: Any, names: Sequence[Any], tokens: Sequence[Any]
    ) -> None:
        """Set an entry of a key's mapping, or without `key` add an item to its list.

        As in PHP, a list that gets an entry becomes a mapping, with its positions as names.
        """
        section = self.section
        name = self._first_spelling(section, name)
        self.reader.has_arrays = True
        if name not in section._arrays:
            if not self._admit(name):
                return
            section._lists.discard(name)
            section.keys[name], section._arrays[name] = [], 0
        array, position = section.keys[name], section._arrays[name]
        step: str | int = position
        if key is None and isinstance(array, list):
            array.append(value)
        else:
            if isinstance(array, list):
                array = section.keys[name] = {str(at): item for at, item in enumerate(array)}
            step = str(position) if key is None else key
            array[step] = value
        if _is_position(str(step)):
            section._arrays[name] = max(position, int(step) + 1)
        section._starts[name] = self.reader.start
        if self.reader.tracing:
            self.reader.note((*section.path, name, step), names, tokens)

    def is_array(self, name: str) -> bool:
        """Tell whether `assign_item` has made the value of this key of the open section."""
        return name in self.section._arrays

    def read_apart(self, statements: Iterator[Any]) -> None:
        """Read another file's statements, starting in the top section. Ours goes on afterwards."""
        section, blocks = self.section, self._blocks
        self.section, self._blocks = self.top, []
        self._follow(statements)
        if self._blocks:
            message = f"the included file does not close the block {quote(self._blocks[-1].name)}"
            self.reader.fault(message, code="syntax")
        self.section, self._blocks = section, blocks

    def clear(self, section: SectionState) -> None:
        """Forget a section's keys."""
        for known in (section.keys, section._starts, section._lists, section._arrays):
            known.clear()

    def revise(self, section: SectionState, name: str, compute: Callable[[], Any]) -> None:
        """In `finish`: give a key its final value, with any fault reported at that key."""
        self.move_to(section, name)
        try:
            section.keys[name] = compute()
        except (Error, ReportedError) as error:
            section.keys[name] = self._report(error)

    def move_to(self, section: SectionState, name: str) -> None:
        """In `finish`: make a key the statement that faults and warnings are reported at."""
        for holder in (section, *section._sources):
            if name in holder._starts:
                self.reader.start = holder._starts[name]
                return

    def drop_if_empty(self, section: SectionState | None) -> None:
        """Remove a section from the values if it has no keys."""
        if section and not section.keys and self.values.get(section.name) is section.keys:
            del self.values[section.name]

    # The loop

    def _follow(self, statements: Iterator[Any]) -> None:
        key_name = self.key_decoder()
        for statement in statements:
            if isinstance(statement, Setting):
                self._follow_setting(key_name(statement.name), statement)
            elif type(statement) is not Run:
                self._follow_other(statement)
            elif self.plain_statements:
                store_run(statement, self.plain_statements, self.reader, self.section, self._open)

    def _follow_setting(self, name: str, setting: Setting) -> None:
        reader, section = self.reader, self.section
        if self._case_blind:
            name = self._first_spelling(section, name)
        is_new = name not in section.keys and section is not self._outside
        if not is_new and not self._admit(name):
            return
        value = setting.value
        if type(value) is not str or not self.is_text_plain:
            try:
                value = self.value(name, setting)
            except (Error, ReportedError) as error:
                value = self._report(error)
        if is_new:
            section.keys[name], section._starts[name] = value, reader.start
        else:
            self._store(name, value)
        if reader.tracing:
            path, items = (*section.path, name), self.items(setting)
            reader.note(path, [setting.name], setting.tokens(), items=items)

    def _follow_other(self, statement: Any) -> None:
        if isinstance(statement, Section):
            self._open(statement.name)
        elif isinstance(statement, Flag):
            self.flag(statement)
        elif isinstance(statement, str):  # A token that stands alone is a comment.
            return
        elif isinstance(statement, BlockStart):
            self._open_block(statement)
        elif isinstance(statement, BlockEnd):
            self._close_block(statement)
        elif not self.entry(statement) and not is_discarded(statement):
            self.reader.note_directive()
            if isinstance(statement, Include):
                self.reader._note_include(statement.path)
            self.directive(statement)

    def _admit(self, name: str) -> bool:
        """Tell whether the key may be set here, and report it if not."""
        section, reader = self.section, self.reader
        if section is self._outside:
            message = f'{quote(name)} is outside any section; put a "[section]" above it'
            reader.fault(message, code="no-section")
            return False
        if name in section._inner:
            reader.fault(f"the key {quote(name)} clashes with a section's name", code="clash")
            return False
        # The keys of a section that was reported as a duplicate are the same fault.
        if name in section._starts and self._repeated_keys == "error" and not section._is_duplicate:
            self.repeated_key(name, self._line(section._starts[name]))
            return False
        return True

    def _store(self, name: str, value: Any) -> None:
        section = self.section
        if name in section._arrays:
            del section._arrays[name]
            section.keys[name] = value
        elif name in section._lists:
            section.keys[name].append(value)
        elif name in section._starts and self._repeated_keys == "list":
            section._lists.add(name)
            section.keys[name] = self.start_list(name, [section.keys[name], value])
        else:
            section.keys[name] = value
        section._starts[name] = self.reader.start

    def _open(self, token: Any) -> SectionState:
        """Make the section that a header names the open one, and return it."""
        reader = self.reader
        if self._blocks:
            self._end_open_blocks()
        name = self.section_name(token)
        names = self.section_path(name)
        key = self._key(names)
        section = self.top if name == self._top_name else self._sections.get(key)
        if section is not self.section:
            self.leave_section()
        if section is None:
            section = self._create(name, names, key)
        elif section.start is not None:
            section = self._reopen(section, section.start, names)
        if section.start is None:
            section.start = reader.start
            if reader.tracing:
                section._first_mark = len(reader.marks)
        self.section = section
        if reader.tracing:
            spelled = section.path if section is self.top else names
            reader.note(section.path, self._spans_of_names(token, spelled), kind="section")
        return section

    def _open_block(self, block: BlockStart) -> None:
        """Open a subsection of the open section. Blocks of one name merge."""
        reader, outer, name = self.reader, self.section, self.key_name(block.name)
        path = (*outer.path, name)
        self._blocks.append(_OpenBlock(name, reader.start, outer, len(reader.marks)))
        if outer is self._outside:
            self._admit(name)
        self.section = self._find_or_create(name, path)
        if reader.tracing:
            reader.note(self.section.path, [block.name], [block.bracket], kind="block")

    def _close_block(self, end: BlockEnd) -> None:
        reader = self.reader
        if not self._blocks:
            message = "this closes no block; an opening bracket must be the last thing on its line"
            reader.fault(message, code="syntax")
            return
        block = self._blocks.pop()
        self.section = block.outer
        if reader.tracing:
            reader._extend_mark(block.mark, reader.offset(end.bracket) + len(end.bracket))

    def _end_open_blocks(self, at: int | None = None) -> None:
        """Report a block that is still open at a header or at the end of the file."""
        name, line = self._blocks[-1].name, self._line(self._blocks[-1].start)
        message = f"the block {quote(name)} of line {line} is not closed"
        self.reader.fault(message, at, code="syntax")
        self._blocks.clear()

    def _find_or_create(self, name: str, names: KeyPath) -> SectionState:
        key = self._key(names)
        return self._sections.get(key) or self._create(name, names, key)

    def _create(self, name: str, names: KeyPath, key: KeyPath) -> SectionState:
        """Create a section. If its name clashes, it is left out of the values but still checked."""
        section, holder = SectionState(name, names), self.values
        if len(names) > 1:
            self.reader.budget.nest(len(names))
            parent = self._find_or_create(".".join(map(str, names[:-1])), names[:-1])
            last = self._first_spelling(parent, names[-1])
            section.path, holder = (*parent.path, last), parent.keys
            if last in parent._starts:
                message = f"the section {quote(name)} clashes with the key {quote(last)}"
                self.reader.fault(message, code="clash")
                return section
            parent._inner.add(last)
        holder[section.path[-1]] = section.keys
        self._sections[key] = section
        return section

    def _reopen(self, section: SectionState, start: int, names: KeyPath) -> SectionState:
        """Return the section that a repeated header opens: the same one, or the next of a list."""
        rule = self.dialect.repeated_sections
        if rule == "error":
            reported = len(self.reader.errors)
            self.repeated_section(section.name, self._line(start))
            section._is_duplicate = len(self.reader.errors) > reported
        if rule != "list" or section is self.top:
            return section
        path = section.path
        if isinstance(path[-1], int):
            path = path[:-1]
        else:
            lookup(self.values, path[:-1])[path[-1]] = [section.keys]
            self.reader._make_first_item(path, section._first_mark)
        sections = lookup(self.values, path)
        section = SectionState(section.name, (*path, len(sections)))
        sections.append(section.keys)
        self._sections[self._key(names)] = section
        return section

    def _spans_of_names(self, token: Any, names: KeyPath) -> list[Any]:
        """Return where a header spells the last of a section's names, and any before that one.

        `[a.b]` spells both names of its path, and `[[b]]` only the last.
        """
        is_bracketed = token and token != names[-1] and token.strip("[] \t") == names[-1]
        if len(names) == 1 and not is_bracketed:
            return [token or ""]
        spans: list[Extent] = []
        offset, end = self.reader.offset(token), len(token)
        for name in reversed(names):
            end = token.rfind(name, 0, end)
            if end < 0:
                break
            spans.insert(0, Extent(offset + end, offset + end + len(name)))
        if len(spans) < len(names):
            self.reader.has_relative_headers = True
        is_decoded = not spans or (len(spans) == 1 and not is_bracketed)
        return [token] if is_decoded else spans

    def _first_spelling(self, section: SectionState, name: str) -> str:
        if not self._case_blind:
            return name
        return section._spellings.setdefault(self._fold((*section.path, name)), name)

    def _fold(self, path: KeyPath) -> str:
        return self.reader.dialect.fold_name(path) if self._case_blind else str(path[-1])

    def _key(self, names: KeyPath) -> KeyPath:
        """Return the form in which the paths of sections are compared."""
        if not self._case_blind:
            return names
        if len(names) == 1:
            return (self.dialect.fold_name(names),)
        return tuple(self._fold(names[: length + 1]) for length in range(len(names)))

    def _line(self, offset: int) -> int:
        return self.reader.source.place(min(offset, len(self.reader.source.text))).line

    def _report(self, error: Exception) -> Any:
        """Report an error in a value, and return what stands in for that value."""
        if isinstance(error, Error):
            self.reader.fault(error)
        return MISSING
