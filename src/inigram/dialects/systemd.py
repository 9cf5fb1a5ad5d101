"""systemd's units, and the files of networkd."""

from dataclasses import dataclass, replace
from typing import Any, Self

from .._kit.format import Style, has_name
from .._kit.owned import OwnedDialect
from .._kit.statements import LineStatements, Section

_UNITS = "service socket target timer path mount automount swap slice scope device"
_NETWORKS = "network netdev link"


def _file_names(suffixes: str) -> tuple[str, ...]:
    """The files, the drop-ins of one of them, and those of all."""
    patterns = ("*.{}", "*.{}.d/*.conf", "{}.d/*.conf")
    return tuple(pattern.format(suffix) for pattern in patterns for suffix in suffixes.split())


class SystemdStatements(LineStatements):
    bare = ("NAME", "SECTION_NAME", "TEXT", "BACKSLASH", "COMMENT")

    def section(self, children: list[Any]) -> Section:
        return Section(children[0] or "")


@dataclass(frozen=True, kw_only=True)
class Systemd(OwnedDialect):
    """systemd's units and drop-ins, and the .network, .netdev and .link files.

    merge_sections: a section that comes again goes on; off, they make a list. By default it is
        off for the files of networkd, and on for all others.
    """

    merge_sections: bool | None = None

    name = "systemd"
    grammar = "systemd"
    transformer = SystemdStatements
    file_names = _file_names(_UNITS) + _file_names(_NETWORKS)
    style = Style(assign="=")
    comment = "#"
    comment_pattern = r"(?m)^[ \t]*[#;].*"
    top_section = None
    faults = (
        ("SECTION_NAME", "a header is a name in brackets, without quotes, alone on its line"),
        ("_EQUALS", 'this line has no "="; to continue the line above, end that with a backslash'),
        ("=", 'the setting has no name before its "="'),
    )

    @property
    def repeated_sections(self) -> str:
        return "list" if self.merge_sections is False else "merge"

    def for_file(self, file: str) -> Self:
        if self.merge_sections is None and has_name(file, _file_names(_NETWORKS)):
            return replace(self, merge_sections=False)
        return self

    def decode_value(self, value: Any) -> str:
        if not value:
            return ""
        pieces = [" " if getattr(token, "type", "") == "CONTINUATION" else token for token in value]
        return "".join(pieces).strip(" \t")
