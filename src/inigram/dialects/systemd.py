"""systemd's units, and the files of networkd."""

from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

from .._kit.edit_rules import EditRules
from .._kit.file_names import has_name
from .._kit.format import Style
from .._kit.owned import OwnedDialect
from .._kit.statements import Section, TextRules
from .programs import NETWORKD, file_names_of


class SystemdRules(TextRules):
    bare = ("NAME", "SECTION_NAME", "TEXT", "BACKSLASH", "COMMENT")

    def section(self, children: list[Any]) -> Section:
        return Section(children[0] or "")


class SystemdEditRules(EditRules):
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
    file_names = file_names_of(name)
    style = Style(assign="=")
    comment = "#"
    comment_pattern = r"(?m)^[ \t]*[#;].*"
    top_section = None
    empty_resets = True
    _edit_rules_class = SystemdEditRules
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

    def decode_value(self, value: Any) -> str:
        if not isinstance(value, list):
            return str(value or "")
        pieces = [" " if getattr(token, "type", "") == "CONTINUATION" else token for token in value]
        return "".join(pieces).strip(" \t")
