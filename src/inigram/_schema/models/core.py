"""Reading pydantic's core schema, a tree of dicts that says what a model accepts."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from pydantic_core import SchemaValidator, ValidationError

from ..._base.values import KeyPath
from ..misfits import is_model

Node = Mapping[str, Any]

ANY: Node = {"type": "any"}
UNIONS = ("union", "tagged-union")
RECORDS = ("model", "dataclass", "typed-dict")
MAPPINGS = ("dict", "ordered-dict", "counter", "frozendict")
LISTS = ("list", "set", "frozenset", "deque", "generator", "tuple", "named-tuple", "arguments")

# Each of these kinds of node passes its input on to the node under this key.
_INNER = {
    "default": "schema",
    "nullable": "schema",
    "custom-error": "schema",
    "definitions": "schema",
    "function-after": "schema",
    "function-before": "schema",
    "function-wrap": "schema",
    "call": "arguments_schema",
    "lax-or-strict": "lax_schema",
    "json-or-python": "json_schema",
}


class Member(NamedTuple):
    """A field of a model, a dataclass or a TypedDict."""

    attribute: str
    node: Node
    aliases: list[KeyPath]  # Validation looks for the value at each of these, in order.
    serialization_alias: str | None
    is_excluded: bool
    description: str

    @property
    def is_required(self) -> bool:
        return bool(self.node["type"] != "default")


class CoreSchema:
    """A model's core schema, with the definitions that its nodes refer to."""

    def __init__(self, model: Any) -> None:
        if not model.__pydantic_complete__:
            model.model_rebuild()  # It names a class that was defined after it.
        self.root: Node = model.__pydantic_core_schema__
        self.definitions = {node["ref"]: node for node in self.root.get("definitions", ())}
        self._validators: dict[int, SchemaValidator] = {}

    def inner(self, node: Node) -> Node | None:
        """Return the node that gets this one's input, or None if this one handles it."""
        inner: Node | None = None
        if node["type"] == "definition-ref":
            inner = self.definitions[node["schema_ref"]]
        elif node["type"] == "chain":
            inner = node["steps"][0]
        elif node.get("root_model"):
            inner = node["schema"]
        elif node["type"] in _INNER:
            inner = node[_INNER[node["type"]]]
        elif node["type"] in ("function-plain", "any"):
            # Where validation was replaced, the declared type remains for serialization.
            inner = node.get("serialization", {}).get("schema")
        return inner

    def chain(self, node: Node) -> list[Node]:
        """Return a node and all those that its input passes through."""
        inner = self.inner(node)
        return [node] if inner is None else [node, *self.chain(inner)]

    def bare(self, node: Node) -> Node:
        """Return the node of the type itself, without its default, validators and `| None`."""
        return self.chain(node)[-1]

    def members(self, record: Node) -> list[Member]:
        """Return the fields of a bare node. Only a record has any."""
        if record["type"] not in RECORDS:
            return []
        fields = self._body(record).get("fields", {})
        if isinstance(fields, list):
            fields = {field["name"]: field for field in fields}
        infos = record["cls"].model_fields if record["type"] == "model" else {}
        return [
            Member(
                name,
                field["schema"],
                _aliases(name, field, record.get("config", {})),
                field.get("serialization_alias"),
                field.get("serialization_exclude", False),
                getattr(infos.get(name), "description", None) or "",
            )
            for name, field in fields.items()
        ]

    def forbids_extras(self, record: Node) -> bool:
        of_config = record.get("config", {}).get("extra_fields_behavior")
        return bool((self._body(record).get("extra_behavior") or of_config) == "forbid")

    def rest(self, node: Node) -> Node:
        """Return the node for a mapping's values, or for the extra fields of a record."""
        found: Node = node.get("values_schema") or self._body(node).get("extras_schema", ANY)
        return found

    def count_errors(self, node: Node, value: Any) -> int:
        """Return how many errors pydantic finds in a value for this node alone."""
        if id(node) not in self._validators:
            others = [*self.definitions.values()]
            whole = {"type": "definitions", "schema": node, "definitions": others}
            self._validators[id(node)] = SchemaValidator(whole)
        try:
            self._validators[id(node)].validate_python(value)
        except ValidationError as error:
            return error.error_count()
        except Exception:  # A validator needs the other fields, so only the real run can tell.
            return 0
        return 0

    def _body(self, node: Node) -> Node:
        return self.bare(node["schema"]) if node["type"] in ("model", "dataclass") else node


def choices(union: Node) -> list[Node]:
    """Return the alternatives of a union, without their tags and labels."""
    found = union["choices"].values() if union["type"] == "tagged-union" else union["choices"]
    return [choice[0] if isinstance(choice, tuple) else choice for choice in found]


def item_at(node: Node, position: int) -> Node:
    """Return the node for one item of a list, a set or a tuple."""
    if node["type"] not in LISTS:
        return ANY
    if node["type"] in ("named-tuple", "arguments"):
        items = [field["schema"] for field in node.get("fields") or node["arguments_schema"]]
    elif node["type"] == "tuple":
        items = node["items_schema"]
        position = min(position, node.get("variadic_item_index", position))
    else:
        items, position = [node.get("items_schema", ANY)], 0
    return items[position] if position < len(items) else ANY


def separator_of(node: Node) -> str | None:
    """Return the text of the `Separator` that marked this node, if one did."""
    text: str | None = (node.get("metadata") or {}).get("inigram_separator")
    return text


def is_own_type(node: Node) -> bool:
    """Tell whether a node builds a class such as `Path` or `EmailStr` from what it wraps."""
    if node["type"] in ("lax-or-strict", "json-or-python"):
        return True
    owner = _owner(node)
    return isinstance(owner, type) and not _has_field_validators(owner)


def is_field_validator(node: Node) -> bool:
    return _has_field_validators(_owner(node))


def _owner(node: Node) -> Any:
    """Return the object whose method a node calls, or else the function itself."""
    if not node["type"].startswith("function-"):
        return None
    function = node["function"]["function"]
    return getattr(function, "__self__", function)


def _has_field_validators(owner: Any) -> bool:
    return is_model(owner) or hasattr(owner, "__dataclass_fields__")


def _aliases(name: str, field: Node, config: Node) -> list[KeyPath]:
    alias = field.get("validation_alias")
    if alias is None or config.get("validate_by_alias") is False:
        return [(name,)]
    paths: list[KeyPath]
    if isinstance(alias, str):
        paths = [(alias,)]
    elif isinstance(alias[0], list):
        paths = [tuple(path) for path in alias]
    else:
        paths = [tuple(alias)]
    takes_name = config.get("validate_by_name") or config.get("populate_by_name")
    return [*paths, (name,)] if takes_name else paths
