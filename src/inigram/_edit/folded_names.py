"""Finding a name under another spelling, without folding all names of a section each time."""

from .._base.values import KeyPath, Values
from .._kit.format import Format


class FoldedNames:
    """Remembers the folded names of mappings. It counts on new names coming last in theirs."""

    def __init__(self, dialect: Format) -> None:
        self._dialect = dialect
        self._known: dict[KeyPath, tuple[Values, dict[str, str]]] = {}

    def spelling(self, path: KeyPath, mapping: Values, name: str) -> str:
        """Return a name as the mapping at a path spells it, or else as it is."""
        found = self.update(path, mapping).get(self._dialect.fold_name((*path, name)), name)
        return found if found in mapping else name

    def update(self, path: KeyPath, mapping: Values) -> dict[str, str]:
        """Take in the names that a mapping has gained, and return all by their folded forms."""
        known, names = self._known.get(path, (None, {}))
        if known is not mapping:
            names = {}
            self._known[path] = mapping, names
        for other in reversed(mapping):
            folded = self._dialect.fold_name((*path, other))
            if names.get(folded) == other:
                break
            names[folded] = other
        return names

    def clear(self) -> None:
        self._known.clear()
