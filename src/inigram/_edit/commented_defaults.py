"""Finding the commented-out default of a new key, which is the place for that key."""

import re
from typing import Any, NamedTuple

from .._base.values import KeyPath, as_text, without_texts
from .comment_lines import runs_in_text
from .disabled_entries import Candidate, Gap, candidates_in, gaps_of, is_at
from .layout import continued_comment
from .path_index import PathIndex, is_include_key
from .tree import Node

_VARIABLE = re.compile(r"\$\{?(\w+)")


class Default(NamedTuple):
    """A disabled entry with the name of a new key."""

    gap: Gap
    end: int  # The offset in the gap's text at which the new key goes.
    indent: str
    assign: str  # Its delimiter with the blanks around it, or "" if it has no value.


def find_default(
    index: PathIndex, holders: list[Node], path: KeyPath, value: Any
) -> Default | None:
    """Return the default of a key within these sections or blocks, if they have one.

    Of several, the best has the same value. The next best has no blank after its comment mark, as
    an example within a longer comment would. Among equals it is the last.
    """
    if not index.is_in_a_comment(str(path[-1])):
        return None
    text = as_text(without_texts(value))
    if _uses_a_key(index, path, text):
        return None
    found: list[tuple[Gap, Candidate]] = []
    for gap in gaps_of(index, holders, path):
        if not _may_take(index, gap, path):
            break
        runs = runs_in_text(index, gap.text)
        for candidate in candidates_in(index, gap.holder, runs, str(path[-1])):
            if _is_default(index, gap, candidate, path):
                found.append((gap, candidate))
    if not found:
        return None
    gap, ((start, end), entry) = max(
        reversed(found), key=lambda pair: (pair[1].entry.value == text, not pair[1].entry.is_padded)
    )
    lines = gap.text[start:end]
    indent = lines[: len(lines) - len(lines.lstrip())]
    end += continued_comment(entry.text, gap.text[end:], indent)
    return Default(gap, end, indent, entry.assign)


def _uses_a_key(index: PathIndex, path: KeyPath, text: str) -> bool:
    """Tell whether a value may expand a key of its section, and so belongs below all of them."""
    return any(index.nodes((*path[:-1], name)) for name in _VARIABLE.findall(text))


def _may_take(index: PathIndex, gap: Gap, path: KeyPath) -> bool:
    """Tell whether the key may stand after the entry that precedes a gap."""
    if gap.previous is None or gap.previous.kind == "section":
        return True
    name = gap.previous.path[len(gap.previous.holder.path) :][:1] or ("",)
    tier = index.dialect.placement_tier(str(path[-1])) if index.dialect._has_blocks else None
    if tier is not None and (index.dialect.placement_tier(str(name[0])) or 0) > tier:
        return False
    return not is_include_key(index.dialect, name[0])


def _is_default(index: PathIndex, gap: Gap, candidate: Candidate, path: KeyPath) -> bool:
    entry = candidate.entry
    if entry.may_be_prose or entry.kind == "section" or not is_at(index, entry, path):
        return False
    if len(entry.path) > len(path) and not index.dialect._has_blocks:
        return False
    # Below a command, the comment may be within an `if`.
    above = gap.text[: candidate.span[0]].splitlines()
    has_code = any(
        line.strip() and not line.lstrip().startswith(index.dialect.comment) for line in above
    )
    return not (index.reader.code and has_code)
