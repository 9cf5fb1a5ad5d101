"""Finding the nodes of a file's tree by the paths of their values."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property

from .._base.errors import WriteError, quote_path
from .._base.values import KeyPath, Values, lookup
from .._kit.format import Format
from .._kit.reader import Reader
from .._kit.trace import Mark
from .patch import Journal
from .tree import DeferredNode, Node, OverlapError, cut


class PathIndex:
    """The tree of one read, with an index from each path to the nodes that spell it.

    A path has several nodes if its key repeats or its section is opened again. It has none if its
    value is inherited or comes from an included file.
    """

    def __init__(self, reader: Reader, values: Values) -> None:
        self.reader = reader
        self.dialect = reader.dialect
        source = reader.sources[0]
        inner_marks = reader._inner_marks if len(reader.sources) == 1 else {}
        marks = reader._outer_marks if inner_marks else number_repeats(reader, values)
        self.included: dict[KeyPath, Mark] = {}  # The first mark of other files at or under each.
        if len(reader.sources) > 1:
            for mark in marks:
                if mark.source is not source:
                    for length in range(len(mark.path)):
                        self.included.setdefault(mark.path[: length + 1], mark)
            marks = [mark for mark in marks if mark.source is source]
        self.is_cut = True
        try:
            self.root = cut(source.text, marks, self.dialect, 0, len(source.text), inner_marks)
        except OverlapError:
            self.is_cut = False
            self.root = Node((), "section", close=source.text)
        self._nodes: dict[KeyPath, list[Node]] = {}
        # Most edits touch few sections, so each is indexed when its name is first asked for.
        self._waiting: dict[str, list[Node]] = {}
        self._deferred: dict[KeyPath, DeferredNode] = {}
        for node in self.root.children():
            self._waiting.setdefault(node.path[0], []).append(node)
            if isinstance(node, DeferredNode):
                self._deferred[node.path] = node
                node.defer(self._expand)

    @cached_property
    def highest_tier(self) -> int:
        """The highest placement tier at the top level. It saves a search for each new entry."""
        tiers = (self.dialect.placement_tier(str(node.path[0])) for node in self.root.children())
        return max((tier or 0 for tier in tiers), default=0)

    @cached_property
    def has_include_keys(self) -> bool:
        """Whether any key is one of the `include_keys` of its rules. It saves a search too."""
        if not self.dialect._edit_rules().include_keys:
            return False
        names = {name for mark in self.reader.marks for name in mark.path[1:]}
        return any(is_include_key(self.dialect, name) for name in names)

    def is_in_a_comment(self, name: str) -> bool:
        """Tell quickly whether a line of the file may be this key, commented out."""
        return letters_of(name) in self._commented_names

    def note_comments(self, gap: str) -> None:
        """Let `is_in_a_comment` know of the comments in new text."""
        self._commented_names.update(_names_in_comments(gap, self.dialect))

    @cached_property
    def _commented_names(self) -> set[str]:
        return _names_in_comments(self.reader.sources[0].text, self.dialect)

    def note_tier(self, name: str) -> None:
        """Raise `highest_tier` for a new top-level name. Nothing ever lowers it."""
        if tier := self.dialect.placement_tier(name):
            self.highest_tier = max(self.highest_tier, tier)

    def nodes(self, path: KeyPath) -> list[Node]:
        """Return the nodes whose own names lead to the path, or through it."""
        self._enter_waiting(path)
        for length in range(1, len(path) if self._deferred else 0):
            if path[:length] in self._deferred:
                self._deferred[path[:length]].expand()
        return self._nodes.get(path, [])

    def holder(self, path: KeyPath) -> Node | None:
        """Return the last section or block that has exactly this path."""
        for node in reversed(self.nodes(path)):
            if node.path == path:
                return node if node.kind != "value" else None
        return None

    def brackets(self, path: KeyPath) -> Node | None:
        """Return the block of a list in brackets, whose children are its items."""
        nodes = self.nodes(path)
        if nodes and nodes[-1].path == path and nodes[-1].kind == "block":
            return nodes[-1]
        return None

    def has_parts(self, path: KeyPath) -> bool:
        """Tell whether the parts of a value are entries of their own, in any file."""
        nodes = self.nodes(path)
        last = nodes[-1] if nodes else self.included.get(path)
        return last is not None and (len(last.path) > len(path) or last.kind != "value")

    def is_inherited(self, path: KeyPath) -> bool:
        """Tell whether an existing value has no text in any file."""
        return not self.nodes(path) and path not in self.included

    def is_computed(self, path: KeyPath) -> bool:
        """Tell whether a value depends on more than its own text."""
        return self.reader.is_computed(path)

    def written(self, path: KeyPath) -> list[str]:
        """Return the text of each value at or under the path."""
        texts = [node.body for node in self.nodes(path)]
        if path in self.included:
            texts.append(self.included[path].raw)
        return texts

    def refuse_included(self, path: KeyPath) -> None:
        """Raise `WriteError` if an included file sets the path."""
        if mark := self.included.get(path):
            place = mark.source.place(mark.start)
            raise WriteError(f"{quote_path(path)} is in an included file; edit it at {place}")

    def refuse_locked(self, path: KeyPath) -> None:
        """Raise `WriteError` if the dialect has locked the path."""
        if lock := self.reader.locks.get(path):
            line = lock.source.place(lock.offset).line
            raise WriteError(
                f"{quote_path(path)} {lock.reason} (line {line}), so its final value is not "
                "certain; edit the file by hand"
            )

    def refuse_inherited(self, path: KeyPath) -> None:
        """Raise `WriteError` if the value at the path is inherited."""
        if self.is_inherited(path):
            mark = self.reader.nearest(path)
            where = f" from {mark.source.place(mark.start)}" if mark else ""
            raise WriteError(f"{quote_path(path)} is inherited{where}; edit it there")

    def enter(self, node: Node, journal: Journal, ranks: dict[KeyPath, int] | None = None) -> None:
        """Add a node and its children to the index, at the end or at these positions."""
        self._enter_waiting(node.path)
        for path in _paths(node):
            nodes = self._nodes.setdefault(path, [])
            journal.insert(nodes, ranks.get(path, len(nodes)) if ranks else len(nodes), node)
        for child in node.children():
            self.enter(child, journal)

    def ranks_among_siblings(self, node: Node) -> dict[KeyPath, int]:
        """Return the positions for a new node, under the paths that it shares with a neighbour."""
        ranks = {}
        for path in _paths(node):
            nodes = self.nodes(path)
            if node.next in nodes:
                ranks[path] = nodes.index(node.next)
            if node.previous in nodes:
                ranks[path] = nodes.index(node.previous) + 1
        return ranks

    def forget(self, node: Node, journal: Journal) -> dict[KeyPath, int]:
        """Remove this node, but not its children, from the index. Return its old positions."""
        ranks = {}
        for path in _paths(node):
            ranks[path] = self._nodes[path].index(node)
            journal.pop(self._nodes[path], ranks[path])
        return ranks

    def renumber(self, first: Node | None, position: int, journal: Journal) -> None:
        """Correct the positions in the paths of a list's items, from one item on."""
        item = first
        while item and item.path[len(item.holder.path)] != position:
            depth, nodes = len(item.holder.path), list(item.walk())
            for node in nodes:
                self.forget(node, journal)
            for node in nodes:
                journal.set(node, path=(*node.path[:depth], position, *node.path[depth + 1 :]))
            self.enter(item, journal)
            item, position = item.next, position + 1

    def _enter_waiting(self, path: KeyPath) -> None:
        if path and path[0] in self._waiting:
            for top in self._waiting.pop(path[0]):
                self._enter_for_good([top] if top.path in self._deferred else top.walk())

    def _enter_for_good(self, nodes: Iterable[Node]) -> None:
        """Add nodes of the text that was read. No undo removes them."""
        for node in nodes:
            for path in _paths(node):
                self._nodes.setdefault(path, []).append(node)

    def _expand(self, block: DeferredNode) -> None:
        """Give a deferred block its children, in the tree and in the index."""
        assert block.mark
        self._enter_waiting(block.path)
        del self._deferred[block.path]
        marks = self.reader._inner_marks[block.path]()
        whole = cut(
            block.mark.source.text,
            [block.mark, *marks],
            self.dialect,
            block.origin,
            block.mark.value[1],
        )
        assert whole.first
        block.take_children(whole.first)
        self._enter_for_good(node for child in block.children() for node in child.walk())


def _names_in_comments(text: str, dialect: Format) -> set[str]:
    """Return the first word of each comment, and its words before a delimiter."""
    names = set()
    for comment in re.finditer(dialect.comment_pattern, text):
        words = re.split("[=:]", comment[0][:200].lstrip(" \t\r\n#;!/"))[0].split()
        names |= {letters_of("".join(some)) for some in (words, words[:1], words[1:])}
    return names


def letters_of(text: str) -> str:
    """Return a text's letters and digits in lower case, which all spellings of a name share."""
    return re.sub(r"[\W_]", "", text[:1000].lower())


def is_include_key(dialect: Format, name: str | int) -> bool:
    """Tell whether a key includes a file. Its path may follow it after a blank."""
    return str(name).partition(" ")[0].lower() in dialect._edit_rules().include_keys


def number_repeats(reader: Reader, values: Values) -> Sequence[Mark]:
    """Return the marks, with its position added to the path of each line of a repeated key."""
    if reader.dialect.repeated_keys != "list" or len(reader.marks) == len(reader.places):
        return reader.marks
    seen: Counter[KeyPath] = Counter()
    marks = []
    for mark in reader.marks:
        count = len(reader.marks_at(mark.path))
        items = lookup(values, mark.path) if count > 1 else None
        if mark.kind == "value" and isinstance(items, list) and len(items) == count:
            marks.append(mark._replace(path=(*mark.path, seen[mark.path])))
            seen[mark.path] += 1
        else:
            marks.append(mark)
    return marks


def _paths(node: Node) -> list[KeyPath]:
    known = len(node.holder.path)
    return [node.path[:length] for length in range(known + 1, len(node.path) + 1)]
