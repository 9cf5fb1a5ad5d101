"""Seeded dhcpd.conf files, from the statements of dhcpd.conf(5), dhcp-options(5) and dhcp-eval(5).

In a form, `<kind>` is a value, `<kind>...` is a list of them with commas, `a|b` is a choice and
`{scope}` is a block. `a~b` is a, for which b is right in kind but not in that file.
No address is a host's name, so the checker has nothing to look up.
"""

import re
from itertools import count

from support.server_files import Checker, Deck, Statement, Word, accepted, one_of, vary_case

COMMENTS = ["# a; }\n", '# say "b {\n', "# c /* d\n", "#\n"]
# Comments, strings, punctuation, words and blanks.
TOKEN = re.compile(r'#.*|"(?:\\.|[^"\\])*"|(?:[^\s{};,()"#:]|::|:(?=\w))+|[{};,():]|\s+')
COMMENT = ("#",)

TEXTS = [
    *["%s", "%s", "%s.efi", "/srv/%s", "%s two", "%s;{", "%s#x", "http://%s/*", "%s, b"],
    *[r"%s\"q", r"boot\\x64\\%s", r"%s\\new", r"%s\n", r"%s\t\x41", r"\001%s", r"%s\\"],
]
PLAIN = {
    "flag": ["on", "off", "true", "false"],
    "u8": ["1", "8", "64", "255"],
    "u16": ["576", "1500", "9000"],
    "u32": ["600", "7200", "86400"],
    "i32": ["-18000", "3600", "-1"],
    "small": ["1", "2", "3", "4"],
    "percent": ["10", "25", "80"],
    "port": ["647", "847", "7911"],
    "secret": ["c2VjcmV0c2VjcmV0", "abcd//efgh==", "b3RoZXJvdGhlcg=="],
    "day": ["2031/01/02", "2032/11/30"],
    "clock": ["03:04:05", "23:59:00"],
}
NUMBERED = {
    "ip": "192.0.2.%d",
    "ip6": "2001:db8::%d",
    "mac": "02:00:5e:10:00:%02x",
    "hex": "1:ab:%x",
    "prefix6": "2001:db8:ff:%d::/64",
}

# The forms of a parameter's arguments, each with the keywords that take it.
PARAMETERS = {
    "<flag>": """always-broadcast always-reply-rfc1048 boot-unknown-clients check-secs-byte-order
        ddns-updates ddns-dual-stack-mixed-mode ddns-guard-id-must-match do-forward-updates
        ddns-other-guard-is-dynamic dont-use-fsync echo-client-id get-lease-hostnames
        ignore-client-uids infinite-is-reserved one-lease-per-client ping-check release-on-roam
        server-id-check stash-agent-options update-conflict-detection update-optimization
        update-static-leases use-host-decl-names use-lease-addr-for-default-route
        dhcpv6-set-tee-times bind-local-address6""",
    "<u32>": """abandon-lease-time default-lease-time dynamic-bootp-lease-length max-lease-time
        min-lease-time max-ack-delay preferred-lifetime ping-cltt-secs ping-timeout-ms""",
    "<small>": "min-secs ping-timeout delayed-ack limit-addrs-per-ia limit-prefs-per-ia",
    "<percent>": """adaptive-lease-time-threshold dhcp-cache-threshold log-threshold-high
        log-threshold-low""",
    "<port>": "local-port remote-port omapi-port",
    "<text>": """filename server-name ddns-hostname lease-file-name pid-file-name
        dhcpv6-lease-file-name dhcpv6-pid-file-name""",
    "<domain>": "ddns-domainname ddns-rev-domainname",
    "<ip>": "next-server server-identifier local-address ddns-local-address4",
    "<ip6>": "local-address6 ddns-local-address6",
    "= <data>": "filename ddns-hostname",
    "none|interim|standard": "ddns-update-style",
    "default|local": "db-time-format",
    "octal|hex": "lease-id-format",
    "daemon|local0|local7": "log-facility",
    "ignore|prefer|exact|minimum|maximum": "prefix-length-mode",
    "unknown-clients|bootp|booting|duplicates|declines|client-updates|leasequery": """allow deny
        ignore""",
    "": "authoritative",
    "authoritative": "not",
}
OPTIONS = {
    "<flag>": """all-subnets-local ieee802-3-encapsulation ip-forwarding mask-supplier
        non-local-source-routing perform-mask-discovery router-discovery tcp-keepalive-garbage
        trailer-encapsulation nwip.nsq-broadcast fqdn.server-update""",
    "<u8>": "default-ip-ttl default-tcp-ttl netbios-node-type nwip.autoretries",
    "<u16>": "boot-size dhcp-max-message-size interface-mtu max-dgram-reassembly",
    "<u32>": """arp-cache-timeout dhcp-renewal-time dhcp-rebinding-time path-mtu-aging-timeout
        tcp-keepalive-interval v6-only-preferred loader-reboottime""",
    "<i32>": "time-offset",
    "<ip>": """broadcast-address router-solicitation-address subnet-mask swap-server
        dhcp-server-identifier subnet-selection nwip.primary-dss""",
    "<ip>...": """routers domain-name-servers ntp-servers time-servers log-servers lpr-servers
        cookie-servers finger-server font-servers irc-server netbios-name-servers nis-servers
        nisplus-servers nntp-server pop-server smtp-server tftp-server-address www-server
        x-display-manager nds-servers netbios-dd-server mobile-ip-home-agent""",
    "<text>": """bootfile-name domain-name extensions-path merit-dump nis-domain nisplus-domain
        root-path tftp-server-name pcode tcode uap-servers loader-configfile dhcp-message
        host-name user-class nds-context nds-tree-name nwip-domain default-url""",
    "<string>": """dhcp-client-identifier vendor-class-identifier
        vendor-encapsulated-options netbios-scope""",
    "<domain>...": "domain-search bcms-controller-names",
    "<name>": "v4-lost v4-access-domain",
    "<u8>...": "dhcp-parameter-request-list",
    "<u16>...": "path-mtu-plateau-table name-service-search pxe-system-type",
    "<ip> <ip> , <ip> <ip>": "static-routes policy-filter",
    "<ip> <ip>": "static-routes",
    "<flag> <ip>...": "slp-directory-agent",
    "<flag> <text>": "slp-service-scope",
    "<u8> <u8> <u8>": "pxe-interface-id",
    "<u8> <string>": "pxe-client-id",
    "<small> <small> <ip6> <ip>...": "option-6rd",
    "= <data>": "host-name bootfile-name",
}
OPTIONS6 = {
    "<ip6>...": """name-servers sip-servers-addresses nis-servers nisp-servers sntp-servers
        bcms-server-a pana-agent capwap-ac-v6""",
    "<ip6>": "unicast",
    "<domain>...": "domain-search sip-servers-names bcms-server-d sip-ua-cs-list",
    "<name>": "aftr-name v6-lost v6-access-domain erp-local-domain-name",
    "<u8>": "preference",
    "<u16>...": "oro client-arch-type",
    "<u32>": "info-refresh-time solmax-rt inf-max-rt",
    "<text>": "bootfile-url new-posix-timezone new-tzdb-timezone",
    "<string>": "interface-id remote-id subscriber-id bootfile-param client-id",
    "<u8> <u8> <u8>": "nii",
    "<ip6> <u8> <domain>...": "rdnss-selection",
    "": "rapid-commit~dhcp6.reconf-accept reconf-accept~dhcp6.rapid-commit",
}
# The type of an option that the file defines, and the form of its value.
DEFINITIONS = {
    "boolean~text": "<flag>",
    "unsigned integer 8~16": "<u8>",
    "integer 16~32": "<u16>",
    "signed integer 32~16": "<i32>",
    "ip-address~text": "<ip>",
    "ip6-address~text": "<ip6>",
    "text~string": "<text>",
    "string~text": "<string>",
    "domain-list~text": "<domain>...",
    "array of ip-address~ip6-address": "<ip>...",
    "array of unsigned integer 8~16": "<u8>...",
    "{ boolean , integer 32 , text~string }": "<flag> <u32> <text>",
    "array of { ip-address , integer 8~16 }": "<ip> <small> , <ip> <small>",
}
EXPRESSIONS = {
    "data": [
        *["<text>", "<hex>", "<string>", "option host-name|domain-name", "hardware|leased-address"],
        *["host-decl-name|hardware", "config-option domain-name|host-name", "gethostname ( )"],
        "substring ( <data> , <small> , <small> )",
        "suffix ( <data> , <small> )",
        "lcase ( <data> )",
        "ucase ( <data> )",
        "packet ( <small> , <small> )",
        "concat ( <text> , <data> )",
        "concat ( <data> , <text> , <string> )",
        "reverse ( <small> , <data> )",
        "binary-to-ascii ( 16 , 8 , <text> , <data> )",
        "encode-int ( <u16> , 16 )",
        "pick-first-value ( <data> , <text> )",
    ],
    "test": [
        *["exists user-class", "known", "static", "not exists host-name"],
        *["option user-class = <string>", "option host-name ~= <domain>"],
        "option host-name ~~ <domain>",
        "substring ( option vendor-class-identifier , 0 , <small> ) = <string>",
        "exists user-class and option user-class = <text>",
        "( option host-name = <text> or known )",
        "known and ( not static )",
        "extract-int ( option dhcp-message-type , 8 ) = <small>",
    ],
}
CODE = [
    "if <test> {branch}",
    "if <test> {branch} else {branch}",
    "if <test> {branch} elsif <test> {branch} else {branch}",
    "if <test> {branch} else if <test> {branch}",
    "if <test> {branch} elsif <test> {branch} elsif <test> {branch}",
    "switch ( option host-name ) {cases}",
    "on commit|release|expiry {event}",
    "on release or expiry {event}",
]
EVENT = [
    "set <id> = <data>",
    "unset <id>",
    "log ( info|debug|error , <data> )",
    "execute ( <text> , <text> , <data> )",
]
SHARED = ["group {group}", "host <host> {host}", "class <quoted> {class}", "key <id> {key}"]
DECLARATIONS = {
    4: [*SHARED, "zone <name> {zone}", "shared-network <label> {network}", "<subnet>"],
    6: [
        *SHARED,
        *["zone <name> {zone}", "shared-network <label> {network}", "<subnet>"],
        *["server-duid LL|LLT", "server-duid EN <u16> <text>", "server-duid LL ethernet <mac>"],
        "server-duid LLT ethernet <u32> <mac>",
    ],
}
HOSTS = {
    4: [
        "hardware ethernet <mac>",
        "fixed-address <ip>...",
        "option dhcp-client-identifier <string>",
    ],
    6: [
        "host-identifier option dhcp6.client-id <string>",
        "fixed-address6 <ip6>",
        "fixed-prefix6 <prefix6>",
    ],
}
FAILOVER = [
    *["primary", "address <ip>", "port <port>", "peer address <ip>", "peer port <port>"],
    *["max-response-delay <u8>", "max-unacked-updates <u8>", "mclt <u16>", "split <u8>"],
    "load balance max seconds <small>",
]
FAILOVER_EXTRAS = [
    *["max-lease-misbalance <percent>", "max-lease-ownership <percent>", "min-balance <u8>"],
    *["max-balance <u32>", "auto-partner-down <u32>"],
]
PERMITS = [
    "allow|deny known-clients|unknown-clients",
    "allow|deny dynamic bootp clients",
    "deny all clients",
    "allow after <small> <day> <clock>",
]


def checker(folder, version):
    command = ["dhcpd", f"-{version}", "-t", "-cf"]
    return Checker(command, folder / "dhcpd.conf", r"dhcpd\.conf line (\d+):")


def meaning(token, word=None):
    """The same for two spellings that dhcpd reads alike."""
    if token.strip('"') in PLAIN["secret"]:
        return token.strip('"')
    return token.encode().decode("unicode_escape")  # The escapes in TEXTS are Python's too.


def forms(table, prefix=""):
    return [f"{prefix}{name} {form}" for form, names in table.items() for name in names.split()]


class Generator:
    def __init__(self, random, folder, version):
        self.random, self.version, self.checker = random, version, checker(folder, version)
        options = forms(OPTIONS, "option ") if version == 4 else forms(OPTIONS6, "option dhcp6.")
        settings = forms(PARAMETERS) + options
        self.keywords = {re.split("[ ~]", form.removeprefix("option "))[0] for form in settings}
        self.settings = Deck(random, settings)
        self.code = Deck(random, CODE)
        self.definitions = Deck(random, list(DEFINITIONS))
        self.declarations = Deck(random, DECLARATIONS[version])
        self.serial, self.nets = count(100), count()

    def file(self):
        random = self.random
        self.peer = self.members = None
        statements = self.own_options() + self.some(7)
        if random.random() < 0.5:
            statements += self.classes()
        if self.version == 4 and random.random() < 0.3:
            self.peer = f'"peer{next(self.serial)}"'
            statements.append(self.statement(f"failover peer {self.peer} {{failover}}"))
            statements.append(self.subnet())
        rest = self.statements(self.code.deal(1) + self.declarations.deal(2)) + self.some(2)
        random.shuffle(rest)
        return accepted(random, statements + rest, self.checker, COMMENTS)

    def some(self, most):
        return self.statements(self.settings.deal(self.random.randint(most // 2 + 1, most)))

    def statements(self, forms):
        return [self.statement(form) for form in forms]

    def own_options(self):
        forms, space = [], "" if self.version == 4 else "dhcp6."
        if self.random.random() < 0.4:
            space = f"space{next(self.serial)}."
            widths = self.random.choice(["", "code width 1 length width 1|2"])
            forms.append(f"option space {space[:-1]}~other {widths}")
            if self.version == 4:
                forms.append(f"vendor-option-space {space[:-1]}~other")
        for code, kind in enumerate(self.definitions.deal(self.random.randint(0, 2)), 230):
            name = f"{space}own{next(self.serial)}"
            forms += [f"option {name} code {code} = {kind}", f"option {name} {DEFINITIONS[kind]}"]
        return self.statements(forms)

    def classes(self):
        name = self.members = f'"class{next(self.serial)}"'
        subclasses = ["<hex>", "<text>", "<string>", "<text> {branch}", "<hex> {branch}"]
        return [
            self.statement(f"class {name} {{superclass}}"),
            *self.statements(f"subclass {name} {s}" for s in self.random.sample(subclasses, 2)),
        ]

    def subnet(self):
        random, n = self.random, next(self.nets) % 250 + 1

        def address(pattern, host):
            return one_of(random, [pattern % (host + step) for step in range(5)])

        def span(start):
            if self.version == 4:
                flag = [Word("dynamic-bootp")] if not self.peer and random.random() < 0.2 else []
                ends = [address(f"10.0.{n}.%d", start + step) for step in (0, 20)]
                return Statement([Word("range"), *flag, *ends[: random.choice([1, 2, 2])]])
            ends = [address(f"2001:db8:{n}::%d", start + step) for step in (0, 20)]
            block = address(f"2001:db8:{n}:%d::/64", start)
            prefixes = [address(f"2001:db8:{n}:%d00::", start // 5 + step) for step in (0, 10)]
            choices = [
                [Word("range6"), *ends],
                [Word("range6"), block],
                [Word("range6"), block, Word("temporary")],
                [Word("prefix6"), *prefixes, one_of(random, ["/56", "/60", "/64"])],
            ]
            return Statement(random.choice(choices))

        body = [*self.some(2), span(10)]
        for start in (110, 210)[: random.randint(bool(self.peer), 2)]:
            forms = random.sample(PERMITS, 1)
            if self.members:
                forms.append(f"allow|deny members of {self.members}~other")
            if self.peer:
                forms = [f"failover peer {self.peer}~other", "deny dynamic bootp clients"]
            pool = Word("pool" if self.version == 4 else "pool6")
            body.append(Statement([pool, [*self.statements(forms), span(start)]], end=""))
        head = f"subnet 10.0.{n}.0 netmask 255.255.255.0"
        head = head if self.version == 4 else f"subnet6 2001:db8:{n}::/48"
        return Statement([*map(Word, head.split()), body], end="")

    def block(self, scope):
        random = self.random
        if scope == "network":
            return [*self.some(1), self.subnet(), self.subnet()]
        if scope == "group":
            return self.some(2) + self.statements(["host <host> {host}"] * 2)
        if scope == "cases":
            body = []
            for label in ["case <text> :", "case <text> :", "default :"]:
                body += [Statement(self.parts(label), end=""), *self.some(1)]
                body += self.statements(["break"] if random.random() < 0.8 else [])
            return body
        if scope == "branch":
            nested = self.code.deal(1) if random.random() < 0.08 else []
            form = random.choice(["filename <text>", "option dhcp-client-identifier <string>"])
            return self.some(1) + self.statements([form, *nested])
        match = random.choice(
            ["match if <test>", "spawn with option agent.circuit-id|agent.remote-id"]
        )
        forms = {
            "host": HOSTS[self.version],
            "class": [match, "lease limit <small>"],
            "superclass": [random.choice(["match hardware|leased-address", "match <data>"])],
            "event": random.sample(EVENT, 2),
            "failover": FAILOVER + random.sample(FAILOVER_EXTRAS, 2),
            "key": ["algorithm hmac-md5|hmac-sha256", "secret <secret>"],
            "zone": ["primary <ip>...", random.choice(["secondary <ip>...", "primary6 <ip6>"])],
        }[scope]
        return self.statements(forms) + (self.some(1) if scope in ("host", "class") else [])

    def statement(self, form):
        if form == "<subnet>":
            return self.subnet()
        parts = self.parts(form)
        optional = form.startswith("key ") and self.random.random() < 0.5
        return Statement(parts, "" if isinstance(parts[-1], list) and not optional else ";")

    def parts(self, form):
        random, parts = self.random, []
        for item in form.split():
            if item.endswith("..."):
                parts += self.parts(" , ".join([item[:-3]] * random.randint(1, 3)))
            elif item[0] == "<":
                parts += self.value(item[1:-1])
            elif item[0] == "{" and len(item) > 1:
                parts.append(self.block(item[1:-1]))
            elif re.fullmatch(r"[^~]+~[^~]+", item):
                text, new = item.split("~")
                parts.append(Word(text, text.strip('"'), new, alone=True))
            elif "|" in item:
                parts.append(one_of(random, item.split("|")))
            else:
                parts.append(Word(item) if parts else vary_case(random, Word(item)))
        return parts

    def value(self, kind):
        random = self.random
        if kind in EXPRESSIONS:
            return self.parts(random.choice(EXPRESSIONS[kind]))
        if kind in PLAIN:
            quote = random.choice(['"', ""]) if kind == "secret" else ""
            return [one_of(random, PLAIN[kind], quote)]
        if kind in NUMBERED:
            return [one_of(random, [NUMBERED[kind] % n for n in random.sample(range(16, 250), 2)])]
        if kind == "string" and random.random() < 0.6:
            # The same letters are text in quotes, and bytes without them.
            pair = [f"de:ad:{n:x}" for n in random.sample(range(16, 250), 2)]
            return [one_of(random, pair, random.choice(['"', ""]))]
        patterns = {
            "id": ["%s"],
            "name": ["%s.test", "%s.test."],
            "domain": ['"%s.test"'],
            "quoted": ['"%s"', '"%s two"'],
            "host": ["%s", "%s-a", "%s.test"],
            "label": ["%s", '"%s"', "%s-a"],
        }.get(kind) or [f'"{text}"' for text in TEXTS]
        serial = next(self.serial)
        text = random.choice(patterns) % f"w{serial}x"
        ambiguous = "\\" in re.sub(r'\\[\\"]', "", text)
        return [Word(text, f"w{serial}x", f"v{serial}y", marked=True, ambiguous=ambiguous)]
