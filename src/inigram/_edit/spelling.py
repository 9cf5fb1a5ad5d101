"""Making the text for new entries and for edited lists, with the dialect's spelling methods."""

from typing import Any

from .._base.errors import WriteError
from .._base.forms import with_form_of
from .._base.items import align, rejoin
from .._base.values import Edited, KeyPath, Raw, Repeats, has_position, list_like, same
from .._kit.dump import spell_top_level
from .._kit.format import Format, Style, is_foreign
from .tree import Node


def spell_entry(dialect: Format, path: KeyPath, value: Any, depth: int, style: Style) -> str:
    """Return the lines that set a path, of which the first `depth` steps exist already."""
    # At the top level of a format without repeats, further names go into a block's header.
    has_further_names = depth < len(path) - 1 and (depth or dialect.repeated_keys == "list")
    if dialect._has_blocks and has_further_names:
        names = path[depth + 1 :]
        if has_position(names):
            raise dialect.cannot_hold(path, value, "a new name in this item")
        path, value = path[: depth + 1], dialect._edit_rules().nest_in_statement(names, value)
    if 0 < depth < len(path):
        return dialect.spell_entry(path, value, depth, style)
    return spell_top_level(path, value, dialect, style)


def writable(dialect: Format, value: Any) -> Any:
    """Return a copy in which each edited list has the form that the dialect writes lists in."""
    if isinstance(value, dict):
        return with_form_of(value, {name: writable(dialect, item) for name, item in value.items()})
    if not isinstance(value, list):
        return value
    items = [writable(dialect, item) for item in value]
    if type(value) is Edited:
        return dialect.from_elements(with_form_of(value, Edited(items)))
    return list_like(value, items)


def respell_list(
    dialect: Format, node: Node, old: Any, path: KeyPath, new: Any, style: Style
) -> str:
    """Return a list's new text, in which unchanged items keep theirs. "" if that is impossible."""
    if not (node.mark and new and isinstance(new, list)) or isinstance(new, Repeats):
        return ""
    if _would_bypass_subclass(dialect):
        return ""
    offset = node.mark.value[0]
    spans = [(start - offset, end - offset) for start, end in node.mark.items]
    was_list_of_one = isinstance(new, Edited) and isinstance(old, str | int | float)
    if was_list_of_one and not isinstance(dialect.from_elements([old]), list):
        old, spans = [old], [(0, len(node.body))]
    if not isinstance(old, list) or not old or len(old) != len(spans):
        return ""

    if len(new) == 1 and len(old) > 1 and dialect._edit_rules().has_comma_lists:
        return ""  # Without a separator left, the text would no longer be a list.

    def spell_item(position: int, origin: int | None) -> str:
        like = node.body[slice(*spans[-1 if origin is None else origin])]
        if origin is not None and same(new[position], old[origin]):
            return like
        if isinstance(new[position], Raw):
            return str(new[position].text)
        return dialect.spell_item((*path, position), new[position], like, style)

    try:
        text = rejoin(node.body, spans, align([*map(repr, old)], [*map(repr, new)]), spell_item)
    except WriteError:  # The list may have another form that holds this item.
        return ""
    return text.rstrip(" \t") if new[-1] == "" else text


def _would_bypass_subclass(dialect: Format) -> bool:
    """Tell whether a subclass has its own `spell_value`, which our `spell_item` does not call."""
    is_overridden = type(dialect).spell_item is not Format.spell_item
    return is_foreign(dialect.spell_value) and is_overridden and not is_foreign(dialect.spell_item)
