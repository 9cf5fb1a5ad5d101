"""A document's text and values, and the transactions that change both together."""

import copy
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, Protocol

from .._base.errors import Error, LimitError, WriteError, quote_path, warn_caller
from .._base.limits import Budget, too_deep_for_python
from .._base.source import FOREIGN_BYTE, Source, line_start
from .._base.values import KeyPath, Values, lookup, same
from .._kit.dump import encode
from .._kit.format import Format
from .._kit.reader import Reader
from . import check_nearby
from .apply_patches import Attempt, PatchApplier
from .block_layout import BlockLayout
from .check_whole import Misread, WholeCheck, refuse_changed_code, subject_of
from .draft import Draft
from .folded_names import FoldedNames
from .layout import first_line_end
from .line_layout import LineLayout
from .old_spellings import OldSpellings
from .patch import Journal, Patch
from .path_index import PathIndex
from .tree_changes import TreeChanges


class Guard(Protocol):
    """Further rules for the edits of a document, beyond those of its dialect."""

    def repair(self, state: "DocumentState") -> None:
        """Make any further edit that the text needs before it is saved."""

    def verify(self, state: "DocumentState", edited: Source) -> None:
        """Raise `WriteError` if the text must not be saved."""

    def verify_list(self, path: KeyPath, text: str) -> None:
        """Raise `WriteError` if the value must not be edited as a separated list."""


class DocumentState:
    """What a document and its views share: the values, and the indexed tree of the text.

    Edits go into a `Draft`. When the outermost transaction ends, the draft is applied to the tree,
    and the new text is read back. If that fails, everything is undone.
    """

    def __init__(self, reader: Reader, source: Source) -> None:
        self.dialect = reader.dialect
        self.options = reader.options
        with suppress(OSError):  # Includes must be found again, wherever the process goes.
            self.options = self.options._replace(folder=os.getcwd())
        self.source = source
        self.eol = first_line_end(source.text)
        # Only a file that shows itself to be UTF-8 is known to be read as that.
        is_utf_8 = source.encoding == "utf-8" and not source.has_foreign_bytes
        self.prefers_ascii = source.text.isascii() or not is_utf_8
        self._drafts: list[Draft] = []  # Of the open transaction. All but the last are validated.
        self._has_moved = False  # Whether the marks of the last whole read are out of date.
        # After an edit within a line, the tree may have that line's blanks in other nodes.
        self._has_shared_lines = False
        self._folded_names = FoldedNames(self.dialect)
        self._old_spellings = OldSpellings(self.dialect._edit_rules().keeps_forms)
        self.guard: Guard | None = None
        self.check_values: Callable[[Values], None] | None = None  # It may refuse an edit.
        # Each may refuse a text that is about to be saved, or warn of it.
        self.save_checks: list[Callable[[DocumentState, Source], None]] = []
        self.report_warning: Callable[[str], None] = warn_caller
        self._warnings: list[str] = []  # Of the open transaction.
        values = reader.read(source)
        self._adopt(PathIndex(reader, values), values)

    def __deepcopy__(self, memo: dict[int, Any]) -> "DocumentState":
        twin = copy.copy(self)
        reader, values = self._read(self.text())
        twin._drafts, twin._warnings = [], []
        twin._adopt(PathIndex(reader, values), values)
        return twin

    @property
    def _draft(self) -> Draft | None:
        return self._drafts[-1] if self._drafts else None

    @property
    def in_transaction(self) -> bool:
        return self._draft is not None

    @contextmanager
    def transaction(self) -> Iterator[Draft]:
        """Make the edits of a `with` block as one. They are validated when the outermost ends."""
        if not self.index.is_cut:
            raise WriteError(
                f"{self.dialect.name} notes its entries out of order, so it cannot edit"
            )
        is_outermost = not self._drafts
        if is_outermost:
            self._drafts.append(Draft(self.values, self.index))
        draft, count = self._drafts[-1], len(self._drafts)
        had_moved, had_shared_lines = self._has_moved, self._has_shared_lines
        start = len(draft.journal), len(draft.after_undo)
        warning_count = len(self._warnings)
        try:
            yield draft
            if is_outermost:
                if self.check_values:
                    self.check_values(self.values)
                self._commit(self._drafts[-1], Journal())
        except BaseException as error:
            while len(self._drafts) > count:
                later = self._drafts.pop()
                later.journal.undo()
                later.restore_order()
                later.earlier_changes.undo()
                draft.after_undo += later.after_undo
                self._adopt(draft.index, draft.values)
                self._has_moved, self._has_shared_lines = had_moved, had_shared_lines
            draft.undo(*start)
            del self._warnings[warning_count:]
            self._folded_names.clear()
            if isinstance(error, RecursionError):
                raise too_deep_for_python() from None
            raise
        finally:
            if is_outermost:
                self._drafts.clear()
        while is_outermost and self._warnings:
            self.report_warning(self._warnings.pop(0))

    def warn(self, message: str) -> None:
        """Report a warning once the open transaction has succeeded."""
        self._warnings.append(message)

    @contextmanager
    def without_warnings(self) -> Iterator[None]:
        """Drop the warnings of a `with` block within a transaction."""
        count = len(self._warnings)
        yield
        del self._warnings[count:]

    def has_empty_section(self, path: KeyPath) -> bool:
        """Tell whether the text has the header of a section that the values leave out."""
        if len(path) != 1 or path[0] in self.values or not self.index.holder(path):
            return False
        root = self._draft.root if self._draft else None
        return root is None or path[0] not in (*root.gone, *root.old_names.values())

    @contextmanager
    def by_itself(self) -> Iterator[Draft]:
        """Make an edit that needs exact offsets in the present text.

        The edits before it are validated first, and it is validated at once. A failure of the
        transaction around it still undoes them all.
        """
        with self.transaction():
            self.settle()
            yield self._drafts[-1]
            self.settle()

    @contextmanager
    def in_turn(self) -> Iterator[Draft]:
        """Make an edit that needs the tree of the present text, but none of its offsets.

        It is like `by_itself`, but in a plain file only the neighbourhood of each edit is read.
        """
        with self.transaction():
            self._settle_tree()
            yield self._drafts[-1]
            self._settle_tree()

    def change_tree(
        self, draft: Draft, path: KeyPath, change: Callable[[TreeChanges], None]
    ) -> None:
        """Within `in_turn`, change the tree directly, provided that it reads as the draft does."""
        changes, kept = self._tree_changes(is_retry=False), Journal()
        try:
            change(changes)
            self.require_encodable("".join(changes.new_gaps), path)
            is_confirmed = self._check_nearby(changes, kept)
            text = "" if is_confirmed else self.index.root.text()
        finally:
            changes.journal.undo()
        if not is_confirmed:
            self.rewrite(draft, text, path)
            return
        self._drafts.append(Draft(self.values, self.index, kept))
        if len(draft.journal):
            self._review([path])

    def rewrite(
        self, draft: Draft, text: str, path: KeyPath, may_add_directives: bool = False
    ) -> None:
        """Within `by_itself`, replace the whole text, provided that it reads as the draft does."""
        self.require_encodable(text, path)
        text = self.with_needed_line_end(text)
        if len(draft.journal):
            self._review([path])
        directives = self.index.reader.directives
        if misreads := self._check_whole(draft, text, [path], drops_directive=False):
            raise misreads[0].error
        self._drafts.append(Draft(self.values, self.index))
        if not may_add_directives and self.index.reader.directives - directives:
            raise WriteError(f"{quote_path(path)}: this comment would be a directive")

    def with_needed_line_end(self, text: str) -> str:
        """End a new text's last line, if that has changed and the file's program needs it so."""
        old = self.index.reader.sources[0].text
        last_line = text[line_start(text, len(text)) :]
        if last_line == old[line_start(old, len(old)) :]:
            return text
        return text + self.eol if self.dialect._edit_rules().needs_line_end(last_line) else text

    def restart(self, text: str, dialect: Format) -> None:
        """Within `by_itself`, go on from another text or dialect, whatever values that gives."""
        self.dialect = dialect
        reader, values = self._read(text)
        self._adopt(PathIndex(reader, values), values)
        self._drafts.append(Draft(self.values, self.index))

    def current_tree(self) -> PathIndex:
        """Return an index whose tree has the present text. Its offsets may be out of date."""
        has_pending_edits = self._draft is not None and len(self._draft.journal) > 0
        return self.current_index() if has_pending_edits else self.index

    def current_index(self) -> PathIndex:
        """Return an index whose offsets are those of the present text."""
        if self._draft is not None:
            return PathIndex(*self._read(self.text()))
        self.traced()
        return self.index

    def values_of(self, text: str) -> Values:
        """Return what another text would read as, in the place of this one."""
        return self._read(text)[1]

    def reread(self) -> tuple[Reader, Source]:
        """Return a new reader, and the present text as a source for it."""
        reader = Reader(self.dialect, self.options)
        source = reader.host.text(self.text(), self.source.name)
        source.path = self.source.path
        return reader, source

    def after_undo(self, step: Callable[[], None]) -> None:
        """Have a function called if the open transaction is undone."""
        if self._draft is not None:
            self._draft.after_undo.append(step)

    def text(self) -> str:
        """Return the text. Within a transaction, it includes edits that are not yet validated."""
        if self._draft is None:
            return self.index.root.text()
        with self._applied(self._draft, Attempt()):
            return self.index.root.text()

    def traced(self) -> Reader:
        """Return a reader whose marks are those of the present text."""
        if self._draft is not None:
            return self._read(self.text())[0]
        if self._has_moved:
            reader, values = self._read(self.text())
            self._adopt(PathIndex(reader, values), values)
        return self.index.reader

    def spelling(self, path: KeyPath, name: Any) -> Any:
        """Return a name as the mapping at the path spells it, if the dialect ignores case."""
        mapping = lookup(self.values, path) if self.dialect.case_blind else None
        if not isinstance(mapping, dict) or not isinstance(name, str) or name in mapping:
            return name
        return self._folded_names.spelling(path, mapping, name)

    def path_to(self, path: KeyPath, name: Any) -> KeyPath:
        """Return the path that a name means in the mapping at a path, with any optional name."""
        if self.is_implied(path, name):
            return path
        holder = self.holder_of(path, name)
        return (*holder, self.spelling(holder, name))

    def is_implied(self, path: KeyPath, name: Any) -> bool:
        """Tell whether a name is an optional one that the mapping at a path has left out."""
        mapping = lookup(self.values, path)
        if not isinstance(mapping, dict) or not isinstance(name, str):
            return False
        return self.dialect._edit_rules().is_implied(path, mapping, name)

    def holder_of(self, path: KeyPath, name: Any) -> KeyPath:
        """Return the path, with the optional name added that stands between it and `name`."""
        mapping = lookup(self.values, path)
        if not isinstance(mapping, dict) or not isinstance(name, str) or name in mapping:
            return path
        skipped = self.dialect._edit_rules().skipped_name(path, mapping, name)
        return (*path, skipped) if skipped else path

    def check_before_saving(self, edited: Source) -> None:
        """Apply the guard and the save checks to the text, under the name that it is saved as."""
        if self.guard:
            self.guard.verify(self, edited)
        for check in self.save_checks:
            check(self, edited)

    def verify(self, data: bytes, name: str, path: str | None) -> None:
        """Raise `WriteError` unless the bytes read as the values, under this name and path."""
        self.check_before_saving(Source(self.text(), name, path))
        try:
            if same(self.values, self._read_as(data, name, path, tracing=False)[1]):
                return
            reader, values = self._read_as(data, name, path, tracing=True)
        except LimitError:
            raise
        except Error as error:
            raise WriteError(f"the file would be unreadable, so it is not saved: {error}") from None
        check = WholeCheck(self.index, PathIndex(reader, values), ())
        if misreads := list(check.patched(Patch((), self.values), (), self.values, values)):
            raise WriteError(
                f"{misreads[0].error.message}, so the file is not saved; an included file may have "
                "changed, or the file's name may give it another meaning"
            )

    def settle(self) -> None:
        """Validate the open transaction's edits so far, and go on with exact offsets."""
        self._advance()
        if self._has_moved:
            reader, values = self._read(self.index.root.text())
            self._adopt(PathIndex(reader, values), values)
        self._drafts.append(Draft(self.values, self.index))

    def _settle_tree(self) -> None:
        """Validate the edits so far, and go on with the tree that a whole read would give."""
        self._advance()
        if self._has_shared_lines:
            self.settle()

    def _advance(self) -> None:
        """Validate the open transaction's edits so far, and go on in a new draft."""
        if len(self._drafts[-1].journal):
            kept = Journal()
            self._commit(self._drafts[-1], kept)
            self._drafts.append(Draft(self.values, self.index, kept))

    def require_encodable(self, text: str, path: KeyPath) -> None:
        """Raise `WriteError` if the file's encoding lacks a character, or is not known."""
        source, where = self.source, quote_path(path)
        if source.has_foreign_bytes:
            text = FOREIGN_BYTE.sub("", text)  # Reading back shows whether they are in comments.
            is_ascii = "".join(set(text) - set(source.text)).isascii()
            if not is_ascii and not self.options.encoding:
                raise WriteError(
                    f"{where}: the file has bytes that are not UTF-8, so text that is not ASCII "
                    "needs the encoding option (--encoding NAME)"
                )
        encode(text, source.encoding, where)

    def _commit(self, draft: Draft, kept: Journal) -> None:
        """Apply a draft and validate the new text, with one retry in plainer spellings.

        If the tree and the index are changed in place, `kept` gets the means to undo that.
        """
        with self._applied(draft, Attempt()) as applier:
            changes = applier.changes
            self._review(changes.edited)
            is_unchanged = not changes and not changes.affects_other_text
            if is_unchanged or self._check_nearby(changes, kept):
                self._put_in_order(draft)
                return
            text = self.index.root.text()
        misreads = self._check_whole(draft, text, changes.edited, changes.drops_directive)
        if not misreads:
            return
        # An old form may not hold the new value, and a link that stayed may now lead elsewhere.
        blamed = {misread.patch for misread in misreads if misread.patch}
        retry = Attempt(is_retry=True, without_old_form=blamed or set(applier.assigned))
        with self._applied(draft, retry) as applier:
            changes, new_text = applier.changes, self.index.root.text()
        if new_text != text:
            misreads = self._check_whole(draft, new_text, changes.edited, changes.drops_directive)
        if misreads:
            raise misreads[0].error

    def _put_in_order(self, draft: Draft) -> None:
        """Give the names that a draft has renamed or inserted the order that the text has."""
        if draft.renames:
            draft.restore_order()
            self._folded_names.clear()
        for path, neighbour in draft.neighbours.items():
            mapping = lookup(self.values, path[:-1])
            if self.dialect.case_blind:
                self._folded_names.update(path[:-1], mapping)
            neighbour.place_beside(mapping, str(path[-1]))

    def _review(self, edited: list[KeyPath]) -> None:
        """Let the dialect's rules refuse the edited values, or warn of them."""
        rules, paths = self.dialect._edit_rules(), list(dict.fromkeys(edited))
        rules.validate_result(self.values, paths)
        messages = (doubt.message for path in paths for doubt in rules.doubts(self.values, path))
        for message in dict.fromkeys(messages):
            self.warn(message)

    @contextmanager
    def _applied(self, draft: Draft, attempt: Attempt) -> Iterator[PatchApplier]:
        """Apply the draft to the tree for the length of a `with` block."""
        changes = self._tree_changes(attempt.is_retry)
        applier = PatchApplier(draft, changes, attempt, self._old_spellings)
        try:
            applier.run()
            yield applier
        finally:
            changes.journal.undo()

    def _tree_changes(self, is_retry: bool) -> TreeChanges:
        reader = self.index.reader
        kind = BlockLayout if self.dialect._has_blocks else LineLayout
        layout = kind(self.dialect, self.eol, reader.directives)
        reserved = self.dialect._edit_rules().words_to_escape(reader.reserved, is_retry)
        return TreeChanges(layout, self.require_encodable, reserved, self.prefers_ascii)

    def _check_nearby(self, changes: TreeChanges, kept: Journal) -> bool:
        """Keep the changes if reading only their neighbourhood proves them right."""
        if changes.affects_other_text or not check_nearby.is_plain(self.index.reader):
            return False
        are_whole_lines = changes.are_whole_lines()
        if not check_nearby.confirm(changes, self.index, self.values, self._read_window):
            return False
        for gap in changes.new_gaps:
            self.index.note_comments(gap)
        kept.take_over(changes.journal)
        self._has_moved = True
        self._has_shared_lines |= not are_whole_lines
        return True

    def _read_window(self, text: str) -> tuple[Reader, Values]:
        """Read a part of the text, within what the last whole read has left of the limits."""
        return self._read_as(text, self.source.name, self.source.path, budget=self._budget)

    def _check_whole(
        self, draft: Draft, text: str, edited: list[KeyPath], drops_directive: bool
    ) -> list[Misread]:
        """Read a whole new text, and adopt it if it is right. Return what is wrong with it."""
        try:
            reader, values = self._read(text)
        except LimitError:
            raise
        except Error as error:
            subject = quote_path(subject_of(edited) or ())
            message = f"{subject}: this edit would leave the file unreadable: {error.message}"
            return [Misread(WriteError(message))]
        after = PathIndex(reader, values)
        check = WholeCheck(self.index, after, edited, drops_directive)
        misreads = list(check.patched(draft.root, (), self.values, values))
        if not misreads:
            refuse_changed_code(self.index, after, edited)
            self._adopt(after, values)
        return misreads

    def _read(self, text: str) -> tuple[Reader, Values]:
        mark = "\ufeff" if self.source.mark else ""
        return self._read_as(mark + text, self.source.name, self.source.path)

    def _read_as(
        self,
        content: str | bytes,
        name: str,
        path: str | None,
        *,
        tracing: bool = True,
        budget: Budget | None = None,
    ) -> tuple[Reader, Values]:
        reader = Reader(self.dialect, self.options, tracing=tracing)
        if budget:
            reader.budget.left = budget.left
        source = reader.host.text(content, name)
        source.path = path
        source.has_foreign_bytes |= self.source.has_foreign_bytes
        return reader, reader.read(source)

    def _adopt(self, index: PathIndex, values: Values) -> None:
        self.index, self.values, self.dialect = index, values, index.dialect
        self._budget = index.reader.budget
        self._has_moved = False
        self._has_shared_lines = False
        self._folded_names = FoldedNames(index.dialect)
