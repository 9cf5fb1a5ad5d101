"""A dialect's options by their declared types: parsing those of `-o`, checking those of TOML.

A field's annotation is turned into a list of `_Type`, one for each member of a union. Both jobs
work from that list.
"""

import dataclasses
import json
import os
import sys
import types
import typing
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from functools import partial
from typing import Any, Literal, NamedTuple

from .._base.errors import among
from .._base.values import as_text
from .._kit.dialect import Dialect

_SWITCHES = {"true": True, "false": False, "on": True, "off": False}
_TOML_WORDS = {
    bool: "true or false",
    int: "a whole number",
    float: "a number",
    str: "a string",
    list: "a list",
    dict: "a table",
}
# The members of a union are tried in this order, so the ones that take any text come last.
_ORDER = ("choice", "bool", "int", "float", "mapping", "collection", "str", "path", "any", "none")


class _Type(NamedTuple):
    """One type that an option accepts."""

    kind: str  # One of `_ORDER`.
    words: str  # How an error describes it on the command line.
    parse: Callable[[str], Any]  # Raises ValueError or KeyError for other text.
    toml_type: type | None = None


def parse_option(dialect: type[Dialect], name: str, text: str) -> Any:
    """Return an option's text as a value of the option's type, or raise ValueError."""
    accepted = _types_of(_annotation(dialect, name))
    described = [each.words for each in accepted if each.kind != "none"]
    if not described:
        raise ValueError(f"the option {name} takes a function, so only the library can set it")
    try:
        return _parse(accepted, text)
    except ValueError:
        raise ValueError(f"the option {name} takes {', or '.join(described)}") from None


def check_options(dialect: type[Dialect], options: Mapping[str, Any]) -> None:
    """Raise ValueError for an unknown option, or for a TOML value of the wrong type.

    Unchecked, the string "false" would switch an option on.
    """
    names = [field.name for field in dataclasses.fields(dialect)]
    for name, value in options.items():
        if name not in names:
            raise ValueError(f"{dialect.name} has no option {among(name, names)}")
        accepted = _types_of(_annotation(dialect, name))
        if any(each.kind == "any" for each in accepted):
            continue
        wanted = list(dict.fromkeys(each.toml_type for each in accepted if each.toml_type))
        if wanted == [list]:
            wanted.append(str)  # One item may be given alone.
        is_whole_float = type(value) is int and float in wanted
        if wanted and type(value) not in wanted and not is_whole_float:
            words = ", or ".join(_TOML_WORDS[each] for each in wanted)
            raise ValueError(f"the option {name} takes {words}")


def takes_function(dialect: type[Dialect], name: str) -> bool:
    """Return whether the dialect has this option, and it accepts a function."""
    if name not in [field.name for field in dataclasses.fields(dialect)]:
        return False
    annotation = _annotation(dialect, name)
    members = (annotation, *typing.get_args(annotation))
    return any(typing.get_origin(member) is Callable for member in members)


def _annotation(dialect: type, name: str) -> Any:
    """Return a field's type, evaluated if it is written as a string.

    A name that was imported only for type checkers is taken from `typing`, or else means `Any`.
    """
    owner = next(base for base in dialect.__mro__ if name in getattr(base, "__annotations__", {}))
    holder = types.SimpleNamespace(__annotations__={name: owner.__annotations__[name]})
    namespace = dict(getattr(sys.modules.get(owner.__module__), "__dict__", {}))
    while True:
        try:
            return typing.get_type_hints(holder, namespace)[name]
        except NameError as error:
            if not error.name or error.name in namespace:
                return Any
            namespace[error.name] = getattr(typing, error.name, Any)
        except (AttributeError, SyntaxError, TypeError):
            return Any


def _types_of(annotation: Any) -> list[_Type]:
    """Return the types that an annotation accepts. A function is left out, as no text makes one."""
    origin, arguments = typing.get_origin(annotation) or annotation, typing.get_args(annotation)
    if origin in (typing.Union, types.UnionType):
        return [found for member in arguments for found in _types_of(member)]
    if origin is Literal:
        return [_choice(value) for value in arguments]
    if isinstance(origin, typing.NewType):
        return _types_of(origin.__supertype__)
    if origin is Callable:
        return []
    return [_plain_type(origin, arguments)]


def _plain_type(origin: Any, arguments: tuple[Any, ...]) -> _Type:
    if origin is bool:
        return _Type("bool", "true or false", lambda text: _SWITCHES[text.lower()], bool)
    if origin is int:
        return _Type("int", "a whole number", int, int)
    if origin is float:
        return _Type("float", "a number", float, float)
    if origin is str:
        return _Type("str", "a string", str, str)
    if origin is types.NoneType:
        return _choice(None)
    if _is_subclass(origin, os.PathLike):
        return _Type("path", "a path", partial(_parse_path, origin), str)
    if _is_subclass(origin, Mapping):
        return _Type("mapping", 'a JSON object, such as {"name": "value"}', _parse_object, dict)
    if _is_subclass(origin, Collection) and not _is_subclass(origin, (str, bytes)):
        members = [member for member in arguments if member is not ...] or [str]
        items = [found for member in members for found in _types_of(member)]
        words = f"a list with commas, whose items are {', or '.join(item.words for item in items)}"
        return _Type("collection", words, partial(_parse_items, origin, items), list)
    return _Type("any", "a string", str)


def _choice(value: object) -> _Type:
    """Return the type that has only this value, as a member of a `Literal` or `None` does."""
    if value is None:
        return _Type("none", "none", lambda text: {"none": None, "": None}[text.lower()])
    toml_type = type(value) if type(value) in _TOML_WORDS else None
    return _Type("choice", as_text(value), {as_text(value): value}.__getitem__, toml_type)


def _is_subclass(origin: Any, base: type | tuple[type, ...]) -> bool:
    return isinstance(origin, type) and issubclass(origin, base)


def _parse(accepted: list[_Type], text: str) -> Any:
    for each in sorted(accepted, key=lambda each: _ORDER.index(each.kind)):
        with suppress(ValueError, KeyError):
            return each.parse(text)
    raise ValueError(text)


def _parse_path(origin: type, text: str) -> Any:
    from pathlib import Path

    return Path(text) if origin is os.PathLike else origin(text)


def _parse_object(text: str) -> dict[str, Any]:
    with suppress(RecursionError):
        if isinstance(mapping := json.loads(text), dict):
            return mapping
    raise ValueError(text)


def _parse_items(origin: type, accepted: list[_Type], text: str) -> Any:
    """Parse `a,b`. An abstract collection becomes a tuple, which keeps the dialect hashable."""
    words = [word.strip() for word in text.split(",")]
    container = origin if origin in (list, set, frozenset) else tuple
    return container(_parse(accepted, word) for word in words if word)
