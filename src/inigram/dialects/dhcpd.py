"""ISC DHCP's dhcpd.conf, dhclient.conf and lease files."""

import os
import re
from dataclasses import dataclass

from .._kit.reader import Reader
from ._servers.dhcpd_rules import DHCPDEditRules
from ._servers.dialect import ServerDialect
from ._servers.expectations import Expectation
from ._servers.includes import find_includes, likely_folders
from .programs import file_names_of

_ESCAPE = re.compile(
    rb"\\(?:(?P<octal>[0-3][0-7]{0,2})|x(?P<hex>[0-9a-fA-F]{1,2})|(?P<other>.))", re.S
)
_LETTERS = {b"n": b"\n", b"t": b"\t", b"r": b"\r", b"b": b"\b"}


@dataclass(frozen=True, kw_only=True)
class DHCPD(ServerDialect):
    """ISC DHCP's dhcpd.conf, dhclient.conf and lease files.

    includes: included files are read; off, an include is passed over and stays in the file.
    working_directory: where the server starts, for relative includes.
    """

    working_directory: str | os.PathLike[str] | None = None

    name = "dhcpd"
    grammar = "dhcpd"
    file_names = file_names_of(name)
    comment_pattern = r"#[^\r\n]*"
    trailer = r"(?:\s*;(?:[ \t]*;)*)?(?P<line>[ \t]*(?:#[^\r\n]*)?)"
    _has_other_blocks = False
    _edit_rules_class = DHCPDEditRules
    _allows_spare_semicolons = False
    _only_after_if = ("else", "elsif")

    def _top(self) -> Expectation:
        from ._servers.dhcpd_keywords import DHCPD

        return Expectation((DHCPD,)).statement()

    def _unquote(self, text: str) -> str:
        """Escapes are bytes. If those are not UTF-8, as in a lease's `uid`, the text stays."""
        try:
            return _ESCAPE.sub(_byte, text.encode()).decode()
        except UnicodeError:
            return text

    def _quote(self, text: str) -> str:
        escaped = re.sub(r'["\\]', r"\\\g<0>", text)
        return re.sub(r"[\0-\x1f\x7f]", lambda found: f"\\{ord(found[0]):03o}", escaped)

    def _find_includes(self, reader: Reader, name: str, directory: str | None) -> list[str]:
        folders = likely_folders(reader, self.working_directory)
        return find_includes(reader, name, folders, wildcards=False)

    def _needs_semicolon(self, keyword: str) -> bool:
        return False

    def placement_tier(self, keyword: str) -> int | None:
        from ._servers.dhcpd_keywords import TIERS

        return TIERS.get(keyword.lower(), 0 if self._is_keyword(keyword) else None)


def _byte(escape: re.Match[bytes]) -> bytes:
    if escape["other"]:
        return _LETTERS.get(escape["other"], escape["other"])
    return bytes([int(escape["octal"], 8) if escape["octal"] else int(escape["hex"], 16)])
