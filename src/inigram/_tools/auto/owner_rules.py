"""Applying a row's rules: a format without a dialect, `%` interpolation, and the row's faults."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping

from ..._base.errors import Error, WriteError, diagnose, quote_path
from ..._base.program import Fault, Interpolation, Program
from ..._base.source import Source
from ..._base.values import KeyPath, Raw, Values
from ..._kit.format import Format
from ..._kit.reader import Reader


def note_missing_dialect(program: Program, reader: Reader, source: Source) -> None:
    """Name the format in a warning, and in the reason for the guess, which an error shows."""
    what = f"{program.name}, which has no dialect of its own"
    warning = Error(f"this is {what}, so the values may be wrong", code="no-dialect")
    reader.warnings.append(diagnose(source.locate(warning, 0), "warning"))
    if source.guess:
        source.guess = source.guess._replace(reason=f"it is {what}")


def refuse_without_dialect(program: Program | None) -> None:
    """Raise `WriteError` if the row has no dialect."""
    if program and program.dialect is None:
        raise WriteError(
            f"this is {program.name}, which no dialect writes, so an edit could damage it; "
            "to edit it anyway, name a dialect (-d)"
        )


def edit_check(program: Program, dialect: Format, before: Values) -> Callable[[Values], None]:
    """Return a function that refuses edited values which the program would reject.

    A fault that the values had before does not stop an edit elsewhere.
    """
    # A dialect that was told to interpolate doubles each "%" itself.
    rule = None if getattr(dialect, "interpolation", None) else program.interpolation
    old_faults = Counter(text for _, text in _stray_percents(before, rule))

    def check(values: Values) -> None:
        refuse_without_dialect(program)
        allowed = old_faults.copy()
        for path, text in _stray_percents(values, rule):
            allowed[text] -= 1
            if allowed[text] < 0:
                raise WriteError(
                    f'{quote_path(path)}: {program.name} takes "%" for the start of "%(name)s"; '
                    'for a plain one, write "%%"'
                )

    return check


def refuse_new_faults(old: Iterable[Fault], new: Iterable[Fault]) -> None:
    """Raise `WriteError` for the first fault that the file did not have before."""
    allowed = Counter((fault.text, fault.reason) for fault in old)
    for path, text, reason in new:
        allowed[text, reason] -= 1
        if allowed[text, reason] < 0:
            raise WriteError(f"{quote_path(path)}: {reason}")


def _stray_percents(
    values: Mapping[str, object], rule: Interpolation | None, parent: KeyPath = ()
) -> Iterator[tuple[KeyPath, str]]:
    """Yield the path and text of each value with a "%" that is neither doubled nor a reference."""
    if rule is None:
        return
    for name, value in values.items():
        if isinstance(value, Mapping):
            yield from _stray_percents(value, rule, (*parent, name))
        elif name not in rule.raw_keys:
            text = value.text if isinstance(value, Raw) else str(value)
            if "%" in re.sub(f"%%|{rule.reference}", "", text):
                yield (*parent, name), text
