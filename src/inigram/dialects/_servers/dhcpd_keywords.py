"""What follows each keyword of ISC DHCP 4.4, by dhcpd.conf(5), dhcp-options(5) and dhcp-eval(5).

signatures.py explains the notation.
"""

from .signatures import Table
from .words import DHCPD_TYPES

# Blanks may stand on either side of the slash.
_PARTS = {"NETWORK6": "PREFIX6 | IPV6 LENGTH | IPV6 / BITS"}

# Each of these may also be computed, as in `ddns-hostname = concat("a", "b");`.
_PARAMETERS = {
    "FLAG": """
        always-broadcast always-reply-rfc1048 bind-local-address6 boot-unknown-clients
        check-secs-byte-order ddns-dual-stack-mixed-mode ddns-guard-id-must-match
        ddns-other-guard-is-dynamic ddns-updates dhcpv6-set-tee-times do-forward-updates
        do-reverse-updates dont-use-fsync echo-client-id get-lease-hostnames ignore-client-uids
        infinite-is-reserved one-lease-per-client persist-eui-64-leases ping-check
        release-on-roam server-id-check stash-agent-options update-conflict-detection
        update-optimization update-static-leases use-eui-64 use-host-decl-names
        use-lease-addr-for-default-route
    """,
    "NUMBER": """
        abandon-lease-time ddns-ttl default-lease-time dynamic-bootp-lease-length
        limit-addrs-per-ia limit-prefs-per-ia max-ack-delay max-lease-time min-lease-time
        ping-cltt-secs ping-timeout ping-timeout-ms preferred-lifetime
    """,
    "SHORT": "delayed-ack local-port omapi-port remote-port",
    "BYTE": """
        adaptive-lease-time-threshold dhcp-cache-threshold log-threshold-high log-threshold-low
        min-secs
    """,
    "TEXT": """
        ddns-domainname ddns-hostname ddns-rev-domainname dhcpv6-lease-file-name
        dhcpv6-pid-file-name filename lease-file-name pid-file-name server-name
    """,
    "HOST": "ddns-local-address4 local-address next-server server-identifier",
    "IPV6": "ddns-local-address6 local-address6",
    "none | interim | standard": "ddns-update-style",
    "ignore | prefer | exact | minimum | maximum": "prefix-length-mode",
    "WORD": "log-facility",
}

_STATEMENTS = {
    "": "abandoned authoritative break dynamic-bootp",
    "authoritative": "not",
    "HOST netmask HOST {}": "subnet",
    "WORD {}": "host zone",
    "NAME {}": "shared-network",
    "[ NAME ] {}": "group",
    "{}": "alias pool pool6",
    "TEXT {}": "class user-class vendor-class",
    "TEXT {} | DEVICE": "interface",
    "TEXT DATA [ {} ]": "subclass",
    "NAME [ {} ]": "key",
    "NAME": "algorithm omapi-key",
    "SECRET": "secret",
    "peer TEXT [ state ] [ {} ]": "failover",
    "[ HOST, ]": "primary secondary",
    "IPV6,": "fixed-address6 primary6 secondary6",
    "HOST,": "fixed-address",
    "NETWORK6": "fixed-prefix6",
    "HOST": "address",
    "address HOST | port SHORT | state WORD at [ WORD ] ...": "peer",
    "SHORT": "port split",
    "NUMBER": """
        auto-partner-down max-balance max-lease-misbalance max-lease-ownership
        max-response-delay max-unacked-updates mclt min-balance
    """,
    "balance max seconds NUMBER": "load",
    "BYTES": "hba",
    "( ethernet | token-ring | fddi | infiniband ) BYTES": "hardware",
    "[ dynamic-bootp ] HOST [ HOST ]": "range",
    "IPV6 IPV6 | ( NETWORK6 | IPV6 ) temporary | NETWORK6": "range6",
    "IPV6 NETWORK6": "prefix6",
    "members of TEXT | WORD [ WORD ] ...": "allow deny ignore",
    "limit NUMBER | [ HOST ] {}": "lease",
    "( option | v6relopt NUMBER ) OPTION": "host-identifier",
    "DATA": "uid",
    "DATA {}": "ia-na ia-pd ia-ta",
    "IPV6 {}": "iaaddr",
    "NETWORK6 {}": "iaprefix subnet6",
    "en NUMBER DATA | ( ll | llt ) [ WORD ] ... | [ NUMBER ] DATA": "server-duid",
    "WORD": "db-time-format lease-id-format unset vendor-option-space",
    "TEXT": "site-option-space",
    "space WORD [ WORD ] ... | OPTION": "option",
    "OPTION": "append default prepend send supersede",
    "[ WORD, ]": "request require",
    "WORD = EXPRESSION": "set",
    "EXPRESSION": "eval execute log match spawn",
    "EXPRESSION {}": "switch",
    "EXPRESSION {} [ ( elsif | else_if ) EXPRESSION {} ] ... [ else {} ]": "if",
    "WORD [ or WORD ] ... {}": "on",
}

_OPTION_TYPES = {
    "FLAG": """
        all-subnets-local fqdn.encoded fqdn.no-client-update fqdn.rcode1 fqdn.rcode2
        fqdn.server-update ieee802-3-encapsulation ip-forwarding mask-supplier
        non-local-source-routing nwip.nsq-broadcast perform-mask-discovery router-discovery
        tcp-keepalive-garbage trailer-encapsulation
    """,
    "NUMBER": """
        agent.DOCSIS-device-class arp-cache-timeout client-last-transaction-time dhcp-lease-time
        dhcp-rebinding-time dhcp-renewal-time dhcp6.clt-time dhcp6.inf-max-rt
        dhcp6.info-refresh-time dhcp6.solmax-rt loader-reboottime path-mtu-aging-timeout
        tcp-keepalive-interval time-offset v6-only-preferred
    """,
    "HOST,": """
        associated-ip bcms-controller-address cookie-servers domain-name-servers finger-server
        font-servers ien116-name-servers impress-servers irc-server log-servers lpr-servers
        mobile-ip-home-agent nds-servers netbios-dd-server netbios-name-servers
        netinfo-server-address nis-servers nisplus-servers nntp-server ntp-servers
        nwip.nearest-nwip-server nwip.preferred-dss pop-server resource-location-servers routers
        smtp-server streettalk-directory-assistance-server streettalk-server tftp-server-address
        time-servers www-server x-display-manager
    """,
    "TEXT,": """
        bcms-controller-names dhcp6.bcms-server-d dhcp6.domain-search dhcp6.sip-servers-names
        dhcp6.sip-ua-cs-list domain-search nis-domain-name nisp-domain-name
    """,
    "TEXT": """
        bootfile-name dhcp-message dhcp6.bootfile-url dhcp6.new-posix-timezone
        dhcp6.new-tzdb-timezone domain-name extensions-path fqdn.fqdn loader-configfile
        loader-pathprefix merit-dump netinfo-server-tag nis-domain nisplus-domain pcode
        root-path tcode tftp-server-name uap-servers
    """,
    "SHORT": """
        boot-size dhcp-max-message-size dhcp6.elapsed-time interface-mtu max-dgram-reassembly
    """,
    "HOST": """
        agent.link-selection broadcast-address dhcp-requested-address dhcp-server-identifier
        dhcp6.aftr-name dhcp6.erp-local-domain-name dhcp6.nis-domain-name dhcp6.nisp-domain-name
        dhcp6.v6-access-domain dhcp6.v6-lost nwip.primary-dss router-solicitation-address
        subnet-mask subnet-selection swap-server v4-access-domain v4-lost
    """,
    "BYTE": """
        default-ip-ttl default-tcp-ttl dhcp-message-type dhcp-option-overload dhcp6.preference
        netbios-node-type nwip.autoretries nwip.autoretry-secs nwip.nwip-1-1
    """,
    "DATA": """
        agent.circuit-id agent.remote-id default-url dhcp-client-identifier dhcp6.bootfile-param
        dhcp6.client-data dhcp6.client-id dhcp6.client-linklayer-addr dhcp6.fqdn
        dhcp6.geoconf-civic dhcp6.ia-addr dhcp6.ia-na dhcp6.ia-pd dhcp6.ia-prefix dhcp6.ia-ta
        dhcp6.interface-id dhcp6.lq-query dhcp6.relay-id dhcp6.relay-msg dhcp6.remote-id
        dhcp6.server-id dhcp6.subscriber-id dhcp6.vendor-opts geoconf-civic host-name
        nds-context nds-tree-name netbios-scope nwip-domain nwip-suboptions user-class
        vendor-class-identifier vendor-encapsulated-options vivso
    """,
    "BYTE,": "dhcp-parameter-request-list",
    "SHORT,": "dhcp6.oro name-service-search path-mtu-plateau-table pxe-system-type",
    "IPV6": "dhcp6.link-address dhcp6.unicast",
    "HOST HOST": "policy-filter static-routes",
    "": "dhcp6.rapid-commit dhcp6.reconf-accept",
}

# Keywords and options that get no warning, though their types are not listed.
_OF_THE_SERVER = """
    add allow-booting allow-bootp authoring-byte-order case client-updates declines define
    deleted duplicates dynamic dynamic-bootp-lease-cutoff else elsif fqdn-reply include
    leasequery limited-broadcast-address return
"""
_OF_LDAP = """
    ldap-base-dn ldap-debug-file ldap-dhcp-server-cn ldap-gssapi-keytab ldap-gssapi-principal
    ldap-init-retry ldap-method ldap-password ldap-port ldap-referrals ldap-server ldap-ssl
    ldap-tls-ca-dir ldap-tls-ca-file ldap-tls-cert ldap-tls-ciphers ldap-tls-crlcheck
    ldap-tls-key ldap-tls-randfile ldap-tls-reqcert ldap-username
"""
_OF_LEASE_FILES = """
    atsfp billing binding bootp client-hostname cltt ends ia_na ia_pd ia_ta max-life my next
    partner preferred-life reserved rewind starts timestamp tsfp tstp
"""
_OF_DHCLIENT = """
    also anycast-mac backoff-cutoff default-duid do-forward-update expire initial-delay
    initial-interval lease6 media medium omapi rebind reboot reject released renew retry script
    select-timeout timeout
"""
_OTHER_OPTIONS = """
    auto-config capwap-ac-v4 fqdn ipv4-address-andsf option-6rd pana-agent pxe-client-id
    pxe-interface-id rdnss-selection relay-agent-information sip-ua-cs-domains
    slp-directory-agent slp-service-scope space v4-captive-portal v4-portparams vivco
"""

# An option that is not listed is one of the file's own, whose type is not known here.
OPTIONS = Table(
    _OPTION_TYPES,
    DHCPD_TYPES,
    untyped=_OTHER_OPTIONS,
    around="SIGNATURE | = EXPRESSION | code NUMBER = EXPRESSION",
    otherwise="OWN, [ OWN, ] ...",
)
DHCPD = Table(
    _STATEMENTS
    | {f"{signature} | = EXPRESSION": names for signature, names in _PARAMETERS.items()},
    DHCPD_TYPES,
    _PARTS,
    untyped=_OF_THE_SERVER + _OF_LDAP + _OF_LEASE_FILES + _OF_DHCLIENT,
    tables={"OPTION": OPTIONS},
    single="hardware fixed-address host-identifier",
)

# dhcpd reads from the top: a parameter such as `authoritative` holds for the declarations below
# it, and a key, a class or a peer must be declared before it is used. Any other keyword is 0.
TIERS = {
    **dict.fromkeys(("key", "class", "failover"), 1),
    **dict.fromkeys(("subclass", "zone", "subnet", "subnet6", "shared-network", "group"), 2),
    **dict.fromkeys(("host", "pool", "pool6"), 2),
}
