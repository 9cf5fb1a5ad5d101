"""The edits of one transaction, by path. They change the values at once, and the text later."""

from collections.abc import Callable
from typing import Any

from .._base.errors import WriteError, quote_path
from .._base.forms import FormedList, with_form_of
from .._base.items import align
from .._base.values import MISSING, Edited, KeyPath, Repeats, Values, clone, lookup, same
from .._kit.format import Format, can_spell
from .._kit.letter_case import match_names
from .patch import Journal, Neighbour, Patch, Step
from .path_index import PathIndex

# Stands for an old value that has been edited in place, and so is equal to no other.
_UNKNOWN = object()


class Draft:
    """Changes the values, and records in a tree of patches what the text must follow.

    The private methods pass a value's patch along with it. That is None within a value that is new
    or is being replaced as a whole, since no old text of it will stay.
    """

    def __init__(
        self, values: Values, index: PathIndex, earlier_changes: Journal | None = None
    ) -> None:
        self.values = values
        self.index = index
        self.dialect = index.dialect
        self.rules = self.dialect._edit_rules()
        self.root = Patch((), values)
        self.journal = Journal()
        # It undoes what committing the draft before this one has done to the same index.
        self.earlier_changes = earlier_changes or Journal()
        self.renames = False
        self.neighbours: dict[KeyPath, Neighbour] = {}  # By the paths of new entries.
        self.after_undo: list[Callable[[], None]] = []
        self._reordered: list[tuple[Patch, Values]] = []

    def undo(self, length: int, since: int) -> None:
        """Undo the journal back to a length, and run the `after_undo` steps from `since` on."""
        self.journal.undo(length)
        self.restore_order()
        for step in self.after_undo[since:]:
            step()

    def restore_order(self) -> None:
        """Put renamed and restored names back at their old positions in their mappings."""
        for patch, mapping in self._reordered:
            patch.restore_order(mapping)

    def set(self, path: KeyPath, value: Any) -> None:
        """Set the value at a path. Of a mapping or a list, only the parts that differ change."""
        self.index.refuse_locked(path)
        if self._is_part_of_computed(path) and same(value, lookup(self.values, path)):
            return
        holder, outer = self._open(path[:-1])
        step = path[-1]
        old = lookup(holder, (step,))
        self.rules.validate_value(path, old, value)
        if old is MISSING:
            self._create(holder, outer, step, value)
            return
        self.rules.validate_replacement(path, old, value)
        value = keeping_reset(self.dialect, old, value)
        patch = self._patch(holder, outer, step)
        if patch is None:
            self.journal.put(holder, step, value)
        elif not self._has_parts(patch):
            self._replace(holder, step, patch, value)
        elif isinstance(old, dict) and self._goes_by_entries(old, value):
            self._update(path, patch, value)
        elif isinstance(old, list) and self._goes_by_items(patch, old, value):
            self._update_items(path, patch, old, value)
        else:
            self.index.refuse_included(patch.origin)
            self.journal.set(patch, old=_UNKNOWN, is_whole=True)
            self.journal.put(holder, step, value)

    def override(self, path: KeyPath) -> None:
        """Give an inherited value a line of its own."""
        holder, outer = self._open(path[:-1])
        patch = self._patch(holder, outer, path[-1])
        if patch and self.index.is_inherited(patch.origin):
            self.journal.set(patch, old=_UNKNOWN, is_whole=True)

    def delete(self, path: KeyPath) -> None:
        """Delete the value at a path. The one section of a format without sections is emptied."""
        if path == (self.dialect.top_section,) and not self.dialect.has_sections:
            self.set(path, {})
            return
        holder, outer = self._open(path[:-1], resizes=True)
        step = path[-1]
        patch = self._patch(holder, outer, step)
        if outer and patch:
            self.index.refuse_included(patch.origin)
            if holder[step] is patch.old:
                self.index.refuse_inherited(patch.origin)
            self.journal.insert(outer.gone, len(outer.gone), outer.old_step(step))
            self.journal.pop(outer.inner, outer.old_step(step))
        self._take_out(holder, outer, step)

    def delete_headers(self, path: KeyPath) -> None:
        """Delete the headers of a top-level section that is not in the values, for it is empty."""
        self.journal.insert(self.root.gone, len(self.root.gone), path[0])

    def clear(self, path: KeyPath) -> None:
        """Delete all entries of a mapping, except those that it inherits."""
        self._delete_all(path, list(self._open(path)[0]))

    def insert(self, path: KeyPath, position: int, value: Any) -> None:
        """Insert an item into the list at a path."""
        self.rules.validate_value((*path, position), MISSING, value)
        items, patch = self._open(path, resizes=True)
        if patch and (position < len(items) or patch.old_positions is not None):
            self.journal.insert(self._old_positions(patch, items), position, None)
        self.journal.insert(items, position, value)

    def rename(self, path: KeyPath, name: str) -> None:
        """Give the entry at a path another name."""
        holder, outer = self._open(path[:-1])
        step = path[-1]
        if name == step:
            return
        if path in self.index.reader.named_in_code:
            raise WriteError(f"{quote_path(path)} is named in a command; rename both by hand")
        if name in holder:
            raise WriteError(f"{quote_path((*path[:-1], name))} is there already")
        if patch := self._patch(holder, outer, step):
            self.index.refuse_included(patch.origin)
            self.index.refuse_inherited(patch.origin)
        if outer is None:  # No text holds its place, so the order is kept here.
            self.journal.on_undo(_refill, holder, list(holder.items()))
            _refill(holder, [(name if old == step else old, item) for old, item in holder.items()])
            return
        self.renames = True
        old_name = outer.old_step(step)
        self.journal.put(holder, name, self._take_out(holder, outer, step))
        self.journal.put(outer.old_names, name, old_name)

    def add(self, path: KeyPath, value: Any) -> None:
        """Add an item to a list. A single value becomes the first item of one, if it can."""
        holder, outer = self._open(path[:-1])
        old = lookup(holder, path[-1:])
        patch = None if old is MISSING else self._patch(holder, outer, path[-1])
        is_inherited = patch is not None and self.index.is_inherited(patch.origin)
        if isinstance(old, list) and not self._repeats_its_block(path, patch, value):
            self.insert(path, len(old), value)
        elif old is not MISSING and self._can_grow(path, patch, old, value):
            self.make_list(path, [] if old == "" and not self._can_repeat(path, patch) else [old])
            self.insert(path, len(holder[path[-1]]), value)
        elif old is MISSING or is_inherited:
            stands_alone = isinstance(value, dict | None) or can_spell(
                self.dialect, path, value, ""
            )
            if self.rules.has_comma_lists and not isinstance(value, dict | list):
                stands_alone = False  # Without its comma, the owner would read no list.
            self.set(path, value if stands_alone else [value])
        else:
            message = f"{quote_path(path)} is set, and cannot repeat in {self.dialect.name}"
            advice = "set it to the whole new value instead"
            if isinstance(old, str) and isinstance(value, str):
                advice += ", or add to a separated list with split() (--list)"
            raise WriteError(f"{message}; {advice}")

    def make_list(self, path: KeyPath, items: list[Any]) -> None:
        """Replace a value that stands for a list of one item, or of none, by that list."""
        holder, outer = self._open(path[:-1])
        step = path[-1]
        patch = self._patch(holder, outer, step) if step in holder else None
        repeats = self._can_repeat(path, patch)
        if items and repeats and outer and patch and not self.index.is_inherited(patch.origin):
            self.index.refuse_included(patch.origin)
            as_list = Patch(patch.origin, _UNKNOWN, inner={0: patch}, length=1, was_single=True)
            self.journal.put(outer.inner, outer.old_step(step), as_list)
            self.journal.put(holder, step, [holder[step]])
            return
        if patch and items and not patch.is_whole:
            self._refuse_computed(patch)
        self.set(path, Repeats(clone(items)) if repeats else Edited(clone(items)))

    def _open(self, path: KeyPath, resizes: bool = False) -> tuple[Any, Patch | None]:
        """Return the mapping or list at a path, with its patch. Missing mappings are created."""
        holder: Any = self.values
        outer: Patch | None = self.root
        for depth, step in enumerate(path, 1):
            if lookup(holder, (step,)) is MISSING:
                self._create(holder, outer, step, {})
            patch = self._patch(holder, outer, step)
            if patch and not self._has_parts(patch):
                self._make_whole(holder, step, patch)
                patch = None
            value = holder[step]
            is_resized = resizes and depth == len(path) and type(value) in (list, FormedList)
            if is_resized and patch is None:
                self.journal.put(holder, step, with_form_of(value, Edited(value)))
            holder, outer = holder[step], patch
        return holder, outer

    def _patch(self, holder: Any, outer: Patch | None, step: Step) -> Patch | None:
        """Return the patch of one entry, creating it on first use. None if the entry is new."""
        old_step = outer.old_step(step) if outer else None
        if outer is None or old_step is None:
            return None
        if old_step not in outer.inner:
            value = holder[step]
            length = len(value) if isinstance(value, list) else 0
            patch = Patch(outer.origin_of(old_step), value, length=length)
            self.journal.put(outer.inner, old_step, patch)
        return outer.inner[old_step]

    def _has_parts(self, patch: Patch) -> bool:
        return not patch.is_whole and (patch.was_single or self.index.has_parts(patch.origin))

    def _make_whole(self, holder: Any, step: Step, patch: Patch) -> None:
        """Copy a value that is written as a whole, because a part of it is about to change."""
        if holder[step] is not patch.old:
            return
        if not patch.is_whole:
            self._refuse_computed(patch)
        self._refuse_included_value(patch)
        self.journal.put(holder, step, clone(patch.old))
        self.journal.set(patch, is_whole=True)

    def _create(self, holder: Any, outer: Patch | None, name: str, value: Any) -> None:
        self.journal.put(holder, name, value)
        if outer:
            self.journal.put(outer.old_names, name, None)

    def _replace(self, holder: Any, step: Step, patch: Patch, value: Any) -> None:
        """Assign a value. Even an equal one is recorded, since it must still hold at the end."""
        loose = () if isinstance(value, dict | list) else self.dialect.written_as_text
        if same(value, patch.old, loose):
            value = patch.old
        else:
            self._refuse_included_value(patch)
        self.journal.put(holder, step, value)
        self.journal.set(patch, is_whole=True)

    def _take_out(self, holder: Any, outer: Patch | None, step: Step) -> Any:
        if outer and isinstance(holder, list):
            self.journal.pop(self._old_positions(outer, holder), step)
        elif outer:
            if outer.order is None:
                outer.order = list(holder)
                self._reordered.append((outer, holder))
            if step in outer.old_names:
                self.journal.pop(outer.old_names, step)
        return self.journal.pop(holder, step)

    def _old_positions(self, patch: Patch, items: list[Any]) -> list[int | None]:
        if patch.old_positions is None:
            added = [None] * (len(items) - patch.length)
            self.journal.set(patch, old_positions=[*range(patch.length), *added])
        assert patch.old_positions is not None
        return patch.old_positions

    def _update(self, path: KeyPath, patch: Patch, new: Values) -> None:
        """Assign a mapping entry by entry, so that those that stay keep their comments."""
        old = lookup(self.values, path)
        names = match_names(self.dialect, path, new, old)
        if len(set(names.values())) < len(names):
            raise WriteError(
                f"{quote_path(path)}: two of these names are one in {self.dialect.name}"
            )
        kept = set(names.values())
        self._delete_all(path, [name for name in old if name not in kept])
        for name, value in new.items():
            self.set((*path, names[name]), value)
        self.journal.set(patch, must_remain=True)

    def _delete_all(self, path: KeyPath, names: list[str]) -> None:
        holder, outer = self._open(path)
        for name in names:
            old_name = outer.old_step(name) if outer else None
            if outer and old_name is not None:
                patch = outer.inner.get(old_name)
                is_overridden = patch is not None and holder[name] is not patch.old
                if self.index.is_inherited(outer.origin_of(old_name)) and not is_overridden:
                    continue
            self.delete((*path, name))

    def _goes_by_entries(self, old: Values, new: Any) -> bool:
        if not isinstance(new, dict):
            return False
        is_one_statement = self.rules.is_one_statement
        return old.keys() == new.keys() or not (is_one_statement(old) or is_one_statement(new))

    def _goes_by_items(self, patch: Patch, old: list[Any], new: Any) -> bool:
        if not isinstance(new, list):
            return False
        if same(new, old) or (not patch.was_single and self.index.brackets(patch.origin)):
            return True
        if isinstance(new, Edited):
            return bool(new)
        return len(new) > 1 and not can_spell(self.dialect, patch.origin, new, "")

    def _update_items(self, path: KeyPath, patch: Patch, old: list[Any], new: list[Any]) -> None:
        """Assign a list item by item, so that those that stay keep their text."""
        before, after = [*map(repr, old)], [*map(repr, new)]
        origins = align(before, after)
        if sorted(before) == sorted(after) and not self.index.brackets(patch.origin):
            origins = [*range(len(new))]  # A reordering rewrites the lines in place.
        for position in sorted(set(range(len(old))).difference(origins), reverse=True):
            self.delete((*path, position))
        for position, origin in enumerate(origins):
            if origin is None:
                self.insert(path, position, new[position])
            else:
                self.set((*path, position), new[position])

    def _repeats_its_block(self, path: KeyPath, patch: Patch | None, value: Any) -> bool:
        """Tell whether adding a list to a list in brackets makes a second such statement."""
        if patch is None or patch.was_single or patch.is_whole or not isinstance(value, list):
            return False
        return self.rules.growth(path) == "repeats" and bool(self.index.brackets(patch.origin))

    def _can_repeat(self, path: KeyPath, patch: Patch | None) -> bool:
        """Tell whether the key or section at a path may be written more than once."""
        holder = self.index.holder(patch.origin) if patch else None
        is_top_level = len(path) == 1 and not self.dialect._has_blocks
        if is_top_level or (holder and holder.kind == "section"):
            return self.dialect.repeated_sections == "list"
        grows = self.rules.growth(path)
        has_no_items = patch is not None and isinstance(patch.old, dict)
        return grows == "repeats" or (grows == "items" and has_no_items)

    def _can_grow(self, path: KeyPath, patch: Patch | None, old: Any, value: Any) -> bool:
        """Tell whether a single value can become a list by taking a second item."""
        if self._can_repeat(path, patch):
            return True
        if isinstance(old, dict) or isinstance(value, dict | list):
            return False
        if self.rules.growth(path) == "items":
            return True
        one, two = self.dialect.from_elements([old]), self.dialect.from_elements([old, value])
        return isinstance(two, list) and not isinstance(one, list)

    def _refuse_included_value(self, patch: Patch) -> None:
        """Refuse to change a value of an included file, unless a line of ours may override it."""
        if self.dialect.repeated_keys == "list" or not self.index.nodes(patch.origin):
            self.index.refuse_included(patch.origin)

    def _is_part_of_computed(self, path: KeyPath) -> bool:
        return self.index.is_computed(path[:-1]) and not self.index.has_parts(path[:-1])

    def _refuse_computed(self, patch: Patch) -> None:
        if self.index.is_computed(patch.origin):
            raise WriteError(
                f"{quote_path(patch.origin)} is computed, and editing a part would freeze the "
                "rest; set the whole value"
            )


def keeping_reset(dialect: Format, old: Any, new: Any) -> Any:
    """Return the lines to replace a repeated key with: if it had a reset, they start with one.

    The reset drops what earlier files have set, and the new lines rely on that as the old did.
    """
    if not dialect.empty_resets or not isinstance(old, list) or "" not in old:
        return new
    if isinstance(new, Edited | dict):  # A list that is edited by its items may lose any.
        return new
    items = new if isinstance(new, list) else [new]
    return Edited(["", *items]) if items and "" not in items else new


def _refill(mapping: Values, entries: list[tuple[str, Any]]) -> None:
    mapping.clear()
    mapping.update(entries)
