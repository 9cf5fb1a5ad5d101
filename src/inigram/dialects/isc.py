"""A file of either of ISC's servers, where it is not known which."""

import re
from dataclasses import dataclass

from .._kit.reader import Reader
from ._servers.dialect import ServerDialect
from ._servers.expectations import Expectation
from ._servers.includes import find_includes
from ._servers.vocabulary import DECLARATIONS


@dataclass(frozen=True, kw_only=True)
class ISC(ServerDialect):
    """BIND's named.conf or ISC's dhcpd.conf. Where you know which, `Named` and `DHCPD` are safer.

    includes: included files are read; off, an include is passed over and stays in the file.
    """

    name = "isc"
    grammar = "isc"
    _is_strict = False
    quotes_count = False

    def _top(self) -> Expectation:
        from ._servers.dhcpd_keywords import DHCPD
        from ._servers.named_keywords import NAMED

        return Expectation((NAMED, DHCPD)).statement()

    def _unquote(self, text: str) -> str:
        # Other escapes mean something to one server and not the other, so they stay.
        return re.sub(r'\\(["\\])', r"\1", text)

    def _quote(self, text: str) -> str:
        return re.sub(r'"|\\(?=["\\]|\Z)', r"\\\g<0>", text)

    def _find_includes(self, reader: Reader, name: str, directory: str | None) -> list[str]:
        beside = reader.host.beside(reader.source.path or "", name, follow_link=True)
        return find_includes(reader, name, [beside.removesuffix(name)], wildcards=True)

    def _needs_semicolon(self, keyword: str) -> bool:
        return keyword not in DECLARATIONS

    def placement_tier(self, keyword: str) -> int | None:
        """Only what BIND does not have, since the order of its statements is free."""
        from ._servers.dhcpd_keywords import DHCPD, TIERS
        from ._servers.named_keywords import NAMED

        if keyword in NAMED or keyword not in DHCPD:
            return None
        return TIERS.get(keyword.lower(), 0)
