"""systemd's units, and the files of networkd."""

import re
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Literal, Self

from .._base.values import KeyPath
from .._kit.edit_rules import EditRules
from .._kit.file_names import has_name
from .._kit.format import Style
from .._kit.owned import OwnedDialect
from .._kit.statements import Section, TextRules
from .._syntax.runs import PlainStatements
from .programs import NETWORKD, file_names_of

_LONGEST_LINE = 2**20 - 1
# Keys that start like this add to one list with others, or override them.
_ORDERED_KEYS = ("Listen", "StandardInput", "TimeoutSec")


class SystemdRules(TextRules):
    bare = ("NAME", "SECTION_NAME", "TEXT", "BACKSLASH", "COMMENT")

    def section(self, children: list[Any]) -> Section:
        return Section(children[0] or "")


class SystemdEditRules(EditRules):
    has_shell_like_items = True
    merges_sections_option = "merge_sections"
    identifying_keys: ClassVar = {
        "Address": ("Address",),
        "DHCPServerStaticLease": ("MACAddress",),
        "Neighbor": ("Address",),
        "NextHop": ("Id",),
        "Route": ("Destination", "Source", "Table"),
        "RoutingPolicyRule": ("From", "To", "Priority"),
        "WireGuardPeer": ("PublicKey",),
    }

    def counted_lines(self, path: KeyPath, values: list[Any]) -> Literal["all"]:
        return "all"

    def may_reorder(self, path: KeyPath) -> bool:
        return not any(str(name).startswith(_ORDERED_KEYS) for name in path[1:])


@dataclass(frozen=True, kw_only=True)
class Systemd(OwnedDialect):
    """systemd's units and drop-ins, and the .network, .netdev and .link files.

    merge_sections: a section that comes again goes on; off, they make a list. By default it is
        off for the files of networkd, and on for all others.
    """

    merge_sections: bool | None = None

    name = "systemd"
    grammar = "systemd"
    statement_rules = SystemdRules
    plain_statements = PlainStatements()
    file_names = file_names_of(name)
    style = Style(assign="=")
    comment = "#"
    comment_pattern = r"(?m)^[ \t]*[#;].*"
    top_section = None
    empty_resets = True
    _edit_rules_class = SystemdEditRules
    _longest_line = _LONGEST_LINE
    faults = (
        ("SECTION_NAME", "a header is a name in brackets, without quotes, alone on its line"),
        ("_EQUALS", 'this line has no "="; to continue the line above, end that with a backslash'),
        ("=", 'the setting has no name before its "="'),
    )

    @property
    def repeated_sections(self) -> str:
        return "list" if self.merge_sections is False else "merge"

    def for_file(self, file: str) -> Self:
        if file and self.merge_sections is None and has_name(file, NETWORKD.patterns):
            return replace(self, merge_sections=False)
        return self

    def owners_complaint(self, text: str) -> str | None:
        """The limit on a line's length also holds for lines that backslashes join."""
        return super().owners_complaint(re.sub(r"\\\r?\n", " ", text))

    def spell_value(self, path: KeyPath, value: Any, like: str, style: Style) -> str:
        text = super().spell_value(path, value, like, style)
        if "\n" in text or "\r" in text:
            raise self.cannot_hold(path, value, "a line break")
        line = f"{style.indent}{path[-1]}{style.assign}{text}"
        if len(line.encode(errors="replace")) > _LONGEST_LINE:
            raise self.cannot_hold(path, value, "a line of 1 MiB or more")
        return text

    def decode_value(self, value: Any) -> str:
        if not isinstance(value, list):
            return str(value or "")
        pieces = [" " if getattr(token, "type", "") == "CONTINUATION" else token for token in value]
        return "".join(pieces).strip(" \t")
