"""The edits by path: which nodes each touches, and what it means for the values."""

from collections.abc import Callable, Iterator
from difflib import SequenceMatcher
from functools import partial
from typing import Any

from .._base.errors import WriteError, quote, quote_path
from .._base.values import MISSING, KeyPath, Values, clone, lookup, nest, same
from .._kit.dialect import Style
from .._kit.writing import spell_top_level
from . import layout
from .layout import Splice
from .nodes import Node
from .state import Change, State


class Editor(State):
    def set(self, path: KeyPath, value: Any) -> None:
        old = lookup(self.values, path)
        loose = () if isinstance(value, dict | list) else self.dialect.written_as_text
        if same(value, old, loose):
            return
        if self._edit_within(path, lambda holder: holder.__setitem__(path[-1], value)):
            return
        nodes = self._nodes(path) if old is not MISSING else []
        if isinstance(old, dict) and isinstance(value, dict) and self._has_entries(path):
            return self._update(path, old, value)
        if isinstance(old, list) and isinstance(value, list) and self._list_block(path):
            return self._update_items(path, old, value)
        if not nodes or self.dialect.repeats:
            self._refuse_included(path)
        if len(nodes) == 1 and self.retouch(nodes[0], Change(path, value)):
            return
        if not nodes:
            return self.commit([self._insertion(path, value)], Change(path, value))
        return self._replace(path, list(nodes), value)

    def delete(self, path: KeyPath) -> None:
        if not self._edit_within(path, lambda holder: holder.__delitem__(path[-1])):
            self.commit(map(layout.remove, self._own_nodes(path)), Change(path, MISSING))

    def clear(self, path: KeyPath) -> None:
        if not self._edit_within((*path, None), lambda holder: holder.clear()):
            old = lookup(self.values, path)
            self._update(path, {} if old is MISSING else old, {}, must_remain=False)

    def add(self, path: KeyPath, value: Any) -> None:
        old, nodes = lookup(self.values, path), self.index.get(path)
        if old is MISSING or (not nodes and path not in self.included):
            takes_one = self._can_spell(path, value, "") or isinstance(value, dict | None)
            return self.set(path, value if takes_one else [value])
        is_list = len(nodes) == 1 and nodes[0].kind == "block" and not isinstance(value, list)
        if isinstance(old, list) and (is_list or not self.dialect.repeats):
            return self.insert(path, len(old), value)
        if not self.dialect.repeats or (nodes and nodes[-1].kind == "section"):
            raise WriteError(f"{quote_path(path)} is set, and cannot repeat in {self.dialect.name}")
        if len(nodes) < 2:
            self._refuse_included(path)
        items = [*old, value] if len(nodes) > 1 and isinstance(old, list) else [old, value]
        return self.commit([self._after(nodes[-1], path, value)], Change(path, items, adds=True))

    def insert(self, path: KeyPath, index: int, value: Any) -> None:
        change = Change((*path, index), value, inserts=True)
        if block := self._list_block(path):
            spell = partial(self.dialect.spell_entry, change.path, value, len(path))
            self.commit([layout.insert(block, index, spell, self.dialect, self.eol)], change)
        elif repeats := self._repeats(path):
            self.commit([self._after(repeats[max(index - 1, 0)], path, value, not index)], change)
        elif not self._edit_within(change.path, lambda items: items.insert(index, value)):
            items = lookup(self.values, path)
            self.set(path, [*items[:index], value, *items[index:]])

    def rename(self, path: KeyPath, name: str) -> None:
        new_path = (*path[:-1], name)
        if new_path == path:
            return
        if lookup(self.values, new_path) is not MISSING:
            raise WriteError(f"{quote_path(new_path)} is there already")

        def rename_key(holder: dict[str, Any]) -> None:
            for key in list(holder):
                holder[name if key == path[-1] else key] = holder.pop(key)

        if not self._edit_within(path, rename_key):
            change = Change(new_path, clone(lookup(self.values, path)), renames=path[-1])
            self.commit(self._renamings(self._own_nodes(path), new_path), change)

    def _edit_within(self, path: KeyPath, edit: Callable[[Any], object]) -> bool:
        """If the path leads into a value that is spelled as a whole, edit a copy and set that."""
        for length in range(1, len(path)):
            outer = path[:length]
            if self._has_entries(outer) or (path[length] is not None and self._repeats(outer)):
                continue
            if (whole := lookup(self.values, outer)) is MISSING:
                return False
            if outer in self.reader.computed:
                raise WriteError(
                    f"{quote_path(outer)} is computed, and editing a part would freeze the rest; "
                    "set the whole value"
                )
            whole = clone(whole)
            edit(lookup(whole, path[length:-1]))
            self.set(outer, self.dialect.from_elements(whole) if type(whole) is list else whole)
            return True
        return False

    def _nodes(self, path: KeyPath) -> list[Node]:
        repeats = self._repeats(path[:-1]) if isinstance(path[-1], int) else []
        return [repeats[path[-1]]] if repeats else self.index.get(path)

    def _repeats(self, path: KeyPath) -> list[Node]:
        """Where a list comes of repeating a name: the node of each item."""
        nodes, items = self.index.get(path), lookup(self.values, path)
        is_repeated = self.dialect.repeats and isinstance(items, list) and len(nodes) > 1
        return nodes if is_repeated and len(nodes) == len(items) else []

    def _list_block(self, path: KeyPath) -> Node | None:
        """Where a list has brackets of its own, and each item a node: that block."""
        block = next(reversed(self.index.at(path)), None)
        fits = block and len(block.children) == len(lookup(self.values, path))
        return block if block and fits and block.kind == "block" else None

    def _has_entries(self, path: KeyPath) -> bool:
        """Whether what is under the path has spans of its own, here or in an included file."""
        nodes = self._nodes(path)
        last = nodes[-1] if nodes else self.included.get(path)
        return last is not None and (len(last.path) > len(path) or last.kind != "value")

    def _update_items(self, path: KeyPath, old: list[Any], new: list[Any]) -> None:
        """Item by item, so that those that stay keep their lines and comments."""
        matcher = SequenceMatcher(None, [*map(repr, old)], [*map(repr, new)])
        with self.transaction():
            for kind, start, end, new_start, new_end in reversed(matcher.get_opcodes()):
                for index, item in enumerate(new[new_start:new_end] * (kind != "equal"), start):
                    if index < end:
                        self.set((*path, index), item)
                    else:
                        self.insert(path, index, item)
                for index in reversed(range(start + new_end - new_start, end)):
                    self.delete((*path, index))

    def _update(self, path: KeyPath, old: Values, new: Values, must_remain: bool = True) -> None:
        """Entry by entry, so that the comments of those that stay are kept."""
        gone = [(*path, name) for name in old if name not in new]
        with self.transaction():
            for name, value in new.items():
                self.set((*path, name), value)
            for entry in reversed(gone):
                if self.index.get(entry) or entry in self.included:  # Not one that is inherited.
                    self.delete(entry)
            if must_remain and lookup(self.values, path) is MISSING:
                self.set(path, new)

    def _replace(self, path: KeyPath, nodes: list[Node], value: Any) -> None:
        is_simple = all(len(node.path) <= len(path) and node.kind != "section" for node in nodes)
        keeps_others = is_simple and not self.dialect.repeats
        node = nodes.pop() if keeps_others else nodes.pop(0)

        def attempt(splice: Callable[[], Splice]) -> None:
            def splices() -> Iterator[Splice]:
                yield from map(layout.remove, [] if keeps_others else nodes)
                yield splice()

            self.commit(splices(), Change(path, value))

        def in_place(keep_quotes: bool) -> Splice:
            def spell(like: str, style: Style) -> str:
                return self.dialect.spell_value(path, value, like * keep_quotes, style)

            return layout.replace_value(node, spell, self.dialect, self.eol)

        def anew() -> Splice:
            style = layout.style_for(*layout.position(node), self.dialect)
            style = style._replace(indent=layout.indentation(node))
            entry = path[:-1] if isinstance(path[-1], int) and self._repeats(path[:-1]) else path
            text = self._spell(entry, value, node.depth, style).replace("\n", self.eol)
            text = text if node.ending().endswith(("\n", "\r")) else text.removesuffix(self.eol)
            return layout.replace(node, text, text)

        if not is_simple or not self._can_spell(path, value, node.body):
            return attempt(anew)
        # In the old quotes a macro might be expanded.
        spelled = in_place(True).fresh if self.reader.reserved else ""
        return attempt(partial(in_place, not any(word in spelled for word in self.reader.reserved)))

    def _can_spell(self, path: KeyPath, value: Any, like: str) -> bool:
        """Whether the value can take the old one's place, or needs an entry of another form."""
        try:
            self.dialect.spell_value(path, value, like, self.dialect.style)
        except WriteError:
            return False
        return True

    def _insertion(self, path: KeyPath, value: Any) -> Splice:
        """A new entry goes into the nearest section or block, after what is most like it."""
        dialect = self.dialect
        for length in range(len(path) - 1, 0, -1):
            outer = path[:length]
            holders = [node for node in self.index.at(outer) if node.kind != "value"]
            if holders and (holders[-1].kind == "block" or length == len(path) - 1):
                holder = holders[-1]
                spell = partial(self._spell, path, value, length)
                return layout.insert(holder, len(holder.children), spell, dialect, self.eol)
            nodes = self.index.get(outer)
            if nodes and nodes[-1].kind != "section" and nodes[-1].depth <= length:
                beside_block = nodes[-1].kind == "block" and length == len(path) - 1
                if beside_block and not isinstance(value, dict | list):
                    block = quote_path(nodes[-1].path)
                    raise WriteError(f"{quote_path(path)}: values go in a block, such as {block}")
                return self._after(nodes[-1], path, value)
            if (mark := self.reader.places.get(outer)) and mark.kind == "block":
                self._refuse_included(outer)  # A section can be opened again, but a block cannot.
        spell = partial(self._spell, path, value, 0)
        place = layout.prepend if path[0] == dialect.top_section else layout.append
        return place(self.root, spell, dialect, self.eol)

    def _after(self, node: Node, path: KeyPath, value: Any, before: bool = False) -> Splice:
        parent, index = layout.position(node)
        spell = partial(self._spell, path, value, node.depth)
        return layout.insert(parent, index + (not before), spell, self.dialect, self.eol)

    def _spell(self, path: KeyPath, value: Any, depth: int, style: Style) -> str:
        # The dialect decides which of the names below go into a header, and which into a block.
        if depth < len(path) - 1 and self.dialect.closers and (depth or self.dialect.repeats):
            names = path[depth + 1 :]
            if any(isinstance(step, int) for step in names):
                raise self.dialect.cannot_hold(path, value, "a new name in this item")
            path, value = path[: depth + 1], nest(names, value)
        if 0 < depth < len(path):
            return self.dialect.spell_entry(path, value, depth, style)
        return spell_top_level(path, value, self.dialect, style)

    def _renamings(self, nodes: list[Node], new_path: KeyPath) -> Iterator[Splice]:
        name = self.dialect.spell_name(new_path)
        for node in nodes:
            which = sum(isinstance(step, str) for step in new_path[node.depth :]) - 1
            if not 0 <= which < len(node.names):
                raise WriteError(
                    f"{quote(node.path[len(new_path) - 1])} is not written in the file"
                )
            start, end = node.name_span(which)
            head = node.head[:start] + name + node.head[end:]
            yield layout.replace(node, head + node.value_text + node.tail, name)

    def _own_nodes(self, path: KeyPath) -> list[Node]:
        self._refuse_included(path)
        if nodes := self._nodes(path):
            return list(nodes)
        origin = self.traced().nearest(path)
        where = f" from {origin.source.place(origin.start)}" if origin else ""
        raise WriteError(f"{quote_path(path)} is inherited{where}; edit it there")

    def _refuse_included(self, path: KeyPath) -> None:
        if mark := self.included.get(path):
            place = mark.source.place(mark.start)
            raise WriteError(f"{quote_path(path)} is in an included file; edit it at {place}")
