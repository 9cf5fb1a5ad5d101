"""Choosing the place in the tree for each entry that a transaction has added."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from .._base.errors import WriteError, quote_path
from .._base.values import KeyPath, has_position
from .._kit.format import Style, has_relative_header, needs_header
from .commented_defaults import find_default
from .disabled_entries import end_of_disabled_entries
from .layout import Insertion, Spell
from .patch import Neighbour, Patch
from .path_index import PathIndex, is_include_key
from .spelling import spell_entry, writable
from .tree import LINE_ENDS, Node
from .tree_changes import TreeChanges


class NewEntries:
    """Inserts new keys, sections and list items.

    The index is asked by the paths from before the transaction, and the dialect by the new ones.
    `is_retry` is true when the first text for these edits did not read back as it should.
    """

    def __init__(
        self,
        index: PathIndex,
        changes: TreeChanges,
        neighbours: Mapping[KeyPath, Neighbour],
        is_retry: bool,
    ) -> None:
        self.index = index
        self.dialect = index.dialect
        self.changes = changes
        self.layout = changes.layout
        self.neighbours = neighbours
        self.is_retry = is_retry
        self.repeated_keywords: list[KeyPath] = []  # Each has got one more statement.
        self._newest: dict[Node, Node] = {}  # The last new entry that was put beside each node.
        self._reopened: dict[KeyPath, Node] = {}  # Sections that were given a header here.

    def add_entry(self, holder: KeyPath, path: KeyPath, value: Any) -> None:
        """Insert a new name into the mapping that had the path `holder`."""
        self.changes.edited.append(path)
        value = writable(self.dialect, value)
        if path in self.neighbours:
            self._add_beside(path, value, self.neighbours[path])
        elif needs_header(self.dialect, path, value):
            self._add_subsection(holder, path, value)
        elif self._add_to_top_section_by_keys(path, value):
            return
        elif not self._add_below_default(holder, path, value):
            is_appended = self.dialect._edit_rules().appends_new_keys
            if is_appended or not self._add_within(holder, path, value):
                self._add_at_top_level(path, value)

    def add_item(
        self, patch: Patch, block: Node | None, path: KeyPath, item: Any, previous: Node | None
    ) -> Node:
        """Insert an item into a list in brackets (`block`), or else as one more repeat.

        `previous` is the item before it, if that is new too.
        """
        self.changes.edited += [patch.origin, path]
        item, is_first = writable(self.dialect, item), path[-1] == 0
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

    def _add_to_top_section_by_keys(self, path: KeyPath, value: Any) -> bool:
        """Insert the first keys of the top section one by one, if any may have a default."""
        if path != (self.dialect.top_section,) or not isinstance(value, dict):
            return False
        if self.dialect._has_blocks or not any(map(self.index.is_in_a_comment, value)):
            return False
        for name, item in value.items():
            self.add_entry(path, (*path, name), item)
        return True

    def _add_below_default(self, holder: KeyPath, path: KeyPath, value: Any) -> bool:
        """Insert a key right below its commented-out default, in its spacing, if it has one."""
        is_key = len(path) > 1 or self.dialect._has_blocks
        if self.is_retry or not is_key or len(holder) != len(path) - 1:
            return False
        nodes = [node for node in self.index.nodes(holder) if node.kind != "value"]
        holders = [node for node in nodes if node.path == holder]
        if not holders and holder in ((), (self.dialect.top_section,)):
            holders = [self.index.root]
        default = find_default(self.index, holders, (*holder, path[-1]), value)
        if default is None:
            return False
        parent, previous = default.gap
        style = self.layout.style_for(parent, previous)
        style = style._replace(assign=default.assign or style.assign)
        if default.indent or parent.first is None:
            style = style._replace(indent=default.indent)
        eol, above = self.layout.eol, default.gap.text[: default.end]
        text = self._speller(path, value, len(holder))(style).replace("\n", eol)
        rest = default.gap.text[default.end :]
        self.changes.set_gap(*default.gap.in_tree, rest)
        before = above if above.endswith(LINE_ENDS) else above + eol
        after = parent.gap_after(previous)
        self.changes.insert(Insertion(parent, previous, before, text, after, style), path)
        self.changes.affects_other_text = True
        return True

    def _add_within(self, holder: KeyPath, path: KeyPath, value: Any) -> bool:
        """Insert the entry into the nearest section or block on its path, if there is one."""
        index = self.index
        for length in range(len(holder), 0, -1):
            outer, is_direct = holder[:length], length == len(holder)
            nodes, node = index.nodes(outer), index.holder(outer)
            if node and (node.kind == "block" or is_direct):
                if node is not nodes[-1]:  # It will not be the last entry of its mapping.
                    self.changes.affects_other_text = True
                self._add_last(node, path, value, length)
                return True
            if nodes and nodes[-1].kind != "section" and nodes[-1].depth <= length:
                self._add_statement_like(nodes[-1], outer, path, value, is_direct)
                return True
            mark = index.included.get(outer)
            if mark and mark.path == outer and mark.kind == "block":
                index.refuse_included(outer)  # A section can be opened again, but a block cannot.
        return False

    def _add_last(self, holder: Node, path: KeyPath, value: Any, depth: int) -> None:
        """Insert the entry after the holder's others, unless some must come after it."""
        if not self._add_above_later_tiers(holder, path, value):
            spell = self._speller(path, value, depth)
            previous = self._last_above_includes(holder, path)
            self.changes.insert(self.layout.insert(holder, previous, spell), path)

    def _last_above_includes(self, holder: Node, path: KeyPath) -> Node | None:
        """Return the entry that a new key follows. Below an include, its section is unknown."""
        if self.index.has_include_keys and not is_include_key(self.dialect, path[-1]):
            for node in holder.children():
                if is_include_key(self.dialect, node.path[len(holder.path)]):
                    self.changes.affects_other_text = True
                    return node.previous
        return holder.last_entry()

    def _add_statement_like(
        self, node: Node, outer: KeyPath, path: KeyPath, value: Any, is_direct: bool
    ) -> None:
        """Insert a statement after one that starts with the same names, which are `outer`."""
        if node.kind == "block" and is_direct and not isinstance(value, dict | list):
            block = quote_path(node.path)
            raise WriteError(f"{quote_path(path)}: values go in a block, such as {block}")
        if has_position(path[len(node.holder.path) :]):
            raise self.dialect.cannot_hold(path, value, "a new name in this item")
        if node.depth < len(outer):
            self.repeated_keywords.append(outer[: node.depth + 1])
        self._add_after(node, path, value, node.depth)

    def _add_subsection(self, holder: KeyPath, path: KeyPath, value: Any) -> None:
        """Insert a section within a section. A header with the whole path goes to the end."""
        spell = partial(self.dialect.spell_entry, path, value, 0)
        parent = self.index.holder(holder)
        if parent and has_relative_header(self.dialect, path):
            self.changes.affects_other_text = True
            self._add_among(parent, parent.last, path, spell, is_section=True)
        else:
            self.changes.affects_other_text = True
            self.changes.insert(self.layout.append(self.index.root, spell), path)

    def _add_beside(self, path: KeyPath, value: Any, neighbour: Neighbour) -> None:
        """Insert the entry after a neighbour, or above the neighbour and its comment."""
        nodes = self.index.nodes(neighbour.path)
        node = nodes[-1] if neighbour.is_after else nodes[0]
        is_section = node.kind == "section"
        spell = self._speller(path, value, 0 if is_section else node.depth)
        previous = node if neighbour.is_after else node.previous
        self._add_among(node.holder, previous, path, spell, is_section=is_section)
        # If either name stands in another place too, the order of the values may differ.
        is_sole_node = len(nodes) == 1 and node.path == neighbour.path
        if not is_sole_node or self.index.nodes(path):
            self.changes.affects_other_text = True

    def _add_among(
        self, holder: Node, previous: Node | None, path: KeyPath, spell: Spell, *, is_section: bool
    ) -> None:
        if is_section and previous is holder.last:
            self._take_in_disabled_entries(holder)
        if previous is None and holder.parent is None:
            gap = holder.gap_after(None)
            below = end_of_disabled_entries(self.index, holder, gap) if is_section else 0
            insertion = self.layout.prepend(holder, spell, below)
        elif is_section:
            insertion = self.layout.insert_section(holder, previous, spell)
            insertion = self._below_disabled_entries(insertion)
        else:
            insertion = self.layout.insert(holder, previous, spell)
        node = self.changes.insert(insertion, path)
        if is_section and holder.path:
            node.kind = "section"  # So that the holder's new keys go above it.

    def _take_in_disabled_entries(self, section: Node) -> None:
        """Make the disabled entries below a section part of it, so that new text follows them."""
        if section.parent is None or section.kind != "section":
            return
        outermost = section.outermost_ending_here()
        gap = outermost.holder.gap_after(outermost)
        end = end_of_disabled_entries(self.index, section.open_after(section.last), gap)
        self.changes.move_into(section, end)
        self.changes.affects_other_text = True

    def _below_disabled_entries(self, insertion: Insertion) -> Insertion:
        """Move a new section past the disabled entries of the one above, which must stay there."""
        holder, previous, before, _, gap, _ = insertion
        end = end_of_disabled_entries(self.index, holder.open_after(previous), gap)
        if end == 0:
            return insertion
        eol = self.layout.eol
        entries = gap[:end] if gap[:end].endswith(LINE_ENDS) else gap[:end] + eol
        return insertion._replace(before=before.removesuffix(eol) + entries + eol, after=gap[end:])

    def _add_above_later_tiers(self, holder: Node, path: KeyPath, value: Any) -> bool:
        """Insert the entry above the first one that must come after it, if there is one."""
        depth = len(holder.path)
        tier = self.dialect.placement_tier(path[depth])
        if tier is None or not self._may_have_later_tiers(holder, tier):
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
        spell = self._speller(path, value, depth)
        self.changes.affects_other_text = True
        self._add_among(holder, previous, path, spell, is_section=self.layout.has_headers)
        return True

    def _may_have_later_tiers(self, holder: Node, tier: int) -> bool:
        """Tell whether a search can find any. Below headers, only sections have tiers."""
        if not self.layout.has_headers:
            return True
        return holder is self.index.root and tier < self.index.highest_tier

    def _add_at_top_level(self, path: KeyPath, value: Any) -> None:
        root = self.index.root
        if self._add_above_later_tiers(root, path, value):
            return
        is_in_top_section = path[0] == self.dialect.top_section
        section = path[:1] if is_in_top_section else path[:-1]
        if section in self._reopened:
            self._add_after(self._reopened[section], path, value, len(section))
            return
        goes_first = is_in_top_section and self.dialect.has_sections
        place = self.layout.prepend if goes_first else self.layout.append
        node = self.changes.insert(place(root, self._speller(path, value, 0)), path)
        if section:
            self.changes.affects_other_text = True
        if is_in_top_section or (section and self.layout.has_headers):
            self._reopened[section] = node

    def _add_after(self, node: Node, path: KeyPath, value: Any, depth: int) -> None:
        previous = self._newest.get(node, node)
        insertion = self.layout.insert(previous.holder, previous, self._speller(path, value, depth))
        self._newest[node] = self.changes.insert(insertion, path)

    def _among_repeats(
        self, repeats: list[Node], previous: Node | None, path: KeyPath, item: Any
    ) -> Insertion:
        spell = self._speller(path, item, repeats[0].depth if repeats else len(path) - 1)
        if repeats and self.dialect._lists_are_repeats:
            spell = partial(_named_like, repeats[0], self.dialect.spell_name(path), spell)
        neighbour = previous or repeats[0]
        insertion = self.layout.insert(neighbour.holder, previous or neighbour.previous, spell)
        if not repeats or repeats[0].kind != "section":
            return insertion
        if insertion.previous:  # A blank line sets a section apart.
            apart = insertion._replace(before=insertion.before + self.layout.eol)
            return self._below_disabled_entries(apart)
        return insertion._replace(after=self.layout.eol + insertion.after)

    def _after_includes(self, origin: KeyPath, path: KeyPath, value: Any) -> Insertion:
        """Find the place for a repeat that must follow one in an included file.

        That file may leave another section open, so the retry opens ours again at the end.
        """
        self.changes.affects_other_text = True
        section = self.index.holder(origin[:-1])
        if section and section.kind == "section" and not self.is_retry:
            spell = partial(self.dialect.spell_entry, path, value, len(path) - 1)
            return self.layout.insert_past_directives(section, spell)
        spell = partial(self.dialect.spell_entry, path, value, 0)
        return self.layout.append(self.index.root, spell)

    def _speller(self, path: KeyPath, value: Any, depth: int) -> Spell:
        return partial(spell_entry, self.dialect, path, value, depth)


def _named_like(model: Node, name: str, spell: Spell, style: Style) -> str:
    """Return one more line of a key, with the name as the model has it: PHP's may end in []."""
    text = spell(style)
    if model.kind == "section" or not model.names:
        return text
    return style.indent + model.head[slice(*model.name_span(0))] + text.lstrip().removeprefix(name)
