"""Proposing a new order for the keys of each run of entries.

A run is some keys in a row, with nothing between them but their own comments. A key whose place
may matter is in no run, so no other key passes it.
"""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator

from ..._base.errors import WriteError
from ..._base.values import Span
from ..._edit.comments import start_of_comment
from ..._edit.disabled_entries import end_of_disabled_entries
from ..._edit.moving import lines_of
from ..._edit.path_index import is_include_key
from ..._edit.tree import LINE_ENDS, Node
from .snapshot import Change, Snapshot

# In some formats these expand a variable or run a command, although the value keeps them as text.
_may_expand = re.compile(r"[$`]|%\(").search
# To some programs, a sign before a key makes it a command, as in "%unset a" or "-Paths=x".
_starts_like_a_word = re.compile(r"\w").match


def sorting_changes(snapshot: Snapshot) -> list[Change]:
    """Return a change for each run that is not in order. Repeats of a key keep their order."""
    changes = []
    for run in _runs(snapshot):
        nodes = sorted(run, key=lambda node: _name_of(snapshot, node).lower())
        if nodes != list(run) and not _has_rivals(snapshot, nodes):
            spans = list(run.values())
            text = "".join(snapshot.text[slice(*run[node])] for node in nodes)
            changes.append(((spans[0][0], spans[-1][1]), text))
    return changes


def _runs(snapshot: Snapshot) -> Iterator[dict[Node, Span]]:
    """Yield the runs, each as its nodes with the spans of their lines and comments."""
    referring = {link.span[0] for link in snapshot.reader.links if link.span}
    run: dict[Node, Span] = {}
    for node in snapshot.nodes:
        span = _movable_span(snapshot, node, referring)
        last = next(reversed(run), None)
        if last and not (span and node.previous is last and run[last][1] == span[0]):
            yield run
            run = {}
        if span:
            run[node] = span
    if run:
        yield run


def _movable_span(snapshot: Snapshot, node: Node, referring: set[int]) -> Span | None:
    """Return the span of a key's lines with its comment, or None if it must stay where it is."""
    index, dialect = snapshot.index, snapshot.dialect
    if node.kind != "value" or node.mark is None or not node.names:
        return None
    name = _name_of(snapshot, node)
    is_directive = is_include_key(dialect, name) or not _starts_like_a_word(name)
    is_reset = dialect.empty_resets and not node.body
    refers = _may_expand(node.body) or not referring.isdisjoint(range(*node.mark.value))
    if is_directive or is_reset or refers or index.is_computed(node.path):
        return None
    if not dialect._edit_rules().may_reorder(node.path) or node.path in snapshot.reader.locks:
        return None
    comment_start = start_of_comment(index, node)
    if comment_start == 0 < node.origin:
        return None  # Its comment may be about the whole file.
    above = node.lead[: comment_start - node.origin + len(node.lead)]
    if above and end_of_disabled_entries(index, node.holder, above) == len(above):
        return None  # It stays below its commented-out default.
    try:
        start, end = lines_of(index, node.path, node, snapshot.text)
    except WriteError:  # It shares its line.
        return None
    is_in_code = any(first < end and start < last for (first, last), *_ in snapshot.reader.code)
    return (start, end) if snapshot.text[end - 1 : end] in LINE_ENDS and not is_in_code else None


def _name_of(snapshot: Snapshot, node: Node) -> str:
    """Return the first name that a node spells, as the dialect compares it."""
    return snapshot.dialect.owners_name(node.path[: node.depth + 1])


def _has_rivals(snapshot: Snapshot, nodes: list[Node]) -> bool:
    """Tell whether the order of two different keys counts, as for two names of one setting."""
    rules = snapshot.dialect._edit_rules()
    names: dict[Hashable, set[str]] = defaultdict(set)
    for node in nodes:
        if node.mark and (group := rules.rivals(node.mark, snapshot.name)) is not None:
            names[group].add(_name_of(snapshot, node))
    return any(len(spellings) > 1 for spellings in names.values())
