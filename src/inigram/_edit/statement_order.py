"""What a file means beyond its values: includes, commands, and the order of rival statements."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from typing import NamedTuple

from .._base.errors import Place
from .._base.source import unify_line_ends
from .._base.values import KeyPath
from .._kit.edit_rules import EditRules
from .include_lines import holder_at, live_includes
from .meaning import Meaning, Version, owners_file
from .pairing import Pairs, counterparts, matches


class Directive(NamedTuple):
    """A statement that is no entry. An include's path ends in its keyword. A command has none."""

    path: KeyPath
    text: str  # The included file, or the command.
    place: Place

    @property
    def key(self) -> Hashable:
        return self.path, self.text


def includes_of(version: Version) -> list[Directive]:
    """Return the includes of a whole file, whether or not they are followed."""
    index = version.index
    if index is None or version.path:
        return []
    source, keywords = index.reader.sources[0], index.dialect._edit_rules().include_keywords
    found = []
    for kind, file, span in live_includes(index.reader):
        keyword = next((word for word in keywords if word.lstrip("!;%#").lower() == kind), kind)
        holder = holder_at(index, span[0]).path if index.dialect._has_blocks else ()
        found.append(Directive((*holder, keyword), file, source.span(*span)))
    return found


def commands_of(version: Version) -> list[Directive]:
    """Return the code of a whole file, without the values in it that are read as entries."""
    if version.index is None or version.path:
        return []
    reader = version.index.reader
    return [
        Directive((), unify_line_ends("...".join(texts)).strip(), reader.sources[0].span(*span))
        for span, texts in reader.code
    ]


def moved(old: Meaning, new: Meaning, *versions: Version) -> Iterator[tuple[Meaning, Meaning]]:
    """Yield the statements that have changed places with a rival, as two of BIND's views may.

    The name of any of the `versions` may be the one that tells which program reads the file.
    """
    if not any(version.index for version in versions):
        return
    rivalry, partners = Rivalry(*versions), statement_pairs(old, new)
    for one in dict.fromkeys(one for one, _ in rivalry.swapped(partners)):
        yield one, partners[one]


def statement_pairs(old: Meaning, new: Meaning) -> Pairs:
    """Return each statement of one tree with the statement of the other that stands for it."""
    return {one: other for one, other in counterparts(old, new) if one.mark and other.mark}


class Rivalry:
    """Tells which statements' order counts to the program that reads some versions."""

    def __init__(self, *versions: Version) -> None:
        self.rules = next(each.index for each in versions if each.index).dialect._edit_rules()
        self.file = owners_file(*versions)

    def groups(self, statements: Iterable[Meaning]) -> dict[Hashable, list[Meaning]]:
        """Return the statements that have rivals, by what those have in common."""
        groups: dict[Hashable, list[Meaning]] = defaultdict(list)
        for each in statements:
            if each.mark and (group := self.rules.rivals(each.mark, self.file)) is not None:
                groups[group].append(each)
        return groups

    def order_counts(self, one: Meaning, other: Meaning) -> bool:
        """Tell whether it matters which of two statements in a group comes first."""
        is_same_value = one.text is not None and one.key == other.key
        if is_same_value and one.path[-1] == other.path[-1]:
            return False
        return self.rules.can_meet(one.path, other.path, self.file)

    def swapped(self, partners: Pairs) -> Iterator[tuple[Meaning, Meaning]]:
        """Yield each statement with each rival that is on its other side among the partners."""
        groups = self.groups(partners)
        for include in groups.pop(EditRules.EVERY_KEY, ()):
            keys = (key for key in partners if key.mark and key.mark.kind == "value")
            yield from ((include, key) for key in keys if _are_swapped(include, key, partners))
        for group in (group for group in groups.values() if len(group) > 1):
            befores = sorted(group, key=position)
            afters = [partners[before] for before in befores]
            stayed = {at for at, _ in matches(afters, sorted(afters, key=position))}
            for one in (one for at, one in enumerate(befores) if at not in stayed):
                for other in befores:
                    if _are_swapped(one, other, partners) and self.order_counts(one, other):
                        yield one, other


def _are_swapped(one: Meaning, other: Meaning, partners: Pairs) -> bool:
    was_first = position(one) < position(other)
    return was_first != (position(partners[one]) < position(partners[other]))


def position(meaning: Meaning) -> list[tuple[int, ...]]:
    """Return a key that sorts statements in the order of reading, across includes."""
    assert meaning.mark and meaning.place
    return [place[1:] for place in (*meaning.mark.source.includes[::-1], meaning.place)]
