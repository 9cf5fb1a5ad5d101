"""What a file means, as a tree that can be compared with another file's.

A `Version` is one side of a comparison: a file, a part of one, or a plain mapping. `meanings` turns
several into trees of `Meaning`. Two of those have equal keys if the owner reads them alike.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Any

from .._base.errors import Place
from .._base.forms import with_form_of
from .._base.source import unify_line_ends
from .._base.values import MISSING, KeyPath, Values, as_text, list_like, lookup
from .._kit.file_names import has_name
from .._kit.format import Format
from .._kit.trace import Mark
from .path_index import PathIndex, number_repeats


@dataclass(frozen=True)
class Version:
    """The values of a whole file, and the path of the mapping in it that is compared."""

    values: Values
    index: PathIndex | None = None  # A plain mapping has none.
    path: KeyPath = ()


@dataclass(eq=False)
class Meaning:
    """One value, section or list of a version."""

    path: KeyPath
    value: Any
    place: Place | None = None
    mark: Mark | None = None  # If a statement has exactly this path.
    key: Hashable = None
    spelling: Hashable = None  # What the quotes of its own names add to the key.
    entries: "dict[Hashable, Meaning] | None" = None  # Of a mapping, by the owner's names.
    items: "list[Meaning] | None" = None  # Of a list.
    holder: KeyPath = ()  # The path of its entries, which may end in an optional name.
    is_whole: bool = True  # Whether it is compared and replaced only as a whole.
    is_computed: bool = False  # Whether it depends on more than its own text.
    may_repeat: bool = False  # Whether a second one of its name would stand beside it.
    is_unnamed: bool = False  # Whether it is a block that only its contents tell from others.
    is_ordered: bool = True  # Whether its position among its repeats counts.
    identity: dict[Hashable, "Meaning"] = field(default_factory=dict)  # Its identifying keys.

    @property
    def parts(self) -> "list[Meaning]":
        return [*self.entries.values()] if self.entries else self.items or []

    @property
    def is_table(self) -> bool:
        """Whether it is a mapping that is compared key by key."""
        return self.entries is not None and not self.is_whole

    @property
    def is_block(self) -> bool:
        """Whether it is a section or a block, with a header or braces of its own."""
        return self.mark is not None and self.mark.kind in ("section", "block")

    @property
    def text(self) -> str | None:
        """The value as it is written, if one entry gives it."""
        if self.mark is None or self.mark.kind != "value" or not self.is_whole:
            return None
        return unify_line_ends(self.mark.raw)

    def emptied(self) -> "Meaning":
        """Return a table at the same path that has no entries and no text."""
        return Meaning(self.path, {}, entries={}, holder=self.holder, is_whole=False)

    def walk(self) -> "Iterator[Meaning]":
        yield self
        for part in self.parts:
            yield from part.walk()


def meanings(*versions: Version, own_only: bool = False) -> list[Meaning]:
    """Return the tree of each version. Names are compared as the first file's owner does.

    With `own_only`, a tree has only what the file's own text says: nothing that is inherited or
    included, and references in the place of their results.
    """
    dialects = [version.index.dialect for version in versions if version.index]
    dialect = dialects[0] if dialects else None
    # A macro can make the same text mean something else, so such files are merged by their values.
    has_macros = any(version.index.reader.reserved for version in versions if version.index)
    mode = _Mode(have_one_dialect(*versions), own_only, own_only and not has_macros)
    roots = [_Builder(version, dialect, mode).run() for version in versions]
    if dialect and sections_are_ignored(*versions):
        trees = zip(roots, versions, strict=True)
        ignored = [_ignored_sections(root, each.index, dialect) for root, each in trees]
        _align_sections(roots, ignored)
    return roots


def owners_file(*versions: Version) -> str:
    """Return the name that tells which program reads the versions. Any of them may have it."""
    indexes = [version.index for version in versions if version.index]
    files = [index.reader.sources[0].name for index in indexes]
    known = (name for name in files if has_name(name, indexes[0].dialect.file_names))
    return next(known, files[0])


def sections_are_ignored(*versions: Version) -> bool:
    """Tell whether the versions are whole files of a program that ignores their sections."""
    index = next((version.index for version in versions if version.index), None)
    if index is None or any(version.path for version in versions):
        return False
    return index.dialect._edit_rules().ignores_sections(owners_file(*versions))


def have_one_dialect(*versions: Version) -> bool:
    """Tell whether all versions are files of one dialect, so that their texts can be compared."""
    kinds = {type(version.index.dialect) if version.index else None for version in versions}
    return len(kinds) == 1 and None not in kinds


_Sections = dict[Hashable, Meaning]


def _ignored_sections(root: Meaning, index: PathIndex | None, dialect: Format) -> _Sections:
    """Return the sections that lie wholly above the first one that limits where keys apply."""
    marks = index.reader.marks if index else []
    headers = [str(mark.path[0]) for mark in marks if mark.kind == "section"] or [*root.value]
    above = [*takewhile(lambda name: not dialect.placement_tier(name), headers)]
    limited = set(headers[len(above) :])
    sections = (root.entries or {}).items()
    return {name: part for name, part in sections if part.is_table and part.path[0] not in limited}


def _align_sections(roots: list[Meaning], ignored: list[_Sections]) -> None:
    """Put each key under the section that it has in the first tree that has it.

    A key keeps its own path. One that any tree has in several sections stays where it is.
    """
    places: dict[Hashable, list[tuple[int, Hashable]]] = defaultdict(list)
    for tree, sections in enumerate(ignored):
        for name, section in sections.items():
            for key in section.entries or ():
                places[key].append((tree, name))
    for key, found in places.items():
        (first, home), *others = found
        if len(dict(found)) < len(found):
            continue
        for tree, name in others:
            root, sections = roots[tree], ignored[tree]
            assert root.entries is not None
            if name == home or (home in root.entries and home not in sections):
                continue
            if home not in sections:
                sections[home] = ignored[first][home].emptied()
            root.entries[home] = sections[home]
            _hand_over(key, sections[name], sections[home])
            if not sections[name].entries:
                del root.entries[name]
    for section in (section for sections in ignored for section in sections.values()):
        section.key = frozenset((name, part.key) for name, part in (section.entries or {}).items())


def _hand_over(key: Hashable, source: Meaning, target: Meaning) -> None:
    assert source.entries is not None and target.entries is not None
    part = target.entries[key] = source.entries.pop(key)
    target.value[part.path[-1]] = source.value.pop(part.path[-1])


@dataclass(frozen=True)
class _Mode:
    heeds_spelling: bool
    own_only: bool
    keeps_references: bool


class _Builder:
    """Makes the tree of one version."""

    def __init__(self, version: Version, dialect: Format | None, mode: _Mode) -> None:
        self.version = version
        self.index = version.index
        self.dialect = dialect
        self.rules = dialect._edit_rules() if dialect else None
        self.mode = mode
        marks = number_repeats(self.index.reader, version.values) if self.index else []
        self.marks = {mark.path: mark for mark in marks}
        self.outer_paths = {path[:length] for path in self.marks for length in range(len(path))}

    def run(self) -> Meaning:
        value = lookup(self.version.values, self.version.path)
        root = self.build(self.version.path, {} if value is MISSING else value)
        root.is_whole = False
        return root

    def build(self, path: KeyPath, value: Any) -> Meaning:
        meaning = Meaning(path, value, self.place_of(path), self.marks.get(path), holder=path)
        if isinstance(value, dict):
            self.add_entries(meaning)
        elif isinstance(value, list):
            self.add_items(meaning)
        else:
            is_text = self.dialect is not None and type(value) in self.dialect.written_as_text
            meaning.key = as_text(value) if is_text else value
            if not isinstance(meaning.key, str):
                meaning.key = type(value).__name__, repr(value)  # To Python, 1 and True are equal.
        if self.dialect:
            is_section = len(path) == 1 and not self.dialect._has_blocks
            rule = self.dialect.repeated_sections if is_section else self.dialect.repeated_keys
            meaning.may_repeat = rule == "list" and (is_section or meaning.entries is None)
            meaning.may_repeat |= meaning.is_unnamed
        meaning.is_computed = self.index is not None and self.index.is_computed(path)
        if self.mode.heeds_spelling and meaning.mark:
            self.add_spelling(meaning, meaning.mark)
        return meaning

    def add_entries(self, meaning: Meaning) -> None:
        path, mapping = meaning.path, meaning.value
        meaning.is_whole = not self.has_parts(path)
        parts = {
            name: self.build((*path, name), item)
            for name, item in mapping.items()
            if meaning.is_whole or self.is_wanted((*path, name))
        }
        meaning.value = with_form_of(mapping, {name: part.value for name, part in parts.items()})
        if inner := self.past_optional_name(path, parts):
            meaning.entries, meaning.holder, meaning.key = inner.entries, inner.path, inner.key
            meaning.mark = inner.mark
            return
        meaning.entries = {}
        for part in parts.values():
            name: Hashable = self.name_of(part.path)
            # The dialect may keep apart two names that its owner would not.
            meaning.entries[(name, part.path[-1]) if name in meaning.entries else name] = part
        meaning.key = frozenset((name, part.key) for name, part in meaning.entries.items())
        kind = path[:-1] if path and isinstance(path[-1], int) else path
        if self.rules and kind:
            meaning.is_unnamed = meaning.is_block and self.rules.is_unnamed_block(kind)
            keys = self.identifying_keys(kind)
            meaning.is_ordered = not keys
            meaning.identity = {key: meaning.entries[key] for key in keys if key in meaning.entries}
            if self.rules.is_one_value(kind, mapping):
                meaning.is_whole |= not any(part.is_block for part in meaning.walk())
            meaning.is_whole |= self.rules.is_one_statement(mapping)

    def add_items(self, meaning: Meaning) -> None:
        path = meaning.path
        meaning.is_whole = not self.has_parts(path)
        meaning.items = [
            self.build((*path, position), item)
            for position, item in enumerate(meaning.value)
            if meaning.is_whole or self.is_wanted((*path, position))
        ]
        meaning.value = list_like(meaning.value, [item.value for item in meaning.items])
        keys = [item.key for item in meaning.items]
        is_ordered = not keys or any(item.is_ordered for item in meaning.items)
        meaning.key = "list", tuple(keys) if is_ordered else frozenset(Counter(keys).items())

    def add_spelling(self, meaning: Meaning, mark: Mark) -> None:
        """Let the key tell what the quotes and references in a statement mean."""
        assert self.index
        rules = self.index.dialect._edit_rules()
        if meaning.text is not None:
            if self.mode.keeps_references and meaning.is_computed:
                meaning.key = "computed", meaning.text
            elif self.index.dialect.quotes_count:
                meaning.key = rules.meaning_of(meaning.key, mark, self.index.reader)
        if spelling := rules.meaning_of_names(mark):
            meaning.spelling, meaning.key = spelling, (meaning.key, spelling)

    def has_parts(self, path: KeyPath) -> bool:
        """Tell whether the parts of a mapping or a list are entries of their own."""
        if self.index is None or not path or path in self.outer_paths:
            return True
        return path in self.marks and self.marks[path].kind != "value"

    def is_wanted(self, path: KeyPath) -> bool:
        return not self.mode.own_only or self.index is None or bool(self.index.nodes(path))

    def place_of(self, path: KeyPath) -> Place | None:
        if self.index is None:
            return None
        mark = self.marks.get(path) or self.marks.get((*path, 0)) or self.index.reader.nearest(path)
        return mark.source.span(mark.start, max(mark.start, mark.value[1])) if mark else None

    def name_of(self, path: KeyPath) -> Hashable:
        """Return the form in which the last name of a path is compared."""
        name: Hashable = path[-1]
        if self.dialect is None or not isinstance(name, str):
            return name
        top = self.index.dialect.top_section if self.index else MISSING
        if len(path) == 1 and name == top and self.dialect.top_section is not None:
            path = (self.dialect.top_section,)
        return self.dialect.owners_name(path)

    def past_optional_name(self, path: KeyPath, parts: dict[str, Meaning]) -> Meaning | None:
        """Return the only entry of a mapping if its name may be left out, as a zone's class may."""
        if self.rules and len(parts) == 1:
            ((name, part),) = parts.items()
            if part.is_table and self.rules.is_implied(path, part.value, name):
                return part
        return None

    def identifying_keys(self, path: KeyPath) -> list[Hashable]:
        assert self.rules
        for kind, keys in self.rules.identifying_keys.items():
            if self.name_of((*path[:-1], kind)) == self.name_of(path):
                return [self.name_of((*path, key)) for key in keys]
        return []
