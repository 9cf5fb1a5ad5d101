"""What a file means beyond its values: includes, commands, and the order of rival statements."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from .._base.errors import Place
from .._base.source import unify_line_ends
from .._base.values import KeyPath
from .._kit.file_names import has_name
from .include_lines import holder_at, live_includes
from .meaning import Meaning, Version
from .pairing import counterparts, matches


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
    indexes = [version.index for version in versions if version.index]
    if not indexes:
        return
    rules = indexes[0].dialect._edit_rules()
    files = [index.reader.sources[0].name for index in indexes]
    known = (name for name in files if has_name(name, indexes[0].dialect.file_names))
    file = next(known, files[0])
    groups: dict[Hashable, dict[Meaning, Meaning]] = defaultdict(dict)
    for before, after in counterparts(old, new):
        if before.mark and after.mark and (group := rules.rivals(before.mark, file)) is not None:
            groups[group][before] = after
    for partners in (group for group in groups.values() if len(group) > 1):
        befores = sorted(partners, key=_position)
        afters = sorted(partners.values(), key=_position)
        stayed = {at for at, _ in matches([partners[before] for before in befores], afters)}
        yield from ((one, partners[one]) for at, one in enumerate(befores) if at not in stayed)


def _position(meaning: Meaning) -> list[tuple[int, ...]]:
    """Return a key that sorts statements in the order of reading, across includes."""
    assert meaning.mark and meaning.place
    return [place[1:] for place in (*meaning.mark.source.includes[::-1], meaning.place)]
