"""Finding the section of a key that is named as its program names it.

git writes the section into the name, as in `user.name`. PHP leaves it out, as in `memory_limit`.
"""

from itertools import takewhile
from typing import Any

from .._base.errors import Error, quote
from .._base.values import MISSING, Values, as_text
from .._kit.key_paths import existing_name, may_lack_section
from .disabled_entries import Candidate, candidates
from .transaction import DocumentState


def with_section(state: DocumentState, names: list[str], value: str | None = None) -> list[str]:
    """Put a key's section before its name, unless the names start with a section already.

    Where several sections have the key, `value` chooses those that have it with this value.
    """
    if not may_lack_section(state.values, names, state.dialect, state.source):
        return names
    if state.has_empty_section((names[0],)) or candidates(state.current_index(), (names[0],)):
        return names
    return _with_section(state, names, value)


def with_section_to_set(
    state: DocumentState, names: list[str], value: Any, *, adds: bool, replaces_all: bool
) -> list[str]:
    """Do as `with_section` does, for a key that is to get a value.

    Where each line of a key counts, one more may go into any section, but none is dropped unasked.
    """
    if not may_lack_section(state.values, names, state.dialect, state.source):
        return names
    key, text = names[0], as_text(value)
    is_cumulative = len(names) == 1 and state.dialect._edit_rules().is_cumulative(key)
    held = _live(state, key) if is_cumulative else {}
    if held and adds:
        return [(_having(held, text) or list(held))[-1], key]
    if not replaces_all and any(old != [text] for old in held.values()):
        raise Error(
            f"each line of {quote(key)} counts, so say whether to add this one (--add) or to "
            "replace the others (--all)"
        )
    return _with_section(state, names, None)


def in_own_sections(state: DocumentState, other: Values) -> Values:
    """Put the keys that are to be merged where the file has them, if it ignores its sections.

    A new key without a section gets one, as it does in `set`. A key of which each line counts stays
    in its section, so that it replaces no line of another.
    """
    rules = state.dialect._edit_rules()
    if not rules.ignores_sections(state.source.name):
        return other
    ignored = [*takewhile(lambda name: not state.dialect.placement_tier(name), other)]
    result: Values = {}
    for section, keys in other.items():
        if not isinstance(keys, dict):
            result[section] = keys
            continue
        if not keys:
            result.setdefault(section, {})
        for key, value in keys.items():
            stays = section not in ignored or rules.is_cumulative(key)
            for home in [section] if stays else _homes(state, section, key):
                result.setdefault(home, {})[key] = value
    return result


def _homes(state: DocumentState, section: str, key: str) -> list[str]:
    """Return the sections in which to set a key that another file has in `section`."""
    if live := [*_live(state, key)]:
        homes = [home for home in live if home in (section, live[-1])]
    elif section == state.dialect.top_section:
        homes = [state.dialect._edit_rules().section_for(key, _ignored_sections(state))]
    else:
        return [section]
    return homes if _limited_sections(state).isdisjoint(homes) else [section]


def _with_section(state: DocumentState, names: list[str], value: str | None) -> list[str]:
    key, *index = names
    rules = state.dialect._edit_rules()
    if parts := rules.split_key(key):
        return [*parts, *index]
    live = _live(state, key)
    found = [] if value is None else _having(live, value) or _having(_disabled(state, key), value)
    found = found or list(live) or list(_disabled(state, key))
    if len(found) > 1:
        raise Error(
            f"{quote(key)} is in several sections: {', '.join(map(quote, found))}; put one of "
            "them before it"
        )
    if not found and index:  # These are a new section and its key.
        return names
    section = found[0] if found else rules.section_for(key, _ignored_sections(state))
    if section in _limited_sections(state):
        raise Error(
            f"{quote(section)} comes again below a header that limits where its keys apply; put "
            f"the section before {quote(key)} if you mean it"
        )
    return [section, *names]


def _ignored_sections(state: DocumentState) -> list[str]:
    """Return the sections above the first one that limits where the keys below it apply."""
    top = [] if state.dialect.top_section is None else [state.dialect.top_section]
    sections = takewhile(lambda name: not state.dialect.placement_tier(name), state.values)
    return [*dict.fromkeys([*top, *sections])]


def _limited_sections(state: DocumentState) -> set[str]:
    """Return the names of that section and of the headers below it."""
    headers = [str(node.path[0]) for node in state.index.root.children()]
    above = [*takewhile(lambda name: not state.dialect.placement_tier(name), headers)]
    return set(headers[len(above) :])


def _live(state: DocumentState, key: str) -> dict[str, list[str]]:
    """Return the key's values in each section that sets it."""
    found = {}
    for section in _ignored_sections(state):
        keys = state.values.get(section, {})
        held = keys.get(existing_name(state.dialect, state.source, (section,), key, keys), MISSING)
        if held is not MISSING:
            found[section] = [*map(as_text, held if isinstance(held, list) else [held])]
    return found


def _disabled(state: DocumentState, key: str) -> dict[str, list[str]]:
    """Return the key's values in each section that has it commented out."""
    index = state.current_index()
    found = {
        section: [as_text(each.entry.value) for each in comments if _is_assignment(each)]
        for section in _ignored_sections(state)
        if (comments := candidates(index, (section, key)))
    }
    return {section: values for section, values in found.items() if values}


def _is_assignment(comment: Candidate) -> bool:
    """Tell a commented-out key from a mention of it, as in the list that opens php.ini."""
    return comment.entry.value is not None and not comment.entry.may_be_prose


def _having(held: dict[str, list[str]], value: str) -> list[str]:
    return [section for section, values in held.items() if value in values]
