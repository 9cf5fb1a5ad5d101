"""BIND's named.conf and ISC's dhcpd.conf."""

from .dialect import ISC

__all__ = ["ISC"]
