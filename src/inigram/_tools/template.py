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
from .._schema.shapes import Shape, fields_of, is_section


def write_template(schema: type, dialect: Dialect) -> str:
    """Return a file of the schema's defaults. Entries without a value are commented out."""
    notes: dict[KeyPath, tuple[str, bool]] = {}
    defaults = _defaults_of_model if is_model(schema) else _defaults
    values = defaults(schema, MISSING, dialect, (), notes)
    text = spell_file(lower_settings(plain(values), schema, dialect), dialect)
    return _annotated(text, dialect, notes)


def with_comments(text: str, instance: Any, dialect: Dialect) -> str:
    """Add the schema's comments to an instance's text, above the entries that it has."""
    index = _index_of(text, dialect)
    for path, comment in dict(_comments(instance, ())).items():
        if nodes := index.nodes(path) or index.nodes((dialect.top_section, *path)):
            _put_above(nodes[0], comment, dialect)
    return index.root.text()


def _comments(value: Any, path: KeyPath) -> Iterator[tuple[KeyPath, str]]:
    """Yield each path with its comment. In a list of sections, only the first gets comments."""
    parts: list[tuple[str, Any, str | None]] = []
    if is_model(type(value)):
        from .._schema.models.describing import described

        for alias, member, _ in described(type(value)):
            if len(alias) == 1:
                name = member.serialization_alias or str(alias[0])
                parts.append((name, getattr(value, member.attribute), member.description))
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
        is_required = value is MISSING and not shape.optional
        notes[here] = (_comment(field.comment, shape, unset, is_required), unset)
    return values


def _defaults_of_model(
    model: type,
    given: Any,
    dialect: Dialect,
    path: KeyPath,
    notes: dict[KeyPath, tuple[str, bool]],
) -> Values:
    """Do as `_defaults` does. The default of a secret or of an excluded field is left out."""
    from .._schema.models.describing import default_of, described
    from .._schema.models.dumping import Dumping, put

    dumping = Dumping(model, dialect, "edit")
    values: Values = {}
    for alias, member, shape in described(model):
        if alias != member.aliases[0]:
            continue
        here = (*path, *alias)
        value = getattr(given, member.attribute) if is_model(type(given)) else default_of(member)
        is_hidden = member.is_excluded or hasattr(value, "get_secret_value")
        unset = value is MISSING or value is None or is_hidden
        is_section_list = shape.kind == "list" and shape.type.kind == "record"
        if is_section_list and (unset or not value):
            shape, unset = shape.type, True  # One section shows what each may have.
        written: Any
        if shape.kind == "record" and not (unset and len(path) > 8):  # A model may hold itself.
            own = MISSING if unset else value
            written = _defaults_of_model(shape.type, own, dialect, here, notes)
            unset = unset and not member.is_required
        elif unset:
            written = {} if is_section(shape) else ""
            unset = not (member.is_required and is_section(shape))
        else:
            written = dumping.value(value, value, member.node, here)
        put(values, alias, written)
        notes[here] = (_comment(member.description, shape, unset, member.is_required), unset)
    return values


def _comment(text: str, shape: Shape, unset: bool, is_required: bool) -> str:
    lines = [text] if text else []
    if unset and not is_section(shape):
        lines.append(f"{'Required' if is_required else 'Optional'}: {describe(shape)}.")
    elif shape.kind == "choice":
        lines.append(f"One of {', '.join(shape.choices)}.")
    return "\n".join(lines)


def _comment_out(node: Node, mark: str) -> None:
    lines = (node.head + node.value_text + node.tail).removesuffix("\n").split("\n")
    indent = node.indentation
    node.head = "".join(
        f"{indent}{mark} {line.removeprefix(indent)}".rstrip() + "\n" for line in lines
    )
    node.body = node.close = node.tail = ""
    node.first = node.last = None
