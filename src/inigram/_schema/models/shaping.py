"""Turning a file's values into a model's input.

pydantic knows nothing of the format: that one line can be a list, that the last of several lines
counts, that names ignore case, or that `0644` is octal. Only that is done here.
"""

import re
from collections.abc import Mapping
from types import SimpleNamespace
from typing import Any, NamedTuple, NoReturn

from ..._base.numbers import BOOLEANS, to_integer
from ..._base.truth import unmarked
from ..._base.values import MISSING, KeyPath, Values, as_text, has_missing
from ..._kit.letter_case import match_names
from ..._kit.reader import Reader
from ..misfits import is_false_word, lift, split
from . import core
from .core import ANY, LISTS, MAPPINGS, RECORDS, UNIONS, CoreSchema, Node

_is_octal = re.compile("[-+]?0[0-7]+").fullmatch

# An alias, or the rest of one, with the node of the field that it leads to.
Route = tuple[KeyPath, Node]


class Shaped(NamedTuple):
    """A value for pydantic, with the path in the file of itself and of each of its parts."""

    value: Any
    path: KeyPath
    parts: Mapping[Any, "Shaped"] = {}
    is_choice: bool = False  # If so, an error's location has a step here that names the choice.


class Shaping:
    """Walks a file's values beside a model's core schema."""

    def __init__(self, model: Any, reader: Reader) -> None:
        self.schema = CoreSchema(model)
        self.reader = reader
        self.dialect = reader.dialect
        self.lifted: dict[KeyPath, KeyPath] = {}
        # Without this, the time would grow exponentially with the depth of nested unions.
        self.chosen: dict[tuple[int, int, KeyPath], Shaped] = {}

    def file(self, values: Values) -> Shaped:
        """Shape a whole file, whose top section holds the model's own keys."""
        root = self.schema.bare(self.schema.root)
        names = {alias[0] for member in self.schema.members(root) for alias in member.aliases}
        values, self.lifted = lift(values, names, self.dialect)
        return self.value(values, self.schema.root, ())

    def value(self, value: Any, node: Node, path: KeyPath) -> Shaped:
        kind = node["type"]
        if value is MISSING:
            return Shaped(value, path)
        if (separator := core.separator_of(node)) is not None:
            return self.separated(value, separator, node, path)
        if (inner := self.schema.inner(node)) is not None:
            shaped = self.value(value, inner, path)
            if kind == "nullable" and self.means_none(value, shaped, inner):
                return Shaped(None, shaped.path)
            if kind in ("function-before", "function-wrap", "function-plain"):
                return self.for_validator(value, shaped, node, path)
            return shaped
        if kind == "any" or (kind == "function-plain" and core.is_field_validator(node)):
            return Shaped(unmarked(value), path)
        if kind in UNIONS and isinstance(value, dict):
            if (key := (id(value), id(node), path)) not in self.chosen:
                self.chosen[key] = self.union(value, node, path)
            return self.chosen[key]
        if kind in UNIONS:
            return self.union(value, node, path)
        if kind in LISTS and self.is_empty_braces(value, node):
            return Shaped([], path)
        if kind in LISTS:
            items = enumerate(self.items(value, path))
            return _list([self.value(v, core.item_at(node, i), at) for i, (v, at) in items], path)
        if isinstance(value, dict) and kind in RECORDS + MAPPINGS:
            return self.section(value, node, path)
        value, path = self.last(value, path)
        return Shaped(self.scalar(value, node), path)

    def last(self, value: Any, path: KeyPath) -> tuple[Any, KeyPath]:
        """Return the line that counts, if a key is repeated."""
        is_repeat = isinstance(value, list) and value and not isinstance(value[-1], dict)
        if is_repeat and self.dialect.last_counts:
            return value[-1], (*path, len(value) - 1)
        return value, path

    def is_empty_braces(self, value: Any, node: Node) -> bool:
        """Tell whether `{ }` is an empty list here, rather than one section without keys."""
        if value != {} or self.dialect._lists_are_repeats:
            return False
        item = self.schema.bare(core.item_at(node, 0))
        return item["type"] not in (*RECORDS, *MAPPINGS, *UNIONS, "any")

    def items(self, value: Any, path: KeyPath) -> list[tuple[Any, KeyPath]]:
        if isinstance(value, list):
            return [(item, (*path, position)) for position, item in enumerate(value)]
        elements = self.dialect.elements(value) if isinstance(value, str) else [value]
        return [(element, path) for element in elements]

    def separated(self, value: Any, separator: str, node: Node, path: KeyPath) -> Shaped:
        """Split a text, and give each item the path of the line that it is on."""
        lines = self.items(value, path) if isinstance(value, list) else [(value, path)]
        items = [(item, at) for line, at in lines for item in split([line], separator)]
        shaped = self.value([item for item, _ in items], {**node, "metadata": {}}, path)
        parts = {i: Shaped(item, at) for i, (item, at) in enumerate(items)}
        return shaped._replace(parts=parts)

    def section(self, values: Values, node: Node, path: KeyPath) -> Shaped:
        members = self.schema.members(node)
        routes = [(alias, member.node) for member in members for alias in member.aliases]
        if self.schema.forbids_extras(node):
            names = {alias[0] for alias, _ in routes}
            values = {
                name: value
                for name, value in values.items()
                if self.spelling(name, names, path) in names or not self.is_shared(name, path)
            }
        shaped = self.entries(values, routes, self.schema.rest(node), path)
        # Without `loc_by_alias`, an error's location has the attribute's name.
        by_attribute = {
            member.attribute: shaped.parts[alias[0]]
            for member in members
            for alias in member.aliases
            if alias[0] in shaped.parts
        }
        return shaped._replace(parts={**by_attribute, **shaped.parts})

    def entries(self, values: Values, routes: list[Route], rest: Node, path: KeyPath) -> Shaped:
        names = dict.fromkeys(alias[0] for alias, _ in routes if isinstance(alias[0], str))
        parts = {}
        for name, value in values.items():
            own = self.spelling(name, names, path)
            onward = [(alias[1:], node) for alias, node in routes if alias[0] == own]
            parts[own] = self.follow(value, onward or [((), rest)], self.in_file(name, path))
        return Shaped({name: part.value for name, part in parts.items()}, path, parts)

    def follow(self, value: Any, routes: list[Route], path: KeyPath) -> Shaped:
        """Shape a value that is a field's, or that an `AliasPath` leads through."""
        for alias, node in routes:
            if not alias:
                return self.value(value, node, path)
        if isinstance(value, dict) and any(isinstance(alias[0], str) for alias, _ in routes):
            return self.entries(value, routes, ANY, path)
        if not any(isinstance(alias[0], int) for alias, _ in routes):
            return self.value(value, ANY, path)
        items, parts = self.items(value, path), []
        for position, (item, at) in enumerate(items):
            steps = (position, position - len(items))
            onward = [(alias[1:], node) for alias, node in routes if alias[0] in steps]
            parts.append(self.follow(item, onward, at))
        return _list(parts, path)

    def in_file(self, name: str, path: KeyPath) -> KeyPath:
        return self.lifted.get((*path, name), (*path, name))

    def spelling(self, name: str, names: Any, path: KeyPath) -> str:
        return match_names(self.dialect, self.in_file(name, path)[:-1], [name], names)[name]

    def is_shared(self, name: str, path: KeyPath) -> bool:
        """Tell whether an entry may be meant for other sections, as DEFAULT and its keys are."""
        return name in self.reader.inherited or (*path, name) in self.reader.shared

    def union(self, value: Any, node: Node, path: KeyPath) -> Shaped:
        """Shape a value for the alternative that it fits best. pydantic still makes the choice."""
        options = [(self.value(value, choice, path), choice) for choice in core.choices(node)]

        def distance(option: tuple[Shaped, Node]) -> tuple[int, bool, int, bool]:
            shaped, choice = option
            bare = self.schema.bare(choice)
            aliases = {alias[0] for member in self.schema.members(bare) for alias in member.aliases}
            return (
                self.schema.count_errors(choice, shaped.value),
                isinstance(shaped.value, list) != isinstance(value, list),
                -len(aliases & shaped.parts.keys()),
                bare["type"] != "str",
            )

        best = options[0][0]
        is_open = any(repr(shaped.value) != repr(best.value) for shaped, _ in options)
        if is_open and not has_missing(value):
            best = min(options, key=distance)[0]
        return best._replace(is_choice=True)

    def means_none(self, value: Any, shaped: Shaped, node: Node) -> bool:
        """Tell whether an optional field's value is empty, and its type has no use for that."""
        if value is None and self.schema.bare(node)["type"] in UNIONS:
            return shaped.value is not True
        is_empty = "" in (value, shaped.value) and shaped.value != "false"
        return is_empty and not self.takes_empty_text(node)

    def takes_empty_text(self, node: Node) -> bool:
        *wrappers, bare = self.schema.chain(node)
        if bare["type"] == "any":
            return True
        if any(map(core.is_own_type, wrappers)):
            return False
        if bare["type"] in UNIONS:
            return any(map(self.takes_empty_text, core.choices(bare)))
        return bare["type"] == "str" or "" in bare.get("expected", ())

    def for_validator(self, value: Any, shaped: Shaped, node: Node, path: KeyPath) -> Shaped:
        """Leave a text as it is for a validator that converts it."""
        wants_list = isinstance(shaped.value, list)
        text, path = (value, path) if wants_list else self.last(value, path)
        if not isinstance(text, str) or text == shaped.value:
            return shaped
        text = unmarked(text)
        try:
            result = _passed_on(node, text)
            misses_octal = _is_octal(text) and not wants_list and result == int(text)
            converts = not isinstance(result, str) and not misses_octal
        except (ValueError, AssertionError):  # The real run will report it.
            converts = True
        except Exception:  # It needs the other fields. A number's notation must not be lost.
            converts = wants_list
        return Shaped(text, path) if converts else shaped

    def scalar(self, value: Any, node: Node) -> Any:
        """Translate the format's notation for booleans, numbers and choices."""
        kind = node["type"]
        if kind == "bool" and value is None:
            return True  # A key without a value is a flag.
        if not isinstance(value, str):
            return unmarked(value)
        if kind == "bool" and is_false_word(value, self.dialect):
            return "false"
        if kind in ("int", "float") and self.dialect.leading_zero_is_octal and _is_octal(value):
            return int(value, 8)
        if kind in ("literal", "enum"):
            return self.choice(unmarked(value), node.get("expected") or node["members"])
        return unmarked(value)

    def choice(self, text: str, allowed: list[Any]) -> Any:
        """Return the value that a text spells, since pydantic takes no "1" for `Literal[1]`."""
        number = to_integer(text, octal=self.dialect.leading_zero_is_octal)
        truth = {**BOOLEANS, "true": True, "false": False}.get(text.lower())
        if is_false_word(text, self.dialect):
            truth = False
        values = [(getattr(choice, "value", choice), choice) for choice in allowed]
        if any(text == choice for choice in allowed):
            return text
        for value, choice in values:
            read = truth if isinstance(value, bool) else number
            if value is not None and (text == as_text(value) or read == value):
                return choice
        return text


def _list(parts: list[Shaped], path: KeyPath) -> Shaped:
    return Shaped([part.value for part in parts], path, dict(enumerate(parts)))


class _Reached(BaseException):
    """Stops a wrap validator at its handler. It is no `Exception`, which validators may catch."""


def _passed_on(validator: Node, text: str) -> Any:
    """Call a validator by itself, and return what it hands on to the field's type."""

    def handler(value: Any, *location: Any) -> NoReturn:
        raise _Reached(value)

    function = validator["function"]
    arguments: list[Any] = [text, handler] if validator["type"] == "function-wrap" else [text]
    if function["type"] == "with-info":
        name = function.get("field_name")
        arguments.append(
            SimpleNamespace(data={}, field_name=name, context=None, config={}, mode="python")
        )
    try:
        return function["function"](*arguments)
    except _Reached as reached:
        return reached.args[0]
