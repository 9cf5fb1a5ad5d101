"""Where an edit's text goes, and what it looks like among its neighbours."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from .._kit.dialect import Dialect, Style
from .nodes import Node

_LINE_ENDS = ("\n", "\r")
_BLANK_LINES = re.compile(r"(?:[ \t]*(?:\r\n?|\n))*")
# Comments, not directives, and the blank line that sets them apart.
_BANNER = re.compile(r"(?:[;#](?![ \t]*![ \t]*\w)[^\r\n]*(?:\r\n|\r(?!\n)|\n))+[ \t]*(?:\r\n?|\n)")
_LINE_END = re.compile(r"\r\n?|\n")


class Splice(NamedTuple):
    """New text for some children of a node, and for the gaps on both sides of them."""

    parent: Node
    at: int
    removes: int
    text: str
    fresh: str = ""  # The part of the text that was spelled for this edit.


def position(node: Node) -> tuple[Node, int]:
    assert node.parent
    siblings = node.parent.children
    return node.parent, len(siblings) - 1 if siblings[-1] is node else siblings.index(node)


def replace(node: Node, text: str, fresh: str = "") -> Splice:
    parent, index = position(node)
    return Splice(parent, index, 1, node.lead + text + parent.gap(index + 1), fresh)


def remove(node: Node) -> Splice:
    """Comments above and below stay. Blank lines do not pile up."""
    parent, index = position(node)
    before, after = node.lead, parent.gap(index + 1)
    is_last = index + 1 == len(parent.children)
    if not node.ending().endswith(_LINE_ENDS) and (after or not is_last):
        # It shares its line. If it is the first there, what follows takes its place.
        if before.endswith((" ", "\t")):
            before = before.rstrip(" \t")
        elif not parent.body or index or before:
            after = indentation(node) + after.lstrip(" \t")
    elif node.kind != "value":
        starts_file = not index and not before and not parent.parent
        if starts_file or (before and not before.strip() and _blank_lines(after)):
            after = after[_blank_lines(after) :]
        elif is_last and not after and parent.kind == "section":
            before = _without_last_blank_line(before)
    return Splice(parent, index, 1, before + after)


def replace_value(
    node: Node, spell: Callable[[str, Style], str], dialect: Dialect, eol: str
) -> Splice:
    like = node.value_text
    style = Style(indentation(node), dialect.style.assign)
    text = spell(like, style).replace("\n", _eol(node, eol))
    before, after = node.head, node.tail
    if node.names and not (_starts_on_line(like) and _starts_on_line(text)):
        before, pad, after = _around_value(node, dialect)
        comment_follows = after.strip() and dialect.style.assign.strip() and not like
        if _starts_on_line(text):
            before += pad
            after = " " + after if comment_follows and pad and after[0] not in " \t" else after
    return replace(node, before + text + after, text)


def insert(
    parent: Node, index: int, spell: Callable[[Style], str], dialect: Dialect, eol: str
) -> Splice:
    """A new entry right after the child before `index`, above whatever introduces the next."""
    previous = parent.children[index - 1] if index else None
    gap = parent.gap(index)
    style = style_for(parent, index, dialect)
    ending = previous.ending() if previous else parent.body or parent.head or "\n"
    eol = _eol(previous or parent, eol)
    passed = ""
    if parent.kind == "block" and index == len(parent.children) and _has_directive(gap, dialect):
        # What a block's last directives switch holds for the new entry too.
        passed = gap[:-1].rstrip(" \t")
        ending, gap = passed, gap[len(passed) :]
    if ending.endswith(_LINE_ENDS):
        fresh = spell(style).replace("\n", eol)
        return Splice(parent, index, 0, passed + fresh + gap, fresh)
    line_end = _LINE_END.search(gap)
    if parent.kind != "block" or (line_end and not previous):
        # The line that is open ends first: at the end of the file, or after an opening bracket.
        fresh = spell(style).replace("\n", eol)
        opening, rest = (
            (gap[: line_end.end()], gap[line_end.end() :]) if line_end else (gap + eol, "")
        )
        return Splice(parent, index, 0, opening + fresh + rest, fresh)
    fresh = spell(style._replace(indent=indentation(parent))).strip().replace("\n", eol)
    padding = " " if gap[:1] in ("}", "]") and not previous else ""
    comma = _separator(parent) if previous and not previous.tail.strip() else ""
    return Splice(parent, index, 0, f"{passed or comma} {fresh}{padding}{gap}", fresh)


def append(root: Node, spell: Callable[[Style], str], dialect: Dialect, eol: str) -> Splice:
    """A new top-level entry at the end of the file, after a blank line."""
    index = len(root.children)
    fresh = spell(style_for(root, index, dialect)).replace("\n", eol)
    ending = (root.children[-1].ending() if index else "") + root.close
    gap = root.close + eol * (bool(ending) and not ending.endswith(_LINE_ENDS))
    is_one_line = fresh.count(eol) == 1 and index and root.children[-1].kind == "value"
    if (index or gap.strip()) and not is_one_line and _without_last_blank_line(gap) == gap:
        gap += eol
    return Splice(root, index, 0, gap + fresh, fresh)


def prepend(root: Node, spell: Callable[[Style], str], dialect: Dialect, eol: str) -> Splice:
    """The first setting of the top section: below an opening comment, above all else."""
    gap = root.gap(0)
    fresh = spell(style_for(root, len(root.children), dialect)._replace(indent=""))
    fresh = fresh.replace("\n", eol)
    banner = _BANNER.match(gap if root.children else gap + "\n")
    end = min(banner.end(), len(gap)) if banner and gap.endswith(_LINE_ENDS) else 0
    blank = eol * bool(root.children and not _blank_lines(gap[end:]))
    return Splice(root, 0, 0, gap[:end] + fresh + blank + gap[end:], fresh)


def style_for(parent: Node, index: int, dialect: Dialect) -> Style:
    style = dialect.style
    sibling = parent.children[max(index - 1, 0)] if parent.children else None
    model = next((node for node in _nearby(parent, index) if node.kind == "value"), None)
    if model and model.parent and model.parent.kind == "block":
        step = indentation(model).removeprefix(indentation(model.parent))
        style = style._replace(step=step or style.step)
    if sibling and sibling.kind != "section":
        style = style._replace(indent=indentation(sibling))
    elif parent.kind == "block":
        style = style._replace(indent=indentation(parent) + style.step)
    elif model:
        style = style._replace(indent=indentation(model))
    if model and dialect.closers and model.tail.lstrip().startswith((";", ",")):
        style = style._replace(terminator=model.tail.lstrip()[0])
    if model and model.names:
        stem, pad, _ = _around_value(model, dialect)
        if not _LINE_END.search(assign := stem[model.name_span(-1)[1] :] + pad):
            style = style._replace(assign=assign)
    return style


def _nearby(parent: Node, index: int) -> Iterator[Node]:
    """Some nodes to copy a style from, the nearest first."""
    siblings = (
        parent.children[max(0, index - 10) : index][::-1] + parent.children[index : index + 1]
    )
    yield from siblings
    if not siblings and parent.parent:
        outer, at = position(parent)
        siblings = outer.children[max(0, at - 10) : at][::-1] + outer.children[at + 1 : at + 3]
    for sibling in siblings:
        if sibling.body != "[":
            yield from sibling.children[-1:]


def indentation(node: Node) -> str:
    return node.head[: len(node.head) - len(node.head.lstrip())]


def first_line_end(text: str) -> str:
    return found[0] if (found := _LINE_END.search(text)) else "\n"


def _around_value(node: Node, dialect: Dialect) -> tuple[str, str, str]:
    """The text up to the delimiter, the blanks between that and a value, and the rest."""
    stem = node.head.rstrip(" \t")
    pad, after = node.head[len(stem) :], node.tail
    name_end = node.name_span(-1)[1]
    if len(node.head) == name_end:  # No value is written, so any delimiter is in the tail.
        sign = dialect.style.assign.strip()
        delimiter = re.match(rf"[ \t]*{re.escape(sign)}", after) if sign else None
        if not delimiter:
            stem += dialect.style.assign.rstrip()
            return stem, dialect.style.assign[len(dialect.style.assign.rstrip()) :], after
        stem, after = stem + delimiter[0], after[delimiter.end() :]
    if not pad and not _starts_on_line(node.body):
        pad = after[: len(after) - len(after.lstrip(" \t"))] if not node.body else ""
        after = after[len(pad) :] if not after.strip() else after
        pad = pad[:1] or " " * stem[name_end:].startswith((" ", "\t")) or " " * stem.endswith(":")
    return stem, pad, after


def _has_directive(close: str, dialect: Dialect) -> bool:
    """Whether more than blanks and comments comes before a block's closing bracket."""
    lines = (line.strip(" \t;,") for line in close[:-1].splitlines())
    return any(line and not line.startswith(dialect.comment) for line in lines)


def _separator(block: Node) -> str:
    return next((mark for mark in ",;" if block.children[0].tail.strip() == mark), "")


def _starts_on_line(value: str) -> bool:
    return bool(value) and not value.lstrip(" \t").startswith(_LINE_ENDS)


def _eol(node: Node, default: str) -> str:
    found = _LINE_END.search(node.ending()[-2:])
    return found[0] if found else default


def _blank_lines(text: str) -> int:
    found = _BLANK_LINES.match(text)
    return found.end() if found else 0


def _without_last_blank_line(text: str) -> str:
    """For text that begins at the start of a line."""
    stem = text.removesuffix("\n").removesuffix("\r").rstrip(" \t")
    return stem if text.endswith(_LINE_ENDS) and (not stem or stem.endswith(_LINE_ENDS)) else text
