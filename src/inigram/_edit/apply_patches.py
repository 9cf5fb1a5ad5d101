"""Making the text follow the values: which nodes each patch touches, and with what text."""

from collections.abc import Collection, Mapping
from functools import partial
from typing import Any

from .._base.errors import WriteError, quote, quote_path
from .._base.forms import Form, FormedDict, formed, with_form_of
from .._base.items import align, rejoin
from .._base.values import Edited, KeyPath, Raw, Repeats, Values, has_position, same
from .._kit.dump import spell_top_level
from .._kit.format import Format, Style, can_spell, spell_any
from .._kit.reader import is_foreign
from .draft import Draft
from .layout import Insertion, Spell
from .patch import Patch
from .path_index import PathIndex
from .tree import Node
from .tree_changes import TreeChanges


class PatchApplier:
    """An old value's form is kept, unless a second try names it to be written `plainly`.

    The outline is asked by old paths. The dialect is given the new ones.
    """

    def __init__(
        self,
        index: PathIndex,
        changes: TreeChanges,
        plainly: Collection[Patch] | None,
        old_texts: dict[tuple[KeyPath, str], str],
    ) -> None:
        self.index = index
        self.dialect = index.dialect
        self.changes = changes
        self.layout = changes.layout
        self.plainly = plainly
        self.old_texts = old_texts  # How each value that a path has had was first spelled.
        self.wholes: list[Patch] = []
        self.edited: list[KeyPath] = []  # The old and the new path of each change.
        self.reshapes = False  # Whether the meaning of text that was not touched may change.
        self._doomed: list[Node] = []
        self._seconded: list[KeyPath] = []  # Keywords that got a statement, and may have only one.
        self._newest: dict[Node, Node] = {}  # The last new entry that was put beside each node.
        self._reopened: dict[KeyPath, Node] = {}  # Sections that were given a header here.
        self._neighbours: Mapping[KeyPath, tuple[KeyPath, bool]] = {}

    def run(self, draft: Draft) -> None:
        self._neighbours = draft.neighbours
        self._mapping(draft.root, (), draft.values)
        self._refuse_seconds()
        for node in self._doomed:  # Only now, since new text goes next to them and copies them.
            self.changes.remove(node)
        self.changes.separate()

    def _refuse_seconds(self) -> None:
        for path in self._seconded:
            one_stays = any(node not in self._doomed for node in self.index.nodes(path))
            if one_stays or self._seconded.count(path) > 1:
                raise WriteError(
                    f"{quote_path(path)}: {self.dialect.name} takes this only once, and other "
                    "words would make a second; set the whole of it"
                )

    def _visit(self, patch: Patch, path: KeyPath, value: Any) -> None:
        if patch.is_whole:
            self._whole(patch, path, value)
        elif not (patch.was_single or self.index.has_parts(patch.origin)):
            return
        elif isinstance(value, list):
            self._list(patch, path, value)
        elif self._is_written_anew(patch, value):
            self.edited.append(patch.origin)
            self._replace(patch, path, value, list(self.index.nodes(patch.origin)))
        else:
            self._mapping(patch, path, value)

    def _is_written_anew(self, patch: Patch, values: Values) -> bool:
        holder = self.index.holder(patch.origin)
        if holder is None:
            return patch.must_remain and not values  # No entry is left to stand for it.
        is_one_statement = holder.kind == "phrase" or self.dialect._is_one_statement(values)
        return is_one_statement and (bool(patch.gone) or None in patch.old_names.values())

    def _mapping(self, patch: Patch, path: KeyPath, values: Values) -> None:
        for name, old_name in patch.changes(values):
            here = (*path, name)
            if not path and old_name != name:
                self.index.note_tier(str(name))
            if old_name is None:
                self._create(patch.origin, here, values[str(name)])
                continue
            if old_name != name:
                self._rename(patch.origin_of(old_name), here)
                self._respell(patch.origin_of(old_name), here, values[str(name)])
            self._visit(patch.inner[old_name], here, values[str(name)])
        self._remove_gone(patch)
        has_header = self.index.holder(patch.origin) and path != (self.dialect.top_section,)
        if path and not values and not has_header:
            self.reshapes = True
            if patch.gone:
                self._refuse_cutting_short(patch.origin)

    def _refuse_cutting_short(self, origin: KeyPath) -> None:
        """Deleting a statement's last words would take all of it, though the rest could stand."""
        for node in self.index.nodes(origin):
            starts = [origin[:length] for length in range(node.depth + 1, len(origin) + 1)]
            if any(map(self.dialect._may_end, starts)):
                raise WriteError(
                    f"{quote_path(origin)}: the words before this one would go with it; set the "
                    "whole statement, or delete it by its first word"
                )

    def _list(self, patch: Patch, path: KeyPath, items: list[Any]) -> None:
        block = None if patch.was_single else self.index.brackets(patch.origin)
        if patch.was_single:
            self._number_first_item(patch, path, items)
        newest: tuple[int, Node] | None = None
        for step, old_position in patch.changes(items):
            position = int(step)
            if old_position is not None:
                inner = patch.inner[old_position]
                self._visit(inner, path if patch.was_single else (*path, position), items[position])
                continue
            previous = newest[1] if newest and newest[0] == position - 1 else None
            node = self._create_item(patch, block, (*path, position), items[position], previous)
            newest = position, node
        self._remove_gone(patch)
        if block is None and patch.old_positions is not None:
            self.reshapes = True  # The positions of the other repeats have moved.
        elif block and _replaces_items(patch) and set(map(type, items)) != {str}:
            self.reshapes = True  # What a block holds may decide whether it is a list at all.

    def _number_first_item(self, patch: Patch, path: KeyPath, items: list[Any]) -> None:
        nodes = self.index.nodes(patch.origin)
        if len(nodes) > 1 or len(items) < 2 or patch.old_positions is not None:
            self.reshapes = True
        else:
            self.changes.touched[nodes[0]] = (*path, 0)

    def _remove_gone(self, patch: Patch) -> None:
        for step in patch.gone:
            self.edited.append(patch.origin_of(step))
            self._doomed += self.index.nodes(patch.origin_of(step))

    def _rename(self, origin: KeyPath, path: KeyPath) -> None:
        self.edited += [origin, path]
        for node in self.index.nodes(origin):
            which = _count_names(origin[node.depth :]) - 1
            if not 0 <= which < len(node.names):
                raise WriteError(f"{quote(origin[-1])} is not written in the file")
            like = node.head[slice(*node.name_span(which))]
            text = self._recall((*origin[:-1], None), origin[-1], like, path[-1])
            self.changes.set_name(node, path, which, text or self.dialect.respell_name(path, like))

    def _respell(self, origin: KeyPath, path: KeyPath, value: Any) -> None:
        """Under another keyword, a word may need other quotes, or not fit at all."""
        has_typed_keywords = self.dialect.quotes_count and self.dialect._has_blocks
        if not has_typed_keywords or not isinstance(value, str):
            return
        for node in self.index.nodes(origin):
            text = self.dialect.spell_value(path, value, node.value_text, self.dialect.style)
            if node.path == origin and text != node.value_text:
                self.changes.set_value(node, path, text)

    def _recall(self, path: KeyPath, old: Any, old_text: str, new: Any) -> str:
        """Note the text that is being replaced. Returns that of the new value, if it had one."""
        if not self.dialect._keeps_forms or not isinstance(old, str | list) or not old_text:
            return ""
        self.old_texts.setdefault((path, repr(old)), old_text)
        return self.old_texts.get((path, repr(new)), "")

    # Values that are written as a whole

    def _whole(self, patch: Patch, path: KeyPath, value: Any) -> None:
        self.wholes.append(patch)
        index, origin = self.index, patch.origin
        is_derived = index.is_inherited(origin) or index.is_computed(origin)
        if same(value, patch.old) and not (is_derived and patch in (self.plainly or ())):
            if value is not patch.old:  # It was edited back to an equal value.
                self.reshapes = True
            return
        self.edited += [origin, path]
        if nodes := index.nodes(origin):
            self._replace(patch, path, value, list(nodes))
        else:
            index.refuse_included(origin)
            self._create(origin[:-1], path, value)

    def _replace(self, patch: Patch, path: KeyPath, value: Any, nodes: list[Node]) -> None:
        """Of several lines, the one that wins is edited; if they make a list, all are replaced."""
        dialect, origin = self.dialect, patch.origin
        are_values = all(_is_value_at(node, origin) for node in nodes)
        if are_values and dialect.repeated_keys != "list":
            node = nodes[-1]
        else:
            node = nodes[0]
            self._doomed += nodes[1:]
        is_second_try = patch in (self.plainly or ())
        like = "" if is_second_try else node.value_text
        style = Style(node.indentation, dialect.style.assign)
        if are_values and like:
            text = self._recall(origin, patch.old, like, value)
            if text := text or self._spell_items(node, patch.old, path, value, style):
                self.changes.set_value(node, path, text)
                return
        value = self._writable(value)
        # The name of an item's line may be what makes it an item.
        keeps_name = are_values and not (is_second_try and node.path != origin)
        if are_values and not node.names and isinstance(path[-1], str):  # Its place is its name.
            if like and isinstance(value, str | int | float):
                self.changes.set_value(node, path, dialect.spell_item(path, value, like, style))
                return
        elif (
            keeps_name and not isinstance(value, Repeats) and can_spell(dialect, path, value, like)
        ):
            self.changes.set_value(node, path, spell_any(dialect, path, value, like, style))
            return
        style = self.layout.style_for(node.holder, node.previous)._replace(indent=node.indentation)
        is_repeat = isinstance(path[-1], int) and node.depth < len(path) - 1
        text = self._spell(path[:-1] if is_repeat else path, value, node.depth, style)
        self.changes.set_entry(node, path, text, keeps_tail=are_values and bool(like))

    def _spell_items(self, node: Node, old: Any, path: KeyPath, new: Any, style: Style) -> str:
        """A list's text, in which the items that stay keep theirs. Empty if that cannot be."""
        if not (node.mark and new and isinstance(new, list)) or isinstance(new, Repeats):
            return ""
        if is_foreign(self.dialect.spell_value) and _is_built_in_override(self.dialect):
            return ""  # A subclass that spells values its own way must see these too.
        spans = [
            (start - node.mark.value[0], end - node.mark.value[0]) for start, end in node.mark.items
        ]
        is_list_of_one = isinstance(new, Edited) and isinstance(old, str | int | float)
        if is_list_of_one and not isinstance(self.dialect.from_elements([old]), list):
            old, spans = [old], [(0, len(node.body))]
        if not isinstance(old, list) or not old or len(old) != len(spans):
            return ""

        def spell(position: int, origin: int | None) -> str:
            like = node.body[slice(*spans[-1 if origin is None else origin])]
            if origin is not None and same(new[position], old[origin]):
                return like
            if isinstance(new[position], Raw):
                return str(new[position].text)
            return self.dialect.spell_item((*path, position), new[position], like, style)

        try:
            text = rejoin(node.body, spans, align([*map(repr, old)], [*map(repr, new)]), spell)
        except WriteError:  # The list may have another form that holds this item.
            return ""
        return text.rstrip(" \t") if new[-1] == "" else text

    def _writable(self, value: Any) -> Any:
        """A list that was edited down to one item, or none, is written as the dialect can."""
        if isinstance(value, dict):
            return with_form_of(value, {name: self._writable(item) for name, item in value.items()})
        if not isinstance(value, list):
            return value
        items = [self._writable(item) for item in value]
        if isinstance(value, Repeats):
            return Repeats(items)
        if not isinstance(value, Edited):
            return with_form_of(value, items)
        return self.dialect.from_elements(with_form_of(value, Edited(items)))

    # New entries

    def _create(self, holder: KeyPath, path: KeyPath, value: Any) -> None:
        """A new entry goes into the nearest section or block, after what is most like it."""
        self.edited.append(path)
        index, value = self.index, self._writable(value)
        if path in self._neighbours:
            self._create_beside(path, value, *self._neighbours[path])
            return
        if self.dialect.is_subsection(path, value) and not can_spell(self.dialect, path, value, ""):
            self.reshapes = True
            spell = partial(self.dialect.spell_entry, path, value, 0)
            self.changes.insert(self.layout.append(index.root, spell), path)
            return
        for length in range(len(holder), 0, -1):
            outer, is_direct = holder[:length], length == len(holder)
            nodes, node = index.nodes(outer), index.holder(outer)
            if node and (node.kind == "block" or is_direct):
                if node is not nodes[-1]:  # It will not be the last entry of its mapping.
                    self.reshapes = True
                if not self._create_above(node, path, value):
                    spell = partial(self._spell, path, value, length)
                    self.changes.insert(self.layout.insert(node, node.last, spell), path)
                return
            if nodes and nodes[-1].kind != "section" and nodes[-1].depth <= length:
                node = nodes[-1]
                if node.kind == "block" and is_direct and not isinstance(value, dict | list):
                    block = quote_path(node.path)
                    raise WriteError(f"{quote_path(path)}: values go in a block, such as {block}")
                if has_position(path[len(node.holder.path) :]):
                    raise self.dialect.cannot_hold(path, value, "a new name in this item")
                if node.depth < length and self.dialect._stands_once(holder[node.depth]):
                    self._seconded.append(holder[: node.depth + 1])
                self._create_after(node, path, value, node.depth)
                return
            mark = index.included.get(outer)
            if mark and mark.path == outer and mark.kind == "block":
                index.refuse_included(outer)  # A section can be opened again, but a block cannot.
        if not self._create_above(index.root, path, value):
            self._create_at_top_level(path, value)

    def _create_beside(self, path: KeyPath, value: Any, neighbour: KeyPath, is_after: bool) -> None:
        """Before a neighbour is above its comment too."""
        nodes = self.index.nodes(neighbour)
        node = nodes[-1] if is_after else nodes[0]
        spell = partial(self._spell, path, value, node.depth)
        previous = node if is_after else node.previous
        self._insert_among(node.holder, previous, path, spell, is_section=node.kind == "section")

    def _insert_among(
        self, holder: Node, previous: Node | None, path: KeyPath, spell: Spell, *, is_section: bool
    ) -> None:
        self.reshapes = True
        if previous is None and holder.parent is None:
            insertion = self.layout.prepend(holder, spell)
        else:
            insertion = self.layout.insert(holder, previous, spell)
            if is_section:  # A blank line sets a section apart.
                insertion = insertion._replace(before=insertion.before + self.layout.eol)
        self.changes.insert(insertion, path)

    def _create_above(self, holder: Node, path: KeyPath, value: Any) -> bool:
        """If the new entry must come before some of the holder's, put it above the first."""
        depth = len(holder.path)
        tier = self.dialect.placement_tier(path[depth])
        if tier is None or not self._may_have_later(holder, tier):
            return False
        previous = None
        for node in holder.children():
            is_later = (self.dialect.placement_tier(str(node.path[depth])) or 0) > tier
            if is_later or (tier == 0 and self.layout.has_directive(node.lead)):
                break
            previous = node
        else:
            if tier > 0 or not self.layout.has_directive(holder.close):
                return False
        spell = partial(self._spell, path, value, depth)
        self._insert_among(holder, previous, path, spell, is_section=not self.dialect._has_blocks)
        return True

    def _may_have_later(self, holder: Node, tier: int) -> bool:
        """In a line dialect only sections have tiers, and most files have none of a higher one."""
        if self.dialect._has_blocks:
            return True
        return holder is self.index.root and tier < self.index.highest_tier

    def _create_at_top_level(self, path: KeyPath, value: Any) -> None:
        root, spell = self.index.root, partial(self._spell, path, value, 0)
        is_top = path[0] == self.dialect.top_section
        section = path[:1] if is_top else path[:-1]
        if section in self._reopened:
            self._create_after(self._reopened[section], path, value, len(section))
            return
        place = self.layout.prepend if is_top else self.layout.append
        node = self.changes.insert(place(root, spell), path)
        if section:
            self.reshapes = True
        if is_top or (section and not self.dialect._has_blocks):
            self._reopened[section] = node

    def _create_after(self, node: Node, path: KeyPath, value: Any, depth: int) -> None:
        previous = self._newest.get(node, node)
        spell = partial(self._spell, path, value, depth)
        insertion = self.layout.insert(previous.holder, previous, spell)
        self._newest[node] = self.changes.insert(insertion, path)

    def _create_item(
        self, patch: Patch, block: Node | None, path: KeyPath, item: Any, previous: Node | None
    ) -> Node:
        """`previous` is the item before it, if that is new too."""
        self.edited += [patch.origin, path]
        item, is_first = self._writable(item), path[-1] == 0
        earlier = None if is_first else patch.old_step(path[-1] - 1)
        if earlier is not None and (nodes := self.index.nodes(patch.origin_of(earlier))):
            previous = nodes[-1]
        repeats = self.index.nodes(patch.origin)
        if block and (previous or is_first):
            spell = partial(self.dialect.spell_entry, path, item, len(path) - 1)
            insertion = self.layout.insert(block, previous, spell)
        elif previous or (is_first and repeats):
            insertion = self._among_repeats(repeats, previous, path[:-1], item)
        else:
            if block or is_first:
                self.index.refuse_included(patch.origin)
            insertion = self._after_includes(patch.origin, path[:-1], item)
        return self.changes.insert(insertion, path)

    def _among_repeats(
        self, repeats: list[Node], previous: Node | None, path: KeyPath, item: Any
    ) -> Insertion:
        spell = partial(self._spell, path, item, repeats[0].depth if repeats else len(path) - 1)
        if repeats and self.dialect._lists_are_repeats:
            spell = partial(_named_like, repeats[0], self.dialect.spell_name(path), spell)
        neighbour = previous or repeats[0]
        insertion = self.layout.insert(neighbour.holder, previous or neighbour.previous, spell)
        if not repeats or repeats[0].kind != "section":
            return insertion
        if insertion.previous:  # A blank line sets a section apart.
            return insertion._replace(before=insertion.before + self.layout.eol)
        return insertion._replace(after=self.layout.eol + insertion.after)

    def _after_includes(self, origin: KeyPath, path: KeyPath, value: Any) -> Insertion:
        """A repeat that follows one in an included file. That file may leave another section
        open, so the second try opens this one again at the end."""
        self.reshapes = True
        section = self.index.holder(origin[:-1])
        if section and section.kind == "section" and self.plainly is None:
            spell = partial(self.dialect.spell_entry, path, value, len(path) - 1)
            return self.layout.insert_past_directives(section, spell)
        return self.layout.append(
            self.index.root, partial(self.dialect.spell_entry, path, value, 0)
        )

    def _spell(self, path: KeyPath, value: Any, depth: int, style: Style) -> str:
        # The dialect decides which of the names below go into a header, and which into a block.
        dialect = self.dialect
        if (
            dialect._has_blocks
            and depth < len(path) - 1
            and (depth or dialect.repeated_keys == "list")
        ):
            names = path[depth + 1 :]
            if has_position(names):
                raise dialect.cannot_hold(path, value, "a new name in this item")
            for name in reversed(names):
                value = formed(FormedDict({name: value}), Form("words"))
            path = path[: depth + 1]
        if 0 < depth < len(path):
            return dialect.spell_entry(path, value, depth, style)
        return spell_top_level(path, value, dialect, style)


def _named_like(model: Node, name: str, spell: Spell, style: Style) -> str:
    """One more line of a key, whose name is spelled as in the others: PHP's may end in []."""
    text = spell(style)
    if model.kind == "section" or not model.names:
        return text
    return style.indent + model.head[slice(*model.name_span(0))] + text.lstrip().removeprefix(name)


def _replaces_items(patch: Patch) -> bool:
    return bool(patch.gone) or any(inner.is_whole for inner in patch.inner.values())


def _is_value_at(node: Node, path: KeyPath) -> bool:
    """Whether the node is the value at the path, or a repeat of it, and not a part or a section."""
    if node.kind == "section" or node.depth >= len(path):
        return False
    return _count_names(node.path[len(path) :]) == 0


def _is_built_in_override(dialect: Format) -> bool:
    return type(dialect).spell_item is not Format.spell_item and not is_foreign(dialect.spell_item)


def _count_names(path: KeyPath) -> int:
    return len([step for step in path if isinstance(step, str)])
