"""Writing a schema as a commented file: a template of its defaults, or one of its instances."""

from collections.abc import Iterator
from dataclasses import is_dataclass
from typing import Any

from .._base.errors import WriteError
from .._base.values import MISSING, KeyPath, Values
from .._edit.comments import spell_comment
from .._edit.path_index import PathIndex
from .._edit.tree import Node
from .._kit.dialect import Dialect
from .._kit.dump import plain, spell_file
from .._kit.reader import Reader, ReadOptions
from .._schema.explaining import describe
from .._schema.export import export, lower_settings
from .._schema.misfits import is_model
from .._schema.shapes import Field, fields_of, is_section


def write_template(schema: type, dialect: Dialect) -> str:
    """Return a file of the schema's defaults. Entries without a value are commented out."""
    notes: dict[KeyPath, tuple[str, bool]] = {}
    values = _defaults(schema, MISSING, dialect, (), notes)
    text = spell_file(lower_settings(plain(values), schema, dialect), dialect)
    return _annotated(text, dialect, notes)


def with_comments(text: str, instance: Any, dialect: Dialect) -> str:
    """Add the schema's comments to an instance's text, above the entries that it has."""
    index = _index_of(text, dialect)
    for path, comment in _comments(instance, ()):
        if nodes := index.nodes(path) or index.nodes((dialect.top_section, *path)):
            _put_above(nodes[0], comment, dialect)
    return index.root.text()


def _comments(value: Any, path: KeyPath) -> Iterator[tuple[KeyPath, str]]:
    """Yield each path with its comment. In a list of sections, only the first gets comments."""
    parts: list[tuple[str, Any, str | None]] = []
    if is_model(type(value)):
        fields = type(value).model_fields.items()
        parts = [(f.alias or name, getattr(value, name), f.description) for name, f in fields]
    elif is_dataclass(value):
        own = fields_of(value.__class__).items()
        parts = [(name, getattr(value, f.attribute), f.comment) for name, f in own]
    elif isinstance(value, dict):
        parts = [(name, item, None) for name, item in value.items()]
    elif isinstance(value, list | tuple) and value:
        yield from _comments(value[0], (*path, 0) if len(value) > 1 else path)
    for name, item, comment in parts:
        if comment:
            yield (*path, name), comment
        yield from _comments(item, (*path, name))


def _index_of(text: str, dialect: Dialect) -> PathIndex:
    reader = Reader(dialect, ReadOptions(isolated=True), tracing=True, checking=True)
    index = PathIndex(reader, reader.read(reader.host.text(text, "<template>")))
    if reader.errors:
        raise WriteError(f"{dialect.name} cannot hold this schema: {reader.errors[0].message}")
    return index


def _put_above(node: Node, comment: str, dialect: Dialect) -> None:
    for line in comment.splitlines():
        text = spell_comment(line, dialect.comment, dialect, node.path)
        node.lead += f"{node.indentation}{text}\n"


def _annotated(text: str, dialect: Dialect, notes: dict[KeyPath, tuple[str, bool]]) -> str:
    """Add the comments to a text, and comment out the entries that are unset."""
    index = _index_of(text, dialect)
    for path, (comment, unset) in sorted(notes.items(), key=lambda note: -len(note[0])):
        nodes = index.nodes(path) or index.nodes((dialect.top_section, *path))
        if not nodes:
            raise WriteError(f"{dialect.name} cannot hold this schema's entry {path[-1]!r}")
        if unset:
            for node in nodes:
                _comment_out(node, dialect.comment)
        _put_above(nodes[0], comment, dialect)
    return index.root.text()


def _defaults(
    schema: type,
    given: Any,
    dialect: Dialect,
    path: KeyPath,
    notes: dict[KeyPath, tuple[str, bool]],
) -> Values:
    """Return a schema's default values. Record in `notes` each comment, and whether it is unset."""
    values: Values = {}
    for name, field in fields_of(schema).items():
        here, shape = (*path, name), field.shape
        value = getattr(given, field.attribute, MISSING)
        value = field.default() if value is MISSING and field.has_default else value
        unset = value is MISSING or value is None
        if shape.kind == "record" and not (unset and len(path) > 8):  # A schema may hold itself.
            values[name] = _defaults(shape.type, MISSING if unset else value, dialect, here, notes)
            unset = value is None
        elif unset:
            values[name] = {} if is_section(shape) else ""
            unset = value is None or not is_section(shape)
        else:
            values[name] = export(value, shape, dialect, here)
        notes[here] = (_comment(field, unset, value is MISSING), unset)
    return values


def _comment(field: Field, unset: bool, required: bool) -> str:
    lines = [field.comment] if field.comment else []
    if unset and not is_section(field.shape):
        need = "Required" if required and not field.shape.optional else "Optional"
        lines.append(f"{need}: {describe(field.shape)}.")
    elif field.shape.kind == "choice":
        lines.append(f"One of {', '.join(field.shape.choices)}.")
    return "\n".join(lines)


def _comment_out(node: Node, mark: str) -> None:
    lines = (node.head + node.value_text + node.tail).removesuffix("\n").split("\n")
    indent = node.indentation
    node.head = "".join(
        f"{indent}{mark} {line.removeprefix(indent)}".rstrip() + "\n" for line in lines
    )
    node.body = node.close = node.tail = ""
    node.first = node.last = None
