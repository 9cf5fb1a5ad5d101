"""Checking an edit by reading the whole new text, and comparing it with the intended values."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from .._base.errors import WriteError, quote_path
from .._base.values import MISSING, Edited, KeyPath, Raw, Values, same
from .._kit.dump import holds_raw, not_read_back
from .._kit.letter_case import match_names
from .patch import Patch
from .path_index import PathIndex


class Misread(NamedTuple):
    """A value that the new text does not read as it should."""

    error: WriteError
    patch: Patch | None = None  # The value that was assigned, if another spelling might do.


class WholeCheck:
    """Compares the values of a draft with those that its text reads as.

    What was set must read back. Any other value may change only if it depends on an edit. `before`
    and `after` are the indexes of the old text and the new one.
    """

    def __init__(
        self,
        before: PathIndex,
        after: PathIndex,
        edited: Sequence[KeyPath],
        drops_directive: bool = False,
    ) -> None:
        self.before = before
        self.after = after
        self.dialect = before.dialect
        self.subject = subject_of(edited)
        self.drops_directive = drops_directive  # Then no unedited value may change.
        shared = before.reader.shared | after.reader.shared
        self.may_spread = after.reader.hooked or _overlap(edited, shared)

    def patched(self, patch: Patch, path: KeyPath, wanted: Any, got: Any) -> Iterator[Misread]:
        """Yield the faults at or under a patch. `wanted` is the draft's value, `got` the text's."""
        if patch.is_whole:
            for misread in self._assigned(path, wanted, got):
                yield misread._replace(patch=patch)
        elif not (patch.was_single or not path or self.before.has_parts(patch.origin)):
            yield from self._untouched(patch.origin, path, wanted, got)
        elif isinstance(wanted, list):
            yield from self._patched_list(patch, path, wanted, got)
        elif isinstance(got, dict):
            yield from self._patched_mapping(patch, path, wanted, got)
        elif got in (MISSING, []) and not (patch.must_remain and got is MISSING):
            yield from self._patched_mapping(patch, path, wanted, {})  # It may have vanished.
        else:
            yield self._misread(path, wanted, got)

    def _patched_mapping(
        self, patch: Patch, path: KeyPath, wanted: Values, got: Values
    ) -> Iterator[Misread]:
        spellings = match_names(self.dialect, path, wanted, got)
        for name, value in wanted.items():
            here = (*path, spellings[name])
            yield from self._entry(patch, name, here, value, got.get(here[-1], MISSING))
        for name in got.keys() - spellings.values():
            # Deleting an override shows what it hid.
            if not self.after.is_inherited((*path, name)):
                was_edited = name in patch.gone or name in patch.old_names.values()
                if was_edited:
                    yield self._misread((*path, name), MISSING, got[name])
                else:
                    yield self._side_effect((*path, name))

    def _patched_list(
        self, patch: Patch, path: KeyPath, wanted: list[Any], got: Any
    ) -> Iterator[Misread]:
        if len(wanted) == 1 and self.after.is_inherited((*path, 0)):
            yield from self._entry(patch, 0, path, wanted[0], got)  # One repeat is no list.
        elif isinstance(got, list) and len(got) == len(wanted):
            for position, pair in enumerate(zip(wanted, got, strict=True)):
                yield from self._entry(patch, position, (*path, position), *pair)
        elif wanted or not (got == {} or self.after.is_inherited(path)):
            yield self._misread(path, wanted, got)

    def _entry(
        self, outer: Patch, step: str | int, path: KeyPath, wanted: Any, got: Any
    ) -> Iterator[Misread]:
        """Check one entry of a mapping or a list, whether it is new, edited or unedited."""
        old_step = outer.old_step(step)
        if old_step is None:
            yield from self._assigned(path, wanted, got)
        elif old_step in outer.inner:
            yield from self.patched(outer.inner[old_step], path, wanted, got)
        else:
            yield from self._untouched(outer.origin_of(old_step), path, wanted, got)

    def _assigned(self, path: KeyPath, wanted: Any, got: Any) -> Iterator[Misread]:
        """Check that a value that was set reads back."""
        loose = self.dialect.written_as_text
        if same(wanted, got, loose):
            return
        is_raw = isinstance(wanted, Raw) and got is not MISSING
        if is_raw and holds_raw(self.after.reader, path, wanted):
            return
        if isinstance(wanted, dict) and isinstance(got, dict):
            spellings = match_names(self.dialect, path, wanted, got)
            if len(set(spellings.values())) < len(wanted):
                yield self._misread(path, wanted, got)
            for name, value in wanted.items():
                here = (*path, spellings[name])
                yield from self._assigned(here, value, got.get(here[-1], MISSING))
            for name in got.keys() - spellings.values():
                # A new section inherits like any other.
                if not (self.after.has_parts(path) and self.after.is_inherited((*path, name))):
                    yield self._misread((*path, name), MISSING, got[name])
        elif isinstance(wanted, list) and isinstance(got, list) and len(wanted) == len(got):
            for position, pair in enumerate(zip(wanted, got, strict=True)):
                yield from self._assigned((*path, position), *pair)
        elif isinstance(wanted, Edited) and len(wanted) == 1:
            yield from self._assigned(path, wanted[0], got)
        elif not (isinstance(wanted, Edited) and not wanted and got in (MISSING, "", {})):
            yield self._misread(path, wanted, got)

    def _untouched(
        self, origin: KeyPath, path: KeyPath, wanted: Any, got: Any
    ) -> Iterator[Misread]:
        """Check that an unedited value is as it was, or has a reason to differ."""
        if same(wanted, got):
            return
        steps: Any = None
        if isinstance(wanted, dict) and isinstance(got, dict):
            steps = {**wanted, **got}
        elif isinstance(wanted, list) and isinstance(got, list) and len(wanted) == len(got):
            steps = range(len(got))
        if steps is not None and self.before.has_parts(origin):
            for step in steps:
                pair = [_part(value, step) for value in (wanted, got)]
                yield from self._untouched((*origin, step), (*path, step), *pair)
        elif not self._may_change(origin, path, comes_or_goes=MISSING in (wanted, got)):
            yield self._side_effect(path)

    def _may_change(self, origin: KeyPath, path: KeyPath, comes_or_goes: bool) -> bool:
        """Tell whether an unedited value may differ.

        It must keep its text. Only inherited values may appear or vanish.
        """
        written = self.before.written(origin)
        if (
            self.drops_directive
            or written != self.after.written(path)
            or (comes_or_goes and written)
        ):
            return False
        return self.may_spread or self.after.is_computed(path)

    def _misread(self, path: KeyPath, wanted: Any, got: Any) -> Misread:
        mark = self.after.reader.places.get(path)
        is_included = mark is not None and mark.source is not self.after.reader.sources[0]
        if mark and is_included and self.dialect.repeated_keys == "last":
            place = mark.source.place(mark.start)
            message = f"{quote_path(path)} would get its value from an included file, at {place}"
            return Misread(WriteError(f"{message}; edit it there"))
        return Misread(not_read_back(path, wanted, got, self.dialect))

    def _side_effect(self, path: KeyPath) -> Misread:
        if self.subject is None:
            return Misread(WriteError(f"{quote_path(path)} would read back as another value"))
        message = f"{quote_path(self.subject)}: this edit would also change {quote_path(path)}"
        return Misread(WriteError(message))


def refuse_changed_code(before: PathIndex, after: PathIndex, edited: Sequence[KeyPath]) -> None:
    """Raise `WriteError` if an edit touches a locked path, or code that is not its value."""
    paths = set(edited)
    for index in (before, after):
        for locked in index.reader.locks:
            if any(locked[:length] in paths for length in range(1, len(locked) + 1)):
                index.refuse_locked(locked)
    old, new = ([code.texts for code in index.reader.code] for index in (before, after))
    if old != new:
        raise WriteError(
            f"{quote_path(subject_of(edited) or ())}: this edit would add or change a command, or "
            "a line that has several; edit the file by hand"
        )


def subject_of(edited: Sequence[KeyPath]) -> KeyPath | None:
    """Return the path to name in a message: the one above all edits, or else the last edit's."""
    if not edited:
        return None
    common = edited[-1]
    for path in edited:
        while path[: len(common)] != common:
            common = common[:-1]
    return common or edited[-1]


def _part(value: Any, step: Any) -> Any:
    return value.get(step, MISSING) if isinstance(value, dict) else value[step]


def _overlap(edited: Sequence[KeyPath], shared: set[KeyPath]) -> bool:
    """Tell whether any edit is at, above or under a path that other values depend on."""
    above = {path[:length] for path in shared for length in range(len(path) + 1)}
    for path in edited:
        if path in above or any(path[:length] in shared for length in range(len(path))):
            return True
    return False
