"""BIND's named.conf and ISC's dhcpd.conf."""

from ._dialect import ISC

__all__ = ["ISC"]
