"""What follows each of BIND's keywords, by named.conf(5) of BIND 9.18, and 9.20's key-store.

signatures.py explains the notation.
"""

from .signatures import Table
from .words import NAMED_TYPES

# Parts that several signatures have.
_PARTS = {
    "ELEMENTS": """
        ELEMENT | ( key | !key ) NAME | ! QUOTED_NAME | [ ! ] { ELEMENTS } | geoip [ WORD ] ...""",
    "SERVERS": """
        [ port PORT ] { ( IPV4 | IPV6 | REFERENCE ) [ port PORT | key NAME | tls WORD ] ... }""",
    "POLICY": """
        ( add-soa | log | break-dnssec | recursive-only | qname-wait-recurse | nsip-enable
        | nsip-wait-recurse | nsdname-enable | nsdname-wait-recurse | dnsrps-enable ) BOOLEAN
        | ( max-policy-ttl | min-update-interval ) DURATION | min-ns-dots NUMBER
        | dnsrps-options ( {} | FOREIGN )
    """,
}

# Those that may stand several times with the same words before their value.
_REPEATING = """
    controls cookie-secret disable-algorithms disable-ds-digests disable-empty-zone inet listen-on
    listen-on-v6 managed-keys plugin statistics-channels trust-anchors trusted-keys unix
"""

_NAMED = """
    acl category channel check-names dlz dns64 dnssec-must-be-secure dnssec-policy dyndb http key
    key-store masters parental-agents primaries server tls view zone
"""

_KEYWORDS = {
    "NUMBER": """
        all-per-second clients-per-query dnskey-sig-validity dnssec-loadkeys-interval dscp
        edns-udp-size edns-version errors-per-second fstrm-set-buffer-hint
        fstrm-set-flush-timeout fstrm-set-input-queue-size fstrm-set-output-notify-threshold
        fstrm-set-output-queue-size heartbeat-interval http-listener-clients
        http-streams-per-connection ipv4-prefix-length ipv6-prefix-length listener-clients
        max-clients-per-query max-query-count max-query-restarts max-records
        max-records-per-type max-recursion-depth max-recursion-queries max-refresh-time
        max-retry-time max-rsa-exponent-size max-table-size max-transfer-idle-in
        max-transfer-idle-out max-transfer-time-in max-transfer-time-out max-types-per-name
        max-udp-size min-refresh-time min-retry-time min-table-size nocookie-udp-size
        nodata-per-second notify-delay notify-rate nxdomains-per-second padding qps-scale
        recursive-clients referrals-per-second reserved-sockets resolver-nonbackoff-tries
        resolver-query-timeout resolver-retry-interval responses-per-second serial-query-rate
        sig-signing-nodes sig-signing-signatures sig-signing-type slip startup-notify-rate
        streams-per-connection tcp-advertised-timeout tcp-clients tcp-idle-timeout
        tcp-initial-timeout tcp-keepalive-timeout tcp-listen-queue tcp-receive-buffer
        tcp-send-buffer transfer-message-size transfers transfers-in transfers-out
        transfers-per-ns udp-receive-buffer udp-send-buffer update-quota v6-bias window
    """,
    "BOOLEAN": """
        allow-new-zones answer-cookie auth-nxdomain automatic-interface-scan bogus break-dnssec
        buffered check-integrity check-sibling check-wildcard delegation-only dnsrps-enable
        dnssec-accept-expired dnssec-dnskey-kskonly dnssec-secure-to-insecure edns
        empty-zones-enable flush-zones-on-shutdown glue-cache inline-signing ipv4only-enable
        log-only match-mapped-addresses match-recursive-only memstatistics message-compression
        minimal-any multi-master notify-to-soa nsec3-test-zone prefer-server-ciphers
        print-category print-severity provide-ixfr querylog recursion recursive-only
        request-expire request-ixfr request-nsid require-server-cookie reuseport
        root-key-sentinel search send-cookie session-tickets stale-answer-enable
        stale-cache-enable suppress-initial-notify synth-from-dnssec tcp-keepalive tcp-only
        trust-anchor-telemetry try-tcp-refresh update-check-ksk use-alt-transfer-source
        zero-no-soa-ttl zero-no-soa-ttl-cache
    """,
    "DURATION": """
        dnskey-ttl fstrm-set-reopen-interval interface-interval lame-ttl max-cache-ttl
        max-ncache-ttl max-stale-ttl min-cache-ttl min-ncache-ttl nta-lifetime
        nta-recheck parent-ds-ttl parent-propagation-delay parent-registration-delay
        publish-safety purge-keys retire-safety servfail-ttl signatures-jitter
        signatures-refresh signatures-validity signatures-validity-dnskey stale-answer-ttl
        stale-refresh-time zone-propagation-delay
    """,
    "{ ELEMENTS }": """
        allow-notify allow-query allow-query-cache allow-query-cache-on allow-query-on
        allow-recursion allow-recursion-on allow-update allow-update-forwarding blackhole
        clients exclude exempt-clients keep-response-order mapped match-clients
        match-destinations no-case-compress sortlist
    """,
    "QUOTED": """
        bindkeys-file ca-file cert-file dhparam-file directory dump-file journal key-directory
        key-file managed-keys-directory memstatistics-file new-zones-directory pkcs11-uri
        recursing-file remote-hostname secroots-file statistics-file tkey-domain
        tkey-gssapi-credential tkey-gssapi-keytab
    """,
    "QUOTED | none": """
        dnstap-version geoip-directory hostname lock-file pid-file random-device session-keyfile
        version
    """,
    "default | unlimited | SIZE": "coresize datasize files max-journal-size stacksize",
    "unlimited | DURATION": "max-zone-ttl",
    "fail | warn | ignore": "check-dup-records check-mx check-mx-cname check-srv-cname",
    "WORD": "algorithm preferred-glue session-keyalg",
    "QUOTED | none | hostname": "dnstap-identity server-id",
    "NUMBER [ drop | fail ]": "fetches-per-server fetches-per-zone",
    "NUMBER [ NUMBER ]": "prefetch sig-validity-interval",
    "iso8601 | iso8601-utc | local | BOOLEAN": "print-time",
    "allow | maintain | off": "auto-dnssec",
    "warn | ignore": "check-spf",
    "aes | siphash24": "cookie-algorithm",
    "notify | notify-passive | passive | refresh | BOOLEAN": "dialup",
    "IPV6": "suffix",
    "maintain | no-resign": "dnssec-update-mode",
    "yes | no | auto": "dnssec-validation",
    "NUMBER DECIMAL DECIMAL DECIMAL": "fetch-quota-params",
    "first | only": "forward",
    "mpsc | spsc": "fstrm-set-output-queue-model",
    "SIZE": "lmdb-mapsize",
    "raw | text": "masterfile-format",
    "full | relative": "masterfile-style",
    "default | unlimited | SIZE | PERCENT": "max-cache-size",
    "unlimited | PERCENT": "max-ixfr-ratio",
    "no-auth | no-auth-recursive | BOOLEAN": "minimal-responses",
    "explicit | master-only | primary-only | BOOLEAN": "notify",
    "strict | relaxed | disabled | off": "qname-minimization",
    "date | increment | unixtime": "serial-update-method",
    "disabled | off | NUMBER": "stale-answer-client-timeout",
    "QUOTED NUMBER": "tkey-dhkey",
    "many-answers | one-answer": "transfer-format",
    "full | terse | none | BOOLEAN": "zone-statistics",
    "{}": "controls logging options rate-limit statistics-channels",
    "NAME {}": "http key key-store tls",
    "NAME [ in | ch | chaos | hs | hesiod ] {}": "view zone",
    "NAME [ {} ]": "dlz dnssec-policy",
    "WORD {}": "channel",
    "PREFIX {}": "dns64 server",
    "NAME": """
        attach-cache ciphers cookie-secret database disable-empty-zone dns64-contact
        dns64-server empty-contact empty-server in-view ipv4only-contact ipv4only-server
        nxdomain-redirect secret session-keyname
    """,
    "NAME { ELEMENTS }": "acl",
    "[ port PORT ] [ transport WORD ] { ELEMENTS }": "allow-transfer",
    "[ port PORT | tls WORD | http WORD ] ... { ELEMENTS }": "listen-on listen-on-v6",
    "{ ELEMENTS } [ except-from { NAME } ]": "deny-answer-addresses",
    "{ NAME } [ except-from { NAME } ]": "deny-answer-aliases",
    "{ ELEMENTS } block-size NUMBER": "response-padding",
    "SERVERS": "also-notify",
    "[ NAME ] SERVERS": "masters parental-agents primaries",
    "[ port PORT ] { ( IPV4 | IPV6 ) [ port PORT ] }": "forwarders",
    "[ port PORT ] { ( IPV4 | IPV6 | QUOTED ) [ port PORT ] }": "dual-stack-servers",
    "{ IPV4 | IPV6 }": "server-addresses",
    "{ NAME }": "server-names validate-except",
    "{ QUOTED }": "endpoints",
    "{ WORD }": "protocols",
    "WORD { WORD }": "category",
    "NAME { WORD }": "disable-algorithms disable-ds-digests",
    "NAME BOOLEAN": "dnssec-must-be-secure",
    "[ exclude { NAME } ]": "root-delegation-only",
    "{ PORT | range PORT PORT }": """
        avoid-v4-udp-ports avoid-v6-udp-ports use-v4-udp-ports use-v6-udp-ports
    """,
    (
        "( IPV4 | IPV6 | * ) [ port ( PORT | * ) ] [ allow { ELEMENTS } ] [ keys { NAME } ] [ "
        "read-only BOOLEAN ] "
    ): "inet",
    "QUOTED perm NUMBER owner NUMBER group NUMBER [ keys { NAME } ] [ read-only BOOLEAN ]": """
        unix
    """,
    (
        "NAME | { ( csk | ksk | zsk ) [ key-directory | key-store NAME ] "
        "lifetime ( DURATION | unlimited ) algorithm WORD [ NUMBER ] | NAME } "
    ): "keys",
    "[ iterations NUMBER | optout BOOLEAN | salt-length NUMBER ] ...": "nsec3param",
    "NAME QUOTED ( {} | FOREIGN )": "dyndb",
    "query NAME [ {} | FOREIGN ]": "plugin",
    "{} | FOREIGN": "dnsrps-options",
    (
        "QUOTED [ versions ( unlimited | NUMBER ) | size ( unlimited | SIZE ) | suffix ( "
        "increment | timestamp ) ] ... "
    ): "file",
    (
        "( file | unix ) QUOTED [ versions ( unlimited | NUMBER ) | size ( unlimited | SIZE ) | "
        "suffix ( increment | timestamp ) ] ... "
    ): "dnstap-output",
    "{ ( all | auth | client | forwarder | resolver | update ) [ query | response ] }": """
        dnstap
    """,
    "": "null stderr",
    "[ WORD ]": "syslog",
    "critical | error | warning | notice | info | dynamic | debug [ NUMBER ]": "severity",
    (
        "{ NAME ( static-key | initial-key | static-ds | initial-ds ) NUMBER NUMBER NUMBER "
        "QUOTED } "
    ): "managed-keys trust-anchors",
    "{ NAME NUMBER NUMBER NUMBER QUOTED }": "trusted-keys",
    (
        "{ zone NAME [ ( default-primaries | default-masters ) SERVERS | zone-directory QUOTED "
        "| in-memory BOOLEAN | min-update-interval DURATION ] ... } "
    ): "catalog-zones",
    "{ zone NAME [ policy WORD [ QUOTED ] | POLICY ] ... } [ POLICY ] ...": "response-policy",
    "{ [ class WORD ] [ type WORD ] [ name QUOTED ] order WORD }": "rrset-order",
    "local | { ( grant | deny ) WORD WORD [ WORD ] ... }": "update-policy",
    "[ primary | master | secondary | slave | response ] ( fail | warn | ignore )": """
        check-names
    """,
    (
        "primary | master | secondary | slave | mirror | forward | hint | redirect | "
        "static-stub | stub | delegation-only "
    ): "type",
    "primary | master | secondary | slave | BOOLEAN": "ixfr-from-differences",
    "( IPV4 | * ) [ port ( PORT | * ) ]": """
        alt-transfer-source notify-source parental-source transfer-source
    """,
    "( IPV6 | * ) [ port ( PORT | * ) ]": """
        alt-transfer-source-v6 notify-source-v6 parental-source-v6 transfer-source-v6
    """,
    "[ address ] ( IPV4 | * ) [ port ( PORT | * ) ] | port ( PORT | * )": "query-source",
    "[ address ] ( IPV6 | * ) [ port ( PORT | * ) ] | port ( PORT | * )": "query-source-v6",
    "PORT": "http-port https-port port tls-port",
}

# Keywords that get no warning, though their types are not listed.
_REMOVED_BY_9_18 = """
    acache-cleaning-interval acache-enable additional-from-auth additional-from-cache
    allow-v6-synthesis cache-file cleaning-interval deallocate-on-exit dnssec-enable
    dnssec-lookaside fake-iquery fetch-glue filter-aaaa filter-aaaa-on-v4 filter-aaaa-on-v6
    geoip-use-ecs has-old-clients host-statistics host-statistics-max ixfr-base ixfr-tmp-file
    lwres maintain-ixfr-base max-acache-size max-ixfr-log-size min-roots multiple-cnames
    named-xfer nosit-udp-size pubkey queryport-pool-ports queryport-pool-updateinterval
    request-sit rfc2308-type1 serial-queries sit-secret statistics-interval support-ixfr
    topology treat-cr-as-space use-id-pool use-ixfr use-queryport-pool
"""
_ADDED_BY_9_20 = """
    allow-proxy allow-proxy-on cdnskey cds-digest-types check-svcb checkds cipher-suites
    dnsrps-library manual-mode max-validation-failures-per-fetch max-validations-per-fetch
    min-transfer-rate-in notify-defer offline-ksk remote-servers require-cookie
    resolver-use-dns64 responselog sig0checks-quota sig0checks-quota-exempt sig0key-checks-limit
    sig0message-checks-limit
"""
_OF_RNDC = """
    addresses default-key default-port default-server default-source-address
    default-source-address-v6 source-address source-address-v6
"""

NAMED = Table(
    _KEYWORDS,
    NAMED_TYPES,
    _PARTS,
    repeating=_REPEATING,
    named=_NAMED,
    untyped=f"include {_REMOVED_BY_9_18} {_ADDED_BY_9_20} {_OF_RNDC}",
)
