"""Quick fixes: the remedies of diagnostics, each tried on the text before it is offered."""

import re
from collections.abc import Callable, Iterator

from lsprotocol import types

from .._base.errors import Diagnostic, ParseError, Remedy, quote
from .._base.source import line_end
from .opened import Opened

KIND = types.CodeActionKind.QuickFix
# Each fix costs a read of the file, and a selection may hold any number of diagnostics.
_MOST_TRIALS = 20


def quick_fixes(
    opened: Opened, selection: types.Range, check: Callable[[str], list[Diagnostic]]
) -> list[types.CodeAction]:
    """Return the fixes for the selected lines. `check` gives the diagnostics of another text."""
    first, last = selection.start.line + 1, selection.end.line + 1
    before = opened.analysis.diagnostics
    trials = [
        (fault, fault._remedy, span)
        for fault in before
        if fault._remedy and fault.file == opened.name
        if fault.line <= last and first <= fault.end_line
        for span in _spans(opened, fault, fault._remedy)
    ]
    actions: dict[Diagnostic, types.CodeAction] = {}
    for fault, remedy, (start, end) in trials[:_MOST_TRIALS]:
        fixed = opened.text[:start] + remedy.new + opened.text[end:]
        if fault not in actions and _is_cured(fault, before, check(fixed)):
            actions[fault] = types.CodeAction(
                title=f"{'Change to' if remedy.old else 'Insert'} {quote(remedy.new)}",
                kind=KIND,
                diagnostics=[opened.diagnostic(fault)],
                is_preferred=True,
                edit=types.WorkspaceEdit({opened.uri: [opened.edit(start, end, remedy.new)]}),
            )
    return list(actions.values())


def _spans(opened: Opened, fault: Diagnostic, remedy: Remedy) -> Iterator[tuple[int, int]]:
    """Yield the offsets of each piece of the text that a remedy may mean."""
    start = opened.offset(fault.line, fault.column)
    if not remedy.old:
        yield start, start
        return
    end = line_end(opened.text, opened.offset(fault.end_line, fault.end_column))
    word = re.compile(rf"(?<![\w-]){re.escape(remedy.old)}(?![\w-])", re.IGNORECASE)
    for found in word.finditer(opened.text, start, end):
        yield found.span()


def _is_cured(fault: Diagnostic, before: list[Diagnostic], after: list[Diagnostic]) -> bool:
    """Tell whether a diagnostic has gone, and no syntax error has taken its place."""

    def alike(found: list[Diagnostic]) -> int:
        wanted = (fault.file, fault.line, fault.message)
        return sum((other.file, other.line, other.message) == wanted for other in found)

    def syntax_errors(found: list[Diagnostic]) -> int:
        return sum(other.code == ParseError.code for other in found)

    return alike(after) < alike(before) and syntax_errors(after) <= syntax_errors(before)
