"""Changing the tree so that its text says what a transaction's patches do."""

from collections.abc import Collection
from typing import Any, NamedTuple

from .._base.errors import WriteError, quote, quote_path
from .._base.values import KeyPath, Repeats, Values, same
from .._kit.format import Style, can_spell, needs_header, spell_any
from .draft import Draft
from .new_entries import NewEntries
from .old_spellings import OldSpellings
from .patch import Patch
from .spelling import respell_list, spell_entry, writable
from .tree import Node
from .tree_changes import TreeChanges


class Attempt(NamedTuple):
    """The first attempt keeps each value's old form, such as its quotes. A retry drops some."""

    is_retry: bool = False
    without_old_form: Collection[Patch] = ()


class PatchApplier:
    """Walks a draft's patches, and rewrites, renames, adds and removes the nodes that they touch.

    The index is asked by the paths from before the transaction, and the dialect by the new ones.
    """

    def __init__(
        self, draft: Draft, changes: TreeChanges, attempt: Attempt, old_spellings: OldSpellings
    ) -> None:
        self.draft = draft
        self.index = draft.index
        self.dialect = draft.dialect
        self.rules = draft.rules
        self.changes = changes
        self.attempt = attempt
        self.old_spellings = old_spellings
        self.assigned: list[Patch] = []  # The patches whose values are written as a whole.
        self._new = NewEntries(draft.index, changes, draft.neighbours, attempt.is_retry)
        self._to_remove: list[Node] = []

    def run(self) -> None:
        self._apply_to_mapping(self.draft.root, (), self.draft.values)
        self._refuse_duplicate_statements()
        # Nodes are removed last, because new text goes next to them and copies their style.
        for node in self._to_remove:
            self.changes.remove(node)
        self.changes.end_open_values()

    def _refuse_duplicate_statements(self) -> None:
        repeated = [
            path for path in self._new.repeated_keywords if self.rules.stands_once(path[-1])
        ]
        for path in repeated:
            one_stays = any(node not in self._to_remove for node in self.index.nodes(path))
            if one_stays or repeated.count(path) > 1:
                raise WriteError(
                    f"{quote_path(path)}: {self.dialect.name} takes this only once, and other "
                    "words would make a second; set the whole of it"
                )

    def _apply(self, patch: Patch, path: KeyPath, value: Any) -> None:
        if patch.is_whole:
            self._apply_assignment(patch, path, value)
        elif not (patch.was_single or self.index.has_parts(patch.origin)):
            return
        elif isinstance(value, list):
            self._apply_to_list(patch, path, value)
        elif self._must_be_rewritten(patch, value):
            self.changes.edited.append(patch.origin)
            self._replace(patch, path, value, list(self.index.nodes(patch.origin)))
        else:
            self._apply_to_mapping(patch, path, value)

    def _must_be_rewritten(self, patch: Patch, values: Values) -> bool:
        """Tell whether a mapping cannot be changed entry by entry."""
        if not self.dialect.has_sections and len(patch.origin) == 1:
            return False  # The one section is there even without entries.
        holder = self.index.holder(patch.origin)
        if holder is None:
            return patch.must_remain and not values  # No entry is left to stand for it.
        is_one_statement = holder.kind == "phrase" or self.rules.is_one_statement(values)
        return is_one_statement and (bool(patch.gone) or None in patch.old_names.values())

    def _apply_to_mapping(self, patch: Patch, path: KeyPath, values: Values) -> None:
        for name, old_name in patch.changes(values):
            here, value = (*path, name), values[str(name)]
            if not path and old_name != name:
                self.index.note_tier(str(name))
            if old_name is None and self._fills_empty_section(patch, here, value):
                for key, item in value.items():
                    self._new.add_entry(here, (*here, key), item)
                self.changes.affects_other_text = True
                continue
            if old_name is None:
                self._new.add_entry(patch.origin, here, value)
                continue
            if old_name != name:
                self._rename(patch.origin_of(old_name), here)
                self._respell_renamed(patch.origin_of(old_name), here, value)
            self._apply(patch.inner[old_name], here, value)
        self._remove_deleted(patch)
        if not path and patch.gone and not self.dialect.has_sections:
            self.changes.affects_other_text = True  # Even an empty file has the top section.
        has_header = self.index.holder(patch.origin) and path != (self.dialect.top_section,)
        if path and not values and not has_header:  # The mapping vanishes with its last entry.
            self.changes.affects_other_text = True
            if patch.gone:
                self._validate_shortening(patch.origin)

    def _fills_empty_section(self, outer: Patch, path: KeyPath, value: Any) -> bool:
        """Tell whether a new section has a header already, which the values had left out."""
        if len(path) != 1 or not isinstance(value, dict) or path in self.draft.neighbours:
            return False
        header = self.index.holder(path)
        was_in_values = path[0] in (*outer.gone, *outer.old_names.values())
        return header is not None and header.kind == "section" and not was_in_values

    def _validate_shortening(self, origin: KeyPath) -> None:
        for node in self.index.nodes(origin):
            beginnings = [origin[:length] for length in range(node.depth + 1, len(origin) + 1)]
            self.rules.validate_shortening(origin, beginnings)

    def _apply_to_list(self, patch: Patch, path: KeyPath, items: list[Any]) -> None:
        block = None if patch.was_single else self.index.brackets(patch.origin)
        if patch.was_single:
            self._number_first_item(patch, path, items)
        new_nodes: dict[int, Node] = {}
        for step, old_position in patch.changes(items):
            position = int(step)
            here, item = (*path, position), items[position]
            if old_position is None:
                previous = new_nodes.get(position - 1)
                new_nodes[position] = self._new.add_item(patch, block, here, item, previous)
            else:
                self._apply(patch.inner[old_position], path if patch.was_single else here, item)
        self._remove_deleted(patch)
        if block is None and patch.old_positions is not None:
            self.changes.affects_other_text = True  # The positions of the other repeats moved.
        elif block and _replaces_items(patch) and set(map(type, items)) != {str}:
            self.changes.affects_other_text = True  # Its items decide whether a block is a list.

    def _number_first_item(self, patch: Patch, path: KeyPath, items: list[Any]) -> None:
        """Record that a key's only line has become the first of its repeats."""
        nodes = self.index.nodes(patch.origin)
        if len(nodes) > 1 or len(items) < 2 or patch.old_positions is not None:
            self.changes.affects_other_text = True
        else:
            self.changes.touched[nodes[0]] = (*path, 0)

    def _remove_deleted(self, patch: Patch) -> None:
        for step in patch.gone:
            self.changes.edited.append(patch.origin_of(step))
            self._to_remove += self.index.nodes(patch.origin_of(step))

    def _rename(self, origin: KeyPath, path: KeyPath) -> None:
        self.changes.edited += [origin, path]
        for node in self.index.nodes(origin):
            which = _count_names(origin[node.depth :]) - 1
            if not 0 <= which < len(node.names):
                raise WriteError(f"{quote(origin[-1])} is not written in the file")
            like = node.head[slice(*node.name_span(which))]
            text = self.old_spellings.swap((*origin[:-1], None), origin[-1], like, path[-1])
            self.changes.set_name(node, path, which, text or self.dialect.respell_name(path, like))

    def _respell_renamed(self, origin: KeyPath, path: KeyPath, value: Any) -> None:
        if not isinstance(value, str):
            return
        for node in self.index.nodes(origin):
            text = self.rules.respell_under(path, value, node.value_text)
            if node.path == origin and text != node.value_text:
                self.changes.set_value(node, path, text)

    def _apply_assignment(self, patch: Patch, path: KeyPath, value: Any) -> None:
        self.assigned.append(patch)
        index, origin = self.index, patch.origin
        is_derived = index.is_inherited(origin) or index.is_computed(origin)
        needs_own_text = is_derived and patch in self.attempt.without_old_form
        if same(value, patch.old) and not needs_own_text:
            if value is not patch.old:  # It was edited back to an equal value.
                self.changes.affects_other_text = True
            return
        self.changes.edited += [origin, path]
        nodes = list(index.nodes(origin))
        if not nodes:
            index.refuse_included(origin)
            self._new.add_entry(origin[:-1], path, value)
        elif self._must_move(nodes[0], path, value):
            self._to_remove += nodes
            self._new.add_entry(origin[:-1], path, value)
        else:
            self._replace(patch, path, value, nodes)

    def _must_move(self, node: Node, path: KeyPath, value: Any) -> bool:
        """Tell whether a key turns into a subsection, or the reverse, and so needs a new place."""
        if node.kind == "section":
            return node.is_subsection
        return needs_header(self.dialect, path, value)

    def _replace(self, patch: Patch, path: KeyPath, value: Any, nodes: list[Node]) -> None:
        """Rewrite the line that wins. If the lines make a list, the others are removed."""
        are_values = all(_is_value_at(node, patch.origin) for node in nodes)
        if self.rules.has_inner_blocks and any(node.kind == "block" for node in nodes):
            are_values = False  # The text around a block's braces cannot stand around a value.
        if are_values and self.dialect.repeated_keys != "list":
            node = nodes[-1]
        else:
            node = nodes[0]
            self._to_remove += nodes[1:]
        text = self._value_text(patch, node, path, value) if are_values else None
        if text is not None:
            self.changes.set_value(node, path, text)
            return
        style = self.changes.layout.style_for(node.holder, node.previous)
        style = style._replace(indent=node.indentation)
        is_repeat = isinstance(path[-1], int) and node.depth < len(path) - 1
        entry_path = path[:-1] if is_repeat else path
        value = writable(self.dialect, value)
        text = spell_entry(self.dialect, entry_path, value, node.depth, style)
        keeps_old_form = node.value_text != "" and patch not in self.attempt.without_old_form
        self.changes.set_entry(node, path, text, keeps_tail=are_values and keeps_old_form)

    def _value_text(self, patch: Patch, node: Node, path: KeyPath, value: Any) -> str | None:
        """Return the text to put after the node's name, or None if it needs a whole new entry."""
        dialect, keeps_old_form = self.dialect, patch not in self.attempt.without_old_form
        like = node.value_text if keeps_old_form else ""
        style = Style(node.indentation, dialect.style.assign)
        if like:
            text = self.old_spellings.swap(patch.origin, patch.old, like, value)
            text = text or respell_list(dialect, node, patch.old, path, value, style)
            if text:
                return text
        value = writable(dialect, value)
        if not node.names and isinstance(path[-1], str):  # Its position gives it its name.
            is_scalar = isinstance(value, str | int | float)
            return dialect.spell_item(path, value, like, style) if like and is_scalar else None
        if not keeps_old_form and node.path != patch.origin:
            return None  # The name on an item's line may be what makes it an item.
        if isinstance(value, Repeats) or not can_spell(dialect, path, value, like):
            return None
        return spell_any(dialect, path, value, like, style)


def _replaces_items(patch: Patch) -> bool:
    return bool(patch.gone) or any(inner.is_whole for inner in patch.inner.values())


def _is_value_at(node: Node, path: KeyPath) -> bool:
    """Tell whether the node is the value at the path or a repeat of it, and no part or section."""
    if node.kind == "section" or node.depth >= len(path):
        return False
    return _count_names(node.path[len(path) :]) == 0


def _count_names(path: KeyPath) -> int:
    return len([step for step in path if isinstance(step, str)])
