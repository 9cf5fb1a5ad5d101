"""Whether the options that a settings file gives are of the types that a dialect declares."""

import dataclasses
import types
import typing
from collections.abc import Collection, Mapping
from typing import Any, Literal

from .._base.errors import among
from .._kit.dialect import Dialect

_WORDS = {
    bool: "true or false",
    int: "a whole number",
    str: "a string",
    list: "a list",
    dict: "a table",
}


def check_options(kind: type[Dialect], options: Mapping[str, Any]) -> None:
    """Raises ValueError. Unchecked, the string "false" would switch an option on."""
    hints = {field.name: field.type for field in dataclasses.fields(kind)}
    for name, value in options.items():
        if name not in hints:
            raise ValueError(f"{kind.name} has no option {among(name, [*hints])}")
        wanted = _toml_types(hints[name])
        if wanted == [list]:
            wanted.append(str)  # One item may be given alone.
        if wanted and type(value) not in wanted:
            words = ", or ".join(_WORDS[each] for each in wanted)
            raise ValueError(f"the option {name} takes {words}")


def _toml_types(hint: Any) -> list[type]:
    """Empty if there is no telling, and then the dialect decides."""
    origin = typing.get_origin(hint) or hint
    if origin in (typing.Union, types.UnionType):
        return [found for part in typing.get_args(hint) for found in _toml_types(part)]
    if origin is Literal:
        return [str]
    if origin in (bool, int, str):
        return [origin]
    if isinstance(origin, type) and issubclass(origin, Mapping):
        return [dict]
    if isinstance(origin, type) and issubclass(origin, Collection):
        return [list]
    return []
