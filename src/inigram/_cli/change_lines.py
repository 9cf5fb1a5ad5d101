"""Showing the sides of a difference or a conflict, each with its place."""

from collections.abc import Iterator

from .._base.errors import printable, quote, quote_path
from .._base.json import spell_json
from .._base.values import KeyPath
from .._edit.meaning import Meaning
from .._tools.redaction import HIDDEN
from . import redacting


def heading(word: str, path: KeyPath) -> str:
    if not path:
        return f"{word} a command"
    is_top_key = len(path) > 1 and path[0] == ""
    return printable(f"{word} {quote_path(shown_path(path[1:] if is_top_key else path))}")


def shown_path(path: KeyPath) -> KeyPath:
    """Return a path as it may be shown. In a server's file, a name may be part of a value."""
    return tuple(HIDDEN if _is_secret(step) else step for step in path)


def _is_secret(step: str | int) -> bool:
    return isinstance(step, str) and bool(step) and redacting.message(quote(step)) != quote(step)


def side_lines(label: str, side: Meaning) -> Iterator[str]:
    """Yield a line for each value of one side, with the file and the line that it is on."""
    for part in _values_in(side):
        where = f"{part.place.file}:{part.place.line}: " if part.place else ""
        names = [step for step in shown_path(part.path[len(side.path) :]) if isinstance(step, str)]
        name = f"{' '.join(names)} = " if names else ""
        yield printable(f"{label} {where}{name}{_shown(part)}".rstrip())


def _values_in(side: Meaning) -> Iterator[Meaning]:
    if side.text is not None or not side.parts:
        yield side
        return
    for part in side.parts:
        yield from _values_in(part)


def _shown(meaning: Meaning) -> str:
    """Return a value as it is written, followed by its result if it is computed."""
    if redacting.is_on():
        return HIDDEN
    if meaning.value is None:
        return "(no value)"
    if meaning.text is None or "\n" in meaning.text:
        return spell_json(meaning.value)
    if meaning.is_computed:
        return f"{meaning.text} (reads as {spell_json(meaning.value)})"
    return meaning.text or "(empty)"
