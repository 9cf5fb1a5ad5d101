"""Writing a schema's list in the form that a dialect has for lists."""

from typing import Any

from .._base.errors import WriteError, quote_path
from .._base.values import Edited, KeyPath, as_text
from .._kit.format import Format
from .misfits import split
from .shapes import Shape, is_section


def as_list(items: list[Any], shape: Shape, dialect: Format, path: KeyPath) -> Any:
    """Return the value that represents a list in the dialect."""
    if shape.separator is not None:
        texts = [as_text(item) for item in items]
        if split(shape.separator.join(texts), shape.separator) != texts:
            raise WriteError(f"{quote_path(path)}: an item is empty, or has the separator in it")
        return shape.separator.join(texts)
    if dialect._lists_are_repeats and not items and not is_section(shape.type):
        return ""  # Omitting the key would select the field's default.
    try:
        written = dialect.from_elements(items)
    except WriteError:
        raise WriteError(f"{quote_path(path)}: only a list of scalars fits here") from None
    # If lists are repeated keys, a list of one item reads back as that item, which `Edited` allows.
    return Edited(written) if dialect._lists_are_repeats and isinstance(written, list) else written
