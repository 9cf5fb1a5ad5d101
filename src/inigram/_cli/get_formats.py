"""What `get` prints with --last, --names and --format."""

import re
import shlex
from argparse import Namespace
from collections.abc import Iterable, Iterator
from typing import Any

from .._base.errors import Error, quote, quote_path
from .._base.json import spell_json
from .._base.values import KeyPath, as_text
from .._kit.reader import Reader

_is_shell_name = re.compile(r"[A-Za-z_][A-Za-z0-9_]*").fullmatch


def formatted(arguments: Namespace, path: KeyPath, value: Any, reader: Reader) -> Iterable[str]:
    """Return the lines that `get` prints for a value."""
    if arguments.last:
        value = _last_values(value)
    if arguments.only_names:
        return _names_in(path, value)
    if arguments.format == "sh":
        return _as_shell(path, value, reader.dialect.top_section)
    if arguments.format == "lines":
        return _as_lines(path, value)
    return [value if isinstance(value, str) else spell_json(value)]


def _names_in(path: KeyPath, value: Any) -> list[str]:
    """Return a section's names, or a list's indexes."""
    if not isinstance(value, dict | list):
        raise Error(f"{quote_path(path)} is a single value, so it has no names")
    names = value if isinstance(value, dict) else map(str, range(len(value)))
    return [*map(_on_one_line, names)]


def _as_lines(path: KeyPath, value: Any) -> Iterator[str]:
    """Yield a line for each value, with its whole path, for sorting and comparing."""
    if isinstance(value, dict) and value:
        for name, item in value.items():
            yield from _as_lines((*path, name), item)
    elif isinstance(value, list) and value:
        has_parts = any(isinstance(item, dict | list) for item in value)
        for position, item in enumerate(value):
            yield from _as_lines((*path, position) if has_parts else path, item)
    elif isinstance(value, dict):
        yield from [_header(path)] if path else []
    else:
        line = f"{_header(path[:-1])} {_on_one_line(str(path[-1]))}"
        text = _on_one_line(value) if isinstance(value, str) else spell_json(value)
        yield line if value is None else f"{line} = {text}".rstrip()


def _as_shell(path: KeyPath, value: Any, top_section: str | None) -> list[str]:
    """Return shell assignments, each named by its path below what was asked for.

    The result is a list, so that a bad name fails before anything is printed.
    """
    named = [step for step in path if isinstance(step, str)][-1:]
    lines: dict[str, str] = {}
    for steps, item in _leaves(() if isinstance(value, dict) else tuple(named), value):
        is_top = not path and steps[0] == top_section
        name = "_".join(steps[1:] if is_top else steps)
        if not _is_shell_name(name):
            raise Error(f"{quote(name)} cannot be the name of a shell variable")
        if name in lines:
            raise Error(f"two values would be the shell variable {quote(name)}")
        lines[name] = f"{name}={shlex.quote(_as_shell_text(name, item))}"
    return list(lines.values())


def _last_values(value: Any) -> Any:
    """Replace each repeated key's list by its last value."""
    if isinstance(value, dict):
        return {name: _last_values(item) for name, item in value.items()}
    return value[-1] if isinstance(value, list) and value else value


def _leaves(path: KeyPath, value: Any) -> Iterator[tuple[KeyPath, Any]]:
    if not isinstance(value, dict):
        yield path, value
        return
    for name, item in value.items():
        yield from _leaves((*path, name), item)


def _as_shell_text(name: str, value: Any) -> str:
    text = spell_json(value) if isinstance(value, list | bytes) else as_text(value)
    if "\0" in text:
        raise Error(f"{quote(name)} has a NUL character, which a shell variable cannot hold")
    return "" if value is None else text


def _header(path: KeyPath) -> str:
    return f"[{' > '.join(_on_one_line(str(step)) for step in path)}]"


def _on_one_line(text: str) -> str:
    is_plain = text.isprintable() and text == text.strip() and not text.startswith('"')
    return text if is_plain else spell_json(text)
