"""Describing a model's fields in the terms of a dataclass's, for templates and editors."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ..._base.values import MISSING, KeyPath
from ..shapes import TEXT, Shape, text_of_choice
from . import core
from .core import LISTS, MAPPINGS, CoreSchema, Member, Node

_SCALARS = {"str": str, "bool": bool, "int": int, "float": float, "bytes": bytes}


class Described(NamedTuple):
    """A model's field under one of its aliases."""

    alias: KeyPath
    member: Member
    shape: Shape


def described(model: Any) -> Iterator[Described]:
    """Yield each of a model's fields, under each alias that a file may use for it."""
    schema = CoreSchema(model)
    for member in schema.members(schema.bare(schema.root)):
        for alias in member.aliases:
            yield Described(alias, member, shape_of(member.node, schema))


def shape_of(node: Node, schema: CoreSchema, depth: int = 0) -> Shape:
    bare = schema.bare(node)
    kind = bare["type"]
    if kind == "model":
        return Shape("record", bare["cls"])
    if depth > 2:  # A type may hold itself.
        return Shape("any")
    if kind in LISTS:
        return Shape("list", shape_of(core.item_at(bare, 0), schema, depth + 1))
    if kind in (*MAPPINGS, "typed-dict", "dataclass"):
        return Shape("dict", shape_of(schema.rest(bare), schema, depth + 1))
    if kind in ("literal", "enum"):
        allowed = [getattr(c, "value", c) for c in bare.get("expected") or bare["members"]]
        return Shape("choice", None, {text_of_choice(choice): choice for choice in allowed})
    if kind == "str":
        return TEXT
    return Shape("scalar", _SCALARS[kind]) if kind in _SCALARS else Shape("any")


def default_of(member: Member) -> Any:
    """Return a field's default, or MISSING if it has none that stands by itself."""
    node = member.node
    if "default_factory" in node and not node.get("default_factory_takes_data"):
        return node["default_factory"]()
    return node.get("default", MISSING)
