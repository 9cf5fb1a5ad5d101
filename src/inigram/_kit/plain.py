"""Storing a run of plain statements straight from the scanner's matches.

Most lines of most files take this way. It ends at anything that needs a hook or may be a fault,
such as a repeated key, and leaves that statement to the loop of `Reading`.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from .._syntax.runs import Kind, PlainStatements, Run
from .format import Format
from .reader import Reader
from .section_state import SectionState

# An enum's members are slow to look up.
_SETTING, _HEADER, _CONTINUATION, _IDLE = Kind.SETTING, Kind.HEADER, Kind.CONTINUATION, Kind.IDLE
# A class that sets one of these may give a plain statement another meaning.
_HOOKS = frozenset(
    (
        *("grammar", "overrides", "statement_rules", "transformer", "reading", "read"),
        *("decode_name", "decode_section", "decode_value", "fold_name", "fold_key"),
    )
)


def plain_statements_of(dialect: Any) -> PlainStatements | None:
    """Return a dialect's plain statements, unless a subclass has changed how they are read."""
    kind: type = type(dialect)
    plain = dialect.plain_statements if _keeps_plain_statements(kind) else None
    # An option may have this name too, in a dialect that is older than this member.
    return plain if isinstance(plain, PlainStatements) else None


@lru_cache(maxsize=256)
def _keeps_plain_statements(dialect: type) -> bool:
    for kind in dialect.__mro__:
        if "plain_statements" in vars(kind):
            return True
        if not _HOOKS.isdisjoint(vars(kind)):
            return False
    return False


def store_run(
    run: Run,
    plain: PlainStatements,
    reader: Reader,
    section: SectionState,
    open_section: Callable[[str], SectionState],
) -> None:
    """Store the statements of a run, and set its `end` to the first that is left.

    It starts in `section`, and gives the name in each header to `open_section`.
    """
    text, left, is_tracing = reader.source.text, reader.budget.left, reader.tracing
    forms, decode_name, decode_text = run.forms, plain.decode_name, plain.decode_text
    fold = _fold_of(reader.dialect) if reader.dialect.case_blind else None
    keys, starts, spellings = section.keys, section._starts, section._spellings
    room = left["values"]
    last_key = ""  # The key that a continuation line would belong to, if there is one.
    lines: list[str] = []  # Its continuation lines so far.
    after_idle = -1

    for match in run.matches:
        kind, name_group, first, last, cost = forms[match.lastindex]
        if cost > room:
            break
        if kind is _SETTING:
            name = match[name_group]
            if decode_name:
                name = decode_name(name)
            if fold:
                name = spellings.setdefault(fold(name), name)
            if name in keys or not section.path:  # It repeats, or is outside any section.
                break
            if lines:
                _join(keys, last_key, lines)
            value = match[first] if first == last else text[match.start(first) : match.end(last)]
            keys[name] = decode_text(value) if decode_text else value
            starts[name] = match.start()
            last_key = name
            if is_tracing:
                reader.start = match.start()
                reader._note_spans((*section.path, name), match.span(name_group), match.span(first))
        elif kind is _IDLE:
            after_idle = match.end()
        elif kind is _HEADER:
            if lines:
                _join(keys, last_key, lines)
            reader.start, left["values"] = match.start(), room - cost
            section = open_section(match[name_group])
            room, last_key = left["values"], ""
            keys, starts, spellings = section.keys, section._starts, section._spellings
            continue
        elif kind is _CONTINUATION and last_key and match.start() != after_idle:
            lines.append(text[match.start(first) : match.end(last)].rstrip())
        else:
            break
        room -= cost

    run.end = match.start()
    may_go_on = run.end < len(text) and kind in (_CONTINUATION, Kind.UNKNOWN)
    if plain.continuation and last_key and may_go_on:
        # The last value may not be whole, so its statements are left to the reading too.
        del keys[last_key]
        run.end = starts.pop(last_key)
        room += 1 + len(lines)
        if is_tracing:
            reader.marks.pop()
    elif lines:
        _join(keys, last_key, lines)
    left["values"] = room


def _fold_of(dialect: Format) -> Callable[[str], str]:
    """Return `fold_key`, or for the default one its equal that costs no call of Python."""
    return str.lower if type(dialect).fold_key is Format.fold_key else dialect.fold_key


def _join(keys: dict[str, str], name: str, lines: list[str]) -> None:
    keys[name] = "\n".join([keys[name], *lines])
    lines.clear()
