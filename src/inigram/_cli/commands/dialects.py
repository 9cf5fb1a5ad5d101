"""The command `dialects`, which lists the dialects, or says which one a file gets."""

import inspect
import shlex
import textwrap
from argparse import Namespace
from dataclasses import MISSING, Field, fields
from typing import Any

from ... import dialects
from ..._base.values import as_text
from ..._kit.dialect import Dialect
from ..._tools.explain import explain_choice
from .. import report
from ..arguments import UsageError


def run(arguments: Namespace) -> None:
    if arguments.file is not None:
        if arguments.name:
            raise UsageError("give either a dialect or --for FILE")
        print(_describe_choice(arguments.file))
        return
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


def _describe_choice(file: str) -> str:
    dialect, options, reason = explain_choice(file)
    lines = [f"dialect: {dialect or 'none'}"]
    if options:
        words = [shlex.quote(f"{name}={_as_option(value)}") for name, value in options.items()]
        lines.append(f"options: {' '.join(words)}")
    return "\n".join([*lines, f"because: {reason}"])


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
    text = "" if default in (None, MISSING) else _as_option(default)
    return f"{field.name}={text}" if text else field.name


def _as_option(value: Any) -> str:
    """Return an option's value as one would type it after -o."""
    if isinstance(value, tuple | list | frozenset):
        return ",".join(map(str, sorted(value) if isinstance(value, frozenset) else value))
    return as_text(value)
