"""The command `dialects`, which lists the dialects with their file names and options."""

import inspect
import textwrap
from argparse import Namespace
from dataclasses import MISSING, Field, fields
from typing import Any

from ... import dialects
from ..._base.values import as_text
from ..._kit.dialect import Dialect
from .. import report
from ..arguments import UsageError


def run(arguments: Namespace) -> None:
    if arguments.name:
        try:
            print(_describe(arguments.name, dialects.find(arguments.name), in_full=True))
        except ValueError as error:
            raise UsageError(str(error)) from None
        return
    for name in (*dialects.BUILT_IN, *dialects.plug_ins()):
        try:
            print(_describe(name, dialects.find(name), in_full=False))
        except (ImportError, AttributeError) as error:
            report.note(f"inigram: the dialect {name!r} cannot be loaded: {error}")


def _describe(name: str, kind: type[Dialect], in_full: bool) -> str:
    summary, _, details = (inspect.getdoc(kind) or "").partition("\n")
    lines = [f"{name}: {summary}"]
    if kind.file_names:
        lines.append(_wrapped("files", list(kind.file_names)))
    if options := [_with_default(field) for field in fields(kind)]:
        lines.append(_wrapped("options", options))
    if in_full and details.strip():
        lines.append(textwrap.indent(details, "  "))
    return "\n".join(lines)


def _wrapped(label: str, words: list[str]) -> str:
    text = f"  {label}: {' '.join(words)}"
    return textwrap.fill(text, 100, subsequent_indent="    ", break_on_hyphens=False)


def _with_default(field: Field[Any]) -> str:
    """Return an option with its default, as one would type it after -o."""
    default = field.default
    if isinstance(default, tuple | frozenset):
        default = ",".join(map(str, default))
    return field.name if default in (None, MISSING, "") else f"{field.name}={as_text(default)}"
