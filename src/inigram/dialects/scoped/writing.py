"""How Config::Scoped spells names and values."""

import re
from typing import TYPE_CHECKING, Any

from ..._base.errors import WriteError, quote_path
from ..._base.source import line_start, next_line, unify_line_ends
from ..._base.values import KeyPath, as_text
from ..._kit.dialect import Style

if TYPE_CHECKING:
    from .dialect import Scoped

_is_bare = re.compile(r"(?!(?i:eval|perl_code)\Z)[^\s{}\[\]<>();,'\"=#%\0\ufeff]+").fullmatch
_ESCAPES = {"\n": "\\n", "\t": "\\t", "\r": "\\r", "\0": "\\x00"}


def token(text: str, like: str = "") -> str:
    """Single quotes are the default, since no macro or variable is expanded in them."""
    if like.startswith("<<") and (here_doc := _here_doc(text, like)):
        return here_doc
    if like.startswith('"') or "\r" in text or "\0" in text:
        escaped = re.sub(r'[\\"$@\n\t\r\0]', lambda c: _ESCAPES.get(c[0], "\\" + c[0]), text)
        return f'"{escaped}"'
    if _is_bare(text) and not like.startswith("'"):
        return text
    return "'" + re.sub(r"'|\\(?=[\\']|\Z)", r"\\\g<0>", text) + "'"


def value(dialect: "Scoped", path: KeyPath, item: Any, like: str, style: Style) -> str:
    if isinstance(item, str | int | float):
        return token(as_text(item), like)
    if isinstance(item, list):
        items = [value(dialect, (*path, i), each, "", style) for i, each in enumerate(item)]
        return f"[ {(', ' if ',' in like else ' ').join(items)} ]" if items else "[]"
    if not isinstance(item, dict):
        raise dialect.cannot_hold(path, item)
    inner = style._replace(indent=style.indent + style.step)
    lines = [_parameter(dialect, (*path, name), each, inner) for name, each in item.items()]
    return "{\n" + "".join(lines) + style.indent + "}" if lines else "{}"


def entry(dialect: "Scoped", path: KeyPath, item: Any, depth: int, style: Style) -> str:
    if isinstance(path[-1], int):
        return f"{style.indent}{value(dialect, path, item, '', style)}{style.terminator}\n"
    if depth:
        return _parameter(dialect, path, item, style)
    if not isinstance(item, dict):
        if len(path) == 1:
            raise WriteError(f"{quote_path(path)}: scoped has values only in declarations")
        return entry(dialect, path[:-1], {path[-1]: item}, 0, style)
    if item and all(isinstance(each, dict) for each in item.values()):
        return "\n".join(entry(dialect, (*path, k), v, 0, style) for k, v in item.items())
    names = " ".join(map(token, path))
    return f"{names} {value(dialect, path, item, '', style._replace(indent=''))}\n"


def _parameter(dialect: "Scoped", path: KeyPath, item: Any, style: Style) -> str:
    text = value(dialect, path, item, "", style)
    return f"{style.indent}{token(path[-1])}{style.assign}{text}{style.terminator}\n"


def _here_doc(text: str, like: str) -> str | None:
    opening = unify_line_ends(like[: next_line(like, 0)])
    tag = like[line_start(like, len(like)) :]
    if text[-1:] not in ("", "\n") or tag in text.split("\n") or "\r" in text or "\0" in text:
        return None
    if not opening[2:].lstrip().startswith("'"):
        text = re.sub(r"[\\$@]", r"\\\g<0>", text)
    return opening + text + tag
