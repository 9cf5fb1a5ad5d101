"""Turning what `model_dump` gives into values that a dialect can write."""

from collections import deque
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from datetime import timedelta
from enum import Enum
from typing import Any

from pydantic import SecretStr, ValidationError
from pydantic_core import to_jsonable_python

from ..._base.errors import WriteError, quote_path
from ..._base.values import MISSING, KeyPath, Values, lookup, nest
from ..._kit.format import Format
from ..._kit.letter_case import match_names
from ..lists import as_list
from ..misfits import Purpose, is_model
from ..scalars import SCALARS
from ..shapes import TEXT, Shape
from . import core
from .core import ANY, LISTS, MAPPINGS, RECORDS, UNIONS, CoreSchema, Member, Node

_COLLECTIONS = (list, tuple, set, frozenset, deque)
_MASK = str(SecretStr("any"))


def dump(instance: Any) -> Any:
    """Call `model_dump`, without computed fields, and without warnings, which show values."""
    return instance.model_dump(by_alias=True, round_trip=True, warnings=False)


def is_dumped_one_way(instance: Any) -> bool:
    """Tell whether a model's own settings keep pydantic from reading its dump back."""
    model, dumped = type(instance), dump(instance)
    if not _changes_its_dump(CoreSchema(model).root):
        return False
    try:
        return bool(dump(model.model_validate(dumped)) != dumped)
    except ValidationError:
        return True


def _changes_its_dump(node: Any) -> bool:
    """Tell whether a schema has an excluded field, a serialization alias or a custom serializer."""
    if isinstance(node, list | tuple):
        return any(map(_changes_its_dump, node))
    if not isinstance(node, dict):
        return False
    alias = node.get("serialization_alias")
    if node.get("serialization_exclude") or alias not in (None, node.get("validation_alias")):
        return True
    function = (node.get("serialization") or {}).get("function")
    if function and not str(getattr(function, "__module__", "")).startswith("pydantic."):
        return True
    return any(_changes_its_dump(item) for key, item in node.items() if key != "default")


class Dumping:
    """Walks a model's dump beside the instance and its core schema.

    `old` is the value of the whole document, whose choice among a field's aliases is kept.
    """

    def __init__(self, model: Any, dialect: Format, purpose: Purpose, old: Any = MISSING) -> None:
        self.schema = CoreSchema(model)
        self.dialect = dialect
        self.purpose = purpose
        self.old = old

    def instance(self, instance: Any, path: KeyPath) -> Any:
        return self.value(dump(instance), instance, self.schema.root, path)

    def value(self, dumped: Any, original: Any, node: Node, path: KeyPath) -> Any:
        """Return the value to write. `original` is what it was before pydantic serialized it."""
        # A default or an excluded field has not been through `model_dump`.
        if is_model(type(dumped)):
            own = Dumping(type(dumped), self.dialect, self.purpose, self.old)
            return own.instance(dumped, path)
        if is_dataclass(dumped):
            dumped = {field.name: getattr(dumped, field.name) for field in fields(dumped)}
        if self.purpose != "dump" and _is_masked(dumped, original):
            return self.value(original, original, node, path)
        if getattr(original, "__pydantic_root_model__", False):
            original = original.root
        chain = self.chain(original, node)
        bare = chain[-1]
        if isinstance(dumped, Mapping) and bare["type"] in RECORDS:
            return self.record(dumped, original, bare, path)
        if isinstance(dumped, Mapping):
            rest = self.schema.rest(bare)
            return {
                _name(key): self.value(item, _part(original, key), rest, (*path, _name(key)))
                for key, item in dumped.items()
            }
        if isinstance(dumped, _COLLECTIONS):
            separator = next(filter(None, map(core.separator_of, chain)), None)
            items = self.items(dumped, original, bare, path)
            return as_list(items, Shape("list", TEXT, separator=separator), self.dialect, path)
        return self.scalar(dumped, path)

    def chain(self, original: Any, node: Node) -> list[Node]:
        """Return the nodes that lead to a value's type, through the union's choice that it is."""
        chain = self.schema.chain(node)
        if chain[-1]["type"] not in UNIONS:
            return chain
        options = [self.chain(original, choice) for choice in core.choices(chain[-1])]
        for option in options:
            if option[-1].get("cls") is type(original):
                return chain + option
        kinds = ("typed-dict", *MAPPINGS) if isinstance(original, Mapping) else LISTS
        return chain + next((option for option in options if option[-1]["type"] in kinds), [ANY])

    def items(self, dumped: Any, original: Any, node: Node, path: KeyPath) -> list[Any]:
        is_parallel = isinstance(original, list | tuple | deque) and len(original) == len(dumped)
        pairs = enumerate(zip(dumped, original if is_parallel else dumped, strict=True))
        items = [self.value(*pair, core.item_at(node, i), (*path, i)) for i, pair in pairs]
        return sorted(items, key=str) if isinstance(dumped, set | frozenset) else items

    def record(self, dumped: Mapping[str, Any], original: Any, node: Node, path: KeyPath) -> Values:
        members = {m.serialization_alias or m.attribute: m for m in self.schema.members(node)}
        if self.purpose == "trial":
            excluded = {name: m.attribute for name, m in members.items() if m.is_excluded}
            dumped = {**dumped, **{name: _part(original, own) for name, own in excluded.items()}}
        values: Values = {}
        for name, item in dumped.items():
            if (member := members.get(name)) is None:
                values[name] = self.value(item, item, ANY, (*path, name))
            # None is written by omitting the entry, unless that would select another default.
            elif item is not None or member.node.get("default", MISSING) is not None:
                alias, own = self.alias(member, path), _part(original, member.attribute)
                put(values, alias, self.value(item, own, member.node, (*path, *alias)))
        return values

    def alias(self, member: Member, path: KeyPath) -> KeyPath:
        """Return where in its section a field is written."""
        if self.purpose == "dump" and member.serialization_alias:
            return (member.serialization_alias,)
        old = lookup(self.old, path)
        if not path and isinstance(old, dict):
            old = {**old.get(self.dialect.top_section, {}), **old}
        if isinstance(old, dict):
            for alias in member.aliases:
                if match_names(self.dialect, path, alias[:1], old)[str(alias[0])] in old:
                    return alias
        usual = (member.serialization_alias or member.attribute,)
        return usual if usual in member.aliases else member.aliases[0]

    def scalar(self, value: Any, path: KeyPath) -> Any:
        if hasattr(value, "get_secret_value"):
            secret = value.get_secret_value()
            text = secret.decode() if isinstance(secret, bytes) and secret.isascii() else secret
            return self.value(text, text, ANY, path)
        if isinstance(value, Enum):
            return self.scalar(value.value, path)
        if value is None:
            return None if path and isinstance(path[-1], int) else ""  # An item is a key alone.
        if type(value) in (str, bool, int, float, bytes):
            return value
        # Of our notation for durations, pydantic reads only whole days.
        is_unreadable = isinstance(value, timedelta) and (value.days < 1 or value % timedelta(1))
        if not is_unreadable and type(value) in SCALARS:
            return SCALARS[type(value)].write(value)
        try:
            return to_jsonable_python(value)
        except ValueError:
            what = type(value).__name__
        raise WriteError(f"{quote_path(path)}: a {what} cannot be written; give it a serializer")


def put(values: Values, alias: KeyPath, value: Any) -> None:
    """Set a value at an alias, beside what its section has already."""
    if not all(isinstance(step, str) for step in alias):
        raise WriteError(f"{quote_path(alias)}: an alias with an index cannot be written")
    for name, item in nest(alias, value).items():
        if isinstance(item, dict) and isinstance(values.get(name), dict):
            for inner, part in item.items():
                put(values[name], (inner,), part)
        else:
            values[name] = item


def _part(original: Any, name: Any) -> Any:
    if isinstance(original, Mapping):
        return original.get(name)
    return getattr(original, name, None) if isinstance(name, str) else None


def _name(key: Any) -> str:
    return str(to_jsonable_python(key))


def _is_masked(dumped: Any, original: Any) -> bool:
    """Tell whether a serializer has put asterisks in the place of a secret."""
    is_mask = isinstance(dumped, str) and _MASK in dumped
    return is_mask and not isinstance(original, str) and _MASK in repr(original)
