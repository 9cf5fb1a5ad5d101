"""Adding, deleting, disabling and enabling includes.

An include is no value, so these edits change the text, and the values are then read anew. Their
`path` is that of the block or section, followed by the include's keyword.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, TypeVar

from .._base.errors import Error, LimitError, WriteError, quote, quote_path
from .._base.source import unify_line_ends
from .._base.values import MISSING, KeyPath, Span, lookup
from .._kit.format import Format
from .._kit.fragments import statements_in
from .._kit.options import advise
from .._kit.reader import has_foreign_grammar
from .._kit.statements import Setting
from .comments import own_nodes, spell_comment, start_of_comment
from .disabled_entries import spliced
from .include_lines import (
    DisabledInclude,
    IncludeLine,
    commented_out,
    disabled_includes,
    end_of,
    holder_at,
    kind_of,
    live_includes,
    spell_include,
    starts_line,
)
from .layout import first_line_end
from .path_index import PathIndex
from .transaction import DocumentState
from .tree import LINE_ENDS, Node

Found = TypeVar("Found", IncludeLine, DisabledInclude)


def is_keyword(dialect: Format, name: object) -> bool:
    """Tell whether a name is the keyword of an include. A third party's grammar is asked."""
    if not isinstance(name, str):
        return False
    if name in dialect._edit_rules().include_keywords:
        return True
    if not has_foreign_grammar(dialect):
        return False
    may_be_key = any(isinstance(each, Setting) for each in statements_in(f"{name}=x\n", dialect))
    return not may_be_key and spell_include(name, "x", dialect) is not None


def is_include(state: DocumentState, path: KeyPath) -> bool:
    """Tell whether a path means includes, and not an entry that has the same name."""
    if not path or lookup(state.values, path) is not MISSING:
        return False
    is_key = state.dialect._edit_rules().includes_are_top_level and _holder_path(state, path)
    return not is_key and is_keyword(state.dialect, path[-1])


def add(state: DocumentState, path: KeyPath, file: str, comment: str | None = None) -> None:
    """Add an include at the end of its block, section or file, unless it is there."""
    with state.by_itself() as draft:
        if _select(state, path, file, live_includes(state.index.reader)):
            return
        outer = _holder_path(state, path)
        if outer and lookup(state.values, outer) is MISSING:
            draft.set(outer, {})
            state.settle()
        holder = _holder(state, path)
        _write(state, path, file, comment, holder, _end_of_entries(state.index, holder))


def insert(
    state: DocumentState, path: KeyPath, file: str, neighbour: KeyPath, is_after: bool
) -> None:
    """Add an include after an entry, or above the entry and its comment, unless it is there."""
    with state.by_itself():
        index = state.index
        if _select(state, path, file, live_includes(index.reader)):
            return
        holder, nodes = _holder(state, path), own_nodes(index, neighbour)
        if is_after:
            offset = end_of(index, nodes[-1]) + len(nodes[-1].tail)
        else:
            offset = start_of_comment(index, nodes[0])
        _write(state, path, file, None, holder, offset)


def delete(state: DocumentState, path: KeyPath, file: str | None = None) -> bool:
    """Delete the include of a file, or else the only one. Return False if there is none."""
    with state.by_itself():
        found = _select(state, path, file, live_includes(state.index.reader))
        _require_one(path, found, "there are several; choose one by its value (--value)")
        for _ in found:  # One by one, since two on a line share the blanks between them.
            include = _select(state, path, file, live_includes(state.index.reader))[-1]
            _rewrite(state, path, [(include.span, "")], -1)
    return bool(found)


def disable(state: DocumentState, path: KeyPath, file: str | None = None) -> bool:
    """Comment an include out. Return False if there is none, not even in a comment."""
    with state.by_itself():
        found = _select(state, path, file, live_includes(state.index.reader))
        if not found:
            return bool(_disabled(state, path, file))
        _require_one(path, found, "there are several; choose one by its value (--value)")
        changes = [(include.span, commented_out(state.index, include)) for include in found]
        _rewrite(state, path, changes, -len(found))
    return True


def enable(
    state: DocumentState, path: KeyPath, file: str | None = None, every: bool = False
) -> bool:
    """Comment an include back in. Return False if there is none, in a comment or not."""
    with state.by_itself():
        live = {each.file for each in _select(state, path, file, live_includes(state.index.reader))}
        by_file = {each.file: each for each in _disabled(state, path, file)}
        found = [each for each in by_file.values() if each.file not in live]
        if not every:
            advice = "choose one by its value (--value), or enable all (--all)"
            _require_one(path, found, f"several are commented out; {advice}")
        changes = [(each.span, _ended(state, each.text)) for each in found]
        _rewrite(state, path, changes, len(found))
    return bool(found or live)


@contextmanager
def unfollowed(state: DocumentState, path: KeyPath) -> Iterator[None]:
    """Make the edits of a `with` block in the file alone, if they are of a key that includes.

    git's `include.path` is such a key. The values that come or go with its file are no side effect.
    """
    dialect: Any = state.dialect
    if not path or not dialect._edit_rules().holds_includes(path[0]) or _counts_others(state, path):
        yield
        return
    with state.by_itself():
        state.restart(state.text(), replace(dialect, includes=False))
        yield
        state.settle()
        with _refusing_unreadable(state, path):
            state.restart(state.text(), dialect)


def _counts_others(state: DocumentState, path: KeyPath) -> bool:
    """Tell whether a path has a position in a list that included files add to."""
    return any(isinstance(step, int) for step in path) and path[:2] in state.index.included


# Finding


def _holder_path(state: DocumentState, path: KeyPath) -> KeyPath:
    return () if path[:-1] == (state.dialect.top_section,) else path[:-1]


def _select(
    state: DocumentState, path: KeyPath, file: str | None, includes: Sequence[Found]
) -> list[Found]:
    """Return the includes that a path and a file mean. Without blocks, the top level has all."""
    outer, kind = _holder_path(state, path), kind_of(str(path[-1]))
    found = [each for each in includes if each.kind == kind and file in (None, each.file)]
    if not outer and not state.dialect._has_blocks:
        return found
    return [each for each in found if holder_at(state.index, each.span[0]).path == outer]


def _disabled(state: DocumentState, path: KeyPath, file: str | None) -> list[DisabledInclude]:
    """Return the comments to enable. One that looks like prose must be chosen by its value."""
    found = _select(state, path, file, list(disabled_includes(state.index)))
    return [each for each in found if file is not None or not each.may_be_prose]


def _require_one(path: KeyPath, includes: Sequence[Found], complaint: str) -> None:
    files = dict.fromkeys(quote(include.file) for include in includes)
    if len(files) > 1:
        raise WriteError(f"{quote_path(path)}: {complaint}: {', '.join(list(files)[:10])}")


# Placing


def _holder(state: DocumentState, path: KeyPath) -> Node:
    """Return the block or section that is to get an include, or the root."""
    index, outer = state.index, _holder_path(state, path)
    if not outer:
        return index.root
    own_nodes(index, outer)
    holder, rules = index.holder(outer), state.dialect._edit_rules()
    if holder is None or holder.kind == "phrase":
        raise WriteError(f"{quote_path(outer)} is no single block or section; name one")
    if not rules.takes_include(outer, str(holder.path[holder.depth])):
        raise WriteError(f"{quote_path(outer)}: {state.dialect.name} allows no include here")
    return holder


def _end_of_entries(index: PathIndex, holder: Node) -> int:
    """Return the offset for a new include, after which no key of its section follows."""
    text, dialect = index.reader.sources[0].text, index.dialect
    if holder.kind == "block":
        bracket = end_of(index, holder) - 1
        end = len(text[:bracket].rstrip(" \t"))
        return end if starts_line(text, end) else len(text[:bracket].rstrip())
    if holder is index.root and (dialect._has_blocks or dialect.keeps_directives):
        return len(text)
    # The included keys above any header join the section that is open, so it must be this one.
    headers = [node.origin for node in index.root.walk() if node.kind == "section" and node.parent]
    start = holder.origin + len(holder.head)
    limit = min((origin for origin in headers if origin >= start), default=len(text))
    if holder is index.root and not headers:
        return limit
    keys = [node for node in holder.children() if node.kind != "section"]
    ends = [end_of(index, node) + len(node.tail) for node in keys]
    ends += [each.span[1] for each in live_includes(index.reader) if each.span[1] <= limit]
    if holder is index.root and holder.first and not ends:
        return start_of_comment(index, holder.first)
    return max([start, *ends])


def _write(
    state: DocumentState, path: KeyPath, file: str, comment: str | None, holder: Node, offset: int
) -> None:
    """Put a new include at an offset. Among statements on one line, it joins that line."""
    text, dialect = state.index.reader.sources[0].text, state.dialect
    statement = spell_include(str(path[-1]), file, dialect)
    if statement is None:
        raise dialect.cannot_hold(path, file, "an include of this path")
    remarks = unify_line_ends(comment).split("\n") if comment else []
    lines = [*(spell_comment(line, dialect.comment, dialect, path) for line in remarks), statement]
    new = "".join(_ended(state, _indentation(holder, dialect) + line) for line in lines)
    if starts_line(text, offset):
        change = (offset, offset), new
    elif offset == len(text):
        change = (offset, offset), first_line_end(text) + new
    elif holder.kind == "block" and not holder.value_text[1:-1].strip():
        bracket = end_of(state.index, holder) - 1
        change = (offset, bracket), first_line_end(text) + new + holder.indentation
    elif comment:
        raise WriteError(f"{quote_path(path)} would not start its line, so no comment is its own")
    else:
        change = (offset, offset), f" {statement}" if text[offset].isspace() else f" {statement} "
    _rewrite(state, path, [change], 1)


def _indentation(holder: Node, dialect: Format) -> str:
    if holder.kind != "block":
        return ""
    own = holder.first.indentation if holder.first else ""
    return own or holder.indentation + dialect.style.step


def _ended(state: DocumentState, line: str) -> str:
    """Return a line with its line end. Without one, MariaDB drops the path's last character."""
    text = state.index.reader.sources[0].text
    return line if line.endswith(LINE_ENDS) else line + first_line_end(text)


# Checking


def _rewrite(
    state: DocumentState, path: KeyPath, changes: list[tuple[Span, str]], growth: int
) -> None:
    """Change the text, provided that it gains `growth` includes and its entries stay the same."""
    if not changes:
        return
    before = state.index
    text = state.with_needed_line_end(spliced(before.reader.sources[0].text, changes))
    state.require_encodable(text, path)
    with _refusing_unreadable(state, path):
        state.restart(text, state.dialect)
    if len(live_includes(state.index.reader)) != len(live_includes(before.reader)) + growth:
        raise WriteError(f"{quote_path(path)}: here, it would be read as a part of another line")
    if not state.dialect._has_blocks:  # An included file cannot open or close a block.
        _refuse_moved_keys(path, before, state.index)
    known = {warning.message for warning in before.reader.warnings}
    for warning in state.index.reader.warnings:
        if warning.message not in known:  # Such as for a missing file that its owner passes over.
            state.warn(warning.message)


def _refuse_moved_keys(path: KeyPath, before: PathIndex, after: PathIndex) -> None:
    """Raise `WriteError` if a key of the file itself has another section or text than it had."""
    dialect = before.dialect
    now = (node for node in after.root.walk() if node.kind == "value")
    for node in (node for node in before.root.walk() if node.kind == "value"):
        new = next(now, after.root)
        if _folded(new.path, dialect) != _folded(node.path, dialect) or new.body != node.body:
            raise WriteError(
                f"{quote_path(path)}: this edit would also change {quote_path(node.path)}, which "
                "stands below the include; put the header of its section above it"
            )


def _folded(path: KeyPath, dialect: Format) -> list[str]:
    """Return a path's names, as they stay when an included file spells or repeats them first."""
    names = tuple(step for step in path if isinstance(step, str))
    if not dialect.case_blind:
        return list(names)
    return [dialect.fold_name(names[: at + 1]) for at in range(len(names))]


@contextmanager
def _refusing_unreadable(state: DocumentState, path: KeyPath) -> Iterator[None]:
    try:
        yield
    except LimitError:
        raise
    except Error as error:
        message = f"{quote_path(path)}: this edit would leave the file unreadable: {error}"
        if hasattr(state.dialect, "includes"):
            message += f"; to leave included files unread, set {advise('includes', False)}"
        raise WriteError(message) from None
