"""What the dialects of BIND and ISC DHCP share: named, dhcpd and isc."""
