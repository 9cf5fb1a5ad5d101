"""Laying out new text so that it looks like its neighbours."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from .._base.source import next_line, unify_line_ends
from .._kit.format import Format, Style
from .._kit.trace import beginning
from .tree import LINE_ENDS, Node

_BLANKS = (" ", "\t")
_BLANK_LINES = re.compile(r"(?:[ \t]*(?:\r\n?|\n))*")
_LINE_END = re.compile(r"\r\n?|\n")
# A shebang, and an editor's mode line: both count only at the very top.
is_top_line = re.compile(r"#!/|#! /|[^\r\n]*-\*-[^\r\n]+-\*-").match
_has_trailing_comment = re.compile(r"\S[ \t]+#").search

Spell = Callable[[Style], str]


class Insertion(NamedTuple):
    """New text, with what stands before and after it in place of the gap that it goes into."""

    parent: Node
    previous: Node | None
    before: str
    text: str
    after: str
    style: Style


class Layout(ABC):
    """Decides where new text goes, and which blanks and line ends stand around it.

    It changes nothing itself. `LineLayout` and `BlockLayout` supply what depends on the syntax.
    """

    has_headers: bool  # Whether the top-level entries are sections, each below its header.

    def __init__(self, dialect: Format, eol: str, directives: set[str]) -> None:
        self.dialect = dialect
        self.eol = eol
        self.directives = directives

    def insert(self, parent: Node, previous: Node | None, spell: Spell) -> Insertion:
        """Lay out a new entry right after `previous`, and above the next entry's comment."""
        gap = parent.gap_after(previous)
        style = self.style_for(parent, previous)
        ending = previous.ending() if previous else parent.body or parent.head or "\n"
        eol = self.eol_of(previous or parent)
        before = ""
        if parent.kind == "block" and previous is parent.last and self.has_directive(gap):
            # The new entry goes below the block's last directives, so that they apply to it.
            before = ending = gap[:-1].rstrip(" \t")
            gap = gap[len(before) :]
        line_end = _LINE_END.search(gap)
        if not ending.endswith(LINE_ENDS):
            if parent.kind == "block" and (previous or not line_end):
                return self._insert_in_line(parent, previous, spell, before, gap)
            # The line before lacks its end, as it may at the end of the file or after a bracket.
            if line_end:
                before, gap = before + gap[: line_end.end()], gap[line_end.end() :]
            else:
                before, gap = before + gap + eol, ""
        elif previous and not before:
            end = continued_comment(previous.body[-1:] + previous.tail, gap, style.indent)
            before, gap = gap[:end], gap[end:]
        return Insertion(parent, previous, before, spell(style).replace("\n", eol), gap, style)

    def insert_section(self, parent: Node, previous: Node | None, spell: Spell) -> Insertion:
        """Lay out a new section after `previous`. A blank line sets it apart."""
        style = self.style_for(parent, previous)
        if parent.path:
            style = self._style_of_subsection(parent, style)
        insertion = self.insert(parent, previous, lambda _: spell(style))
        return insertion._replace(before=insertion.before + self.eol, style=style)

    def insert_past_directives(self, section: Node, spell: Spell) -> Insertion:
        """Lay out a new last entry of a section, below the directives that end the section."""
        gap, end, position = section.holder.gap_after(section), 0, 0
        while position < len(gap):
            line_start, position = position, next_line(gap, position)
            if self.has_directive(gap[line_start:position]):
                end = position
        before = gap[:end] if gap[:end].endswith(LINE_ENDS) else gap[:end] + self.eol
        style = self.style_for(section, section.last)
        text = spell(style).replace("\n", self.eol)
        return Insertion(section.holder, section, before, text, gap[end:], style)

    def append(self, root: Node, spell: Spell) -> Insertion:
        """Lay out a new top-level entry at the end of the file, after a blank line."""
        last, gap = root.last, root.close
        style = self.style_for(root, last)
        text = spell(style).replace("\n", self.eol)
        ending = last.ending() + gap if last else gap
        if ending and not ending.endswith(LINE_ENDS):
            gap += self.eol
        is_among_lines = last is not None and last.kind == "value" and text.count(self.eol) == 1
        if (last or gap.strip()) and not is_among_lines and without_last_blank_line(gap) == gap:
            gap += self.eol
        return Insertion(root, last, gap, text, "", style)

    def prepend(self, root: Node, spell: Spell, below: int = 0) -> Insertion:
        """Lay out the file's first entry, below its opening comment and the offset `below`."""
        gap = root.gap_after(None)
        style = self.style_for(root, root.last)._replace(indent="")
        end = self._end_of_banner(gap, is_all=root.first is None)
        before, after = gap[: max(end, below)], gap[max(end, below) :]
        if before and not before.endswith(LINE_ENDS):
            before += self.eol
        if below > end:
            before += self.eol
        if root.first and not blank_lines(after):
            after = self.eol + after
        return Insertion(root, None, before, spell(style).replace("\n", self.eol), after, style)

    def gap_without(self, node: Node) -> str:
        """Return the gap that a removed node leaves. Comments stay, but no run of blank lines."""
        parent = node.holder
        before, after = node.lead, parent.gap_after(node)
        if self.dialect.keeps_directives and (directives := self.directives_in(node)):
            return before + directives + after
        is_first = node.previous is None and not before
        if not node.ending().endswith(LINE_ENDS) and (after or node.next):
            # It shares its line. If it is the first there, what follows takes its place.
            if before.endswith(_BLANKS):
                before = before.rstrip(" \t")
            elif not (is_first and parent.kind == "block"):
                after = node.indentation + after.lstrip(" \t")
        elif node.ending().endswith(LINE_ENDS) and not begins_line(node):
            before = before.rstrip(" \t") + self.eol_of(node)  # It ended a header's line.
        elif node.kind != "value":
            starts_file = is_first and parent.parent is None
            ends_file = node.next is None and not after and parent.kind == "section"
            if starts_file or (before.isspace() and blank_lines(after)):
                after = after[blank_lines(after) :]
            elif ends_file:
                before = without_last_blank_line(before)
        return before + after

    def around_value(self, node: Node, text: str) -> tuple[str, str]:
        """Return the head and the tail that a node needs around a value with this text."""
        old = node.value_text
        if not node.names or (_starts_on_line(old) and _starts_on_line(text)):
            return node.head, node.tail
        stem, pad, tail = self._around_delimiter(node)
        if not _starts_on_line(text):
            return stem, tail
        meets_comment = not old and tail.strip() and not tail.startswith(_BLANKS)
        if meets_comment and pad and self.dialect.style.assign.strip():
            tail = " " + tail
        return stem + pad, tail

    def style_for(self, parent: Node, previous: Node | None) -> Style:
        """Return the indentation, delimiter and terminator of the entries near a new one."""
        if previous and previous.style:
            return previous.style
        style = self.dialect.style
        model = next((node for node in _nearby(parent, previous) if _is_model(node)), None)
        if model and model.holder.kind == "block":
            step = model.indentation.removeprefix(model.holder.indentation)
            style = style._replace(step=step or style.step)
        if self.dialect._edit_rules().has_inner_blocks:
            style = _indented_like([*_nearby(parent, previous), parent], style)
        sibling = previous or parent.first
        if sibling and sibling.kind != "section":
            style = style._replace(indent=sibling.indentation)
        elif parent.kind == "block":
            style = style._replace(indent=parent.indentation + style.step)
        elif parent.is_subsection and not (model and model.holder.parent is parent.holder):
            step = parent.indentation.removeprefix(parent.holder.indentation)
            style = style._replace(indent=parent.indentation + step)
        elif model:
            style = style._replace(indent=model.indentation)
        if model:
            style = self._with_terminator_of(model, style)
        if model and model.names:
            stem, pad, _ = self._around_delimiter(model)
            assign = stem[model.name_span(-1)[1] :] + pad
            if not _LINE_END.search(assign):
                style = style._replace(assign=assign)
        return style

    def _style_of_subsection(self, parent: Node, style: Style) -> Style:
        """Return the style of a new subsection's keys. Its header is indented one step less."""
        sibling = parent.last if parent.last and parent.last.is_subsection else None
        if sibling and sibling.style:
            return sibling.style
        model = sibling if sibling and sibling.first else parent
        inner = model.first or model
        step = inner.indentation.removeprefix(model.indentation)
        header = (sibling or inner).indentation
        return style._replace(indent=header + step, step=step)

    def eol_of(self, node: Node) -> str:
        """Return the line end that a node has, or else the file's."""
        ending = node.ending()
        if ending.endswith("\r\n"):
            return "\r\n"
        return ending[-1] if ending.endswith(LINE_ENDS) else self.eol

    def comments_in(self, gap: str) -> list[str]:
        """Return the comments in the text between two tokens."""
        found = re.finditer(self.dialect.comment_pattern, unify_line_ends(gap)) if gap else ()
        return [comment[0].strip() for comment in found]

    def missing_ending(self, node: Node, gap: str) -> str:
        """Return the separator or line end that a node lacks, if the gap after it starts so."""
        if node.parent is None or node.ending().endswith(LINE_ENDS):
            return ""
        if node.holder.kind == "block":
            return gap[0] if gap.startswith((",", ";")) else ""
        return first_line_end(gap) if gap.startswith(LINE_ENDS) else ""

    @abstractmethod
    def has_directive(self, gap: str) -> bool:
        """Tell whether the text between two entries holds a statement."""

    @abstractmethod
    def ending_after_removal(self, node: Node, gap: str) -> str:
        """Return the start of the gap that belongs to a node once the next one is removed."""

    @abstractmethod
    def tail_to_keep(self, node: Node) -> str:
        """Return the node's tail if it can follow an entry of another form too, or else ""."""

    @abstractmethod
    def tail_with_comment(self, tail: str, comment: str) -> str:
        """Return a tail with a comment added, or "" if the comment must go above the entry."""

    @abstractmethod
    def runs_into(self, entry: str, following: str, eol: str) -> bool:
        """Tell whether an entry's value would take in what follows, unless a line is left blank."""

    @abstractmethod
    def _with_terminator_of(self, model: Node, style: Style) -> Style:
        """Return the style with the model's terminator, such as `;`, if the file has a choice."""

    def directives_in(self, section: Node) -> str:
        """Return the lines within a section or a block that are directives."""
        gaps = [node.lead + self.directives_in(node) for node in section.children()]
        lines = "".join([*gaps, section.close]).splitlines(True)
        return "".join(filter(self.has_directive, lines))

    def _insert_in_line(
        self, parent: Node, previous: Node | None, spell: Spell, before: str, gap: str
    ) -> Insertion:
        """Lay out a new entry of a block on the line of the one before it."""
        style = self.style_for(parent, previous)
        text = spell(style._replace(indent=parent.indentation)).strip()
        if (
            not before
            and previous
            and gap.startswith(LINE_ENDS)
            and _LINE_END.search(previous.body)
        ):
            # A value of several lines, such as a here-doc, may need the rest of its last one.
            eol = first_line_end(gap)
            before = eol + parent.indentation + style.step
            return Insertion(parent, previous, before, text.replace("\n", eol), gap, style)
        if not before and previous and parent.first and not previous.tail.strip():
            separator = parent.first.tail.strip()
            before = separator if separator in (",", ";") else ""
        if not previous and gap.startswith(("}", "]")):
            gap = " " + gap
        text = text.replace("\n", self.eol_of(previous or parent))
        return Insertion(parent, previous, before + " ", text, gap, style)

    def _end_of_banner(self, gap: str, is_all: bool) -> int:
        """Return where the opening comments end, if a blank line or the file's end follows them."""
        position = must_stay = 0
        while position < len(gap):
            end = next_line(gap, position)
            line = gap[position:end]
            if not line.strip():
                return end if position else 0
            is_comment = re.match(self.dialect.comment_pattern, line)
            if not is_comment or beginning(line) in self.directives:
                return must_stay
            if position == must_stay and is_top_line(line):
                must_stay = end
            position = end
        return position if is_all else must_stay

    def _around_delimiter(self, node: Node) -> tuple[str, str, str]:
        """Return a node's text up to the delimiter, the blanks after that, and its tail."""
        assign = self.dialect.style.assign
        stem = node.head.rstrip(" \t")
        pad, tail = node.head[len(stem) :], node.tail
        name_end = node.name_span(-1)[1]
        if len(node.head) == name_end:  # No value is written, so any delimiter is in the tail.
            delimiter = re.match(rf"[ \t]*{re.escape(assign.strip())}", tail)
            if not delimiter or not assign.strip():
                return stem + assign.rstrip(), assign[len(assign.rstrip()) :], tail
            stem, tail = stem + delimiter[0], tail[delimiter.end() :]
        if pad or _starts_on_line(node.body):
            return stem, pad, tail
        if not node.body and tail.startswith(_BLANKS):
            if stem[name_end:] == assign:  # Such a format may allow no blank after it.
                return stem, "", tail if tail.strip() else tail.lstrip(" \t")
            return stem, tail[0], tail if tail.strip() else tail.lstrip(" \t")
        is_spaced = stem[name_end:].startswith(_BLANKS) or stem.endswith(":")
        return stem, " " if is_spaced else "", tail


def continued_comment(line: str, below: str, indent: str) -> int:
    """Return the length of the lines at the start of `below` that continue the line's comment.

    They follow a comment at the end of a line, and are indented further than the entries.
    """
    if not _has_trailing_comment(line):
        return 0
    found = re.match(rf"(?:{re.escape(indent)}[ \t]+#[^\r\n]*(?:\r\n?|\n))*", below)
    return found.end() if found else 0


def first_line_end(text: str) -> str:
    found = _LINE_END.search(text)
    return found[0] if found else "\n"


def begins_line(node: Node) -> bool:
    """Tell whether only blanks stand before a node on its line."""
    before = node.previous.ending() if node.previous else node.holder.head + node.holder.body
    # The start of the file counts as the start of a line.
    return ((before or "\n") + node.lead).rstrip(" \t").endswith(LINE_ENDS)


def _is_model(node: Node) -> bool:
    return node.kind == "value" and node.mark is not None


def _indented_like(nodes: list[Node], style: Style) -> Style:
    """Take the step from a block among the nodes, or else from the indentation in a section."""
    entries = [node for node in nodes if node.kind != "section"]
    indent = next((n.indentation for n in entries if n.holder.kind == "section"), style.indent)
    steps = (n.first.indentation.removeprefix(n.indentation) for n in entries if n.first)
    return style._replace(indent=indent, step=next(steps, indent) or style.step)


def _nearby(parent: Node, previous: Node | None) -> Iterator[Node]:
    """Yield some nodes to copy a style from, the nearest first."""
    siblings = [*islice(_backwards(previous), 10), *islice(_forwards(parent, previous), 1)]
    yield from siblings
    if not siblings and parent.parent:
        siblings = [
            *islice(_backwards(parent.previous), 10),
            *islice(_forwards(parent.parent, parent), 2),
        ]
    for sibling in siblings:
        if sibling.body != "[":  # Its last entries may be new, and then they show no style.
            yield from islice(_backwards(sibling.last_entry()), 10)


def _backwards(node: Node | None) -> Iterator[Node]:
    while node:
        yield node
        node = node.previous


def _forwards(parent: Node, previous: Node | None) -> Iterator[Node]:
    node = parent.child_after(previous)
    while node:
        yield node
        node = node.next


def _starts_on_line(value: str) -> bool:
    return bool(value) and not value.lstrip(" \t").startswith(LINE_ENDS)


def blank_lines(text: str) -> int:
    """Return the length of the blank lines at the start of a text."""
    found = _BLANK_LINES.match(text)
    return found.end() if found else 0


def without_last_blank_line(text: str) -> str:
    """Remove one blank line from the end of a text that starts at the start of a line."""
    stem = text.removesuffix("\n").removesuffix("\r").rstrip(" \t")
    ends_in_blank_line = text.endswith(LINE_ENDS) and (not stem or stem.endswith(LINE_ENDS))
    return stem if ends_in_blank_line else text
